package io.weir.encoder.internal.batch;

import io.weir.api.internal.WallClock;
import java.util.concurrent.atomic.AtomicInteger;

/** An exporter's time, and the kind of source that its records come from. Any thread may read it. */
public final class ExportClock {
    private static final long UNSET = Long.MIN_VALUE;

    private enum Source {
        FINITE,
        UNENDING,
        LIVE
    }

    private final WallClock system = new WallClock();
    private final AtomicInteger steps = new AtomicInteger();
    private volatile long millis = UNSET;
    private volatile Source source = Source.FINITE;

    public long millis() {
        long set = millis;
        return set == UNSET ? system.millis() : set;
    }

    /** How often time has stepped. Two times can be compared only if this was the same for both. */
    public int steps() {
        return steps.get() + system.steps();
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
