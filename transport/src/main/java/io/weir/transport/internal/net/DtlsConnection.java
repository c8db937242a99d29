package io.weir.transport.internal.net;

import io.weir.api.Destination;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/**
 * DTLS over UDP, a record for each message. A collector that restarted unseen drops what it cannot decrypt, and Java has
 * no heartbeats to find that out. So a session lasts one refresh interval, or a minute if that is longer.
 */
final class DtlsConnection extends SecureConnection {
    /** A record header, and the nonce and tag of AES-GCM. */
    private static final int OVERHEAD = 37;

    private static final int SMALLEST_PACKET = 512;
    private static final long SHORTEST_SESSION_MILLIS = 60_000;

    private final Destination destination;
    private final UdpSocket socket;
    private final long startMillis = Connection.nowMillis();
    private final long sessionMillis;
    private long repeatMillis = 1000; // RFC 6347 section 4.2.4.1.
    private boolean patient;

    /** On a renewal the port may be closed for a moment, while the collector ends the session before. */
    DtlsConnection(Destination destination, SSLEngine engine, boolean renewal, UdpSocket.NarrowPath narrowPath)
            throws IOException {
        super(engine);
        this.destination = destination;
        patient = renewal;
        sessionMillis = Math.max(
                SHORTEST_SESSION_MILLIS, destination.refresh().orElseThrow().toMillis());
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setMaximumPacketSize(Math.max(SMALLEST_PACKET, destination.maxMessage() + OVERHEAD));
        parameters.setCipherSuites(Arrays.stream(parameters.getCipherSuites())
                .filter(suite -> suite.contains("_GCM_") || suite.endsWith("_SCSV"))
                .toArray(String[]::new));
        engine.setSSLParameters(parameters);
        socket = new UdpSocket(destination, narrowPath);
    }

    @Override
    public void connect(InetSocketAddress address) throws IOException {
        socket.connect(address);
        handshake();
        patient = false;
    }

    @Override
    void write(ByteBuffer records) throws IOException {
        socket.write(records);
    }

    @Override
    int read(ByteBuffer into) throws IOException {
        try {
            return socket.read(into.clear()); // No record goes on in the next datagram.
        } catch (PortUnreachableException e) {
            if (!patient) {
                throw e;
            }
            return 0;
        }
    }

    @Override
    void awaitHandshake() throws IOException {
        long left = startMillis + destination.timeout().toMillis() - Connection.nowMillis();
        if (left <= 0) {
            throw NetworkFailures.silent(destination, "the DTLS handshake");
        }
        if (!socket.awaitInput(Math.min(left, repeatMillis))) {
            repeatMillis *= 2;
            repeatFlight();
        }
    }

    @Override
    public boolean isOver() throws IOException {
        poll();
        return Connection.nowMillis() - startMillis >= sessionMillis;
    }

    @Override
    public boolean awaitInput(long millis) throws IOException {
        return socket.awaitInput(millis);
    }

    @Override
    public void finish() throws IOException {
        sayGoodbye();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
