package io.weir.transport.internal.net;

import io.weir.api.Destination;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import jdk.net.ExtendedSocketOptions;

/** Messages back to back on a TCP connection (RFC 7011 section 10.4). */
final class TcpConnection implements Connection {
    /** What lies in this buffer is lost if the collector dies, and left alone Linux lets it grow to megabytes. */
    private static final int SEND_BUFFER = 256 << 10;

    private final Destination destination;
    private final long timeoutMillis;
    private final Link<SocketChannel> link;
    private final SocketChannel channel;
    private final ByteBuffer ignored = ByteBuffer.allocateDirect(512);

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
        requirePeer();
        return false;
    }

    private void requirePeer() throws IOException {
        if (read(ignored.clear()) < 0) {
            throw NetworkFailures.hungUp();
        }
    }

    void write(ByteBuffer octets) throws IOException {
        boolean waitedInVain = false;
        while (octets.hasRemaining()) {
            // Readiness needs a third of the buffer free, so only a write tells a slow collector from a stalled one.
            if (channel.write(octets) > 0) {
                waitedInVain = false;
            } else if (waitedInVain) {
                throw NetworkFailures.stalled(destination);
            } else {
                waitedInVain = !link.await(SelectionKey.OP_WRITE, timeoutMillis);
            }
        }
    }

    int read(ByteBuffer into) throws IOException {
        return channel.read(into);
    }

    boolean awaitInput(long millis) throws IOException {
        return link.await(SelectionKey.OP_READ, millis);
    }

    /** A collector that closes its end has read everything; one that had not would reset the connection. */
    @Override
    public void finish() throws IOException {
        int localPort = channel.socket().getLocalPort();
        int remotePort = channel.socket().getPort();
        channel.shutdownOutput();
        long queued = Long.MAX_VALUE;
        long progressMillis = Connection.nowMillis();
        while (!awaitEnd()) {
            long left = SendQueue.octets(localPort, remotePort);
            if (left == 0) {
                return;
            }
            if (left < queued) {
                queued = left;
                progressMillis = Connection.nowMillis();
            } else if (Connection.nowMillis() - progressMillis >= timeoutMillis) {
                throw NetworkFailures.stalled(destination);
            }
        }
    }

    private boolean awaitEnd() throws IOException {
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
