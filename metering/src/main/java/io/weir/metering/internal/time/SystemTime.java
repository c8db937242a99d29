package io.weir.metering.internal.time;

import java.util.function.LongSupplier;

/** The system's clock, watched against elapsed time to notice when it is set. One thread uses it. */
public final class SystemTime {
    private final LongSupplier epochNanos;
    private final LongSupplier elapsedNanos;
    private long origin;
    private long setAt;

    /** Watches this machine's clock. */
    public SystemTime() {
        this(() -> System.currentTimeMillis() * 1_000_000, System::nanoTime);
    }

    SystemTime(LongSupplier epochNanos, LongSupplier elapsedNanos) {
        this.epochNanos = epochNanos;
        this.elapsedNanos = elapsedNanos;
        origin = epochNanos.getAsLong() - elapsed();
        setAt = elapsed() - MeterClock.TOLERANCE_NANOS;
    }

    long elapsed() {
        return elapsedNanos.getAsLong();
    }

    /** Reads the clock, in nanoseconds since 1970. */
    long read() {
        long now = epochNanos.getAsLong();
        long elapsed = elapsed();
        if (!MeterClock.areNear(now - elapsed, origin)) {
            setAt = elapsed;
        }
        origin = now - elapsed;
        return MeterClock.inRange(now);
    }

    /** Whether a {@link #read} in the last few seconds found the clock set. */
    boolean wasJustSet() {
        return elapsed() - setAt < MeterClock.TOLERANCE_NANOS;
    }
}
