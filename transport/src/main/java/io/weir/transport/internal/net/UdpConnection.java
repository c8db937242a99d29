package io.weir.transport.internal.net;

import io.weir.api.Destination;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;

/**
 * A datagram for each message. The socket is connected, so an ICMP error shows that the collector is away. The export
 * then goes on with a new session each second, and a collector that comes back need not wait for a template refresh.
 * With a spool there is a better place for the records, and the error ends the session.
 */
final class UdpConnection implements Connection {
    private static final long SHORTEST_SESSION_MILLIS = 1000;
    private static final long ICMP_MILLIS = 200;

    private final Refusals refusals;
    private final UdpSocket socket;
    private final ByteBuffer ignored = ByteBuffer.allocateDirect(1);
    private final long startMillis = Connection.nowMillis();
    private final boolean spooled;
    private boolean tried;
    private boolean refused;

    /** Outlives the sessions, so as to warn once for each outage. */
    static final class Refusals {
        private final Destination destination;
        private boolean warned;

        Refusals(Destination destination) {
            this.destination = destination;
        }

        private void warn() {
            if (!warned) {
                warned = true;
                NetworkFailures.warn(
                        destination,
                        "nothing listens there, so messages are being lost; start the"
                                + " collector, or check the host and port");
            }
        }
    }

    UdpConnection(Destination destination, Refusals refusals, UdpSocket.NarrowPath narrowPath) throws IOException {
        this.refusals = refusals;
        spooled = destination.spool().isPresent();
        socket = new UdpSocket(destination, narrowPath);
    }

    @Override
    public void connect(InetSocketAddress address) throws IOException {
        socket.connect(address);
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        try {
            socket.write(message);
        } catch (SocketException e) {
            // The error may be about an earlier datagram. If it is about this one, it comes again.
            onRefusal(e);
            socket.write(message);
        }
        if (spooled && !tried && socket.awaitInput(ICMP_MILLIS)) {
            socket.read(ignored.clear());
        }
        tried = true;
    }

    @Override
    public boolean awaitInput(long millis) throws IOException {
        return socket.awaitInput(millis);
    }

    private void onRefusal(SocketException error) throws SocketException {
        if (spooled) {
            throw error;
        }
        refused = true;
        refusals.warn();
    }

    private void pollForRefusal() throws IOException {
        try {
            socket.read(ignored.clear());
        } catch (SocketException e) {
            onRefusal(e);
        }
    }

    @Override
    public boolean isOver() throws IOException {
        pollForRefusal();
        long age = Connection.nowMillis() - startMillis;
        if (!refused && tried && age > 2 * SHORTEST_SESSION_MILLIS) {
            refusals.warned = false;
        }
        return refused && age >= SHORTEST_SESSION_MILLIS;
    }

    @Override
    public void finish() throws IOException {
        pollForRefusal();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
