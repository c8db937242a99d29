package io.weir.metering.internal.pipeline;

import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.export.Timeline;
import io.weir.metering.internal.time.TimeListener;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;

/** Passes the steps of the lanes' clocks on to the exporter, and warns of steps and strays. */
final class TimeReports {
    /** Inputs see one step of a device's clock at about the same time. */
    private static final long SAME_STEP_NANOS = 60_000_000_000L;

    private static final int MOST_STEP_WARNINGS = 10;

    private final Timeline timeline;
    private final AtomicBoolean warnedOfStray = new AtomicBoolean();
    private long steps;
    private long lastTo;
    private int lastLane = -1;

    TimeReports(Timeline timeline) {
        this.timeline = timeline;
    }

    private synchronized void onStep(int lane, long reading, long from, long to) {
        if (lastLane >= 0 && lane != lastLane && Math.abs(to - lastTo) < SAME_STEP_NANOS) {
            return;
        }
        lastLane = lane;
        lastTo = to;
        timeline.step(reading, to);
        if (++steps <= MOST_STEP_WARNINGS) {
            Warnings.warn("the clock stepped " + (to < from ? "back" : "forward") + " from " + text(from) + " to "
                    + text(to) + "; timeouts, intervals and export times go on from there"
                    + (steps == MOST_STEP_WARNINGS ? ", and further steps are not reported" : ""));
        }
    }

    private void onStray(long time, long instead) {
        if (!warnedOfStray.getAndSet(true)) {
            Warnings.warn("a frame has the stray time " + text(time) + " among frames of " + text(instead)
                    + "; it counts at their time, as any further stray will");
        }
    }

    /** The listener for a lane. Those that share a live source see the same steps, so only their first reports them. */
    TimeListener ofLane(int lane, boolean reportsSteps) {
        return new TimeListener() {
            @Override
            public void onStep(long reading, long from, long to) {
                if (reportsSteps) {
                    TimeReports.this.onStep(lane, reading, from, to);
                }
            }

            @Override
            public void onStray(long time, long instead) {
                TimeReports.this.onStray(time, instead);
            }
        };
    }

    private static Instant text(long epochNanos) {
        return Instant.ofEpochSecond(epochNanos / 1_000_000_000);
    }
}
