package io.weir.cli.paths.web;

import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.PathSummary;

/** Those figures of a summary that add up exactly in a fixed space. Times are in microseconds. */
record HopFigures(
        long matched, long lost, long unmatched, long reordered, long duplicated, long sum, int min, int max) {
    static final HopFigures NONE = new HopFigures(0, 0, 0, 0, 0, 0, Integer.MAX_VALUE, Integer.MIN_VALUE);

    static HopFigures of(PathSummary summary) {
        boolean timed = summary.matched() > 0;
        return new HopFigures(
                summary.matched(),
                summary.lost(),
                summary.unmatched() + summary.ambiguous(),
                summary.reordered(),
                summary.duplicated(),
                summary.sumMicros(),
                timed ? Math.toIntExact(summary.quantileMicros(0)) : NONE.min,
                timed ? Math.toIntExact(summary.quantileMicros(1000)) : NONE.max);
    }

    HopFigures plus(HopFigures other) {
        return new HopFigures(
                matched + other.matched,
                lost + other.lost,
                unmatched + other.unmatched,
                reordered + other.reordered,
                duplicated + other.duplicated,
                sum + other.sum,
                Math.min(min, other.min),
                Math.max(max, other.max));
    }

    /** Writes the elements of an array: five counts, and then the least, mean and greatest delay if there is one. */
    TextBuffer putJson(TextBuffer out) {
        out.unsigned(matched).put(',').unsigned(lost).put(',').unsigned(unmatched);
        out.put(',').unsigned(reordered).put(',').unsigned(duplicated);
        if (matched > 0) {
            out.put(',').signed(min).put(',').signed(Math.round((double) sum / matched));
            out.put(',').signed(max);
        }
        return out;
    }
}
