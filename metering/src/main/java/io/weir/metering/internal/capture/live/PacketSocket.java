package io.weir.metering.internal.capture.live;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import io.weir.metering.internal.capture.bpf.Bpf;
import io.weir.metering.internal.capture.system.Device;
import io.weir.metering.internal.capture.system.Libc;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** An AF_PACKET socket of Linux, as packet(7) describes it. */
@SuppressWarnings("ByteBufferBackingArray") // Libc.struct allocates them.
final class PacketSocket {
    private static final int AF_PACKET = 17;
    private static final int SOCK_RAW = 3;
    private static final int ETH_P_ALL = 3;
    private static final int SOL_SOCKET = 1;
    private static final int SO_ERROR = 4;
    private static final int SO_ATTACH_FILTER = 26;
    private static final int SOL_PACKET = 263;
    private static final int PACKET_ADD_MEMBERSHIP = 1;
    private static final int PACKET_RX_RING = 5;
    private static final int PACKET_STATISTICS = 6;
    private static final int PACKET_VERSION = 10;
    private static final int PACKET_FANOUT = 18;
    private static final int PACKET_FANOUT_DATA = 22;
    private static final int PACKET_MR_PROMISC = 1;
    private static final int PACKET_FANOUT_CBPF = 6;
    private static final int PACKET_FANOUT_FLAG_UNIQUEID = 0x2000;
    private static final int TPACKET_V3 = 2;
    private static final int PROT_READ_WRITE = 3;
    private static final int MAP_SHARED = 1;

    private final int descriptor;
    private final int[] answer = new int[3];
    private final int[] answerLength = new int[1];
    private final ByteBuffer name = Libc.struct(20);
    private @Nullable Pointer ring;
    private int ringSize;
    private long accepted;
    private long dropped;

    /** Wraps a socket that is open. */
    PacketSocket(int descriptor) {
        this.descriptor = descriptor;
    }

    /** A socket that receives nothing until it is bound. */
    static PacketSocket open(TapSettings settings) throws IOException {
        int descriptor = Libc.socket(AF_PACKET, SOCK_RAW | Libc.SOCK_CLOEXEC, 0);
        if (descriptor < 0 && (Libc.errno() == Libc.EPERM || Libc.errno() == Libc.EACCES)) {
            throw settings.permissionDenied();
        }
        return new PacketSocket(Libc.check(descriptor, "open a packet socket"));
    }

    ByteBuffer mapRing(int blockSize, int blockCount, int retireMillis) throws IOException {
        set(SOL_PACKET, PACKET_VERSION, Libc.struct(4).putInt(TPACKET_V3), "choose TPACKET_V3");
        ringSize = blockSize * blockCount;
        String purpose = "get a capture buffer of " + ringSize + " octets (try a smaller one)";
        ByteBuffer request = Libc.struct(28).putInt(blockSize).putInt(blockCount);
        request.putInt(blockSize).putInt(blockCount).putInt(retireMillis); // Version 3 has no frames of fixed size.
        set(SOL_PACKET, PACKET_RX_RING, request, purpose);
        Pointer memory =
                Libc.mmap(null, new NativeLong(ringSize), PROT_READ_WRITE, MAP_SHARED, descriptor, new NativeLong(0));
        if ((int) Pointer.nativeValue(memory) == -1) {
            throw Libc.failure(purpose);
        }
        ring = memory;
        return memory.getByteBuffer(0, ringSize);
    }

    /** Starts receiving from all interfaces, among which the filter chooses. */
    void bind() throws IOException {
        ByteBuffer address = Libc.struct(20).putShort((short) AF_PACKET);
        address.put((byte) 0).put((byte) ETH_P_ALL);
        Libc.check(Libc.bind(descriptor, address.array(), address.capacity()), "bind the packet socket");
    }

