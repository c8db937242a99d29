package io.weir.transport.internal.net;

import io.weir.api.Destination;
import io.weir.api.internal.Quantities;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.Objects;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/** Messages back to back on a TCP connection (RFC 7011 section 10.4). */
final class TcpConnection implements Connection {
    /** What lies in this buffer is lost if the collector dies, and left alone Linux lets it grow to megabytes. */
    private static final int SEND_BUFFER = 256 << 10;

    private static final long LOOK_MILLIS = 1000;
    private static final long POLL_MILLIS = 250;

    /** A wait of this length is logged. */
    private static final long LONG_WAIT_MILLIS = 3000;

    /** The content type of a TLS alert, and the first octet of each TLS version. */
    private static final short TLS_ALERT = 0x1503;

    private final Destination destination;
    private final long timeoutMillis;
    private final Link<SocketChannel> link;
    private final SocketChannel channel;
    private final ByteBuffer ignored = ByteBuffer.allocateDirect(512);
    private final long startMillis = Connection.nowMillis();
    private @Nullable InetSocketAddress peer;
    private @Nullable TcpTable table;
    private long written;
    private boolean warned;

    /** The latest look at what the collector's host has acknowledged: when, and the octets up to then. */
    private long lookMillis = startMillis;

    private long writtenAtLook;
    private long acknowledgedAtLook;

    TcpConnection(Destination destination) throws IOException {
        this.destination = destination;
        timeoutMillis = destination.timeout().toMillis();
        link = new Link<>(SocketChannel.open());
        channel = link.channel();
    }

    @Override
    public void connect(InetSocketAddress address) throws IOException {
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER);
        channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
        if (channel.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
            int seconds = (int) Math.max(1, Math.min(3600, timeoutMillis / 3000));
            channel.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, seconds);
            channel.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, seconds);
            channel.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, 3);
        }
        if (destination.source().isPresent()) {
            channel.bind(new InetSocketAddress(destination.source().get(), 0));
        }
        peer = address;
        if (!channel.connect(address)) {
            link.await(SelectionKey.OP_CONNECT, timeoutMillis);
            if (!channel.finishConnect()) {
                throw NetworkFailures.silent(destination, "the connection attempt");
            }
        }
        // Trying a closed port of this host for long enough ends in a socket that is connected to itself.
        if (channel.getLocalAddress().equals(channel.getRemoteAddress())) {
            throw new ConnectException("Connection refused");
        }
    }

    /** Looks for a hang-up first, since the kernel would take one more message after it. */
    @Override
    public void send(ByteBuffer message) throws IOException {
        requirePeer();
        write(message);
    }

    @Override
    public boolean isOver() throws IOException {
        awaitProgress();
        requirePeer();
        return false;
    }

    private void requirePeer() throws IOException {
        int octets = read(ignored.clear());
        if (octets < 0) {
            throw NetworkFailures.hungUp();
        }
        if (octets >= Short.BYTES && ignored.getShort(0) == TLS_ALERT) {
            throw new IOException("the collector speaks TLS on this port; use tls://, or another port");
        }
    }

    /**
     * Waits while data that is a second old has not moved. The send buffer would take minutes of a quiet export without
     * a sign, and all of it would be lost with a host that has vanished.
     */
    void awaitProgress() throws IOException {
        long since = lookMillis;
        if (Connection.nowMillis() - since < LOOK_MILLIS) {
            return;
        }
        // A buffer that has turned over needs no look.
        boolean moved = written == acknowledgedAtLook || written - writtenAtLook > 4L * SEND_BUFFER;
        long acknowledged = moved ? written : acknowledged();
        while (acknowledged == acknowledgedAtLook && acknowledged < writtenAtLook) {
            bearWith(since);
            link.await(0, POLL_MILLIS);
            acknowledged = acknowledged();
        }
        lookMillis = Connection.nowMillis();
        writtenAtLook = written;
        acknowledgedAtLook = acknowledged;
    }

    /** All that was written, where the system does not tell. */
    private long acknowledged() throws IOException {
        return written - Math.max(0, unacknowledged());
    }

    private long unacknowledged() throws IOException {
        if (table == null) {
            table = new TcpTable(channel.socket().getLocalPort(), peer().getPort());
        }
        return table.unacknowledged();
    }

    /** Warns of a collector that has taken nothing for a while, and throws when its time is up. */
    private void bearWith(long sinceMillis) throws IOException {
        long waited = Connection.nowMillis() - sinceMillis;
        if (waited >= timeoutMillis) {
            throw NetworkFailures.stalled(destination);
        }
        if (waited >= LONG_WAIT_MILLIS && !warned) {
            warned = true;
            NetworkFailures.warn(
                    destination,
                    "the collector is taking nothing; it is busy, hung or out of reach (waiting up to "
                            + Quantities.format(destination.timeout()) + ")");
        }
    }

    void write(ByteBuffer octets) throws IOException {
        written += channel.write(octets);
        long progressMillis = octets.hasRemaining() ? Connection.nowMillis() : 0;
        while (octets.hasRemaining()) {
            link.await(SelectionKey.OP_WRITE, Math.min(timeoutMillis, LOOK_MILLIS));
            // Readiness needs a third of the buffer free, so only a write tells a slow collector from a stalled one.
            int taken = channel.write(octets);
            if (taken > 0) {
                written += taken;
                progressMillis = Connection.nowMillis();
            } else {
                bearWith(progressMillis);
            }
        }
    }

    int read(ByteBuffer into) throws IOException {
        return channel.read(into);
    }

    @Override
    public boolean awaitInput(long millis) throws IOException {
        return link.await(SelectionKey.OP_READ, millis);
    }

    @Override
    public TcpConnection tcp() {
        return this;
    }

    InetSocketAddress peer() {
        return Objects.requireNonNull(peer, "not connected");
    }

    long written() {
        return written;
    }

    long ageMillis() {
        return Connection.nowMillis() - startMillis;
    }

    /** A collector that closes its end has read everything; one that had not would reset the connection. */
    @Override
    public void finish() throws IOException {
        halfClose();
        long queued = Long.MAX_VALUE;
        long progressMillis = Connection.nowMillis();
        while (!awaitEnd()) {
            long left = unacknowledged();
            if (left <= 0) {
                return;
            }
            if (left < queued) {
                queued = left;
                progressMillis = Connection.nowMillis();
            } else {
                bearWith(progressMillis);
            }
        }
    }

    void halfClose() throws IOException {
        channel.shutdownOutput();
    }

    @Override
    public boolean hasDrained() throws IOException {
        return read(ignored.clear()) < 0 || unacknowledged() == 0;
    }

    /** Gives the collector a moment to close its end, and returns whether it has. */
    boolean awaitEnd() throws IOException {
        long deadline = Connection.nowMillis() + GOODBYE_MILLIS;
        while (read(ignored.clear()) >= 0) {
            long left = deadline - Connection.nowMillis();
            if (left <= 0) {
                return false;
            }
            awaitInput(left);
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        link.close();
    }
}
