package io.weir.metering.internal.pipeline;

import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.export.Timeline;
import io.weir.metering.internal.time.TimeListener;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;

/** Passes the steps of the first lane's clock on to the exporter, and warns of steps and strays. */
final class TimeReports implements TimeListener {
    private static final int MOST_STEP_WARNINGS = 10;

    private final Timeline timeline;
    private final AtomicBoolean warnedOfStray = new AtomicBoolean();
    private long steps;

    TimeReports(Timeline timeline) {
        this.timeline = timeline;
    }

    @Override
    public void onStep(long reading, long from, long to) {
        timeline.step(reading, to);
        if (++steps <= MOST_STEP_WARNINGS) {
            Warnings.warn("the clock stepped " + (to < from ? "back" : "forward") + " from " + text(from) + " to "
                    + text(to) + "; timeouts, intervals and export times go on from there"
                    + (steps == MOST_STEP_WARNINGS ? ", and further steps are not reported" : ""));
        }
    }

    @Override
    public void onStray(long time, long instead) {
        if (!warnedOfStray.getAndSet(true)) {
            Warnings.warn("a frame has the stray time " + text(time) + " among frames of " + text(instead)
                    + "; it counts at their time, as any further stray will");
        }
    }

    /** The listener for another lane. All lanes of a live meter see the same steps, so it reports only strays. */
    TimeListener ofOtherLane() {
        return new TimeListener() {
            @Override
            public void onStep(long reading, long from, long to) {}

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
