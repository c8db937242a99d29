package io.weir.metering.internal.capture.file;

import io.weir.metering.Direction;
import io.weir.metering.FrameHandler;
import io.weir.metering.LinkType;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.frames.FrameBatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The pcapng format: sections of blocks, each of which has its type and length in front and its length again behind. */
final class PcapngReader implements FormatReader {
    /** Reads the same in both byte orders. */
    static final int SECTION_HEADER = 0x0a0d0d0a;

    private static final int INTERFACE_DESCRIPTION = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int INTERFACE_STATISTICS = 5;
    private static final int ENHANCED_PACKET = 6;
    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;

    private static final int END_OF_OPTIONS = 0;
    private static final int PACKET_FLAGS = 2;
    private static final int EPB_DROPCOUNT = 4;
    private static final int ISB_IFDROP = 5;
    private static final int ISB_OSDROP = 7;
    private static final int IF_NAME = 2;
    private static final int IF_DESCRIPTION = 3;
    private static final int IF_TSRESOL = 9;
    private static final int IF_TSOFFSET = 14;

    private static final int EMPTY_BLOCK = 12;
    private static final int PACKET_HEADER = 28;
    private static final int EMPTY_PACKET = PACKET_HEADER + 4;
    private static final int STATISTICS_HEADER = 20;
    /** The option of the flags, and the end of options. */
    private static final int ONLY_FLAGS = 12;

    private static final int COUNTER_BITS = 48;
    private static final int MAX_INTERFACES = 65536;
    private static final int MAX_NAME = 255;

    private final Window window;
    private final FrameBatch frames = new FrameBatch(LinkType.ETHERNET, false);

    /** Where the blocks of a batch start, and where the last one ends. */
    private final int[] blocks = new int[FrameBatch.CAPACITY + 1];

    private PcapngInterface[] interfaces = new PcapngInterface[4];
    private int interfaceCount;
    private long lastTime;
    private long lostPackets;

    private @Nullable CaptureFault skipped;

    PcapngReader(Window window) {
        this.window = window;
    }

    static boolean isSectionHeader(ByteBuffer octets, int at) {
        return octets.getInt(at) == SECTION_HEADER && isByteOrderMagic(octets.getInt(at + 8));
    }

    private static boolean isByteOrderMagic(int magic) {
        return magic == BYTE_ORDER_MAGIC || magic == Integer.reverseBytes(BYTE_ORDER_MAGIC);
    }

    @Override
    public FrameBatch frames() {
        return frames;
    }

    @Override
    public @Nullable CaptureFault skipped() {
        return skipped;
    }

    @Override
    public long lostPackets() {
        return lostPackets;
    }

    /** Finds sound enhanced packets. */
    @Override
    public int findFrames() {
        int found = findPackets();
        int count = 0;
        while (count < found && packet(blocks[count], blocks[count + 1] - blocks[count], idAt(blocks[count]), count)) {
            count++;
        }
        window.start = blocks[count];
        return count;
    }

    /** Follows the lengths from block to block, and returns how many are whole enhanced packets. */
    private int findPackets() {
        int at = window.start;
        int count = 0;
        for (; count < FrameBatch.CAPACITY && window.end - at >= EMPTY_PACKET; count++) {
            long typeAndLength = window.pair(at);
            int length = (int) (typeAndLength >>> Integer.SIZE);
            boolean whole = length >= EMPTY_PACKET && length <= window.end - at && (length & 3) == 0;
            if (!whole || (int) typeAndLength != ENHANCED_PACKET || window.pair(at + length - 8) >>> 32 != length) {
                break;
            }
            blocks[count] = at;
            at += length;
        }
        blocks[count] = at;
        return count;
    }

    private int idAt(int block) {
        return (int) window.pair(block + 8);
    }

    /** Reads one block of any kind, and finds out what is wrong with it, if anything. */
    @Override
    public int advance(FrameHandler handler) throws IOException {
        if (!window.next(EMPTY_BLOCK)) {
            return PacketSource.END;
        } else if (PcapReader.isFileHeader(window.octets, window.start)) {
            return JOINED;
        }
        int type = window.fields.getInt(window.start);
        if (type == SECTION_HEADER) {
            beginSection();
        }
        long claimed = Integer.toUnsignedLong(window.fields.getInt(window.start + 4));
        boolean wanted = type == ENHANCED_PACKET || (type >= INTERFACE_DESCRIPTION && type <= SIMPLE_PACKET);
        if (claimed < EMPTY_BLOCK || (wanted && claimed > Window.MAX_RECORD)) {
            throw window.damaged("a block claims " + claimed + " octets");
        }
        if (claimed > Window.MAX_RECORD) {
            window.skip((claimed + 3) & ~3);
            return 0;
        }
        int length = padded((int) claimed); // Some early writers left the padding out of the length.
        window.require(length);
        int at = window.start;
        if (padded(window.fields.getInt(at + length - 4)) != length) {
            throw window.damaged("the lengths before and after a block differ");
        }
        int count = 0;
        if (type == INTERFACE_DESCRIPTION) {
            describeInterface(at, length, handler);
        } else if (type == INTERFACE_STATISTICS) {
            readStatistics(at, length);
        } else if (wanted && anyPacket(type, at, length)) {
            count = 1;
        } else if (wanted && skipped == null) {
            skipped = window.damaged("a packet overruns its block, or names an interface that was not described");
        }
        window.start += length;
        return count;
    }

