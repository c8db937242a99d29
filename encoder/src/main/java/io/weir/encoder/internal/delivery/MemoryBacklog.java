package io.weir.encoder.internal.delivery;

import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.ExportClock;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** A backlog of the batches themselves, which are allocated only as it first grows. */
final class MemoryBacklog implements Backlog {
    /** Enough to keep the sender busy; a source that can wait gains nothing from more. */
    private static final int WAITING_OCTETS = 2 << 20;

    /** Rides out an outage or a burst of expiries. */
    private static final int LIVE_OCTETS = 32 << 20;

    /** Keeps the bound true for tiny messages, whose bookkeeping outweighs them. */
    private static final int BATCH_OVERHEAD = 256;

    private final ArrayDeque<Batch> unread = new ArrayDeque<>();
    private final ArrayDeque<Batch> read = new ArrayDeque<>();
    private final BatchPool pool;
    private final ExportClock clock;
    private boolean stretched;
    private long flows;
    private long lostFlows;

    MemoryBacklog(BatchPool pool, ExportClock clock) {
        this.pool = pool;
        this.clock = clock;
    }

    @Override
    public boolean add(Batch batch, boolean squeeze) {
        if (isFull() && !squeeze) {
            return false;
        }
        unread.addLast(batch);
        flows += batch.flows();
        return true;
    }

    @Override
    public void stretch() {
        stretched = true;
    }

    @Override
    public boolean isFull() {
        return inMemory() >= capacity();
    }

    @Override
    public boolean isHalfFull() {
        return inMemory() >= capacity() / 2;
    }

    @Override
    public boolean hasRecovered() {
        return inMemory() < capacity() - capacity() / 16;
    }

    @Override
    public boolean isEmpty() {
        return inMemory() == 0;
    }

    @Override
    public boolean isAllRead() {
        return unread.isEmpty();
    }

    @Override
    public int inMemory() {
        return unread.size() + read.size();
    }

    private int capacity() {
        return (stretched || clock.isLive() ? LIVE_OCTETS : WAITING_OCTETS) / (pool.maxMessage + BATCH_OVERHEAD);
    }

    /** The oldest batch, unless there is none or it has been read. */
    @Nullable
    Batch peek() {
        return read.isEmpty() ? unread.peekFirst() : null;
    }

    @Override
    public @Nullable Batch read() {
        Batch batch = unread.pollFirst();
        if (batch != null) {
            read.addLast(batch);
        }
        return batch;
    }

    @Override
    public void acknowledge(int batches) {
        for (int i = 0; i < batches; i++) {
            Batch batch = read.removeFirst();
            flows -= batch.flows();
            pool.giveBack(batch);
        }
    }

    @Override
    public void rewind() {
        while (!read.isEmpty()) {
            unread.addFirst(read.removeLast());
        }
    }

    @Override
    public long flows() {
        return flows;
    }

    @Override
    public long lostFlows() {
        return lostFlows;
    }

    @Override
    public boolean isDurable() {
        return false;
    }

    @Override
    public void close() {}

    @Override
    public void dropMemory() {
        lostFlows += flows;
        flows = 0;
        unread.clear();
        read.clear();
    }
}
