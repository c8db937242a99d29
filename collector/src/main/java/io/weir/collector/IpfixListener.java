package io.weir.collector;

import io.weir.api.Deadline;
import io.weir.api.Exporter;
import io.weir.collector.internal.listen.Inbox;
import io.weir.collector.internal.listen.ListenAddress;
import io.weir.collector.internal.listen.Receiver;
import io.weir.collector.internal.listen.Sessions;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Receives from many exporters at once: IPFIX over UDP, TCP or TLS, and NetFlow 5 and 9 over UDP. Each connection, and
 * each UDP source address and port, is a session of its own.
 *
 * <pre>{@code
 * try (IpfixListener listener = IpfixListener.open("udp://:4739");
 *         IpfixReader reader = IpfixReader.to(RecordPrinter.json(System.out))) {
 *     listener.run(reader); // Until another thread calls stop().
 * }
 * }</pre>
 *
 * <p>All records are handed on by the one thread that calls {@link #run}. Any thread may call the other methods.
 */
public final class IpfixListener implements Closeable {
    private static final long TICK = TimeUnit.MILLISECONDS.toNanos(100);
    private static final Duration AFTER_INTERRUPT = Duration.ofSeconds(5);

    private final ListenAddress url;
    private final Receiver receiver;
    private final Inbox inbox = new Inbox();
    private final int maxSessions;
    private final boolean addsOrigin;
    private final AtomicBoolean started = new AtomicBoolean();

    private IpfixListener(ListenAddress url, Builder settings) throws IOException {
        this.url = url;
        maxSessions = settings.maxSessions;
        addsOrigin = settings.addsOrigin;
        receiver = Receiver.bind(url, settings.sslContext, maxSessions, inbox);
    }

    /** {@linkplain Builder#open Binds} with the default settings. */
    public static IpfixListener open(String url) throws IOException {
        return builder().open(url);
    }

    /** Starts to set up a listener. */
    public static Builder builder() {
        return new Builder();
    }

    /** The address that was bound, with the port that the system chose if 0 was asked for. */
    public InetSocketAddress address() {
        return receiver.address();
    }

    /** The datagrams that the system dropped as the socket was full; empty where it does not tell, and for TCP. */
    public OptionalLong droppedDatagrams() {
        return receiver.droppedDatagrams();
    }

    /**
     * Decodes what arrives until {@link #stop}, and flushes the reader's exporter ten times a second, whose clock
     * follows the system's. A slow exporter slows down TCP senders; over UDP it drops and counts. This may be called
     * once, and leaves the reader open.
     *
     * @throws IOException if the socket or the exporter fails for good; or if the thread is interrupted, which is a
     *     {@link #stop} that gives the exporter five seconds for what had already arrived
     */
    public void run(IpfixReader reader) throws IOException {
        if (started.getAndSet(true)) {
            throw new IllegalStateException("a listener runs only once");
        }
        Exporter exporter = reader.decoder().exporter();
        Sessions sessions = new Sessions(reader.decoder(), url.isUdp(), maxSessions, addsOrigin);
        boolean interrupted = false;
        try {
            if (url.isUdp()) {
                exporter.realTime();
            } else {
                exporter.unending();
            }
            receiver.start();
            for (boolean open = true; open; ) {
                reader.followSystemClock();
                try {
                    open = inbox.deliverFor(TICK, sessions);
                } catch (InterruptedException e) {
                    interrupted = true;
                    reader.stopBy(Deadline.after(AFTER_INTERRUPT));
                    stop();
                }
                reader.flush();
            }
            sessions.endAll();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } finally {
            close();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        if (interrupted) {
            throw new InterruptedIOException("interrupted while listening on " + this);
        }
    }

    /** Makes {@link #run} return, once it has decoded what had already arrived. It does not wait for that. */
    public void stop() {
        inbox.stop();
    }

    /** Closes all sockets at once. To lose nothing, {@link #stop} first and let {@link #run} return. */
    @Override
    public void close() {
        inbox.close();
        receiver.close();
    }

    /** The URL with the real port, and without its settings. */
    @Override
    public String toString() {
        return url.withPort(address().getPort());
    }

    /** Collects the settings of a listener, on one thread. */
    public static final class Builder {
        private int maxSessions = 1024;
        private boolean addsOrigin;
        private @Nullable SSLContext sslContext;

        private Builder() {}

        /**
         * Sets the most sessions at once. The default is 1024. Past it, a UDP exporter takes the place of the one
         * that has been silent longest. A connection takes that of an idle one, or else is reset.
         */
        public Builder maxSessions(int count) {
            if (count < 1) {
                throw new IllegalArgumentException("maxSessions must be positive, but was " + count);
            }
            maxSessions = count;
            return this;
        }

        /** Adds the sender to each record, as originalExporterIPv4Address or originalExporterIPv6Address. */
        public Builder origin(boolean on) {
            addsOrigin = on;
            return this;
        }

        /** Takes TLS keys and trust from this context and not from PEM files. Exporters must show a certificate. */
        public Builder sslContext(SSLContext context) {
            sslContext = Objects.requireNonNull(context, "context");
            return this;
        }

        /**
         * Binds to {@code udp://HOST:PORT}, {@code tcp://HOST:PORT} or {@code tls://HOST:PORT?cert=PEM&key=PEM}. No
         * host means every address of IPv4 and IPv6; no port means 4739, or 4740 for TLS. With {@code ca=PEM},
         * exporters must show a certificate signed by it, and with {@code peers=A,B} one of these Common Names.
         *
         * @throws IllegalArgumentException if the URL is wrong
         * @throws IOException if the address cannot be bound, or a PEM file cannot be used
         */
        public IpfixListener open(String url) throws IOException {
            return new IpfixListener(ListenAddress.parse(url), this);
        }
    }
}
