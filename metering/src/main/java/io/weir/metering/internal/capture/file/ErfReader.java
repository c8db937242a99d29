package io.weir.metering.internal.capture.file;

import static io.weir.metering.internal.parse.Envelopes.ERF_HEADER;

import io.weir.metering.Direction;
import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.parse.Envelopes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** Endace's Extensible Record Format: records, and no file header. Each record is a frame of the link type ERF. */
final class ErfReader implements FormatReader {
    private static final int TYPE = 8;
    private static final int RECORD_LENGTH = 10;
    private static final int LOSS_COUNTER = 12;
    private static final int WIRE_LENGTH = 14;
    private static final int METADATA = 27;
    private static final int LAST_TYPE = 31;
    private static final int PADDING = 48;

    /** A bit for each of HDLC, Ethernet, ATM, AAL5, IPv4 and IPv6. Some other types have a colour in the counter's place. */
    private static final long COUNTING_TYPES = 0b11110 | 0b11 << 22;

    private static final int GZIP = 0x1f8b08;
    private static final long SECOND = 1_000_000_000;
    private static final long WEEK_SECONDS = 7 * 86_400;

    private final Window window;
    private final FrameBatch frames = new FrameBatch(Envelopes.ERF, false);
    private long lostPackets;

    ErfReader(Window window) {
        this.window = window;
    }

    /** With no magic to go by, the first record must be sound, and lead to a second of about its time or to the end. */
    static boolean recognises(Window window) throws IOException {
        if (!window.fill(ERF_HEADER)
                || window.octets.getInt(window.start) >>> 8 == GZIP
                || !isSound(window.octets, window.start)) {
            return false;
        }
        int length = window.octets.getChar(window.start + RECORD_LENGTH);
        if (!window.fill(length + ERF_HEADER)) {
            return window.available() == length;
        }
        long first = seconds(window.octets, window.start);
        long second = seconds(window.octets, window.start + length);
        return isSound(window.octets, window.start + length)
                && areAlike(window.octets, window.start, window.start + length)
                && (first == 0 || second == 0 || Math.abs(first - second) < WEEK_SECONDS);
    }

    /** Most records count few losses. Those with a colour in that place are of one type, and unlike text hold a zero. */
    private static boolean areAlike(ByteBuffer octets, int first, int second) {
        return octets.get(first + LOSS_COUNTER) == 0
                || octets.get(second + LOSS_COUNTER) == 0
                || (((octets.get(first + TYPE) ^ octets.get(second + TYPE)) & 0x7f) == 0
                        && IntStream.range(first, second).anyMatch(at -> octets.get(at) == 0));
    }

    private static boolean isSound(ByteBuffer octets, int at) {
        int type = octets.get(at + TYPE) & 0x7f;
        return ((type > 0 && type <= LAST_TYPE) || type == PADDING) && octets.getChar(at + RECORD_LENGTH) >= ERF_HEADER;
    }

    private static long seconds(ByteBuffer octets, int at) {
        return Long.reverseBytes(octets.getLong(at)) >>> Integer.SIZE;
    }

    @Override
    public FrameBatch frames() {
        return frames;
    }

    @Override
    public long lostPackets() {
        return lostPackets;
    }

    @Override
    public int findFrames() {
        ByteBuffer octets = window.octets;
        int count = 0;
        while (count < FrameBatch.CAPACITY && window.available() >= ERF_HEADER) {
            int at = window.start;
            int length = octets.getChar(at + RECORD_LENGTH);
            if (length > window.available() || !isSound(octets, at)) {
                break;
            }
            int type = octets.get(at + TYPE) & 0x7f;
            if (type != PADDING && type != METADATA) {
                describe(count++, at, length);
                lostPackets += (COUNTING_TYPES >>> type & 1) * octets.getChar(at + LOSS_COUNTER);
            }
            window.start += length;
        }
        return count;
    }

    private void describe(int index, int at, int length) {
        ByteBuffer octets = window.octets;
        long inside = Envelopes.open(octets, Envelopes.ERF, at, at + length);
        int wireLength = inside < 0 ? length : (int) inside - at + octets.getChar(at + WIRE_LENGTH);
        long fraction = Integer.toUnsignedLong(Integer.reverseBytes(octets.getInt(at)));
        long time = seconds(octets, at) * SECOND + ((fraction * SECOND + (1L << 31)) >>> Integer.SIZE);
        frames.set(index, at, Math.min(length, wireLength), wireLength, time); // Records are padded.
        frames.observedOn(index, Envelopes.ERF, Envelopes.erfInterface(octets, at), Direction.UNKNOWN);
    }

    @Override
    public int advance(FrameHandler names) throws IOException {
        if (!window.next(ERF_HEADER)) {
            return PacketSource.END;
        } else if (!isSound(window.octets, window.start)) {
            throw window.damaged("an ERF record has an unknown type, or is shorter than its header");
        }
        window.require(window.octets.getChar(window.start + RECORD_LENGTH));
        return 0;
    }
}
