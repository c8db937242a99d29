package io.weir.cli.exports;

import io.weir.api.internal.Failures;
import io.weir.api.internal.Suggestions;
import io.weir.api.internal.file.FileKind;
import io.weir.api.internal.file.SniffedStream;
import io.weir.cli.console.Stderr;
import io.weir.collector.IpfixReader;
import io.weir.metering.PacketSource;
import io.weir.metering.source.Captures;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads whatever holds exports, plain or compressed: IPFIX or NetFlow messages back to back, or a capture of their
 * traffic. A sender's session goes on from one capture to the next, unless their times overlap.
 */
public final class ExportFiles implements AutoCloseable {
    /** Enough for the first records of an ERF file, which has no mark. */
    private static final int TELLING_OCTETS = 256 << 10;

    private final IpfixReader reader;
    private final Consumer<String> warnings;
    private @Nullable ExportTraffic traffic;

    public ExportFiles(IpfixReader reader) {
        this(reader, Stderr::warning);
    }

    ExportFiles(IpfixReader reader, Consumer<String> warnings) {
        this.reader = reader;
        this.warnings = warnings;
    }

    /**
     * Reads a stream to its end, and leaves it open.
     *
     * @throws IOException if it is unreadable, cut off or holds no exports; all that could be read has been handed on
     */
    public void read(InputStream in, String name) throws IOException {
        try (SniffedStream content = sniff(in, Suggestions.printable(name))) {
            if (content.kind().isCapture()) {
                readCapture(content, name);
            } else if (content.kind() == FileKind.UNKNOWN) {
                byte[] head = content.readNBytes(TELLING_OCTETS);
                InputStream whole = new SequenceInputStream(new ByteArrayInputStream(head), content);
                if (isCapture(head)) {
                    readCapture(whole, name);
                } else {
                    reader.read(whole, name);
                }
            } else {
                reader.read(content, name);
            }
        }
    }

    /**
     * Hands on what still waits for missing packets, and leaves the reader open.
     *
     * @throws IOException if the captures held only parts of some exports
     */
    @Override
    public void close() throws IOException {
        if (traffic != null) {
            traffic.finish();
        }
    }

    private static SniffedStream sniff(InputStream in, String name) throws IOException {
        try {
            return SniffedStream.open(in);
        } catch (EOFException e) {
            throw new IOException(name + " is cut off before its first message", e);
        } catch (IOException e) {
            throw new IOException("cannot read " + name + ": " + Failures.reason(e), e);
        }
    }

    private static boolean isCapture(byte[] head) {
        try {
            Captures.of(new ByteArrayInputStream(head), "").check().close();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private void readCapture(InputStream in, String name) throws IOException {
        if (traffic == null) {
            traffic = new ExportTraffic(reader, new Omissions(warnings));
        }
        traffic.beginCapture(Suggestions.printable(name));
        try (PacketSource frames = Captures.of(in, name)) {
            int count;
            do {
                count = frames.poll(traffic);
            } while (count != PacketSource.END);
        }
        traffic.endCapture();
    }
}
