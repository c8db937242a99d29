package io.weir.metering.internal.capture.live;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.weir.metering.Direction;
import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import io.weir.metering.internal.capture.bpf.Bpf;
import io.weir.metering.internal.capture.system.Libpcap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** One handle of libpcap, and the frame that was last read from it. */
final class PcapPort {
    /** The longest that the kernel gathers frames before libpcap sees them. */
    static final int TIMEOUT_MILLIS = 20;

    private static final int PCAP_ERROR_PERM_DENIED = -8;
    private static final int PCAP_ERROR_PROMISC_PERM_DENIED = -11;
    private static final int PCAP_TSTAMP_PRECISION_NANO = 1;
    private static final int PCAP_D_IN = 1;
    private static final int PCAP_D_OUT = 2;
    private static final int DLT_RAW = 12;
    private static final int SLL2_HEADER = 20;

    /** Reads from any address, given as an offset. */
    private static final Pointer ANYWHERE = new Pointer(0);

    final Frame frame = new Frame();

    /** Whether {@link #frame} has been read, and waits for its turn. */
    boolean isWaiting;

    /** Whether its interface has been removed or replaced, so that it only gives up the frames that it still has. */
    boolean isOrphaned;

    private final String name;
    final int index;
    private final Pointer pcap;
    private final long nanosPerTick;
    private final Memory results = new Memory(2L * Native.POINTER_SIZE);
    private final Pointer dataResult = results.share(Native.POINTER_SIZE);
    private final ByteBuffer addresses = results.getByteBuffer(0, results.size());
    private final ByteBuffer header =
            ByteBuffer.allocate(2 * Native.LONG_SIZE + 8).order(ByteOrder.nativeOrder());
    private final int[] statistics = new int[6]; // Windows has more than the three of other systems.
    private ByteBuffer octets = ByteBuffer.allocate(2048);
    private Direction direction = Direction.UNKNOWN;
    private int lastDropCount;
    private boolean closed;
    private @Nullable PacketSocket socket;

    // Frames from between these times came while the handle was being set up, and had no filter.
    private long opened;
    private long began;

    /** Opens an interface, or with index 0 all of them. */
    PcapPort(String name, int index, TapSettings settings) throws IOException {
        this.name = name;
        this.index = index;
        byte[] error = new byte[Libpcap.ERROR_BUFFER_SIZE];
        Pointer created = Libpcap.pcapCreate(name, error);
        if (created == null) {
            throw failure(Native.toString(error));
        }
        pcap = created;
        Libpcap.pcapSetSnaplen(pcap, settings.snapLength() + (index == 0 ? SLL2_HEADER : 0));
        Libpcap.pcapSetBufferSize(
                pcap,
                Math.max(settings.bufferSize() / Math.max(1, settings.devices().size()), 1 << 20));
        Libpcap.pcapSetPromisc(pcap, settings.promiscuous() && index != 0 ? 1 : 0);
        Libpcap.pcapSetTimeout(pcap, TIMEOUT_MILLIS);
        nanosPerTick = Libpcap.pcapSetTstampPrecision(pcap, PCAP_TSTAMP_PRECISION_NANO) == 0 ? 1 : 1000;
        int status = Libpcap.pcapActivate(pcap);
        // A read that blocks never returns from a silent interface, whatever its timeout.
        if (status < 0 || Libpcap.pcapSetnonblock(pcap, 1, error) < 0) {
            String reason = status < 0 ? Libpcap.pcapGeterr(pcap) : Native.toString(error);
            close();
            boolean denied = status == PCAP_ERROR_PERM_DENIED || status == PCAP_ERROR_PROMISC_PERM_DENIED;
            throw denied
                    ? settings.permissionDenied()
                    : failure(reason.isEmpty() ? Libpcap.pcapStatustostr(status) : reason);
        }
        if (index == 0) {
            // libpcap before 1.10 refuses this, and then gives the direction but not the interface.
            Libpcap.pcapSetDatalink(pcap, LinkType.LINUX_SLL2);
        }
        int dataLinkType = Libpcap.pcapDatalink(pcap);
        frame.linkType(dataLinkType == DLT_RAW ? LinkType.RAW : dataLinkType);
    }

