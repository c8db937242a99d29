package io.weir.metering.internal.capture.file;

import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The classic pcap format: one file header, then a record header before each frame. */
final class PcapReader implements FormatReader {
    private static final int MICROSECONDS = 0xa1b2c3d4;
    private static final int NANOSECONDS = 0xa1b23c4d;

    /** Written by a patched libpcap of old Linux distributions, and by some routers to this day. */
    private static final int MODIFIED = 0xa1b2cd34;

    private static final int FILE_HEADER = 24;
    private static final long SECOND = 1_000_000_000;

    private final Window window;
    private final Frame frame = new Frame();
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
        recordHeader = magic == MODIFIED ? 24 : 16;
        nanosPerTick = magic == NANOSECONDS ? 1 : 1000;
        lengthsInAnyOrder = fields.getChar(at + 4) == 2 && fields.getChar(at + 6) < 4;
        frame.linkType(fields.getInt(at + 20) & 0xffff); // The upper bits describe the frame check sequence.
        window.start += FILE_HEADER;
    }

    static boolean recognises(int firstOctets) {
        return isMagic(firstOctets) || isMagic(Integer.reverseBytes(firstOctets));
    }

    private static boolean isMagic(int magic) {
        return magic == MICROSECONDS || magic == NANOSECONDS || magic == MODIFIED;
    }

    @Override
    public int read(FrameHandler handler) throws IOException {
        ByteBuffer octets = window.octets;
        ByteBuffer fields = window.fields;
        int last = window.end - recordHeader;
        int at = window.start;
        int count = 0;
        for (; count < BATCH && at <= last; count++) {
            int first = fields.getInt(at + 8);
            int second = fields.getInt(at + 12);
            int captured = capturedLength(first, second);
            if (captured < 0 || captured > last - at) {
                break;
            }
            // A fraction beyond its second must not move the clock on by minutes.
            long fraction = Math.min(Integer.toUnsignedLong(fields.getInt(at + 4)) * nanosPerTick, SECOND);
            handler.onFrame(frame.wrap(octets, at + recordHeader, captured)
                    .wireLength(Math.max(first, second))
                    .timeNanos(Integer.toUnsignedLong(fields.getInt(at)) * SECOND + fraction));
            at += recordHeader + captured;
        }
        window.start = at;
        return count > 0 ? count : fetchRecord();
    }

    private int fetchRecord() throws IOException {
        if (!window.next(recordHeader)) {
            return PacketSource.END;
        }
        int at = window.start;
        int captured = capturedLength(window.fields.getInt(at + 8), window.fields.getInt(at + 12));
        if (captured < 0 || captured > Window.MAX_RECORD - recordHeader) {
            throw window.damaged("a frame claims " + Integer.toUnsignedString(captured) + " octets");
        }
        window.require(recordHeader + captured);
        return 0;
    }

    private int capturedLength(int first, int second) {
        return lengthsInAnyOrder ? Math.min(first, second) : first;
    }
}
