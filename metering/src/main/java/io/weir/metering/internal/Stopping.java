package io.weir.metering.internal;

import io.weir.api.Deadline;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The one deadline by which a meter and its exporters stop. Any thread may call any method. */
public final class Stopping {
    /** Past the deadline an exporter no longer waits. The meter goes on this long, so that it can spool what is left. */
    private static final long GRACE_NANOS = 1_000_000_000;

    private static final long SHORTEST_PAUSE_NANOS = 20_000;
    private static final long LONGEST_PAUSE_NANOS = 5_000_000;

    private final Exporter exporter;
    private final Duration limit;

    /** When the meter gives up on an exporter that ignores the deadline. */
    private final AtomicReference<@Nullable Deadline> giveUp = new AtomicReference<>();

    /** When the last flush of a replay has gone too long without progress. */
    private volatile @Nullable Deadline stall;

    private volatile long exporterProgress;

    public Stopping(Exporter exporter, Duration limit) {
        this.exporter = exporter;
        this.limit = limit;
    }

    /** Starts the deadline, unless it runs already, and tells the exporter. */
    public void begin() {
        endWithin(limit);
    }

    private void endWithin(Duration time) {
        Deadline last = Deadline.after(time.plusNanos(Math.min(GRACE_NANOS, limit.toNanos())));
        if (giveUp.compareAndSet(null, last)) {
            exporter.stopBy(Deadline.after(time));
        }
    }

    public boolean hasBegun() {
        return giveUp.get() != null;
    }

    /** Takes an interrupt of this thread for the order to stop. The interrupt is kept for the caller. */
    public void heedInterrupt() {
        if (Thread.currentThread().isInterrupted() && !hasBegun()) {
            begin();
        }
    }

    /** From now on, stops at once when the whole time limit passes without progress. */
    public void beginOnStall() {
        stall = Deadline.after(limit);
    }

    public void onProgress() {
        if (stall != null) {
            beginOnStall();
        }
    }

    /** Looks whether the last flush has stalled. What the exporter takes or sends meanwhile is progress. */
    public void heedStall() {
        if (stall == null || hasBegun()) {
            return;
        }
        ExportCounters counters = exporter.counters();
        long progress = counters.records();
        for (ExportCounters.PerDestination destination : counters.destinations()) {
            progress += destination.sentMessages();
        }
        Deadline stalled = stall;
        if (progress != exporterProgress) {
            exporterProgress = progress;
            onProgress();
        } else if (stalled != null && stalled.hasPassed()) {
            endWithin(Duration.ZERO);
        }
    }

    /** Whether the meter must stop waiting for its exporter, and count what is left as not sent. */
    public boolean isOutOfTime() {
        Deadline last = giveUp.get();
        return last != null && last.hasPassed();
    }

    /** Sleeps before another attempt, longer with each. Every wait for another thread goes through here. */
    public void pause(int attempt) {
        heedInterrupt();
        heedStall();
        boolean interrupted = Thread.interrupted();
        LockSupport.parkNanos(Math.min(LONGEST_PAUSE_NANOS, SHORTEST_PAUSE_NANOS << Math.min(attempt, 16)));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
