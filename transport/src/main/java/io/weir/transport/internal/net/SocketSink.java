package io.weir.transport.internal.net;

import io.weir.api.Destination;
import io.weir.api.Destination.Scheme;
import io.weir.api.MessageSink;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** What the network transports share: a connection for each session, to the first of a name's addresses that answers. */
public final class SocketSink implements MessageSink {
    private enum Phase {
        IDLE,
        /** Connected, but the first message has not been accepted yet. */
        ON_TRIAL,
        OPEN,
        ENDED_WELL
    }

    private final Destination destination;
    private final @Nullable Credentials credentials;
    private final UdpConnection.Refusals refusals;
    private final UdpSocket.NarrowPath narrowPath;

    /** Only where there is a spool, and the collector accepts connections. */
    private final @Nullable Vetting vetting;

    private volatile @Nullable Connection connection;
    private volatile boolean closed;
    private @Nullable InetSocketAddress peer;
    private Phase phase = Phase.IDLE;
    private long lossesMadeGood;

    private SocketSink(Destination destination, @Nullable Credentials credentials) {
        this.destination = destination;
        this.credentials = credentials;
        refusals = new UdpConnection.Refusals(destination);
        narrowPath = new UdpSocket.NarrowPath(destination);
        boolean datagrams = destination.scheme() == Scheme.UDP || destination.scheme() == Scheme.DTLS;
        vetting = destination.spool().isPresent() && !datagrams ? new Vetting(destination) : null;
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
    public Set<Capability> capabilities() {
        if (vetting == null) {
            return MessageSink.super.capabilities();
        }
        return destination.scheme() == Scheme.SCTP
                ? Set.of(Capability.DEFINITIONS_FIRST, Capability.SEQUENCE_GAPS)
                : Set.of(Capability.DEFINITIONS_FIRST);
    }

    @Override
    public void beginSession(long clockMillis) throws IOException {
        boolean renewal = phase == Phase.ENDED_WELL;
        phase = Phase.IDLE;
        IOException telling = null;
        for (InetAddress address : resolve()) {
            try {
                InetSocketAddress next = new InetSocketAddress(address, destination.port());
                if (vetting != null) {
                    vetting.beforeConnecting(next);
                }
                connection = newConnection(renewal);
                current().connect(next);
                peer = next;
                phase = Phase.ON_TRIAL;
                return;
            } catch (IOException e) {
                IOException failure = failed(e);
                if (telling == null || (retryable(telling) && !retryable(failure))) {
                    telling = failure;
                }
            }
        }
        throw telling == null ? new IOException("the host has no address of the same IP version as source=") : telling;
    }

    /** The addresses that can be reached from the source, if one is given. */
    private List<InetAddress> resolve() throws IOException {
        try {
            InetAddress source = destination.source().orElse(null);
            List<InetAddress> addresses = new ArrayList<>();
            for (InetAddress address : InetAddress.getAllByName(destination.host())) {
                if (source == null || source.getAddress().length == address.getAddress().length) {
                    addresses.add(address);
                }
            }
            return addresses;
        } catch (IOException e) {
            throw failed(e);
        }
    }

    private Connection newConnection(boolean renewal) throws IOException {
        if (credentials != null) {
            return destination.scheme() == Scheme.TLS
                    ? new TlsConnection(destination, credentials.newEngine())
                    : new DtlsConnection(destination, credentials.newEngine(), renewal, narrowPath);
        }
        if (destination.scheme() == Scheme.SCTP) {
            return new SctpConnection(destination);
        }
        return destination.scheme() == Scheme.TCP
                ? new TcpConnection(destination)
                : new UdpConnection(destination, refusals, narrowPath);
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        try {
            current().send(message);
            if (phase == Phase.ON_TRIAL && vetting != null) {
                vetting.trial(current());
            }
            phase = Phase.OPEN;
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
    public boolean needsDefinitions() {
        boolean lost = narrowPath.losses() != lossesMadeGood;
        lossesMadeGood = narrowPath.losses();
        return lost;
    }

    @Override
    public void endSession() throws IOException {
        try {
            current().finish();
            disconnect();
            phase = Phase.ENDED_WELL;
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
        try (vetting) {
            disconnect();
        }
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
        Connection broken = connection;
        try {
            if (vetting != null && broken != null && peer != null && phase == Phase.OPEN && !closed) {
                connection = null;
                vetting.onFailure(broken, peer, cause);
            }
            phase = Phase.IDLE;
            disconnect();
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }
}
