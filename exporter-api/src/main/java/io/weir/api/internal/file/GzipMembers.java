package io.weir.api.internal.file;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Unpacks gzip (RFC 1952). The JDK's {@code GZIPInputStream} takes a fault in the header of a later member for the end
 * of the file, so that a damaged file would read as complete.
 */
final class GzipMembers extends InputStream {
    private static final int DEFLATE = 8;
    private static final int HEADER_CRC = 0x02;
    private static final int EXTRA = 0x04;
    private static final int NAME = 0x08;
    private static final int COMMENT = 0x10;
    private static final int RESERVED = 0xe0;
    private static final int TIME_AND_SYSTEM_OCTETS = 6;

    private final InputStream source;
    private final byte[] packed = new byte[1 << 16];
    private final Inflater inflater = new Inflater(true);
    private final CRC32 crc = new CRC32();
    private int position;
    private int limit;
    private boolean inMember;

    GzipMembers(InputStream source) {
        this.source = source;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = 0;
        while (count == 0 && length > 0) {
            if (!inMember) {
                if (!beginMember()) {
                    return -1;
                }
            } else if (inflater.finished()) {
                endMember();
            } else {
                count = inflate(target, offset, length);
            }
        }
        return count;
    }

    @Override
    public void close() {
        inflater.end();
    }

    private boolean beginMember() throws IOException {
        // Tapes and block devices pad a file with zeros, which gzip passes over too.
        boolean padded = false;
        while (fill() && packed[position] == 0) {
            position++;
            padded = true;
        }
        if (position == limit) {
            return false;
        }
        crc.reset();
        if (padded || headerOctet() != 0x1f || headerOctet() != 0x8b || headerOctet() != DEFLATE) {
            throw new ZipException("no member begins where one should");
        }
        readRestOfHeader();
        crc.reset();
        inflater.reset();
        inMember = true;
        return true;
    }

    private void readRestOfHeader() throws IOException {
        int flags = headerOctet();
        if ((flags & RESERVED) != 0) {
            throw new ZipException("a member's header has unknown flags");
        }
        skipInHeader(TIME_AND_SYSTEM_OCTETS);
        if ((flags & EXTRA) != 0) {
            skipInHeader(headerOctet() | (headerOctet() << 8));
        }
        for (int texts = Integer.bitCount(flags & (NAME | COMMENT)); texts > 0; ) {
            texts -= headerOctet() == 0 ? 1 : 0;
        }
        if ((flags & HEADER_CRC) != 0 && littleEndian(2) != (crc.getValue() & 0xffff)) {
            throw new ZipException("a member's header has a wrong checksum");
        }
    }

    private int inflate(byte[] target, int offset, int length) throws IOException {
        try {
            inflater.setInput(packed, position, limit - position);
            int count = inflater.inflate(target, offset, length);
            position = limit - inflater.getRemaining();
            crc.update(target, offset, count);
            if (count == 0 && !inflater.finished() && !fill()) {
                throw new EOFException();
            }
            return count;
        } catch (DataFormatException e) {
            throw new ZipException(e.getMessage());
        }
    }

    private void endMember() throws IOException {
        if (littleEndian(4) != crc.getValue() || littleEndian(4) != (inflater.getBytesWritten() & 0xffff_ffffL)) {
            throw new ZipException("a member has a wrong checksum or length");
        }
        inMember = false;
    }

    private void skipInHeader(int octets) throws IOException {
        for (int i = 0; i < octets; i++) {
            headerOctet();
        }
    }

    private int headerOctet() throws IOException {
        int octet = (int) littleEndian(1);
        crc.update(octet);
        return octet;
    }

    private long littleEndian(int octets) throws IOException {
        long value = 0;
        for (int i = 0; i < octets; i++) {
            if (!fill()) {
                throw new EOFException();
            }
            value |= (packed[position++] & 0xffL) << (8 * i);
        }
        return value;
    }

    /** Returns false at the end of the source. */
    private boolean fill() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, source.read(packed));
        }
        return position < limit;
    }
}
