package io.weir.api.internal.file;

import io.weir.api.internal.Failures;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Gives every decompressor the same manners: all that precedes a fault is handed on, data that are cut off throw an
 * {@link EOFException}, and damaged data a {@link ZipException}.
 */
final class Unpacker extends InputStream {
    private static final int BUFFER = 1 << 16;

    private final Compression compression;
    private final Lookahead packed;
    private @Nullable InputStream unpacked;
    private @Nullable IOException fault;

    Unpacker(Compression compression, Lookahead packed) {
        this.compression = compression;
        this.packed = packed;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (fault != null) {
            throw fault;
        }
        int count = 0;
        try {
            if (unpacked == null) {
                unpacked = compression.unpack(
                        compression == Compression.ZSTD
                                ? new LastOctetApart(packed)
                                : new BufferedInputStream(packed, BUFFER));
            }
            if (compression != Compression.BZIP2) {
                return unpacked.read(target, offset, length);
            }
            // Asked for an array, bzip2 throws away what it has unpacked when it meets a fault.
            while (count < length) {
                int octet = unpacked.read();
                if (octet < 0) {
                    return count == 0 ? -1 : count;
                }
                target[offset + count++] = (byte) octet;
            }
        } catch (IOException | RuntimeException e) {
            fault = explain(e);
            if (count == 0) {
                throw fault;
            }
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        if (unpacked != null) {
            unpacked.close();
        }
    }

    private IOException explain(Exception failure) {
        if (failure instanceof MissingLibraryException missing) {
            return missing;
        }
        IOException ofSource = packed.failure();
        if (ofSource != null) {
            return ofSource;
        }
        IOException explained = packed.hasEnded()
                ? new EOFException("the " + compression + " data are truncated after " + packed.octets() + " octets")
                : new ZipException(compression + " says: " + Failures.reason(failure));
        explained.initCause(failure);
        return explained;
    }

    /**
     * Hands over the last octet of each buffer in a read of its own. zstd-jni takes the end of the data for a clean one
     * if any frame ended in its latest read, even though another has begun since.
     */
    private static final class LastOctetApart extends BufferedInputStream {
        LastOctetApart(InputStream source) {
            super(source, BUFFER);
        }

        @Override
        public synchronized int read(byte[] target, int offset, int length) throws IOException {
            if (pos == count) {
                if (read() < 0) {
                    return -1;
                }
                pos--;
            }
            return super.read(target, offset, Math.min(length, Math.max(1, count - pos - 1)));
        }
    }
}
