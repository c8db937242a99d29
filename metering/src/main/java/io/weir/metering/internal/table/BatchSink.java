package io.weir.metering.internal.table;

import org.jspecify.annotations.Nullable;

/** Takes batches of finished flows from any table's thread. */
public interface BatchSink {
    /** Swaps a batch for an empty one, or returns null if there is no room. */
    @Nullable
    FlowBatch offer(FlowBatch batch);

    /** The same, but waits for room. */
    FlowBatch put(FlowBatch batch);
}
