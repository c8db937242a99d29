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
import org.pcap4j.core.BpfProgram.BpfCompileMode;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapHandle.BlockingMode;
import org.pcap4j.core.PcapHandle.PcapDirection;
import org.pcap4j.core.PcapHandle.TimestampPrecision;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface.PromiscuousMode;
import org.pcap4j.packet.namednumber.DataLinkType;

/**
 * One handle of libpcap, and the frame that was last read from it. pcap4j opens the handle and sets it up. Frames are
 * read past pcap4j, since each of its ways to read allocates.
 */
final class PcapPort {
    /** The longest that the kernel gathers frames before libpcap sees them. */
    static final int TIMEOUT_MILLIS = 20;

    private static final int PCAP_ERROR_PERM_DENIED = -8;
    private static final int PCAP_ERROR_PROMISC_PERM_DENIED = -11;
    private static final int DLT_RAW = 12;
    private static final int SLL2_HEADER = 20;

    /** Reads from any address, given as an offset. */
    private static final Pointer ANYWHERE = new Pointer(0);

    final Frame frame = new Frame();

    /** Whether {@link #frame} has been read, and waits for its turn. */
    boolean isWaiting;

    /** Whether its interface has been removed, so that it only gives up the frames that it still has. */
    boolean isOrphaned;

    private final String name;
    final int index;
    private final PcapHandle handle;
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
    private @Nullable PacketSocket socket;

    // Frames from between these times came while the handle was being set up, and had no filter.
    private long opened;
    private long began;

    /** Opens an interface, or with index 0 all of them. */
    PcapPort(String name, int index, TapSettings settings) throws IOException {
        this.name = name;
        this.index = index;
        try {
            boolean promiscuous = settings.promiscuous() && index != 0;
            handle = new PcapHandle.Builder(name)
                    .snaplen(settings.snapLength() + (index == 0 ? SLL2_HEADER : 0))
                    .bufferSize(Math.max(
                            settings.bufferSize()
                                    / Math.max(1, settings.devices().size()),
                            1 << 20))
                    .promiscuousMode(promiscuous ? PromiscuousMode.PROMISCUOUS : PromiscuousMode.NONPROMISCUOUS)
                    .timeoutMillis(TIMEOUT_MILLIS)
                    .timestampPrecision(TimestampPrecision.NANO)
                    .build();
        } catch (PcapNativeException e) {
            int code = e.getReturnCode() == null ? 0 : e.getReturnCode();
            boolean denied = code == PCAP_ERROR_PERM_DENIED || code == PCAP_ERROR_PROMISC_PERM_DENIED;
            throw denied ? settings.permissionDenied() : failure(e);
        }
        pcap = nativeHandle(handle);
        nanosPerTick = handle.getTimestampPrecision() == TimestampPrecision.NANO ? 1 : 1000;
        try {
            // A read that blocks never returns from a silent interface, whatever its timeout.
            handle.setBlockingMode(BlockingMode.NONBLOCKING);
        } catch (PcapNativeException | NotOpenException e) {
            close();
            throw failure(e);
        }
        int dataLinkType = index == 0 ? askForIndexes() : handle.getDlt().value();
        frame.linkType(dataLinkType == DLT_RAW ? LinkType.RAW : dataLinkType);
    }

    /** pcap4j tells its pcap_t nowhere else, and reflection would need --add-opens on the module path. */
    private static Pointer nativeHandle(PcapHandle handle) {
        String text = handle.toString();
        int start = text.indexOf("@0x", text.indexOf("handle: [")) + 3;
        return new Pointer(Long.parseUnsignedLong(text, start, text.indexOf(']', start), 16));
    }

    private int askForIndexes() {
        try {
            handle.setDlt(DataLinkType.getInstance(LinkType.LINUX_SLL2));
            return LinkType.LINUX_SLL2;
        } catch (PcapNativeException | NotOpenException e) {
            return handle.getDlt().value(); // libpcap before 1.10 gives the direction, but not the interface.
        }
    }

    /** Takes only the frames that go one way. Returns false on a system that cannot tell. */
    boolean restrictTo(Direction wanted) {
        try {
            handle.setDirection(wanted == Direction.INGRESS ? PcapDirection.IN : PcapDirection.OUT);
            direction = wanted;
            return true;
        } catch (PcapNativeException | NotOpenException e) {
            return false;
        }
    }

    void filter(String expression) throws IOException {
        try {
            handle.setFilter(expression, BpfCompileMode.OPTIMIZE);
        } catch (PcapNativeException | NotOpenException e) {
            throw failure(e);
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
                throw new IOException("cannot capture on " + name + ": " + error);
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
        if (Libpcap.pcapStats(pcap, statistics) < 0) {
            return 0;
        }
        int before = lastDropCount;
        lastDropCount = statistics[1];
        return Integer.toUnsignedLong(lastDropCount - before);
    }

    void close() {
        handle.close();
        results.close();
    }

    private IOException failure(Exception cause) {
        return new IOException("cannot capture on " + name + ": " + cause.getMessage(), cause);
    }
}
