package io.weir.transport.internal.file;

import io.weir.api.internal.Failures;
import io.weir.api.internal.file.Compression;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPOutputStream;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.lz4.LZ4FrameOutputStream.BLOCKSIZE;
import net.jpountz.lz4.LZ4FrameOutputStream.FLG;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers messages, and compresses each batch into a member, stream or frame of its own. Every format allows those back
 * to back, so a file is valid after each write, and a full disk or a kill spoils nothing before it.
 */
final class Compressor {
    /** One block of bzip2. */
    private static final int OCTETS = 900_000;

    private static final int MESSAGES = 1024;

    private final Compression compression;
    private final ByteBuffer plain = ByteBuffer.allocate(OCTETS);
    private final Packed packed = new Packed();
    private int messages;

    private Compressor(Compression compression) {
        this.compression = compression;
    }

    /** For the compression that the name's ending asks for, or null for none. */
    static @Nullable Compressor forName(String name) throws IOException {
        Compression compression = Compression.forName(name);
        if (compression == null) {
            return null;
        }
        Compressor compressor = new Compressor(compression);
        try {
            compressor.compress();
        } catch (LinkageError e) {
            String libraries = compression == Compression.LZ4 ? "at.yawk.lz4:lz4-java" : compression.libraries();
            throw new IOException(
                    compression + " needs " + libraries + " (" + Failures.reason(e)
                            + "); add that, or end the name in .gz",
                    e);
        }
        return compressor;
    }

    boolean hasRoomFor(ByteBuffer message) {
        return messages < MESSAGES && message.remaining() <= plain.remaining();
    }

    void add(ByteBuffer message) {
        plain.put(message);
        messages++;
    }

    int messages() {
        return messages;
    }

    ByteBuffer compress() throws IOException {
        packed.reset();
        try (OutputStream out = newMember()) {
            out.write(plain.array(), 0, plain.position());
        }
        return packed.view();
    }

    void clear() {
        plain.clear();
        messages = 0;
    }

    private OutputStream newMember() throws IOException {
        return switch (compression) {
            case GZIP -> new GZIPOutputStream(packed, 8192);
            case BZIP2 -> Commons.bzip2(packed, plain.position());
            case XZ -> Commons.xz(packed);
            case ZSTD -> Commons.zstd(packed);
            case LZ4 -> Lz4.around(packed);
        };
    }

    private static final class Packed extends ByteArrayOutputStream {
        ByteBuffer view() {
            return ByteBuffer.wrap(buf, 0, count);
        }
    }

    /** Apart, so that gzip works without the library. */
    @SuppressWarnings("deprecation") // The builders use types of further libraries, which this module does not read.
    private static final class Commons {
        private static final int ZSTD_LEVEL = 3;

        /** Its dictionary of 1 MiB holds a batch. The default would take 94 MB of heap. */
        private static final int XZ_PRESET = 1;

        static OutputStream bzip2(OutputStream out, int octets) throws IOException {
            return new BZip2CompressorOutputStream(out, BZip2CompressorOutputStream.chooseBlockSize(octets + 1L));
        }

        static OutputStream xz(OutputStream out) throws IOException {
            return new XZCompressorOutputStream(out, XZ_PRESET);
        }

        static OutputStream zstd(OutputStream out) throws IOException {
            return new ZstdCompressorOutputStream(out, ZSTD_LEVEL, false, true);
        }
    }

    /** The compressor for this format in Commons Compress is far too slow. */
    private static final class Lz4 {
        static OutputStream around(OutputStream out) throws IOException {
            return new LZ4FrameOutputStream(
                    out, BLOCKSIZE.SIZE_64KB, FLG.Bits.BLOCK_INDEPENDENCE, FLG.Bits.CONTENT_CHECKSUM);
        }
    }
}
