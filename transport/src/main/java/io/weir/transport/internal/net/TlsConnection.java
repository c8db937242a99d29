package io.weir.transport.internal.net;

import io.weir.api.Destination;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;

/** TLS over TCP. */
final class TlsConnection extends SecureConnection {
    private static final long VERDICT_MILLIS = 500;

    private final Destination destination;
    private final TcpConnection tcp;

    TlsConnection(Destination destination, SSLEngine engine) throws IOException {
        super(engine);
        this.destination = destination;
        tcp = new TcpConnection(destination);
    }

    @Override
    public void connect(InetSocketAddress address) throws IOException {
        long start = Connection.nowMillis();
        tcp.connect(address);
        handshake();
        if (engine.getSession().getProtocol().equals("TLSv1.3")) {
            // Here the client is done before the server has judged its certificate, and what it sent meanwhile would be
            // lost. The verdict is an alert or, from nearly every server, a session ticket.
            long patience = Math.max(VERDICT_MILLIS, 2 * (Connection.nowMillis() - start));
            if (!poll()
                    && tcp.awaitInput(Math.min(patience, destination.timeout().toMillis()))) {
                poll();
            }
        }
    }

    @Override
    void write(ByteBuffer records) throws IOException {
        tcp.write(records);
    }

    @Override
    int read(ByteBuffer into) throws IOException {
        return tcp.read(into);
    }

    @Override
    void awaitHandshake() throws IOException {
        if (!tcp.awaitInput(destination.timeout().toMillis())) {
            throw NetworkFailures.silent(destination, "the TLS handshake");
        }
    }

    @Override
    public boolean isOver() throws IOException {
        tcp.awaitProgress();
        poll();
        return false;
    }

    @Override
    public boolean awaitInput(long millis) throws IOException {
        return tcp.awaitInput(millis);
    }

    @Override
    public TcpConnection tcp() {
        return tcp;
    }

    @Override
    public boolean hasDrained() throws IOException {
        return tcp.hasDrained();
    }

    @Override
    public void finish() throws IOException {
        sayGoodbye();
        tcp.finish();
    }

    @Override
    public void close() throws IOException {
        tcp.close();
    }
}
