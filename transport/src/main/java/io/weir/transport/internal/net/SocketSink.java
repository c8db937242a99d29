package io.weir.transport.internal.net;

import io.weir.api.Destination;
import io.weir.api.Destination.Scheme;
import io.weir.api.MessageSink;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** What the network transports share: a connection for each session, to the first of a name's addresses that answers. */
public final class SocketSink implements MessageSink {
    private final Destination destination;
    private final @Nullable Credentials credentials;
    private final UdpConnection.Refusals refusals;
    private volatile @Nullable Connection connection;
    private volatile boolean closed;
    private boolean endedWell;

    private SocketSink(Destination destination, @Nullable Credentials credentials) {
        this.destination = destination;
        this.credentials = credentials;
        refusals = new UdpConnection.Refusals(destination);
    }

    public static MessageSink of(Destination destination) throws IOException {
        return new SocketSink(destination, isSecure(destination) ? Credentials.fromPem(destination) : null);
    }

    public static MessageSink of(Destination destination, SSLContext context) {
        if (!isSecure(destination)) {
            throw new IllegalArgumentException("an SSLContext needs tls:// or dtls://, but got " + destination);
        }
        return new SocketSink(destination, Credentials.from(destination, context));
    }

    private static boolean isSecure(Destination destination) {
        return destination.scheme() == Scheme.TLS || destination.scheme() == Scheme.DTLS;
    }

    @Override
    public Destination destination() {
        return destination;
    }

    @Override
    public void beginSession(long clockMillis) throws IOException {
        boolean renewal = endedWell;
        endedWell = false;
        IOException telling = null;
        for (InetAddress address : resolve()) {
            try {
                connection = newConnection(renewal);
                current().connect(new InetSocketAddress(address, destination.port()));
                return;
            } catch (IOException e) {
                IOException failure = failed(e);
                if (telling == null || (retryable(telling) && !retryable(failure))) {
                    telling = failure;
                }
            }
        }
        throw telling == null ? new IOException("the host has no address") : telling;
    }

    private InetAddress[] resolve() throws IOException {
        try {
            return InetAddress.getAllByName(destination.host());
        } catch (IOException e) {
            throw failed(e);
        }
    }

    private Connection newConnection(boolean renewal) throws IOException {
        if (credentials != null) {
            return destination.scheme() == Scheme.TLS
                    ? new TlsConnection(destination, credentials.newEngine())
                    : new DtlsConnection(destination, credentials.newEngine(), renewal);
        }
        if (destination.scheme() == Scheme.SCTP) {
            return new SctpConnection(destination);
        }
        return destination.scheme() == Scheme.TCP
                ? new TcpConnection(destination)
                : new UdpConnection(destination, refusals);
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        try {
            current().send(message);
        } catch (IOException e) {
            throw failed(e);
        }
    }

    @Override
    public boolean trySend(ByteBuffer message) throws IOException {
        try {
            return current().trySend(message);
        } catch (IOException e) {
            throw failed(e);
        }
    }

    @Override
    public boolean sessionOver(long clockMillis) throws IOException {
        try {
            return current().isOver();
        } catch (IOException e) {
            throw failed(e);
        }
    }

    @Override
    public void endSession() throws IOException {
        try {
            current().finish();
            disconnect();
            endedWell = true;
        } catch (IOException e) {
            throw failed(e);
        }
    }

    @Override
    public boolean retryable(IOException failure) {
        return !(failure instanceof NetworkFailures.Lasting);
    }

    @Override
    public void close() throws IOException {
        closed = true;
        disconnect();
    }

    private Connection current() throws IOException {
        Connection open = connection;
        if (closed || open == null) {
            throw new IOException("no session has begun");
        }
        return open;
    }

    private void disconnect() throws IOException {
        Connection open = connection;
        connection = null;
        if (open != null) {
            open.close();
        }
    }

    private IOException failed(IOException cause) {
        IOException failure =
                closed ? new IOException("the sink is closed", cause) : NetworkFailures.explain(destination, cause);
        try {
            disconnect();
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }
}
