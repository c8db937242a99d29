package io.weir.cli.paths.web;

import io.weir.paths.IntervalResult;
import java.time.Instant;

/**
 * An interval, in microseconds since 1970, and the minute or so up to its end. That is kept in slots of whole intervals,
 * so that short intervals take no more memory than long ones.
 */
record Moment(long start, long end) {
    private static final long RECENT = 60_000_000;
    private static final long SHORTEST_SLOT = 10_000_000;

    static Moment of(IntervalResult interval) {
        return new Moment(micros(interval.start()), micros(interval.end()));
    }

    private static long micros(Instant time) {
        return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }

    long length() {
        return end - start;
    }

    long slotStart() {
        return start - Math.floorMod(start, slotLength());
    }

    long recentStart() {
        return slotStart() - Math.max(0, RECENT / slotLength() - 1) * slotLength();
    }

    private long slotLength() {
        return (SHORTEST_SLOT + length() - 1) / length() * length();
    }
}
