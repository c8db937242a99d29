package io.weir.cli.paths.web;

import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.PathSummary;
import java.util.ArrayDeque;
import java.util.Deque;

/** A hop over time, in a fixed space: the latest intervals one by one, and all time in steps that grow with it. */
final class HopTimeline {
    private static final int MOST_STEPS = 360;

    private final Deque<Step> latest = new ArrayDeque<>();
    private Deque<Step> whole = new ArrayDeque<>();
    private long interval;
    private long stepLength;

    /** The quantiles are those of the step's first interval. */
    private record Step(long start, HopFigures figures, int median, int p99) {}

    void add(Moment now, HopFigures figures, PathSummary summary) {
        if (latest.isEmpty() || now.start() <= latest.getLast().start) {
            // The first interval, or the clocks were set back.
            latest.clear();
            whole.clear();
            interval = now.length();
            stepLength = interval;
        }
        Step step =
                new Step(now.start(), figures, (int) summary.quantileMicros(500), (int) summary.quantileMicros(990));
        if (latest.size() == MOST_STEPS) {
            latest.removeFirst();
        }
        latest.add(step);
        addToWhole(step);
        while (whole.size() > MOST_STEPS) {
            Deque<Step> finer = whole;
            whole = new ArrayDeque<>();
            stepLength *= 2;
            finer.forEach(this::addToWhole);
        }
    }

    private void addToWhole(Step step) {
        long start = step.start - Math.floorMod(step.start, stepLength);
        if (!whole.isEmpty() && whole.getLast().start == start) {
            Step open = whole.removeLast();
            whole.add(new Step(start, open.figures.plus(step.figures), open.median, open.p99));
        } else {
            whole.add(start == step.start ? step : new Step(start, step.figures, step.median, step.p99));
        }
    }

    /** Writes an object, which has no {@code whole} while the latest intervals are all there are. */
    void putJson(TextBuffer out) {
        putSteps(out.put("{\"recent\":"), latest, interval);
        if (stepLength > interval) {
            putSteps(out.put(",\"whole\":"), whole, stepLength);
        }
        out.put('}');
    }

    private void putSteps(TextBuffer out, Deque<Step> steps, long length) {
        JsonArrays.put(out.put("{\"length\":").signed(length).put(",\"steps\":"), steps, step -> {
            step.figures.putJson(out.put('[').signed(step.start).put(','));
            if (length == interval && step.figures.matched() > 0) {
                out.put(',').signed(step.median).put(',').signed(step.p99);
            }
            out.put(']');
        });
        out.put('}');
    }
}
