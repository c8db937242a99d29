package io.weir.metering.internal.pipeline;

import io.weir.metering.internal.table.TableCounts;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Follows from when to when a live lane has been given every frame. Only the lane's thread writes to it. */
final class LaneWatch {
    /** How long a frame may lie in a buffer of the kernel that is not yet full, with much to spare. */
    private static final long BUFFER_NANOS = 250_000_000;

    /** A reader that has fallen this far behind needs no more marks. */
    private static final int MOST_MARKS = 1024;

    /** By this reading of the clock, the lane had passed on every frame of that span of time. */
    record Mark(long clock, long from, long to) {}

    final Queue<Mark> marks = new ConcurrentLinkedQueue<>();

    private final Lane lane;
    private final List<TableCounts> tables;
    private final boolean followed;
    private long from;
    private long seen;
    private long drops;
    private long clockOffset;

    /** @param followed whether anybody takes its marks */
    LaneWatch(Lane lane, List<TableCounts> tables, boolean followed) {
        this.followed = followed;
        this.lane = lane;
        this.tables = List.copyOf(tables);
        from = wallNanos();
    }

    /** Every record that was due by this clock has been handed to the export thread. Any thread may ask. */
    long sweptClock() {
        long swept = Long.MAX_VALUE;
        for (TableCounts table : tables) {
            swept = Math.min(swept, table.sweptClock);
        }
        return swept;
    }

    /** Begins with a source that has been capturing since then, or since now if that is 0. */
    void begin(long since) {
        from = since > 0 ? since : wallNanos();
        drops = 0;
    }

    /** Notes that no frame is still to come that lies well before this time. */
    void hasSeen(long epochNanos) {
        if (lane.holdsNoFrame()) {
            seen = Math.min(epochNanos, lane.epochNanos()) - BUFFER_NANOS;
        }
    }

    /** Notes that the source, which was stopped at this time, has given up its last frame. */
    void hasSeenAllUntil(long epochNanos) {
        seen = epochNanos;
    }

    /** Takes the source's count of lost frames, which must have been read after the last {@link #hasSeen}. */
    void mark(long totalDrops) {
        if (!followed) {
            return;
        }
        long offset = lane.clock() - lane.epochNanos();
        if (offset != clockOffset) {
            from = lane.epochNanos();
        }
        if (totalDrops != drops) {
            // The lane may be far behind, and these frames were lost at any time up to now.
            from = Math.max(wallNanos(), lane.epochNanos());
        }
        clockOffset = offset;
        drops = totalDrops;
        if (seen > 0 && marks.size() < MOST_MARKS) {
            marks.add(new Mark(lane.clock(), from, seen));
        }
    }

    static long wallNanos() {
        return (System.currentTimeMillis() + 1) * 1_000_000;
    }
}
