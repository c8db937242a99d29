package io.weir.encoder.internal.delivery;

import io.weir.api.Destination;
import io.weir.api.Spool;
import io.weir.api.internal.Failures;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.SpoolEntry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A backlog on disk. Every batch passes through it, even while the collector keeps up: that keeps the order, and
 * leaves nothing in memory for a kill to take.
 *
 * <p>A batch that the disk refuses, or that cannot wait for room, joins an overflow in memory behind the spool. From
 * there it moves to the spool when it can, or goes to the collector when its turn comes.
 */
final class SpoolBacklog implements Backlog {
    private static final long WARNING_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(10);

    /** What became of the latest attempt to append. */
    private enum Disk {
        READY,
        /** The spool is at its bound, and has room again once entries are acknowledged. */
        FULL,
        /** Waiting would not help: the write failed, or the entry is larger than the spool. */
        REFUSING
    }

    private final Destination destination;
    private final Spool spool;
    private final BatchPool pool;
    private final MemoryBacklog overflow;
    private final SpoolEntry entry;
    private final Batch current;
    private Disk disk = Disk.READY;
    private int unacknowledged;
    private boolean readToTheEnd;
    private long nextWarning = System.nanoTime();

    SpoolBacklog(Destination destination, Spool spool, BatchPool pool, MemoryBacklog overflow) {
        this.destination = destination;
        this.spool = spool;
        this.pool = pool;
        this.overflow = overflow;
        entry = new SpoolEntry(pool.maxMessage);
        current = pool.borrow();
        readToTheEnd = spool.records() == 0;
    }

    @Override
    public boolean add(Batch batch, boolean squeeze) {
        moveOverflow();
        if (overflow.isEmpty() && append(batch)) {
            pool.giveBack(batch);
            return true;
        }
        return (squeeze || disk != Disk.FULL) && overflow.add(batch, squeeze);
    }

    private void moveOverflow() {
        for (Batch oldest = overflow.peek(); oldest != null && append(oldest); oldest = overflow.peek()) {
            overflow.read();
            overflow.acknowledge(1);
        }
    }

    private boolean append(Batch batch) {
        ByteBuffer encoded = entry.encode(batch);
        try {
            if (encoded.remaining() > Spool.MAX_ENTRY) {
                disk = Disk.REFUSING;
            } else if (spool.append(encoded, batch.flows())) {
                disk = Disk.READY;
                readToTheEnd = false;
            } else {
                disk = isSpoolEmpty() ? Disk.REFUSING : Disk.FULL;
            }
        } catch (IOException e) {
            disk = Disk.REFUSING;
            warn(e, "until then, records wait in memory");
        }
        return disk == Disk.READY;
    }

    /** A disk that is nearly full fails and recovers all the time. */
    private void warn(IOException failure, String effect) {
        if (System.nanoTime() - nextWarning >= 0) {
            nextWarning = System.nanoTime() + WARNING_PAUSE_NANOS;
            Log.warn(destination, Failures.reason(failure) + " (" + effect + ")");
        }
    }

    @Override
    public void stretch() {
        overflow.stretch();
    }

    @Override
    public boolean isFull() {
        return disk == Disk.FULL || overflow.isFull();
    }

    /** A spool does not tell, and may be small. */
    @Override
    public boolean isHalfFull() {
        return true;
    }

    @Override
    public boolean hasRecovered() {
        return disk != Disk.FULL && overflow.hasRecovered();
    }

    @Override
    public boolean isEmpty() {
        return isSpoolEmpty() && overflow.isEmpty();
    }

    private boolean isSpoolEmpty() {
        return readToTheEnd && unacknowledged == 0;
    }

    @Override
    public boolean isAllRead() {
        return readToTheEnd && overflow.isAllRead();
    }

    @Override
    public @Nullable Batch read() throws IOException {
        ByteBuffer encoded = spool.read();
        readToTheEnd = encoded == null;
        if (encoded == null) {
            if (isSpoolEmpty()) {
                disk = Disk.READY;
            }
            return overflow.read();
        }
        unacknowledged++;
        entry.decode(encoded, current);
        return current;
    }

    @Override
    public void acknowledge(int batches) {
        int spooled = Math.min(batches, unacknowledged);
        overflow.acknowledge(batches - spooled);
        if (spooled > 0) {
            unacknowledged -= spooled;
            disk = Disk.READY;
            try {
                spool.acknowledge(spooled);
            } catch (IOException e) {
                warn(e, "the next run may send some records again");
            }
        }
    }

    @Override
    public void rewind() {
        readToTheEnd &= unacknowledged == 0;
        unacknowledged = 0;
        spool.rewind();
        overflow.rewind();
        // Somebody may have made room on the disk, or emptied the spool's folder.
        disk = Disk.READY;
        moveOverflow();
    }

    @Override
    public int inMemory() {
        return overflow.inMemory();
    }

    @Override
    public void dropMemory() {
        overflow.dropMemory();
    }

    @Override
    public long flows() {
        return spool.records() + overflow.flows();
    }

    @Override
    public long lostFlows() {
        return spool.damagedRecords() + overflow.lostFlows();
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
