package io.weir.transport.internal.net;

import java.io.IOException;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLEngineResult.Status;
import javax.net.ssl.SSLException;

/** Drives an {@link SSLEngine}, which is the same work for TLS and DTLS. */
abstract class SecureConnection implements Connection {
    private static final int BUFFER = 1 << 16;
    private static final int RECORDS_A_POLL = 64;

    final SSLEngine engine;
    private final ByteBuffer nothing = ByteBuffer.allocate(0);
    private final ByteBuffer incoming = ByteBuffer.allocate(BUFFER).flip();
    private final ByteBuffer outgoing = ByteBuffer.allocate(BUFFER);
    private final ByteBuffer ignored = ByteBuffer.allocate(BUFFER);

    SecureConnection(SSLEngine engine) {
        this.engine = engine;
    }

    abstract void write(ByteBuffer records) throws IOException;

    /** Does not wait; returns 0 if nothing has come, and -1 at the end. */
    abstract int read(ByteBuffer into) throws IOException;

    /** Waits for the collector's next part of the handshake, and throws once the time for it is up. */
    abstract void awaitHandshake() throws IOException;

    final void handshake() throws IOException {
        try {
            engine.beginHandshake();
            while (engine.getHandshakeStatus() != HandshakeStatus.NOT_HANDSHAKING) {
                if (!step()) {
                    awaitHandshake();
                }
            }
            if (engine.isOutboundDone()) {
                wrap(nothing); // Throws what a delegated task has left behind.
                throw NetworkFailures.hungUp();
            }
            Credentials.requireCurrentPeer(engine);
        } catch (SSLException e) {
            try {
                sayGoodbye(); // The alert tells the collector's operator why.
            } catch (IOException unsent) {
                e.addSuppressed(unsent);
            }
            throw e;
        } catch (IOException e) {
            throw alertBehind(e);
        }
    }

    /** A collector that refuses us closes at once, so a write may fail while its reason waits to be read. */
    private IOException alertBehind(IOException failure) {
        try {
            for (int i = 0; i < RECORDS_A_POLL; i++) {
                if (engine.getHandshakeStatus() == HandshakeStatus.NEED_WRAP) {
                    engine.wrap(nothing, outgoing.clear());
                } else if (!step()) {
                    break;
                }
            }
        } catch (SSLException alert) {
            return alert;
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }

    /** Takes what the collector has sent: alerts, tickets, key updates. Returns whether there was anything. */
    final boolean poll() throws IOException {
        int steps = 0;
        while (steps < RECORDS_A_POLL && step()) {
            steps++;
        }
        return steps > 0;
    }

    /** Does what the engine asks for next. Returns false if that has to wait for the collector. */
    private boolean step() throws IOException {
        HandshakeStatus status = engine.getHandshakeStatus();
        if (status == HandshakeStatus.NEED_WRAP) {
            wrap(nothing);
            return true;
        }
        if (status == HandshakeStatus.NEED_TASK) {
            for (Runnable task = engine.getDelegatedTask(); task != null; task = engine.getDelegatedTask()) {
                task.run();
            }
            return true;
        }
        if (status == HandshakeStatus.NEED_UNWRAP_AGAIN) {
            unwrap(nothing);
            return true;
        }
        if (incoming.hasRemaining() && unwrap(incoming)) {
            return true;
        }
        int octets;
        try {
            octets = read(incoming.compact());
        } finally {
            incoming.flip();
        }
        if (octets < 0) {
            throw NetworkFailures.hungUp();
        }
        return octets > 0;
    }

    private boolean unwrap(ByteBuffer records) throws IOException {
        SSLEngineResult result = engine.unwrap(records, ignored.clear());
        if (result.getStatus() == Status.CLOSED) {
            throw NetworkFailures.hungUp();
        }
        return result.bytesConsumed() > 0;
    }

    /** Makes and writes one record. */
    final SSLEngineResult wrap(ByteBuffer plain) throws IOException {
        SSLEngineResult result = engine.wrap(plain, outgoing.clear());
        if (result.bytesProduced() > 0) {
            write(outgoing.flip());
        }
        return result;
    }

    /** In DTLS, wrapping while the engine waits for the peer repeats the last flight. */
    final void repeatFlight() throws IOException {
        wrap(nothing);
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        poll();
        while (message.hasRemaining()) {
            SSLEngineResult result = wrap(message);
            if (result.getStatus() == Status.CLOSED) {
                throw NetworkFailures.hungUp();
            }
            if (result.bytesProduced() == 0 && !step()) {
                awaitHandshake();
            }
        }
    }

    final void sayGoodbye() throws IOException {
        engine.closeOutbound();
        boolean more = true;
        while (more && !engine.isOutboundDone()) {
            more = wrap(nothing).bytesProduced() > 0;
        }
    }
}
