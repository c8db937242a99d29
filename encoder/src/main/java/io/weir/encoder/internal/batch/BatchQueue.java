package io.weir.encoder.internal.batch;

/** All that encoding knows of delivery: where empty batches come from, and where full ones go. */
public interface BatchQueue {
    /** Whether batches go through a spool. */
    boolean isDurable();

    /** Whether each message must decode alone, so that a batch has to leave room for its definitions. */
    boolean isSelfContained();

    Batch borrow();

    void giveBack(Batch batch);

    /**
     * Queues a batch, and waits for room as far as the source can.
     *
     * @param squeeze never to wait, but to go past the queue's bound
     * @return false if the batch was dropped, and is still the caller's
     */
    boolean put(Batch batch, boolean squeeze);
}
