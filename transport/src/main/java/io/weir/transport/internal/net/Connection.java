package io.weir.transport.internal.net;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One transport session with one address. Only {@link #close} may come from another thread. */
interface Connection extends Closeable {
    /** How long a collector gets to close its end, once it has everything. Some never do. */
    long GOODBYE_MILLIS = 1000;

    void connect(InetSocketAddress address) throws IOException;

    void send(ByteBuffer message) throws IOException;

    /** Returns false if it gave up on the message. */
    default boolean trySend(ByteBuffer message) throws IOException {
        send(message);
        return true;
    }

    /** Returns whether a new session is due, and throws if this one broke. Does not wait. */
    boolean isOver() throws IOException;

    /** Waits until the collector has sent something or hung up, and returns whether it has. */
    boolean awaitInput(long millis) throws IOException;

    /** The TCP connection that carries this one, if any. */
    default @Nullable TcpConnection tcp() {
        return null;
    }

    /** Whether a connection that stalled has got rid of its data. Does not wait, and throws if it was reset. */
    default boolean hasDrained() throws IOException {
        return true;
    }

    /** Says goodbye. */
    void finish() throws IOException;

    static long nowMillis() {
        return System.nanoTime() / 1_000_000;
    }
}
