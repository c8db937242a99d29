package io.weir.collector.internal.listen;

import io.weir.collector.internal.read.Framing;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Empties a UDP socket in batches. Waking two threads for each datagram would cost more than decoding it, so while
 * datagrams keep coming they gather in the socket, for no longer than a fast link would need to fill it.
 */
final class UdpReceiver extends Receiver {
    /** Linux grants at most net.core.rmem_max. */
    private static final int SOCKET_BUFFER = 16 << 20;

    /** The time that an octet takes at 2 Gbit/s, which is about as fast as this thread can receive. */
    private static final long NANOS_PER_OCTET = 4;

    /** The longest that a datagram waits for others. */
    private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private static final int BATCH_OCTETS = 128 << 10;
    private static final int BATCH_DATAGRAMS = 512;

    private final DatagramChannel channel = DatagramChannel.open();
    private final Selector selector;
    private final InetSocketAddress address;
    private final SocketDrops drops;
    private final long napNanos;

    private final ByteBuffer batch = ByteBuffer.allocateDirect(BATCH_OCTETS + Framing.MAX_MESSAGE);
    private final Peer[] senders = new Peer[BATCH_DATAGRAMS];
    private final int[] ends = new int[BATCH_DATAGRAMS];
    private int count;
    private Peer latest;
    private long postedAt = System.nanoTime();

    UdpReceiver(InetSocketAddress wanted, Inbox inbox) throws IOException {
        super(inbox);
        try {
            growBuffer(SOCKET_BUFFER);
            channel.bind(wanted).configureBlocking(false);
            address = (InetSocketAddress) channel.getLocalAddress();
            napNanos = Math.min(LINGER_NANOS, channel.getOption(StandardSocketOptions.SO_RCVBUF) * NANOS_PER_OCTET);
            selector = Selector.open();
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        channel.register(selector, SelectionKey.OP_READ);
        drops = new SocketDrops(address.getPort());
        latest = new Peer(address, null);
    }

    /** The BSDs refuse a size that is too large, where Linux cuts it down. */
    private void growBuffer(int size) throws IOException {
        try {
            channel.setOption(StandardSocketOptions.SO_RCVBUF, size);
        } catch (IOException e) {
            if (size > channel.getOption(StandardSocketOptions.SO_RCVBUF)) {
                growBuffer(size / 2);
            }
        }
    }

    @Override
    public InetSocketAddress address() {
        return address;
    }

    @Override
    public OptionalLong droppedDatagrams() {
        return drops.count();
    }

    @Override
    void receive() throws IOException {
        for (boolean open = true; open && !inbox.isOverdue(); ) {
            boolean flowing = drain();
            boolean full = isFull();
            if (!flowing || full || System.nanoTime() - postedAt >= LINGER_NANOS) {
                post();
            }
            if (!flowing) {
                open = awaitDatagram();
            } else if (!full) {
                LockSupport.parkNanos(napNanos);
            }
        }
        post();
    }

    /** Returns whether there was anything to take. */
    private boolean drain() throws IOException {
        int before = count;
        while (!isFull()) {
            SocketAddress sender = channel.receive(batch);
            if (sender == null) {
                break;
            }
            if (!sender.equals(latest.address())) {
                latest = new Peer((InetSocketAddress) sender, null);
            }
            senders[count] = latest;
            ends[count++] = batch.position();
        }
        return count > before;
    }

    private boolean isFull() {
        return count == BATCH_DATAGRAMS || batch.position() >= BATCH_OCTETS;
    }

    /** Returns false if the listener is stopping and the socket has stayed quiet. */
    private boolean awaitDatagram() throws IOException {
        try {
            return selector.select(key -> {}, QUIET_MILLIS) > 0 || !inbox.isStopping();
        } catch (ClosedSelectorException e) {
            return false;
        }
    }

    private void post() {
        if (count > 0) {
            inbox.datagrams(Arrays.copyOf(senders, count), Arrays.copyOf(ends, count), batch);
            batch.clear();
            count = 0;
            postedAt = System.nanoTime();
            drops.watch(postedAt);
        }
    }

    @Override
    public void close() {
        drops.finish();
        closeQuietly(selector);
        closeQuietly(channel);
    }
}
