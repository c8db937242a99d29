package io.weir.metering.internal.export;

import io.weir.api.Exporter;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Sets the exporter's time from the meter's clock. A step takes its place among the flows by that clock, and no flow
 * can move the exporter further than the clock has come, whatever its own times say.
 */
public final class Timeline {
    private static final long NANOS_PER_MILLI = 1_000_000;

    private record Step(long reading, long to) {}

    private final Queue<Step> steps = new ConcurrentLinkedQueue<>();

    /** Until time steps, the clock's reading is the time. */
    private Step last = new Step(0, 0);

    /** The first nanosecond of the millisecond after the exporter's time. */
    private long nextNanos = NANOS_PER_MILLI;

    /** Says that time goes on from {@code to} at this reading of the clock. It comes before any flow that ends later. */
    public void step(long reading, long to) {
        steps.add(new Step(reading, to));
    }

    /** Moves the exporter to the time of something that happened at this reading, on the export thread. */
    void advance(Exporter exporter, long reading, long epochNanos) {
        for (Step next = steps.peek(); next != null && next.reading <= reading; next = steps.peek()) {
            last = steps.remove();
            exporter.stepTo(millisOf(last.to));
        }
        // Another table's flows may come from before the last step. Their time then lies behind, and moves nothing.
        long time = Math.min(epochNanos, last.to + Math.min(reading - last.reading, Long.MAX_VALUE - last.to));
        if (time >= nextNanos) {
            exporter.advanceTo(millisOf(time));
        }
    }

    private long millisOf(long time) {
        long millis = time / NANOS_PER_MILLI;
        nextNanos = (millis + 1) * NANOS_PER_MILLI;
        return millis;
    }
}
