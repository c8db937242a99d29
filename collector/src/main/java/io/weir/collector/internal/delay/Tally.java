package io.weir.collector.internal.delay;

import io.weir.collector.DelaySummary;

/** The counts of packets that are sent from one point to the other. */
final class Tally {
    long lost;
    long ambiguous;
    long reordered;
    long unmatched;

    /** The sum of the differences between successive delays, and their number. */
    long variation;

    long variations;

    void addTo(Tally total) {
        total.lost += lost;
        total.ambiguous += ambiguous;
        total.reordered += reordered;
        total.unmatched += unmatched;
        total.variation += variation;
        total.variations += variations;
    }

    /** The summary with these delays, times 1 or -1. */
    DelaySummary summary(Histogram delays, int sign) {
        return new DelaySummary(
                delays.total(),
                lost,
                ambiguous,
                reordered,
                unmatched,
                delays.quantile(0, sign),
                delays.quantile(500, sign),
                delays.quantile(990, sign),
                delays.quantile(1000, sign),
                variations == 0 ? 0 : (variation + variations / 2) / variations);
    }
}
