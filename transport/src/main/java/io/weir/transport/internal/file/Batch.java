package io.weir.transport.internal.file;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Messages that wait to be compressed. Each batch becomes a gzip member or bzip2 stream of its own. Both formats allow
 * those back to back, so a file is valid after every write, and a full disk or a kill spoils nothing before it.
 */
final class Batch {
    /** One block of bzip2. */
    private static final int OCTETS = 900_000;

    private static final int MESSAGES = 1024;

    private final boolean bzip2;
    private final ByteBuffer plain = ByteBuffer.allocate(OCTETS);
    private final Packed packed = new Packed();
    private int messages;

    private Batch(boolean bzip2) {
        this.bzip2 = bzip2;
    }

    /** A batch for the compression that the name's ending asks for, or null for none. */
    static @Nullable Batch forName(String name) throws IOException {
        if (!name.endsWith(".bz2")) {
            return name.endsWith(".gz") ? new Batch(false) : null;
        }
        try {
            Bzip2.around(OutputStream.nullOutputStream(), 1).close();
        } catch (NoClassDefFoundError e) {
            throw new IOException(
                    "bzip2 needs the library org.apache.commons:commons-compress; add it, or end the name in .gz", e);
        }
        return new Batch(true);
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
        try (OutputStream out = bzip2 ? Bzip2.around(packed, plain.position()) : new GZIPOutputStream(packed, 8192)) {
            out.write(plain.array(), 0, plain.position());
        }
        return packed.view();
    }

    void clear() {
        plain.clear();
        messages = 0;
    }

    private static final class Packed extends ByteArrayOutputStream {
        ByteBuffer view() {
            return ByteBuffer.wrap(buf, 0, count);
        }
    }

    /** Apart, so that gzip works without the library. */
    private static final class Bzip2 {
        static OutputStream around(OutputStream out, int octets) throws IOException {
            return new BZip2CompressorOutputStream(out, BZip2CompressorOutputStream.chooseBlockSize(octets + 1L));
        }
    }
}
