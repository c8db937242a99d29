package io.weir.api;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;

/**
 * Where IPFIX messages go: a file, a socket, or a transport of your own. Only {@link #send} must be implemented.
 *
 * <p>A sink is plain and may block. It knows no template, and it neither queues, paces, retries nor counts: the exporter
 * does all that. The exporter calls it from one thread at a time, in this order:
 *
 * <pre>
 * ( beginSession ( sessionOver | send | trySend | flush )* endSession )* close
 * </pre>
 *
 * <p>An {@link IOException} from any of these ends the session, with no call of {@link #endSession}; the sink lets go of
 * the session's resources by itself. The exception's message names the cause and the remedy, but not the destination.
 * The exporter then asks for {@link #unconfirmed} and {@link #retryable}, and may begin another session. Only
 * {@link #reopen} and {@link #close} may come from another thread.
 */
@FunctionalInterface
public interface MessageSink extends Closeable {
    /** What a sink may ask of the exporter, beyond the settings of its {@link Destination}. */
    enum Capability {
        /**
         * Each message is a session of its own, and brings the templates, type records and common properties that its
         * records need. It can be decoded alone, as a Kafka record must.
         */
        SELF_CONTAINED_MESSAGES,
        /** Records that the exporter had to drop leave a gap in the sequence numbers, as SCTP's must. */
        SEQUENCE_GAPS,
        /**
         * The messages are stored as an IPFIX file (RFC 5655). A template is withdrawn only when its ID is used again,
         * and a replay calls {@link MessageSink#flush} at points that do not depend on timing.
         */
        FILE,
        /**
         * A session's first message holds no flow records. The sink can send it, wait to see whether the collector
         * turns the session away, and then fail at no cost.
         */
        DEFINITIONS_FIRST
    }

    /**
     * A message that the transport will never take, however often it is sent.
     *
     * @param laterMessages how many messages the sink has been given since, without throwing; 0 for the latest
     * @param records how many of its records are lost, for a sink that sends them one by one; else {@link #ALL}
     * @param reason the cause and the remedy, for the log
     */
    record Rejection(int laterMessages, int records, String reason) {
        /** All the records of a message. */
        public static final int ALL = Integer.MAX_VALUE;

        /** The rejection of a whole message. */
        public Rejection(int laterMessages, String reason) {
            this(laterMessages, ALL, reason);
        }
    }

    /**
     * Sends one whole message.
     *
     * @param message the octets between its position and limit; the sink may move the position, and must copy what it
     *     wants to keep
     * @throws IOException if the message was not sent, or only in part
     */
    void send(ByteBuffer message) throws IOException;

    /**
     * Sends a message that holds only data, so that no later one depends on it. This differs from {@link #send} only
     * on a transport that may give up on data and go on, such as SCTP with a lifetime.
     *
     * @param message as for {@link #send}
     * @return false if no part of it was sent; its records then count as not sent, and leave a gap in the sequence
     * @throws IOException as for {@link #send}
     */
    default boolean trySend(ByteBuffer message) throws IOException {
        send(message);
        return true;
    }

    /**
     * Tells the exporter this sink's name, message limit, profile and other settings.
     *
     * @return always the same settings; a sink of your own makes them with {@link Destination#custom}
     */
    default Destination destination() {
        return Destination.custom("sink");
    }

    /**
     * Tells the exporter how this sink wants its messages.
     *
     * @return always the same set; by default what the standard for the destination's scheme asks, and so nothing for a
     *     sink of your own
     */
    default Set<Capability> capabilities() {
        Destination.Scheme scheme = destination().scheme();
        if (scheme == Destination.Scheme.FILE || scheme == Destination.Scheme.STDOUT) {
            return Set.of(Capability.FILE);
        }
        if (scheme == Destination.Scheme.KAFKA) {
            return Set.of(Capability.SELF_CONTAINED_MESSAGES);
        }
        return scheme == Destination.Scheme.SCTP ? Set.of(Capability.SEQUENCE_GAPS) : Set.of();
    }

