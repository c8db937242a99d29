package io.weir.encoder.internal.delivery;

import io.weir.encoder.internal.batch.Batch;
import java.util.ArrayDeque;

/** The batches of one destination that are not in use. The latest comes out first, as it is still in the cache. */
final class BatchPool {
    final int maxMessage;
    private final ArrayDeque<Batch> free = new ArrayDeque<>();

    BatchPool(int maxMessage) {
        this.maxMessage = maxMessage;
    }

    Batch borrow() {
        Batch batch = free.pollLast();
        return batch == null ? new Batch(maxMessage) : batch;
    }

    void giveBack(Batch batch) {
        free.addLast(batch);
    }
}
