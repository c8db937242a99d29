package io.weir.api;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The moment by which a chain of {@linkplain Exporter exporters} must have stopped. It follows elapsed time, so setting
 * the system's clock does not move it. Immutable.
 */
public final class Deadline {
    /** About 73 years, which keeps differences of {@link System#nanoTime} from overflowing. */
    private static final Duration LONGEST = Duration.ofNanos(Long.MAX_VALUE / 4);

    private final Duration limit;
    private final long endNanos;

    private Deadline(Duration limit) {
        this.limit = limit;
        endNanos = System.nanoTime() + limit.toNanos();
    }

    /** The deadline that lies this far from now. */
    public static Deadline after(Duration limit) {
        if (limit.isNegative()) {
            throw new IllegalArgumentException("a time limit is zero or more, but was " + limit);
        }
        return new Deadline(limit.compareTo(LONGEST) > 0 ? LONGEST : limit);
    }

    /** The time that was allowed at the start, for messages. */
    public Duration limit() {
        return limit;
    }

    /** The nanoseconds that are left, or 0 once the deadline has passed. */
    public long remainingNanos() {
        return Math.max(0, endNanos - System.nanoTime());
    }

    /** Whether no time is left. */
    public boolean hasPassed() {
        return remainingNanos() == 0;
    }

    /** Whichever of the two comes first; this one if there is no other. */
    public Deadline orEarlier(@Nullable Deadline other) {
        return other != null && other.endNanos - endNanos < 0 ? other : this;
    }
}