    /**
     * Starts a transport session: connects, or opens the next file. What follows starts with its templates and with
     * sequence number 0.
     *
     * @param clockMillis the exporter's clock in Unix milliseconds, which in a replay is the capture's; only a rotating
     *     file reads it
     * @throws IOException if there is no session
     */
    default void beginSession(long clockMillis) throws IOException {}

    /**
     * Tells whether the session has run its course, as a rotating file's does with time and a Kafka record's after one
     * message. The exporter asks before it encodes each message but a session's first, and about once a second while
     * idle. On {@code true} it calls {@link #endSession}, and begins the next session, without a pause, as soon as it
     * has something to send.
     *
     * @param clockMillis as for {@link #beginSession}
     * @return whether the next message needs a new session
     * @throws IOException if the session broke, as when the collector has hung up
     */
    default boolean sessionOver(long clockMillis) throws IOException {
        return false;
    }

    /**
     * Tells whether the transport has learnt, since the last call, that it has lost a message. If the destination has a
     * {@linkplain Destination#refresh refresh}, the exporter then repeats the templates at once. It asks after
     * {@link #sessionOver}.
     *
     * @return whether the collector may lack a template
     */
    default boolean needsDefinitions() {
        return false;
    }

    /**
     * Asks a sink that writes to a file to open it again by its name, as after a log rotation. Any thread may call this.
     * It does not wait: the sink acts on it in {@link #sessionOver}.
     */
    default void reopen() {}

    /**
     * Ends the session in good order: completes the file, or says goodbye to the collector. Messages may stay
     * {@linkplain #unconfirmed unconfirmed} across sessions, so the exporter calls {@link #flush}, which is allowed
     * between sessions too, before its last call of this method.
     *
     * @throws IOException if the session did not end well
     */
    default void endSession() throws IOException {}

    /**
     * Waits until no message is {@linkplain #unconfirmed unconfirmed}. The exporter calls this when it runs out of
     * work, not after every message.
     *
     * @throws IOException if some may be lost
     */
    default void flush() throws IOException {}

    /**
     * Tells how many of the latest messages are not yet as safe as this transport can make them: still in a buffer, or
     * not acknowledged by a broker. Only messages whose {@code send} returned normally count. The others are safe, and
     * the exporter may release them from its spool. After a failure, and until the next {@link #beginSession}, this is
     * the number that the sink has given up, which the exporter sends again or counts as not sent.
     *
     * @return a number of messages, at most 4096; the call is cheap and never blocks
     */
    default int unconfirmed() {
        return 0;
    }

    /**
     * Hands over the next message that was rejected for good, as by a broker that finds it too large. The exporter
     * counts its records as not sent, warns, and goes on in the same session, so no later message may depend on it. To
     * reject a message, let {@code send} return normally, and stop counting it as {@linkplain #unconfirmed unconfirmed}
     * when it is the oldest. The exporter asks after each call of that method, until there is none.
     *
     * @return each rejection once; the call is cheap and never blocks
     */
    default Optional<Rejection> nextRejection() {
        return Optional.empty();
    }

    /**
     * Tells whether a failure may pass by itself. A refused connection may; a full disk or a bad certificate needs a
     * person. On {@code false} a replay gives this destination up at once, while a live export still tries again after
     * each {@linkplain Destination#retry pause}.
     *
     * @param failure what this sink threw
     * @return whether waiting is worthwhile
     */
    default boolean retryable(IOException failure) {
        return true;
    }

    /**
     * Opens the store for what cannot be sent yet. The exporter calls this once, before anything else, and closes the
     * spool when it is done.
     *
     * @return the spool, or nothing if the destination has none
     * @throws IOException if the spool is unusable, or belongs to another process
     */
    default Optional<Spool> openSpool() throws IOException {
        return Optional.empty();
    }

    /**
     * Lets go of everything without waiting for a peer. Any thread may call this, more than once. A call that is blocked
     * in this sink then throws an {@link IOException}, as does each later attempt to send.
     */
    @Override
    default void close() throws IOException {}
}
