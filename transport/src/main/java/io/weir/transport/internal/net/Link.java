package io.weir.transport.internal.net;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;

/** A channel on which no wait is endless. Closing it, from any thread, ends a wait. */
final class Link<C extends SelectableChannel> implements Closeable {
    private final C channel;
    private final Selector selector;
    private final SelectionKey key;

    Link(C channel) throws IOException {
        this.channel = channel;
        try {
            channel.configureBlocking(false);
            selector = Selector.open();
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        key = channel.register(selector, 0);
    }

    C channel() {
        return channel;
    }

    /** Returns whether the channel became ready for the operation within the time. */
    boolean await(int operation, long millis) throws IOException {
        try {
            key.interestOps(operation);
            boolean ready = selector.select(ignored -> {}, Math.max(1, millis)) > 0;
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted while waiting for the collector");
            }
            return ready;
        } catch (ClosedSelectorException | CancelledKeyException e) {
            throw new IOException("the sink is closed", e);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            selector.close();
        } finally {
            channel.close();
        }
    }
}
