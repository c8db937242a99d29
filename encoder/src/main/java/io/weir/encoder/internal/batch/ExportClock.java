package io.weir.encoder.internal.batch;

import java.lang.System.Logger.Level;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;

/** An exporter's time, and the kind of source that its records come from. Any thread may read it. */
public final class ExportClock {
    private static final long UNSET = Long.MIN_VALUE;

    /** A smaller correction of the system's clock is no step. */
    private static final long STEP_MILLIS = 2000;

    private enum Source {
        FINITE,
        UNENDING,
        LIVE
    }

    private final AtomicInteger steps = new AtomicInteger();
    private volatile long millis = UNSET;
    private volatile Source source = Source.FINITE;

    /** The system's clock less elapsed time, which only a step changes by much. */
    private long systemOffset = UNSET;

    public long millis() {
        long set = millis;
        return set == UNSET ? systemMillis() : set;
    }

    private synchronized long systemMillis() {
        long before = System.nanoTime() / 1_000_000;
        long now = System.currentTimeMillis();
        // A thread that was held up between the two readings cannot compare them.
        if (System.nanoTime() / 1_000_000 - before < STEP_MILLIS / 4) {
            long step = systemOffset == UNSET ? 0 : now - before - systemOffset;
            systemOffset = now - before;
            if (Math.abs(step) >= STEP_MILLIS) {
                steps.incrementAndGet();
                System.getLogger("io.weir.encoder")
                        .log(
                                Level.WARNING,
                                "the system's clock stepped " + (step < 0 ? "back" : "forward") + " to "
                                        + Instant.ofEpochMilli(now) + "; export times and file rotation follow it");
            }
        }
        return now;
    }

    /** How often time has stepped. Two times can be compared only if this was the same for both. */
    public int steps() {
        return steps.get();
    }

    public boolean isSet() {
        return millis != UNSET;
    }

    public boolean isBefore(long epochMillis) {
        return millis < epochMillis;
    }

    public void set(long epochMillis) {
        millis = epochMillis;
    }

    public void stepTo(long epochMillis) {
        millis = epochMillis;
        steps.incrementAndGet();
    }

    public synchronized void goLive() {
        source = Source.LIVE;
    }

    public synchronized void goUnending() {
        if (source == Source.FINITE) {
            source = Source.UNENDING;
        }
    }

    /** Whether the source cannot wait. */
    public boolean isLive() {
        return source == Source.LIVE;
    }

    /** Whether the source runs until it is stopped, as a live one does too. */
    public boolean isUnending() {
        return source != Source.FINITE;
    }

    /** Whether the time is a capture's. Then the wall clock must have no say in what a file holds. */
    public boolean isReplay() {
        return !isUnending() && isSet();
    }
}