    private void beginSection() throws IOException {
        window.require(16);
        int magic = window.octets.getInt(window.start + 8);
        if (!isByteOrderMagic(magic)) {
            throw window.damaged("a section header has no byte-order magic");
        }
        window.order(magic == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int version = window.fields.getChar(window.start + 12);
        if (version != 1) {
            throw window.damaged("a section has pcapng version " + version + ", and only 1 exists");
        }
        interfaceCount = 0;
    }

    private void describeInterface(int at, int length, FrameHandler handler) throws CaptureFault {
        if (length < 20) {
            throw window.damaged("an interface description has only " + length + " octets");
        }
        if (interfaceCount == MAX_INTERFACES) {
            throw window.damaged("a section has more than " + MAX_INTERFACES + " interfaces");
        }
        if (interfaceCount == interfaces.length) {
            interfaces = Arrays.copyOf(interfaces, interfaceCount * 2);
        }
        ByteBuffer fields = window.fields;
        int options = at + 16;
        int end = at + length - 4;
        int resolution = option(IF_TSRESOL, 1, options, end);
        int offset = option(IF_TSOFFSET, 8, options, end);
        interfaces[interfaceCount++] = new PcapngInterface(
                fields.getChar(at + 8),
                fields.getInt(at + 12),
                resolution < 0 ? PcapngInterface.MICROSECONDS : fields.get(resolution),
                offset < 0 ? 0 : fields.getLong(offset));
        if (fields.getChar(at + 8) == LinkType.LINUX_SLL2) {
            return; // Its frames carry their own interface numbers, to which this name would not belong.
        }
        String name = text(option(IF_NAME, 1, options, end));
        handler.onInterface(interfaceCount, name.isEmpty() ? text(option(IF_DESCRIPTION, 1, options, end)) : name);
    }

    private boolean anyPacket(int type, int at, int length) {
        if (type == SIMPLE_PACKET) {
            return simplePacket(at, length);
        }
        int id = type == OBSOLETE_PACKET ? window.fields.getChar(at + 8) : window.fields.getInt(at + 8);
        return length >= EMPTY_PACKET && packet(at, length, id, 0);
    }

    /** Puts an enhanced or obsolete packet into a place of the batch, unless it is unsound. */
    private boolean packet(int at, int length, int id, int index) {
        long lengths = window.pair(at + 20);
        int captured = (int) lengths;
        if (id < 0 || id >= interfaceCount || captured < 0 || captured > length - EMPTY_PACKET) {
            return false;
        }
        PcapngInterface port = interfaces[id];
        long ticks = Long.rotateLeft(window.pair(at + 12), Integer.SIZE);
        int options = at + PACKET_HEADER + padded(captured);
        int end = at + length - 4;
        lastTime = port.nanos(ticks, lastTime);
        frames.set(index, at + PACKET_HEADER, captured, (int) (lengths >>> Integer.SIZE), lastTime);
        Direction direction = options == end ? Direction.UNKNOWN : readOptions(port, options, end);
        frames.observedOn(index, port.linkType, id + 1, direction);
        return true;
    }

    /** A simple packet belongs to the first interface and has no time, so it keeps that of the frame before. */
    private boolean simplePacket(int at, int length) {
        int wireLength = window.fields.getInt(at + 8);
        if (interfaceCount == 0 || length < 16 || wireLength < 0) {
            return false;
        }
        PcapngInterface port = interfaces[0];
        int captured = Math.min(Math.min(wireLength, port.snapLength), length - 16);
        frames.set(0, at + 12, captured, wireLength, lastTime);
        frames.observedOn(0, port.linkType, 1, Direction.UNKNOWN);
        return true;
    }

    /** Notes the losses that a packet's options state, and returns its direction. */
    private Direction readOptions(PcapngInterface port, int options, int end) {
        int flags = option(PACKET_FLAGS, 4, options, end);
        if (end - options > (flags < 0 ? 0 : ONLY_FLAGS)) {
            lostPackets += port.addLosses(counter(EPB_DROPCOUNT, options, end));
        }
        return switch (flags < 0 ? 0 : window.fields.getInt(flags) & 3) {
            case 1 -> Direction.INGRESS;
            case 2 -> Direction.EGRESS;
            default -> Direction.UNKNOWN;
        };
    }

    private void readStatistics(int at, int length) {
        int id = window.fields.getInt(at + 8);
        if (id >= 0 && id < interfaceCount) {
            int options = at + STATISTICS_HEADER;
            int end = at + length - 4;
            long lost = counter(ISB_IFDROP, options, end) + counter(ISB_OSDROP, options, end);
            lostPackets += interfaces[id].setLosses(lost);
        }
    }

    /** The value of a 64-bit option, or 0. Writers put all ones for "unknown", and no real count comes near that. */
    private long counter(int code, int options, int end) {
        int value = option(code, Long.BYTES, options, end);
        long count = value < 0 ? 0 : window.fields.getLong(value);
        return count >>> COUNTER_BITS == 0 ? count : 0;
    }

    /** Finds the value of an option that has at least so many octets, or returns -1. */
    private int option(int wanted, int leastLength, int options, int end) {
        for (int value = options + 4; value <= end; ) {
            int code = window.fields.getChar(value - 4);
            int length = window.fields.getChar(value - 2);
            if (code == END_OF_OPTIONS || length > end - value) {
                break;
            }
            if (code == wanted && length >= leastLength) {
                return value;
            }
            value += padded(length) + 4;
        }
        return -1;
    }

    private String text(int value) {
        if (value < 0) {
            return "";
        }
        byte[] octets = new byte[Math.min(window.fields.getChar(value - 2), MAX_NAME)];
        window.octets.get(value, octets);
        String text = new String(octets, StandardCharsets.UTF_8);
        int terminator = text.indexOf(0);
        return terminator < 0 ? text : text.substring(0, terminator);
    }

    private static int padded(int length) {
        return (length + 3) & ~3;
    }
}
