package io.weir.encoder.internal.delivery;

import io.weir.encoder.internal.batch.Batch;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where batches wait until their delivery is acknowledged. The {@link SendQueue}'s monitor guards it. */
interface Backlog extends Closeable {
    /**
     * Takes a batch over, unless full, and returns it to the pool when done with it.
     *
     * @param squeeze whether to go past the bound, as for the last batches of all
     */
    boolean add(Batch batch, boolean squeeze);

    /** Allows as much memory as a live source gets, so that the last records of a run need not wait. */
    void stretch();

    boolean isFull();

    /** Whether the writer will soon have to wait. */
    boolean isHalfFull();

    /** Whether a backlog that was full has drained enough to be worth waking the writer for. */
    boolean hasRecovered();

    boolean isEmpty();

    boolean isAllRead();

    /** The oldest batch that has not been read. It is valid until the next read, at least. */
    @Nullable
    Batch read() throws IOException;

    /** Removes the oldest batches that were read. */
    void acknowledge(int batches);

    /** Makes all batches unread again. */
    void rewind();

    /** How many batches would be lost with the process. They are always the latest. */
    int inMemory();

    /** Adds what is in memory to the lost flows. */
    void dropMemory();

    /** The flows that wait. */
    long flows();

    /** The flows that were taken over, and will never be read. */
    long lostFlows();

    /** Whether there is a spool, which keeps what waits for the next run. */
    boolean isDurable();
}
