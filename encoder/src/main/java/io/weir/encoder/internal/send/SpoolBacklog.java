package io.weir.encoder.internal.send;

import io.weir.api.Spool;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A backlog on disk. Every batch passes through it, even while the collector keeps up: that keeps the order, and
 * leaves nothing in memory for a kill to take.
 */
final class SpoolBacklog implements Backlog {
    private final Spool spool;
    private final BatchPool pool;
    private final SpoolEntry entry;
    private final Batch current;
    private int unacknowledged;
    private boolean readToTheEnd;
    private boolean full;

    SpoolBacklog(Spool spool, BatchPool pool) {
        this.spool = spool;
        this.pool = pool;
        entry = new SpoolEntry(pool.maxMessage);
        current = pool.borrow();
        readToTheEnd = spool.records() == 0;
    }

    @Override
    public boolean add(Batch batch, boolean squeeze) throws IOException {
        ByteBuffer encoded = entry.encode(batch);
        if (encoded.remaining() > Spool.MAX_ENTRY || !spool.append(encoded, batch.flows)) {
            full = !isEmpty();
            return false;
        }
        full = false;
        readToTheEnd = false;
        pool.giveBack(batch);
        return true;
    }

    @Override
    public boolean isFull() {
        return full;
    }

    /** A spool does not tell, and may be small. */
    @Override
    public boolean isHalfFull() {
        return true;
    }

    @Override
    public boolean hasRecovered() {
        return !full;
    }

    @Override
    public boolean isEmpty() {
        return readToTheEnd && unacknowledged == 0;
    }

    @Override
    public boolean isAllRead() {
        return readToTheEnd;
    }

    @Override
    public @Nullable Batch read() throws IOException {
        ByteBuffer encoded = spool.read();
        readToTheEnd = encoded == null;
        if (encoded == null) {
            full &= unacknowledged > 0;
            return null;
        }
        unacknowledged++;
        entry.decode(encoded, current);
        return current;
    }

    @Override
    public void acknowledge(int batches) throws IOException {
        unacknowledged -= batches;
        full = false;
        spool.acknowledge(batches);
    }

    @Override
    public void rewind() {
        readToTheEnd &= unacknowledged == 0;
        unacknowledged = 0;
        spool.rewind();
    }

    @Override
    public long flows() {
        return spool.records();
    }

    @Override
    public long lostFlows() {
        return spool.damagedRecords();
    }

    @Override
    public boolean isDurable() {
        return true;
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
