package io.weir.metering.internal.table;

import io.weir.metering.internal.parse.PacketRows;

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

    public PacketBatch(PacketRows rows) {
        this.rows = rows;
    }

    /** Gives the table a task for after the packets. */
    public void then(Then task, long clock, long epochNanos) {
        then = task;
        this.clock = clock;
        this.epochNanos = epochNanos;
    }

    public void clear() {
        rows.clear();
        then = Then.NOTHING;
    }
}
