package io.weir.api.internal.file;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A file or pipe whose kind is known, unpacked if it is compressed. Compressed data that are cut off throw an
 * {@link EOFException} and damaged ones a {@link ZipException}, once all before the fault has been read. Closing frees
 * the decompressor, and leaves the source open.
 */
public final class SniffedStream extends FilterInputStream {
    /** The longest mark. No capture or message is shorter, so looking at a pipe waits for nothing that is not needed. */
    private static final int MARK_OCTETS = 8;

    private final @Nullable Unpacker unpacker;
    private final FileKind kind;
    private final byte[] head;

    private SniffedStream(Lookahead content, @Nullable Unpacker unpacker) throws IOException {
        super(content);
        this.unpacker = unpacker;
        head = content.peek(MARK_OCTETS);
        FileKind marked = FileKind.marked(head);
        kind = marked != null ? marked : FileKind.unmarked(content.peek(FileKind.TELLING_OCTETS));
    }

    /** Reads just enough to know the kind. */
    public static SniffedStream open(InputStream source) throws IOException {
        return open(new byte[0], source);
    }

    /** The same, where the caller has taken the first octets from the source already. */
    public static SniffedStream open(byte[] taken, InputStream rest) throws IOException {
        Lookahead stored = new Lookahead(taken, rest);
        SniffedStream outer = new SniffedStream(stored, null);
        Compression compression = outer.kind.compression();
        if (compression == null) {
            return outer;
        }
        Unpacker unpacker = new Unpacker(compression, stored);
        try {
            return new SniffedStream(new Lookahead(new byte[0], unpacker), unpacker);
        } catch (IOException e) {
            unpacker.close();
            throw e;
        }
    }

    /** The kind of a regular file's content. Anything else, and what cannot be read, is of an unknown kind. */
    public static FileKind kindOf(Path file) {
        if (file.toString().equals("-") || !Files.isRegularFile(file)) {
            return FileKind.UNKNOWN;
        }
        try (InputStream stored = Files.newInputStream(file);
                SniffedStream content = open(stored)) {
            return content.kind();
        } catch (IOException e) {
            return FileKind.UNKNOWN;
        }
    }

    /** The kind of what reading gives. */
    public FileKind kind() {
        return kind;
    }

    public boolean isUnpacked() {
        return unpacker != null;
    }

    /**
     * Words that follow the file's name, such as "is a zip archive, not an IPFIX file; unpack it first".
     *
     * @param wanted such as "an IPFIX file"
     * @param remedy for a kind that has none of its own
     */
    public String isNot(String wanted, String remedy) {
        String start = " (it starts with " + HexFormat.of().formatHex(head, 0, Math.min(head.length, 4)) + ")";
        return "is " + kind.description() + (kind == FileKind.UNKNOWN ? start : "") + ", not " + wanted + "; "
                + (kind.remedy().isEmpty() ? remedy : kind.remedy());
    }

    @Override
    public void close() throws IOException {
        if (unpacker != null) {
            unpacker.close();
        }
    }
}
