package io.weir.collector.internal.listen;

import io.weir.api.internal.Failures;
import io.weir.collector.ReadProblem.Kind;
import io.weir.collector.internal.read.MessageStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Accepts connections and gives each a thread, so that a slow or silent exporter holds up no other. */
final class TcpReceiver extends Receiver {
    private static final int BACKLOG = 1024;

    private final ServerSocket server = new ServerSocket();
    private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
    private final InetSocketAddress address;
    private final @Nullable TlsAcceptor tls;
    private final int maxConnections;

    TcpReceiver(InetSocketAddress wanted, @Nullable TlsAcceptor tls, int maxConnections, Inbox inbox)
            throws IOException {
        super(inbox);
        this.tls = tls;
        this.maxConnections = maxConnections;
        try {
            server.bind(wanted, BACKLOG);
            server.setSoTimeout(QUIET_MILLIS);
        } catch (IOException e) {
            server.close();
            throw e;
        }
        address = (InetSocketAddress) server.getLocalSocketAddress();
    }

    @Override
    public InetSocketAddress address() {
        return address;
    }

    @Override
    void receive() throws IOException, InterruptedException {
        while (!inbox.isStopping()) {
            accept();
        }
        // Exporters in the backlog take themselves for connected, and have begun to send.
        // One timeout does not show that it is empty: after a pause of this thread, the JDK gives up without looking.
        server.setSoTimeout(10);
        for (int timeouts = 0; timeouts < 3 && !inbox.isOverdue(); ) {
            timeouts = accept() ? 0 : timeouts + 1;
        }
        server.close();
        while (!connections.isEmpty() && !inbox.isOverdue()) {
            Thread.sleep(10);
        }
    }

    private boolean accept() throws InterruptedException {
        Socket socket;
        try {
            socket = server.accept();
        } catch (SocketTimeoutException e) {
            return false;
        } catch (IOException e) {
            // Such as too many open files, which passes when a connection ends.
            inbox.problem(new Peer(address, null), Kind.CONNECTION, -1, "cannot accept: " + Failures.reason(e));
            Thread.sleep(QUIET_MILLIS);
            return false;
        }
        Peer peer = new Peer((InetSocketAddress) socket.getRemoteSocketAddress(), socket);
        if (connections.size() < maxConnections) {
            connections.add(socket);
            spawn("weir-listen-" + peer, () -> serve(peer, socket));
        } else {
            inbox.problem(peer, Kind.LIMIT, -1, "its connection is refused, as " + maxConnections + " are open");
            closeQuietly(socket);
        }
        return true;
    }

    private void serve(Peer peer, Socket plain) {
        try (plain;
                Socket socket = tls == null ? plain : tls.accept(plain)) {
            plain.setKeepAlive(true);
            socket.setSoTimeout(QUIET_MILLIS);
            pump(peer, socket);
        } catch (IOException e) {
            inbox.problem(peer, Kind.CONNECTION, -1, Failures.reason(e));
        } finally {
            inbox.ended(peer);
            connections.remove(plain);
        }
    }

    private void pump(Peer peer, Socket socket) throws IOException {
        MessageStream messages = new MessageStream(socket.getInputStream());
        try {
            for (boolean open = true, hangingUp = false; open && !inbox.isOverdue(); ) {
                if (inbox.isStopping() && !hangingUp) {
                    hangingUp = true;
                    hangUp(socket);
                }
                open = forward(peer, messages);
            }
        } catch (EOFException e) {
            inbox.problem(peer, Kind.DAMAGED, messages.offset(), "the connection ended inside it");
        } catch (ProtocolException e) {
            inbox.problem(peer, Kind.DAMAGED, messages.offset(), "the connection is closed: " + e.getMessage());
        }
    }

    /** An exporter that sees this end close can stop between two messages, and keep the rest for its next session. */
    private static void hangUp(Socket socket) {
        closeQuietly(socket::shutdownOutput);
    }

    /** Passes on a message if one comes soon, and returns whether the connection is still open. */
    private boolean forward(Peer peer, MessageStream messages) throws IOException {
        try {
            boolean open = messages.next();
            if (open) {
                inbox.message(peer, Arrays.copyOfRange(messages.array(), messages.start(), messages.end()));
            }
            return open;
        } catch (SocketTimeoutException e) {
            return true;
        }
    }

    @Override
    public void close() {
        closeQuietly(server);
        connections.forEach(Receiver::closeQuietly);
    }
}