    /** Takes only the frames that go one way. Returns false on a system that cannot tell. */
    boolean restrictTo(Direction wanted) {
        if (Libpcap.pcapSetdirection(pcap, wanted == Direction.INGRESS ? PCAP_D_IN : PCAP_D_OUT) < 0) {
            return false;
        }
        direction = wanted;
        return true;
    }

    void filter(String expression) throws IOException {
        // A struct bpf_program: a length and a pointer.
        try (Memory program = new Memory(2L * Native.POINTER_SIZE)) {
            if (Libpcap.pcapCompile(pcap, program, expression, 1, 0) < 0) {
                throw failure(Libpcap.pcapGeterr(pcap));
            }
            int status = Libpcap.pcapSetfilter(pcap, program);
            Libpcap.pcapFreecode(program);
            if (status < 0) {
                throw failure(Libpcap.pcapGeterr(pcap));
            }
        }
    }

    /** What libpcap reads from on Linux. It stays libpcap's to close. */
    PacketSocket socket() {
        if (socket == null) {
            socket = new PacketSocket(Libpcap.pcapFileno(pcap));
        }
        return socket;
    }

    /** Passes over all that came between two times. */
    void begin(long opened, long began) {
        this.opened = opened;
        this.began = began;
    }

    /** Reads the next frame into {@link #frame}, unless one is waiting there or none is ready. */
    void fetch() throws IOException {
        while (!isWaiting && next()) {
            isWaiting = frame.timeNanos() >= began || frame.timeNanos() < opened;
        }
    }

    private boolean next() throws IOException {
        int result = Libpcap.pcapNextEx(pcap, results, dataResult);
        if (result < 0) {
            String error = Libpcap.pcapGeterr(pcap);
            if (!error.contains("went down") && !error.contains("disappeared")) {
                throw failure(error);
            }
        }
        if (result <= 0) {
            return false;
        }
        ANYWHERE.read(address(0), header.array(), 0, header.capacity());
        int word = Native.LONG_SIZE;
        long seconds = word == Long.BYTES ? header.getLong(0) : Integer.toUnsignedLong(header.getInt(0));
        int ticks = word == Long.BYTES ? (int) header.getLong(word) : header.getInt(word);
        int captured = header.getInt(2 * word);
        if (captured > octets.capacity()) {
            octets = ByteBuffer.allocate(2 * captured);
        }
        ANYWHERE.read(address(1), octets.array(), 0, captured);
        frame.wrap(octets, 0, captured)
                .wireLength(header.getInt(2 * word + 4))
                .timeNanos(seconds * 1_000_000_000 + ticks * nanosPerTick)
                .stacked(index == 0)
                .observedOn(index, direction);
        if (frame.linkType() == LinkType.LINUX_SLL2 && captured >= SLL2_HEADER) {
            frame.observedOn(octets.getInt(4), octets.get(10) == Bpf.OUTGOING ? Direction.EGRESS : Direction.INGRESS);
        }
        return true;
    }

    private long address(int result) {
        return Native.POINTER_SIZE == Long.BYTES
                ? addresses.getLong(result * Long.BYTES)
                : Integer.toUnsignedLong(addresses.getInt(result * Integer.BYTES));
    }

    /** The frames lost since the last call. libpcap's count has 32 bits, and wraps. */
    long newDrops() {
        if (closed || Libpcap.pcapStats(pcap, statistics) < 0) {
            return 0;
        }
        int before = lastDropCount;
        lastDropCount = statistics[1];
        return Integer.toUnsignedLong(lastDropCount - before);
    }

    void close() {
        if (!closed) {
            closed = true;
            Libpcap.pcapClose(pcap);
            results.close();
        }
    }

    private IOException failure(String reason) {
        return new IOException("cannot capture on " + name + ": " + reason);
    }
}
