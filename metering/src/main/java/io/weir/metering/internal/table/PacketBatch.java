package io.weir.metering.internal.table;

import io.weir.metering.internal.parse.PacketRows;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Packets on their way to a table, and what it is to do after them. One thread has it at a time. */
public final class PacketBatch {
    /** What the table does after the packets. */
    public enum Then {
        NOTHING,
        ADVANCE,
        FINISH
    }

    public final PacketRows rows;

    Then then = Then.NOTHING;
    long clock;
    long epochNanos;

    @Nullable
    Consumer<FlowTable> order;

    private @Nullable CompletableFuture<@Nullable Void> done;

    public PacketBatch(PacketRows rows) {
        this.rows = rows;
    }

    /** Gives the table a task for after the packets. */
    public void then(Then task, long clock, long epochNanos) {
        then = task;
        this.clock = clock;
        this.epochNanos = epochNanos;
    }

    /** Gives the table a rarer task. The result is complete when the batch has been taken, even by a broken table. */
    public CompletableFuture<@Nullable Void> then(Consumer<FlowTable> task) {
        order = task;
        done = new CompletableFuture<>();
        return done;
    }

    public void clear() {
        rows.clear();
        then = Then.NOTHING;
        if (done != null) {
            done.complete(null);
            done = null;
            order = null;
        }
    }
}
