package io.weir.collector.internal.read;

import io.weir.api.internal.Failures;
import io.weir.api.internal.Octets;
import io.weir.api.internal.Suggestions;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.net.ProtocolException;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** Reads a file of messages (RFC 5655), plain or compressed, and names it in every error. */
public final class IpfixFile {
    private static final int GZIP = 0x1f8b;
    private static final int BZIP2 = 0x425a;

    private IpfixFile() {}

    public static void read(InputStream source, String name, Decoder decoder) throws IOException {
        String shown = Suggestions.printable(name);
        try (InputStream in = open(source, shown)) {
            TransportSession session = new TransportSession(decoder, name);
            MessageStream messages = new MessageStream(in);
            while (next(messages, shown)) {
                decoder.exporter().advanceTo(Octets.u32(messages.array(), messages.start() + 4) * 1000);
                session.read(messages.array(), messages.start(), messages.end());
            }
        }
    }

    private static boolean next(MessageStream messages, String name) throws IOException {
        try {
            return messages.next();
        } catch (EOFException e) {
            throw new IOException(
                    name + " is cut off in the message at offset " + messages.offset() + "; all before it was read", e);
        } catch (ProtocolException e) {
            throw new IOException(
                    name + " holds no message at offset " + messages.offset() + ": " + e.getMessage()
                            + "; all before it was read",
                    e);
        } catch (IOException e) {
            throw new IOException(
                    "cannot read " + name + " past offset " + messages.offset() + ": " + Failures.reason(e), e);
        }
    }

    private static InputStream open(InputStream source, String name) throws IOException {
        byte[] head;
        try {
            Lookahead in = new Lookahead(new Borrowed(source));
            if (in.startsWith(GZIP)) {
                in = new Lookahead(new GZIPInputStream(in, 1 << 16));
            } else if (in.startsWith(BZIP2) && in.peek(3).length == 3 && in.peek(3)[2] == 'h') {
                in = new Lookahead(Bzip2.open(in));
            }
            // An empty file is what an exporter with nothing to say leaves behind.
            if (in.startsWith(TransportSession.VERSION) || in.peek(1).length == 0) {
                return in;
            }
            head = in.peek(ForeignFile.TELLING_OCTETS);
        } catch (EOFException e) {
            throw new IOException(name + " is cut off before its first message", e);
        } catch (IOException e) {
            throw new IOException("cannot read " + name + ": " + Failures.reason(e), e);
        } catch (NoClassDefFoundError e) {
            throw new IOException(name + " is compressed with bzip2; add org.apache.commons:commons-compress", e);
        }
        throw new IOException(name + " " + ForeignFile.describe(head));
    }

    /** A class of its own, so that the library is needed only for such a file. */
    private static final class Bzip2 {
        static InputStream open(InputStream in) throws IOException {
            return new BZip2CompressorInputStream(new BufferedInputStream(in), true);
        }
    }

    /** The caller's stream, which stays open. */
    private static final class Borrowed extends FilterInputStream {
        Borrowed(InputStream in) {
            super(in);
        }

        @Override
        public void close() {}
    }

    private static final class Lookahead extends PushbackInputStream {
        Lookahead(InputStream in) {
            super(in, ForeignFile.TELLING_OCTETS);
        }

        byte[] peek(int count) throws IOException {
            byte[] head = readNBytes(count);
            unread(head);
            return head;
        }

        boolean startsWith(int twoOctets) throws IOException {
            byte[] head = peek(2);
            return head.length == 2 && Octets.u16(head, 0) == twoOctets;
        }

        /** Waits for an answer, as gzip takes 0 to mean that no further member follows. */
        @Override
        public int available() throws IOException {
            return peek(1).length;
        }
    }
}
