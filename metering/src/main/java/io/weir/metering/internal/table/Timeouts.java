package io.weir.metering.internal.table;

import io.weir.metering.internal.parse.Row;

/**
 * How a packet stands to its flow's timeouts, and moves them. An entry lies in {@code page} from {@code base}, and a
 * packet is the {@code row} of the words {@code in}.
 *
 * <p>Each answer is a number whose sign tells, so that several can be joined with "or" and tested with one branch. A
 * packet's own time is checked beside the clock, as the clock stands still while a capture's times run backwards.
 */
final class Timeouts {
    private long activeNanos;
    private long idleNanos;

    Timeouts(long activeNanos, long idleNanos) {
        set(activeNanos, idleNanos);
    }

    void set(long active, long idle) {
        activeNanos = active;
        idleNanos = idle;
    }

    long activeNanos() {
        return activeNanos;
    }

    long idleNanos() {
        return idleNanos;
    }

    /** Negative if the packet comes after the idle timeout. */
    long silenceLeft(long[] page, int base, long[] in, int row) {
        return ~(in[row + Row.CLOCK] - page[base + Entry.IDLE_DEADLINE])
                | ~(in[row + Row.TIME] - page[base + Entry.END] - idleNanos);
    }

    /** Negative if the record would outlast the active timeout with this packet. */
    long ageLeft(long[] page, int base, long[] in, int row) {
        return ~(in[row + Row.CLOCK] - page[base + Entry.ACTIVE_DEADLINE])
                | ~(in[row + Row.TIME] - page[base + Entry.START] - activeNanos)
                | ~(page[base + Entry.END] - in[row + Row.TIME] - activeNanos);
    }

    /** Negative if either is, or if the packet is older than its record's latest. That needs fewer comparisons. */
    long leftInOrder(long[] page, int base, long[] in, int row) {
        long time = in[row + Row.TIME];
        long clock = in[row + Row.CLOCK];
        long silence = time - page[base + Entry.END];
        return silence
                | ~((silence - idleNanos)
                        & (time - page[base + Entry.START] - activeNanos)
                        & (clock - page[base + Entry.IDLE_DEADLINE])
                        & (clock - page[base + Entry.ACTIVE_DEADLINE]));
    }

    /** Starts a record's times with its first packet. */
    void start(long[] page, int base, long[] in, int row) {
        page[base + Entry.ACTIVE_DEADLINE] = in[row + Row.CLOCK] + activeNanos;
        page[base + Entry.START] = in[row + Row.TIME];
        page[base + Entry.END] = in[row + Row.TIME];
    }

    /** Takes any packet into a record's times. */
    void renew(long[] page, int base, long[] in, int row) {
        long time = in[row + Row.TIME];
        page[base + Entry.START] = Math.min(page[base + Entry.START], time);
        renewUpTo(page, base, Math.max(page[base + Entry.END], time), in[row + Row.CLOCK]);
    }

    /** Takes the latest packet into a record's times. */
    void renewUpTo(long[] page, int base, long time, long clock) {
        page[base + Entry.END] = time;
        page[base + Entry.IDLE_DEADLINE] = clock + idleNanos;
    }
}
