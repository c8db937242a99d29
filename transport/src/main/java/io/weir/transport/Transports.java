package io.weir.transport;

import io.weir.api.Destination;
import io.weir.api.Destination.Scheme;
import io.weir.api.MessageSink;
import io.weir.api.SinkScheme;
import io.weir.api.internal.SinkSchemes;
import io.weir.transport.internal.file.DiskFailures;
import io.weir.transport.internal.file.FileSink;
import io.weir.transport.internal.file.StdoutSink;
import io.weir.transport.internal.net.SocketSink;
import io.weir.transport.internal.spool.SpooledSink;
import java.io.IOException;
import java.util.Objects;
import javax.net.ssl.SSLContext;

/**
 * Makes the sink for a {@link Destination}. Any thread may call these methods.
 *
 * <p>Opening creates no file and makes no connection. That happens when an exporter begins a session on the sink.
 */
public final class Transports {
    private Transports() {}

    /**
     * Opens a destination as it is written on the command line.
     *
     * @param destination such as {@code flows.ipfix.gz} or {@code tcp://collector?retry=5s}
     * @return its sink
     * @throws IllegalArgumentException if the text is wrong
     * @throws IOException if a PEM file is unusable, or a library that the destination needs is missing
     */
    public static MessageSink open(String destination) throws IOException {
        return open(Destination.parse(destination));
    }

    /**
     * Opens a destination.
     *
     * @param destination of one of Weir's schemes, or of a {@link SinkScheme} that has registered itself
     * @return its sink
     * @throws IllegalArgumentException if a setting for Kafka's client is wrong
     * @throws IOException if a PEM file is unusable, or a library that the destination needs is missing
     */
    public static MessageSink open(Destination destination) throws IOException {
        Scheme scheme = destination.scheme();
        try {
            if (scheme == Scheme.FILE) {
                return FileSink.of(destination);
            }
            if (scheme == Scheme.STDOUT) {
                return StdoutSink.of(destination);
            }

            if (destination.spool().isPresent()) {
                DiskFailures.requireSpellable(destination.spool().get().toString());
            }
            return spooledIfAsked(
                    scheme == Scheme.KAFKA || scheme == Scheme.CUSTOM
                            ? provided(destination)
                            : SocketSink.of(destination));
        } catch (IOException e) {
            throw new IOException(destination + ": " + e.getMessage(), e);
        }
    }

    /**
     * Opens a TLS or DTLS destination with keys and trust of your own. The collector's name is still checked, and
     * versions before 1.2 are still refused.
     *
     * @param destination a {@code tls://} or {@code dtls://} destination without {@code ca}, {@code cert} and {@code key}
     * @param context an initialised context of the same protocol
     * @return its sink
     * @throws IllegalArgumentException if the two do not go together
     */
    public static MessageSink open(Destination destination, SSLContext context) {
        return spooledIfAsked(SocketSink.of(destination, Objects.requireNonNull(context, "context")));
    }

    /**
     * Gives a sink of your own the spool that its destination names, as in {@code Destination.custom("bus?spool=DIR")}.
     *
     * @param sink any sink
     * @return the sink to hand to the exporter
     * @throws IllegalArgumentException if its destination has no {@code spool} setting
     */
    public static MessageSink spooled(MessageSink sink) {
        if (sink.destination().spool().isEmpty()) {
            throw new IllegalArgumentException(sink.destination() + " names no folder; add ?spool=FOLDER to it");
        }
        return SpooledSink.around(sink);
    }

    private static MessageSink spooledIfAsked(MessageSink sink) {
        return sink.destination().spool().isPresent() ? SpooledSink.around(sink) : sink;
    }

    private static MessageSink provided(Destination destination) throws IOException {
        SinkScheme scheme = SinkSchemes.of(destination.toString());
        if (scheme == null && destination.scheme() == Scheme.KAFKA) {
            throw new IOException("Kafka needs the library io.weir:weir-transport-kafka; add it to the dependencies");
        } else if (scheme == null) {
            throw new IllegalArgumentException(destination + " is a sink of your own; hand that to the exporter");
        }
        MessageSink sink = scheme.open(destination);
        if (!sink.destination().equals(destination)) {
            throw new IOException("its settings would be ignored, as destination() of "
                    + sink.getClass().getName() + " does not return the one that it was opened with");
        }
        return sink;
    }
}
