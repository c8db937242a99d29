package io.weir.api.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads small text files as editors and shells save them: with a byte-order mark, in UTF-16, with any line ends. */
public final class TextFiles {
    /** The TOML parser can need some hundred times as much memory. */
    private static final int MAX_SIZE = 512 << 10;

    private static final char BYTE_ORDER_MARK = 0xfeff;

    private TextFiles() {}

    /**
     * The text of a file, without a byte-order mark and with LF at the end of each line.
     *
     * @throws IOException with a message for the user, which names the file
     */
    public static String read(Path file) throws IOException {
        return decode(file.toString(), octets(file));
    }

    /** The content of a small file, which may be a pipe. */
    public static byte[] octets(Path file) throws IOException {
        byte[] octets;
        try (InputStream in = Files.newInputStream(file)) {
            octets = in.readNBytes(MAX_SIZE + 1);
        } catch (IOException e) {
            throw new IOException("cannot read " + file + ": " + Failures.reason(e), e);
        }
        if (octets.length > MAX_SIZE) {
            throw new IOException(file + " is larger than 512 KiB; check that it is the file you meant");
        }
        return octets;
    }

    /** The same as {@link #read} for content that is at hand. */
    public static String decode(String name, byte[] octets) throws IOException {
        Charset charset = charsetOf(octets);
        CharBuffer decoded = CharBuffer.allocate(octets.length);
        boolean wellFormed = !charset.newDecoder()
                .decode(ByteBuffer.wrap(octets), decoded, true)
                .isError();
        String text = decoded.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        if (text.indexOf('\0') >= 0) {
            throw new IOException(name + " is not a text file; check that it is the file you meant");
        }
        if (!wellFormed) {
            int line = 1 + text.length() - text.replace("\n", "").length();
            throw new IOException(name + ":" + line + ": this line is not " + charset + "; save the file as UTF-8");
        }
        // Files that were joined with cat have a mark at the start of a line, too.
        return ("\n" + text).replace("\n" + BYTE_ORDER_MARK, "\n").substring(1);
    }

    /** Without a mark, the zeros of a first character from ASCII give the encoding away. */
    private static Charset charsetOf(byte[] octets) {
        int first = octets.length < 2 ? -1 : ((octets[0] & 0xff) << 8) | (octets[1] & 0xff);
        boolean wide = octets.length >= 4 && octets.length % 4 == 0;
        if (first == 0xfffe || (first > 0 && octets[1] == 0)) {
            return wide && octets[2] == 0 && octets[3] == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
        }
        if (first == 0 && wide) {
            return Charset.forName("UTF-32BE");
        }
        return first == 0xfeff || (first > 0 && octets[0] == 0) ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }
}
