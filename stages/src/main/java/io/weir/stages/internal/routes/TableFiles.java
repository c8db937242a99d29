package io.weir.stages.internal.routes;

import io.weir.api.internal.Failures;
import io.weir.api.internal.file.FileKind;
import io.weir.api.internal.file.SniffedStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells an MRT dump from a MaxMind database, and reads it. */
final class TableFiles {
    private static final String MAXMIND_MARK = "\u00ab\u00cd\u00efMaxMind.com";

    /** The mark lies at most this far from a database's end. */
    private static final int MAXMIND_METADATA = 128 << 10;

    private TableFiles() {}

    /** @throws IOException naming the file and the cause */
    static RouteTable read(Path file) throws IOException {
        try (InputStream stored = Files.newInputStream(file)) {
            return read(stored, tailOf(file));
        } catch (NoTableException e) {
            throw new IOException(file + " " + e.getMessage(), e);
        } catch (EOFException e) {
            throw new IOException(file + " is cut off; see whether it is still being written", e);
        } catch (IOException e) {
            throw new IOException("cannot read " + file + ": " + Failures.reason(e), e);
        }
    }

    /** Reads a file's content, of which the last octets are given too if they are known. */
    static RouteTable read(InputStream stored, byte[] tail) throws IOException {
        boolean marked = new String(tail, StandardCharsets.ISO_8859_1).contains(MAXMIND_MARK);
        RouteTable table = marked ? database(stored) : sniffed(stored);
        if (table.prefixes() == 0) {
            throw new NoTableException("holds no unicast route");
        }
        return table;
    }

    private static RouteTable sniffed(InputStream stored) throws IOException {
        try (SniffedStream sniffed = SniffedStream.open(stored)) {
            InputStream content = new BufferedInputStream(sniffed, 1 << 16);
            content.mark(MrtReader.HEADER);
            byte[] header = content.readNBytes(MrtReader.HEADER);
            content.reset();
            if (MrtReader.beginsWith(header)) {
                return MrtReader.read(content);
            }
            // A database has its mark at the end, which a compressed one does not show.
            if (sniffed.isUnpacked() && sniffed.kind() == FileKind.UNKNOWN) {
                return database(content);
            }
            throw new NoTableException("is " + sniffed.kind().description()
                    + ", not an MRT table dump or a MaxMind database"
                    + (sniffed.kind() == FileKind.TAR ? "; unpack it first" : ""));
        }
    }

    private static RouteTable database(InputStream in) throws IOException {
        try {
            return AsnDatabase.read(in);
        } catch (NoClassDefFoundError e) {
            throw new IOException("a MaxMind database needs the library com.maxmind.db:maxmind-db", e);
        }
    }

    private static byte[] tailOf(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return new byte[0];
        }
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            byte[] tail = new byte[(int) Math.min(in.length(), MAXMIND_METADATA)];
            in.seek(in.length() - tail.length);
            in.readFully(tail);
            return tail;
        }
    }
}
