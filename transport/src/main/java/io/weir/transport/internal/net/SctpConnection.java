package io.weir.transport.internal.net;

import com.sun.nio.sctp.AbstractNotificationHandler;
import com.sun.nio.sctp.AssociationChangeNotification;
import com.sun.nio.sctp.AssociationChangeNotification.AssocChangeEvent;
import com.sun.nio.sctp.HandlerResult;
import com.sun.nio.sctp.MessageInfo;
import com.sun.nio.sctp.SctpChannel;
import com.sun.nio.sctp.SctpStandardSocketOptions;
import com.sun.nio.sctp.ShutdownNotification;
import io.weir.api.Destination;
import io.weir.api.internal.Failures;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.time.Duration;

/**
 * One ordered stream of an SCTP association (RFC 7011 section 10.2). With a lifetime, data is partially reliable: a
 * message for which the association has no room within that time is given up.
 *
 * <p>That is done here because the JDK accepts {@link MessageInfo#timeToLive(long)} but never passes it to the kernel
 * (seen in 17 and 25). What the kernel has taken is therefore delivered in full.
 */
final class SctpConnection implements Connection {
    private final Destination destination;
    private final long timeoutMillis;
    private final long lifetimeMillis;
    private final Link<SctpChannel> link;
    private final SctpChannel channel;
    private final MessageInfo stream = MessageInfo.createOutgoing(null, 0);
    private final ByteBuffer ignored = ByteBuffer.allocateDirect(1 << 17);
    private final Events events = new Events();
    private boolean congested;
    private long congestedSince;

    SctpConnection(Destination destination) throws IOException {
        this.destination = destination;
        timeoutMillis = destination.timeout().toMillis();
        lifetimeMillis = destination.lifetime().map(Duration::toMillis).orElse(Long.MAX_VALUE);
        link = new Link<>(openChannel());
        channel = link.channel();
    }

    private static SctpChannel openChannel() throws IOException {
        try {
            return SctpChannel.open();
        } catch (UnsupportedOperationException | SocketException | LinkageError e) {
            throw new NetworkFailures.Lasting(
                    "this system has no SCTP (" + Failures.reason(e) + "); it needs Linux with the kernel module"
                            + " (modprobe sctp) and libsctp1, or else use tcp://",
                    e);
        }
    }

    @Override
    public void connect(InetSocketAddress address) throws IOException {
        channel.setOption(SctpStandardSocketOptions.SCTP_NODELAY, true);
        if (destination.source().isPresent()) {
            channel.bind(new InetSocketAddress(destination.source().get(), 0));
        }
        if (!channel.connect(address)) {
            link.await(SelectionKey.OP_CONNECT, timeoutMillis);
            if (!channel.finishConnect()) {
                throw NetworkFailures.silent(destination, "the connection attempt");
            }
        }
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        sendWithin(message, Long.MAX_VALUE);
    }

    @Override
    public boolean trySend(ByteBuffer message) throws IOException {
        return sendWithin(message, lifetimeMillis);
    }

    private boolean sendWithin(ByteBuffer message, long millis) throws IOException {
        long start = Connection.nowMillis();
        requirePeer();
        while (channel.send(message, stream) == 0) {
            long now = Connection.nowMillis();
            if (!congested) {
                congested = true;
                congestedSince = now;
            }
            long patience = congestedSince + timeoutMillis - now;
            long life = millis - (now - start);
            if (patience <= 0) {
                throw NetworkFailures.stalled(destination);
            }
            if (life <= 0) {
                return false;
            }
            link.await(SelectionKey.OP_WRITE | SelectionKey.OP_READ, Math.min(patience, life));
            requirePeer();
        }
        congested = false;
        return true;
    }

    @Override
    public boolean isOver() throws IOException {
        requirePeer();
        return false;
    }

    @Override
    public boolean awaitInput(long millis) throws IOException {
        return link.await(SelectionKey.OP_READ, millis);
    }

    @Override
    public boolean hasDrained() throws IOException {
        return hasEnded() || link.await(SelectionKey.OP_WRITE, 1);
    }

    private void requirePeer() throws IOException {
        if (hasEnded()) {
            throw NetworkFailures.hungUp();
        }
    }

    private boolean hasEnded() throws IOException {
        MessageInfo received = channel.receive(ignored.clear(), null, events);
        return events.ended || (received != null && received.bytes() < 0);
    }

    /** The shutdown completes only when the collector's kernel has acknowledged all data. */
    @Override
    public void finish() throws IOException {
        channel.shutdown();
        while (!hasEnded()) {
            if (!link.await(SelectionKey.OP_READ, timeoutMillis)) {
                throw NetworkFailures.stalled(destination);
            }
        }
        if (events.lost) {
            throw new SocketException("Connection reset");
        }
    }

    @Override
    public void close() throws IOException {
        link.close();
    }

    private static final class Events extends AbstractNotificationHandler<Void> {
        private boolean ended;
        private boolean lost;

        @Override
        public HandlerResult handleNotification(AssociationChangeNotification change, Void none) {
            ended |= change.event() != AssocChangeEvent.COMM_UP;
            lost |= ended && change.event() != AssocChangeEvent.SHUTDOWN;
            return ended ? HandlerResult.RETURN : HandlerResult.CONTINUE;
        }

        @Override
        public HandlerResult handleNotification(ShutdownNotification shutdown, Void none) {
            ended = true;
            return HandlerResult.RETURN;
        }
    }
}
