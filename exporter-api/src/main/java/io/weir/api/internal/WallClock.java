package io.weir.api.internal;

import io.weir.api.Exporter;
import java.lang.System.Logger.Level;
import java.time.Instant;

/** The system's clock, which notices when it is set, back or forward, and warns once. Any thread may call it. */
public final class WallClock {
    /** A smaller correction is no step. */
    private static final long STEP_MILLIS = 2000;

    private static final long UNSET = Long.MIN_VALUE;

    /** The system's clock less elapsed time, which only a step changes by much. */
    private long offset = UNSET;

    private volatile int steps;

    /** The time, in Unix milliseconds. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only readers go without the lock.
    public synchronized long millis() {
        long before = System.nanoTime() / 1_000_000;
        long now = System.currentTimeMillis();
        // A thread that was held up between the two readings cannot compare them.
        if (System.nanoTime() / 1_000_000 - before < STEP_MILLIS / 4) {
            long step = offset == UNSET ? 0 : now - before - offset;
            offset = now - before;
            if (Math.abs(step) >= STEP_MILLIS) {
                steps++;
                System.getLogger("io.weir.api")
                        .log(
                                Level.WARNING,
                                "the system's clock stepped " + (step < 0 ? "back" : "forward") + " to "
                                        + Instant.ofEpochMilli(now) + "; export times and file rotation follow it");
            }
        }
        return now;
    }

    /** How many steps {@link #millis} has noticed. */
    public int steps() {
        return steps;
    }

    /** Sets an exporter's clock to this one. A source that has no time of its own calls this again and again. */
    public void tick(Exporter exporter) {
        int before = steps;
        long now = millis();
        if (steps == before) {
            exporter.advanceTo(now);
        } else {
            exporter.stepTo(now);
        }
    }
}
