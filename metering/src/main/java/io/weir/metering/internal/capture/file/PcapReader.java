package io.weir.metering.internal.capture.file;

import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.frames.FrameBatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The classic pcap format: one file header, then a record header before each frame. */
final class PcapReader implements FormatReader {
    private static final int MICROSECONDS = 0xa1b2c3d4;
    private static final int NANOSECONDS = 0xa1b23c4d;

    /** Written by a patched libpcap of old Linux distributions, and by some routers to this day. */
    private static final int MODIFIED = 0xa1b2cd34;

    /** Ixia's test equipment adds a word to the file header. */
    private static final int IXIA_SOFTWARE = 0x1c0001ab;

    private static final int IXIA_HARDWARE = 0x1c0001ac;

    /** Bits that version 2.4 has in neither byte order, which rule out a file header at little cost. */
    private static final int NO_VERSION = ~0x0606_0606;

    private static final int DG_UX_VERSION = 543;
    private static final int TELLING_RECORDS = 8;
    private static final int FILE_HEADER = 24;
    private static final long SECOND = 1_000_000_000;

    private final Window window;
    private final FrameBatch frames;
    private final int recordHeader;
    private final long nanosPerTick;

    /** Before version 2.4, writers disagreed on which of the two lengths comes first. */
    private final boolean lengthsInAnyOrder;

    PcapReader(Window window) throws IOException {
        this.window = window;
        window.require(FILE_HEADER);
        int at = window.start;
        window.order(isMagic(window.octets.getInt(at)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        ByteBuffer fields = window.fields;
        int magic = fields.getInt(at);
        int major = fields.getChar(at + 4);
        nanosPerTick = magic == NANOSECONDS ? 1 : 1000;
        lengthsInAnyOrder = (major == 2 && fields.getChar(at + 6) < 4) || major == DG_UX_VERSION;
        int linkType = fields.getInt(at + 20) & 0xffff; // The upper bits describe the frame check sequence.
        frames = new FrameBatch(linkType, false);
        window.skip((magic == IXIA_SOFTWARE || magic == IXIA_HARDWARE) ? FILE_HEADER + 4 : FILE_HEADER);
        recordHeader = switch (magic) {
            case MICROSECONDS -> likeliestHeader(16, 20, 24);
            case MODIFIED -> likeliestHeader(24, 28);
            default -> 16;
        };
    }

    /**
     * Some vendors lengthened the record header and kept the magic. Theirs is believed only if the usual one leads
     * nowhere, and theirs to several sound records. This looks only at what has been read, so it never waits for a pipe.
     */
    private int likeliestHeader(int usual, int... longer) {
        int likeliest = usual;
        int most = soundRecords(usual) > 1 ? TELLING_RECORDS : 1;
        for (int header : longer) {
            int sound = soundRecords(header);
            if (sound > most) {
                likeliest = header;
                most = sound;
            }
        }
        return likeliest;
    }

    private int soundRecords(int header) {
        ByteBuffer fields = window.fields;
        int count = 0;
        for (int at = window.start; count < TELLING_RECORDS && at <= window.end - header; count++) {
            int fraction = fields.getInt(at + 4);
            int captured = fields.getInt(at + 8);
            boolean sameDay = Math.abs((long) fields.getInt(at) - fields.getInt(window.start)) < 86_400;
            boolean fits = captured > 0 && captured <= fields.getInt(at + 12) && captured <= window.end - header - at;
            if (!sameDay || !fits || fraction < 0 || fraction >= 1_000_000) {
                break;
            }
            at += header + captured;
        }
        return count;
    }

    static boolean recognises(int firstOctets) {
        return isMagic(firstOctets) || isMagic(Integer.reverseBytes(firstOctets));
    }

    private static boolean isMagic(int magic) {
        return switch (magic) {
            case MICROSECONDS, NANOSECONDS, MODIFIED, IXIA_SOFTWARE, IXIA_HARDWARE -> true;
            default -> false;
        };
    }

    /** Whether a file header starts here. A record could have its magic as a time, but hardly its version too. */
    static boolean isFileHeader(ByteBuffer octets, int at) {
        int magic = octets.getInt(at);
        int version = octets.getInt(at + 4);
        return isMagic(magic) ? version == 0x0002_0004 : recognises(magic) && version == 0x0200_0400;
    }

    @Override
    public FrameBatch frames() {
        return frames;
    }

    /** Follows the lengths from record to record. All else is done while the next length comes from memory. */
    @Override
    public int findFrames() {
        int count = 0;
        int at = window.start;
        for (int header = recordHeader, end = window.end - header; count < FrameBatch.CAPACITY && at <= end; count++) {
            long lengths = window.pair(at + 8);
            int first = (int) lengths;
            int second = (int) (lengths >>> Integer.SIZE);
            int captured = capturedLength(first, second);
            long stamp = window.pair(at);
            long ticks = stamp >>> Integer.SIZE;
            if ((captured | (end - at - captured)) < 0 || (((int) ticks & NO_VERSION) == 0 && interrupts(at))) {
                break;
            }
            // A fraction beyond its second must not move the clock on by minutes.
            long time = Integer.toUnsignedLong((int) stamp) * SECOND + Math.min(ticks * nanosPerTick, SECOND);
            frames.set(count, at + header, captured, Math.max(first, second), time);
            at += header + captured;
        }
        window.start = at;
        return count;
    }

    /** Whether there are zeros here, or the header of a file that was joined on. */
    private boolean interrupts(int at) {
        return isFileHeader(window.octets, at) || isBlank(at);
    }

    private boolean isBlank(int at) {
        return (window.pair(at) | window.pair(at + 8)) == 0;
    }

    @Override
    public int advance(FrameHandler names) throws IOException {
        if (!window.next(recordHeader)) {
            return PacketSource.END;
        }
        int at = window.start;
        if (isFileHeader(window.octets, at) || PcapngReader.isSectionHeader(window.octets, at)) {
            return JOINED;
        } else if (isBlank(at)) {
            return blankRecord();
        }
        int captured = capturedLength(window.fields.getInt(at + 8), window.fields.getInt(at + 12));
        if (captured < 0 || captured > Window.MAX_RECORD - recordHeader) {
            throw window.damaged("a frame claims " + Integer.toUnsignedString(captured) + " octets");
        }
        window.require(recordHeader + captured);
        return 0;
    }

    /** One may be an empty frame without a time. More are what a crash leaves of data that never reached the disk. */
    private int blankRecord() throws IOException {
        if (window.fill(2 * recordHeader) && isBlank(window.start + recordHeader)) {
            throw window.damaged("there are zeros in place of records");
        }
        window.start += recordHeader;
        frames.set(0, window.start, 0, 0, 0);
        return 1;
    }

    private int capturedLength(int first, int second) {
        return lengthsInAnyOrder ? Math.min(first, second) : first;
    }
}
