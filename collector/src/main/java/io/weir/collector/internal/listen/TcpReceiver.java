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
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Accepts connections and gives each a thread, so that a slow or silent exporter holds up no other. */
final class TcpReceiver extends Receiver {
    private static final int BACKLOG = 1024;

    /** When all places are taken, a newcomer gets that of a connection that has been silent for this long. */
    private static final long IDLE_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** The same for one that has not sent a single message. */
    private static final long MUTE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private final ServerSocket server = new ServerSocket();
    private final Set<Client> connections = ConcurrentHashMap.newKeySet();
    private final InetSocketAddress address;
    private final @Nullable TlsAcceptor tls;
    private final int maxConnections;

    private static final class Client {
        final Peer peer;
        final Socket socket;

        /** From when it counts as idle, by {@link System#nanoTime}. */
        volatile long idleFrom = System.nanoTime() + MUTE_NANOS;

        /** Whether it is silent only because the inbox is full. */
        volatile boolean heldUp;

        Client(Socket socket) {
            this.socket = socket;
            peer = new Peer((InetSocketAddress) socket.getRemoteSocketAddress(), socket);
        }

        boolean isIdle(long now) {
            try {
                return !heldUp && now - idleFrom >= 0 && socket.getInputStream().available() == 0;
            } catch (IOException closed) {
                return true;
            }
        }
    }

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
        Client client = new Client(socket);
        if (connections.size() < maxConnections || evictIdlest()) {
            connections.add(client);
            spawn("weir-listen-" + client.peer, () -> serve(client));
        } else {
            reset(socket);
            inbox.problem(client.peer, Kind.LIMIT, -1, "its connection is refused, as " + maxConnections + " are open");
        }
        return true;
    }

    private boolean evictIdlest() {
        long now = System.nanoTime();
        Client idlest = null;
        for (Client client : connections) {
            if ((idlest == null || client.idleFrom - idlest.idleFrom < 0) && client.isIdle(now)) {
                idlest = client;
            }
        }
        if (idlest == null) {
            return false;
        }
        connections.remove(idlest);
        reset(idlest.socket);
        inbox.problem(idlest.peer, Kind.LIMIT, -1, "its idle connection makes way, as " + maxConnections + " are open");
        return true;
    }

    private void serve(Client client) {
        try (Socket plain = client.socket;
                Socket socket = tls == null ? plain : tls.accept(plain)) {
            plain.setKeepAlive(true);
            socket.setSoTimeout(QUIET_MILLIS);
            pump(client, socket);
        } catch (IOException e) {
            if (connections.contains(client)) {
                inbox.problem(client.peer, Kind.CONNECTION, -1, Failures.reason(e));
            }
        } finally {
            inbox.ended(client.peer);
            connections.remove(client);
        }
    }

    private void pump(Client client, Socket socket) throws IOException {
        Peer peer = client.peer;
        MessageStream messages = new MessageStream(socket.getInputStream());
        try {
            for (boolean open = true, hangingUp = false; open && !inbox.isOverdue(); ) {
                if (inbox.isStopping() && !hangingUp) {
                    hangingUp = true;
                    hangUp(socket);
                }
                open = forward(client, messages);
            }
        } catch (EOFException e) {
            inbox.problem(peer, Kind.DAMAGED, messages.offset(), "the connection ended inside it");
        } catch (ProtocolException e) {
            inbox.problem(peer, Kind.DAMAGED, messages.offset(), "the connection is closed: " + e.getMessage());
            reset(client.socket);
        }
    }

    /** An exporter that sees this end close can stop between two messages, and keep the rest for its next session. */
    private static void hangUp(Socket socket) {
        closeQuietly(socket::shutdownOutput);
    }

    /** Passes on a message if one comes soon, and returns whether the connection is still open. */
    private boolean forward(Client client, MessageStream messages) throws IOException {
        try {
            boolean open = messages.next();
            if (open) {
                client.heldUp = true;
                inbox.message(client.peer, Arrays.copyOfRange(messages.array(), messages.start(), messages.end()));
                client.idleFrom = System.nanoTime() + IDLE_NANOS;
                client.heldUp = false;
            }
            return open;
        } catch (SocketTimeoutException e) {
            return true;
        }
    }

    @Override
    public void close() {
        closeQuietly(server);
        connections.forEach(client -> closeQuietly(client.socket));
    }
}
