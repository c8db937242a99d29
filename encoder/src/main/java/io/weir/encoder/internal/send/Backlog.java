package io.weir.encoder.internal.send;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where batches wait until their delivery is acknowledged. The {@link SendQueue}'s monitor guards it. */
interface Backlog extends Closeable {
    /**
     * Takes a batch over, unless full, and returns it to the pool when done with it.
     *
     * @param squeeze whether to go past a bound that is only a choice, as for the last batches of all
     */
    boolean add(Batch batch, boolean squeeze) throws IOException;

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
    void acknowledge(int batches) throws IOException;

    /** Makes all batches unread again. */
    void rewind();

    /** The flows that wait. */
    long flows();

    /** The flows that were taken over, and will never be read. */
    long lostFlows();

    /** Whether what waits is kept for the next run. If not, {@link #close} adds it to the lost flows. */
    boolean isDurable();
}
