package io.weir.transport.internal.net;

import io.weir.api.Destination;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a spool from being poured into a collector that stores nothing. IPFIX has no acknowledgements, and a kernel
 * accepts a connection and a buffer of data whether anybody reads or not. So records go only into a session that has
 * lasted a while on its templates alone, and not while an earlier one is still stuck.
 *
 * <p>The one sign of life that every collector gives is to close a connection when it has read to its end. An empty
 * connection asks for that sign, and shortens the waits.
 */
final class Vetting implements Closeable {
    private static final long TRIAL_MILLIS = 1000;

    /** A collector that has turned one session away may take longer over the next, as when it is overloaded. */
    private static final long RETRIAL_MILLIS = 3000;

    /** A session that lasted this long, or took more than any socket buffers hold, had a reader. */
    private static final long SETTLED_MILLIS = 60_000;

    private static final long SETTLED_OCTETS = 32 << 20;

    private record Stalled(Connection connection, InetSocketAddress peer) {}

    private final Destination destination;

    /** Connections that stalled, kept open because their end tells when the collector is back. */
    private final List<Stalled> stalled = new CopyOnWriteArrayList<>();

    /** How long the collector has held a connection, only to drop it with data unread. */
    private long heldMillis;

    private long trialMillis = TRIAL_MILLIS;
    private volatile @Nullable TcpConnection empty;
    private volatile boolean closed;

    Vetting(Destination destination) {
        this.destination = destination;
    }

    /**
     * Throws while a collector that stalled at this address has not come back. One stuck connection may be a fault of
     * that connection alone; a second one shows that a sign of life means nothing here.
     */
    void beforeConnecting(InetSocketAddress address) throws IOException {
        if (stuckAt(address) == 0) {
            return;
        }
        // An SCTP kernel ends an empty association by itself, so there is no sign to ask for.
        boolean alive = destination.scheme() != Destination.Scheme.SCTP && stuckAt(address) == 1 && showsLife(address);
        if (stuckAt(address) > (alive ? 1 : 0)) {
            throw NetworkFailures.stalled(destination);
        }
    }

    private int stuckAt(InetSocketAddress address) throws IOException {
        int stuck = 0;
        for (Stalled one : List.copyOf(stalled)) {
            if (isFree(one.connection())) {
                stalled.remove(one);
                one.connection().close();
            } else if (address.equals(one.peer())) {
                stuck++;
            }
        }
        return stuck;
    }

    private boolean isFree(Connection connection) {
        try {
            return connection.hasDrained();
        } catch (IOException reset) {
            TcpConnection tcp = connection.tcp();
            heldMillis = tcp == null ? 0 : Math.min(SETTLED_MILLIS, tcp.ageMillis());
            return true;
        }
    }

    /** Waits, after a session's first message, and throws if the collector turns the session away meanwhile. */
    void trial(Connection connection) throws IOException {
        long millis = trialMillis;
        trialMillis = RETRIAL_MILLIS;
        watch(connection, millis);
        TcpConnection tcp = connection.tcp();
        if (heldMillis > 0 && tcp != null) {
            boolean alive = heldMillis >= TRIAL_MILLIS && showsLife(tcp.peer());
            watch(connection, alive ? TRIAL_MILLIS / 10 : heldMillis);
        }
        trialMillis = TRIAL_MILLIS;
    }

    private static void watch(Connection connection, long millis) throws IOException {
        long end = Connection.nowMillis() + millis;
        for (long left = millis; left > 0; left = end - Connection.nowMillis()) {
            connection.awaitInput(left);
            connection.isOver();
        }
    }

    private boolean showsLife(InetSocketAddress address) {
        try (TcpConnection connection = new TcpConnection(destination)) {
            empty = connection;
            if (closed) {
                return false;
            }
            connection.connect(address);
            connection.halfClose();
            return connection.awaitEnd();
        } catch (IOException noSign) {
            return false;
        }
    }

    /** Takes over a connection that failed after its trial, and closes it now or later. */
    void onFailure(Connection connection, InetSocketAddress peer, IOException failure) throws IOException {
        TcpConnection tcp = connection.tcp();
        if (failure instanceof NetworkFailures.Stall) {
            stalled.add(new Stalled(connection, peer));
            if (closed) {
                close();
            } else if (tcp != null) {
                tcp.halfClose();
            }
            return;
        }
        boolean unread = tcp != null
                && NetworkFailures.isReset(failure)
                && tcp.ageMillis() < SETTLED_MILLIS
                && tcp.written() < SETTLED_OCTETS;
        heldMillis = tcp != null && unread ? tcp.ageMillis() : 0;
        connection.close();
    }

    @Override
    public void close() throws IOException {
        closed = true;
        TcpConnection asking = empty;
        if (asking != null) {
            asking.close();
        }
        for (Stalled one : stalled) {
            one.connection().close();
        }
    }
}
