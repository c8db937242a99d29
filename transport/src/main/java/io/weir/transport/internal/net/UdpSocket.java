package io.weir.transport.internal.net;

import io.weir.api.Destination;
import io.weir.api.internal.Failures;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;

/**
 * A connected UDP socket. An ICMP error about one datagram makes the next call on it fail. If the error only says that
 * the path's MTU is smaller, the kernel fragments from then on, so the call is simply made again.
 */
final class UdpSocket implements Closeable {
    /** Each datagram that was on its way may bring an error of its own. */
    private static final int ATTEMPTS = 64;

    private final Destination destination;
    private final NarrowPath narrowPath;
    private final Link<DatagramChannel> link;

    /** What routers have said about the path's MTU. It outlives the sessions, so as to warn once. */
    static final class NarrowPath {
        private final Destination destination;
        private boolean warned;
        private long losses;

        NarrowPath(Destination destination) {
            this.destination = destination;
        }

        /** Rises whenever a router reports that it has dropped a datagram as too large. */
        long losses() {
            return losses;
        }

        private void onLoss() {
            losses++;
            if (!warned) {
                warned = true;
                NetworkFailures.warn(
                        destination,
                        "the path's MTU is too small for messages of " + destination.maxMessage() + " octets, so some"
                                + " were lost and the rest go in fragments; set a lower max-message, such as 1180");
            }
        }
    }

    UdpSocket(Destination destination, NarrowPath narrowPath) throws IOException {
        this.destination = destination;
        this.narrowPath = narrowPath;
        link = new Link<>(DatagramChannel.open());
    }

    void connect(InetSocketAddress address) throws IOException {
        if (destination.source().isPresent()) {
            link.channel().bind(new InetSocketAddress(destination.source().get(), 0));
        }
        link.channel().connect(address);
    }

    void write(ByteBuffer datagram) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                while (link.channel().write(datagram) == 0 && datagram.hasRemaining()) {
                    if (!link.await(SelectionKey.OP_WRITE, destination.timeout().toMillis())) {
                        throw new IOException("the network interface takes no more datagrams");
                    }
                }
                return;
            } catch (IOException e) {
                if (attempt == ATTEMPTS || !isTooLarge(e)) {
                    throw e;
                }
                narrowPath.onLoss();
            }
        }
    }

    /** Does not wait; returns 0 if nothing has come. */
    int read(ByteBuffer into) throws IOException {
        try {
            return link.channel().read(into);
        } catch (IOException e) {
            if (!isTooLarge(e)) {
                throw e;
            }
            narrowPath.onLoss();
            return 0;
        }
    }

    boolean awaitInput(long millis) throws IOException {
        return link.await(SelectionKey.OP_READ, millis);
    }

    /** Java gives EMSGSIZE no type. The C libraries call it "too long" or "too large". */
    private static boolean isTooLarge(IOException error) {
        return Failures.reason(error).startsWith("Message too l");
    }

    @Override
    public void close() throws IOException {
        link.close();
    }
}
