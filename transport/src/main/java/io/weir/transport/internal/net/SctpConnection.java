package io.weir.transport.internal.net;

import com.sun.nio.sctp.AbstractNotificationHandler;
import com.sun.nio.sctp.AssociationChangeNotification;
import com.sun.nio.sctp.AssociationChangeNotification.AssocChangeEvent;
import com.sun.nio.sctp.HandlerResult;
import com.sun.nio.sctp.MessageInfo;
import com.sun.nio.sctp.SctpChannel;
import com.sun.nio.sctp.SctpStandardSocketOptions;
import com.sun.nio.sctp.SendFailedNotification;
import com.sun.nio.sctp.ShutdownNotification;
import io.weir.api.Destination;
import io.weir.api.internal.Failures;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.time.Duration;

/**
 * One ordered stream of an SCTP association (RFC 7011 section 10.2). With a lifetime, data is partially reliable (RFC
 * 3758): the kernel gives up on a message that is older, which leaves a gap in the sequence numbers.
 */
final class SctpConnection implements Connection {
    private final Destination destination;
    private final long timeoutMillis;
    private final Link<SctpChannel> link;
    private final SctpChannel channel;
    private final MessageInfo reliable = MessageInfo.createOutgoing(null, 0);
    private final MessageInfo perishable = MessageInfo.createOutgoing(null, 0);
    private final ByteBuffer ignored = ByteBuffer.allocateDirect(1 << 17);
    private final Events events = new Events();

    SctpConnection(Destination destination) throws IOException {
        this.destination = destination;
        timeoutMillis = destination.timeout().toMillis();
        perishable.timeToLive(Math.min(
                Integer.MAX_VALUE, destination.lifetime().orElse(Duration.ZERO).toMillis()));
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
        if (!channel.connect(address)) {
            link.await(SelectionKey.OP_CONNECT, timeoutMillis);
            if (!channel.finishConnect()) {
                throw NetworkFailures.silent(destination, "the connection attempt");
            }
        }
    }

    @Override
    public void send(ByteBuffer message, boolean reliably) throws IOException {
        boolean waitedInVain = false;
        while (!isOver() && channel.send(message, reliably ? reliable : perishable) == 0) {
            if (waitedInVain) {
                throw NetworkFailures.stalled(destination);
            }
            waitedInVain = !link.await(SelectionKey.OP_WRITE | SelectionKey.OP_READ, timeoutMillis);
        }
    }

    @Override
    public boolean isOver() throws IOException {
        if (hasEnded()) {
            throw NetworkFailures.hungUp();
        }
        return false;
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

    private final class Events extends AbstractNotificationHandler<Void> {
        private boolean ended;
        private boolean lost;
        private boolean warned;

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

        @Override
        public HandlerResult handleNotification(SendFailedNotification failure, Void none) {
            if (!warned && destination.lifetime().isPresent()) {
                warned = true;
                System.getLogger("io.weir.transport")
                        .log(Level.WARNING, destination + ": SCTP has given up on messages that outlived lifetime=");
            }
            return HandlerResult.CONTINUE;
        }
    }
}
