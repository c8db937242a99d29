package io.weir.collector;

import io.weir.api.Deadline;
import io.weir.api.ElementRegistry;
import io.weir.api.Exporter;
import io.weir.api.FlowRecord;
import io.weir.api.internal.Failures;
import io.weir.api.internal.FlowStream;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.read.Decoder;
import io.weir.collector.internal.read.IpfixFile;
import io.weir.collector.internal.read.ProblemLog;
import io.weir.collector.internal.read.TransportSession;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decodes IPFIX, NetFlow 9 and NetFlow 5, and hands each data record to an {@link Exporter}, on the calling thread.
 * NetFlow gets IANA's elements and absolute times. Fixed values and common properties follow a record's own fields, as ordinary fields. What is damaged is skipped, counted and reported.
 *
 * <pre>{@code
 * try (IpfixReader reader = IpfixReader.to(RecordPrinter.json(System.out))) {
 *     reader.read(Path.of("flows.ipfix"));
 * }
 * }</pre>
 *
 * <p>One thread at a time may use a reader and its sessions. Any thread may ask for the {@link #counters}.
 */
public final class IpfixReader implements Closeable {
    private final Decoder decoder;

    private IpfixReader(Decoder decoder) {
        this.decoder = decoder;
    }

    /** A reader with the default settings. */
    public static IpfixReader to(Exporter exporter) {
        return builder().build(exporter);
    }

    /** Starts to set up a reader. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Reads a file, plain or compressed with gzip or bzip2, as one session. The exporter's clock follows the export
     * times. For bzip2, Apache Commons Compress must be on the path.
     *
     * @throws IOException if the file is unreadable, of another kind, or cut off; all before that has been handed on
     */
    public void read(Path file) throws IOException {
        try (InputStream in = open(file)) {
            read(in, file.toString());
        }
    }

    /** Reads a stream to its end, like a {@linkplain #read(Path) file} of this name, and leaves it open. */
    public void read(InputStream in, String name) throws IOException {
        IpfixFile.read(in, name, decoder);
    }

    /** Reads messages that lie back to back, like a {@linkplain #read(Path) file}. */
    public void read(byte[] messages) throws IOException {
        read(new ByteArrayInputStream(messages), "the array");
    }

    /** Begins a session for messages that arrive one by one. The name stands in reports of problems. */
    public Session newSession(String name) {
        return new Session(new TransportSession(decoder, name, null));
    }

    /** Begins a session for the datagrams of one sender. Data that comes shortly before its template waits for it. */
    public Session newUdpSession(InetSocketAddress sender) {
        Session begun = newTcpSession(sender);
        begun.session.overUdp();
        return begun;
    }

    /** Begins a session for the messages of one connection. */
    public Session newTcpSession(InetSocketAddress sender) {
        String name =
                new TextBuffer().endpoint(sender.getAddress(), sender.getPort()).toString();
        return new Session(new TransportSession(decoder, name, sender.getAddress()));
    }

    /** {@linkplain Exporter#unending Tells the exporter} that the source runs until it is stopped, and can wait. */
    public void unending() {
        decoder.exporter().unending();
    }

    /** Sets the exporter's clock by the system's, steps included. A live source calls this at least once a second. */
    void followSystemClock() {
        decoder.clock().followSystem();
    }

    /** The counters, up to the last whole message. */
    public ReadCounters counters() {
        return decoder.counters();
    }

    /** Flushes the exporter. */
    public void flush() {
        decoder.flush();
    }

    /** {@linkplain Exporter#confirm Asks the exporter} to tell when the records that were read so far are safe. */
    public CompletionStage<Boolean> confirm() {
        decoder.release();
        return decoder.exporter().confirm();
    }

    /** {@linkplain Exporter#stopBy Announces the end} to the exporter. Any thread may call this, and it never waits. */
    public void stopBy(Deadline deadline) {
        decoder.exporter().stopBy(deadline);
    }

    /** Closes the exporter. */
    @Override
    public void close() throws IOException {
        decoder.close();
    }

    Decoder decoder() {
        return decoder;
    }

    private static InputStream open(Path file) throws IOException {
        try {
            return Files.newInputStream(file);
        } catch (IOException e) {
            throw new IOException("cannot read " + file + ": " + Failures.reason(e), e);
        }
    }

    /** The templates, type records and sequence numbers of one exporter. It belongs to the reader's thread. */
    public static final class Session {
        private final TransportSession session;

        private Session(TransportSession session) {
            this.session = session;
        }

        /** Reads one message, or several back to back. The exporter's clock is left alone. */
        public void read(byte[] octets, int offset, int length) {
            Objects.checkFromIndexSize(offset, length, octets.length);
            session.read(octets, offset, offset + length);
        }

        /**
         * Reads messages that were captured at this time, which the exporter's clock follows. If the time jumps, they
         * wait for a few later ones, which tell a stray from a step, or until a {@linkplain IpfixReader#flush flush}.
         */
        public void read(byte[] octets, int offset, int length, long epochMillis) {
            Objects.checkFromIndexSize(offset, length, octets.length);
            session.readAt(epochMillis, octets, offset, offset + length);
        }

        /** Roughly the octets that its definitions hold, by which a transport can bound many sessions together. */
        public int memory() {
            return session.weight();
        }

        /** Ends the session. When records are forwarded, the exporter's next session can then go on in its domain. */
        public void close() {
            session.close();
        }
    }

    /** Collects the settings of a reader, on one thread. */
    public static final class Builder {
        private ElementRegistry elements = ElementRegistry.iana();
        private @Nullable Consumer<ReadProblem> problems;
        private int maxTemplates = 65_536;
        private boolean forwarding;

        private Builder() {}

        /** Sets the elements that are known without type records. The default is IANA's. */
        public Builder elements(ElementRegistry elements) {
            this.elements = Objects.requireNonNull(elements, "elements");
            return this;
        }

        /** Hears of every problem. By default the first few of each kind are logged, and then one a minute. */
        public Builder onProblem(Consumer<ReadProblem> listener) {
            problems = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /** Sets the most templates that a session keeps, over all its domains. The default is 65,536. */
        public Builder maxTemplates(int count) {
            if (count < 1) {
                throw new IllegalArgumentException("maxTemplates must be positive, but was " + count);
            }
            maxTemplates = count;
            return this;
        }

        /**
         * Makes records fit to be exported again. Each exporter gets an observation domain of its own, options that
         * describe it are {@linkplain io.weir.api.Template#isStanding standing}, and times that count from the export
         * time become absolute. What has no meaning in another session is left out: type records, definitions of common
         * properties, commonPropertiesId, and options records scoped by templateId. What they said stays with each
         * record and its template.
         */
        public Builder forwarding(boolean on) {
            forwarding = on;
            return this;
        }

        /** Makes the reader, which hands records to this exporter. */
        public IpfixReader build(Exporter exporter) {
            Objects.requireNonNull(exporter, "exporter");
            Consumer<ReadProblem> listener = problems == null ? new ProblemLog() : problems;
            return new IpfixReader(new Decoder(exporter, elements, listener, maxTemplates, forwarding));
        }

        /**
         * Reads the flows of a file as values. Close the stream. If the file cannot be read, the stream throws an {@link
         * java.io.UncheckedIOException} after the flows that it gave; damage that can be skipped goes to {@link #onProblem}.
         */
        public Stream<FlowRecord> flows(Path file) {
            FlowStream flows = new FlowStream();
            IpfixReader reader = build(flows.exporter());
            return flows.start(() -> {
                try (reader) {
                    reader.read(file);
                }
            });
        }
    }
}
