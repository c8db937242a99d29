package io.weir.metering.internal.pipeline;

/**
 * The clock of all timeouts. It moves as the packets' times do, but never backwards. Where times step back for good, as
 * between two captures or when a system's clock is set, it goes on from the new time.
 */
final class MeterClock {
    /** Leaves room to add any timeout, and lies beyond the year 2106 that a pcap file can reach. */
    static final long LATEST = 1L << 62;

    /** Frames of several queues or interfaces come a little out of order. */
    private static final long DISORDER_NANOS = 1_000_000_000;

    /** How many frames in a row must be late before their time is believed. */
    private static final int PATIENCE = 1024;

    /** A timer's tick speaks for as many frames as this. */
    private static final int TICK = 32;

    private final long longestStep;
    private long clock;
    private long offset;
    private int late;

    /** @param longestStep more than any timeout, so that a longer one would have no other effect */
    MeterClock(long longestStep) {
        this.longestStep = longestStep;
    }

    long now() {
        return clock;
    }

    /** The time for which the clock stands. */
    long epochNanos() {
        return clock - offset;
    }

    long onFrame(long epochNanos) {
        return observe(epochNanos, 1);
    }

    void onTick(long epochNanos) {
        observe(epochNanos, TICK);
    }

    private long observe(long epochNanos, int weight) {
        long step = epochNanos + offset - clock;
        if (step >= -DISORDER_NANOS && step <= longestStep) {
            clock += Math.max(0, step);
            late = 0;
            return clock;
        }
        late += weight;
        if (step > 0 || late >= PATIENCE) {
            clock += step > 0 ? longestStep : 0;
            offset = clock - epochNanos;
            late = 0;
        }
        return clock;
    }
}