    /** Whether it was bound to an interface that has been removed since. It then stays deaf. */
    boolean isOrphaned() {
        answerLength[0] = name.capacity();
        return Libc.getsockname(descriptor, name.array(), answerLength) == 0 && name.getInt(4) < 0;
    }

    /** The kernel undoes this when the socket closes, however the process ends. Doing it again does no harm. */
    void makePromiscuous(Device device) throws IOException {
        ByteBuffer request = Libc.struct(16).putInt(device.index()).putShort((short) PACKET_MR_PROMISC);
        if (Libc.setsockopt(descriptor, SOL_PACKET, PACKET_ADD_MEMBERSHIP, request.array(), request.capacity()) < 0
                && Libc.errno() != Libc.ENODEV) {
            throw Libc.failure("make " + device.name() + " promiscuous");
        }
    }

    void filter(int[] program) throws IOException {
        setProgram(SOL_SOCKET, SO_ATTACH_FILTER, program, "give the filter to the kernel (try a shorter one)");
    }

    /** Founds a fanout group and returns its number. This socket gets all frames until {@link #distribute}. */
    int foundGroup() throws IOException {
        joinGroup(PACKET_FANOUT_FLAG_UNIQUEID << 16);
        Libc.check(get(SOL_PACKET, PACKET_FANOUT, 1), "learn the fanout group");
        return answer[0] & 0xffff;
    }

    void joinGroup(int group) throws IOException {
        ByteBuffer request = Libc.struct(4).putInt(group | (PACKET_FANOUT_CBPF << 16));
        set(SOL_PACKET, PACKET_FANOUT, request, "divide the capture among threads");
    }

    /** From now on, the program's result, modulo the number of members, chooses the member of this socket's group. */
    void distribute(int[] program) throws IOException {
        setProgram(SOL_PACKET, PACKET_FANOUT_DATA, program, "divide the capture among threads");
    }

    int descriptor() {
        return descriptor;
    }

    void clearError() {
        get(SOL_SOCKET, SO_ERROR, 1);
    }

    /** How many frames were put into the ring so far. */
    long accepted() {
        readStatistics();
        return accepted;
    }

    long dropped() {
        readStatistics();
        return dropped;
    }

    void close() {
        if (ring != null) {
            Libc.munmap(ring, new NativeLong(ringSize));
        }
        Libc.close(descriptor);
    }

    /** Reading resets the kernel's counters, the first of which includes the second. */
    private void readStatistics() {
        if (get(SOL_PACKET, PACKET_STATISTICS, 3) == 0) {
            accepted += Integer.toUnsignedLong(answer[0] - answer[1]);
            dropped += Integer.toUnsignedLong(answer[1]);
        }
    }

    private void setProgram(int level, int option, int[] program, String purpose) throws IOException {
        try (Memory instructions = new Memory(2L * program.length)) {
            ByteBuffer out = instructions.getByteBuffer(0, instructions.size());
            for (int at = 0; at < program.length; at += Bpf.WIDTH) {
                out.putShort((short) program[at]).put((byte) program[at + 1]).put((byte) program[at + 2]);
                out.putInt(program[at + 3]);
            }
            ByteBuffer request = Libc.struct(2 * Native.POINTER_SIZE).putShort((short) (program.length / Bpf.WIDTH));
            if (Native.POINTER_SIZE == Long.BYTES) {
                request.putLong(Long.BYTES, Pointer.nativeValue(instructions));
            } else {
                request.putInt(Integer.BYTES, (int) Pointer.nativeValue(instructions));
            }
            set(level, option, request, purpose);
        }
    }

    private void set(int level, int option, ByteBuffer value, String purpose) throws IOException {
        Libc.check(Libc.setsockopt(descriptor, level, option, value.array(), value.capacity()), purpose);
    }

    private int get(int level, int option, int words) {
        answerLength[0] = words * Integer.BYTES;
        return Libc.getsockopt(descriptor, level, option, answer, answerLength);
    }
}
