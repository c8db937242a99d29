package io.weir.collector.internal.delay;

import io.weir.api.internal.LongMap;
import io.weir.paths.internal.sample.FlowIdentity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Finds how fast the two clocks drift apart. The least delay of a path is steady, so drift shows as a floor that rises
 * in one direction as fast as it falls in the other. A queue that fills does not do that.
 */
final class DriftCheck {
    private static final int PERIODS = 64;
    private static final int MOST_PAIRS = 4096;
    private static final int LEAST_PERIODS = 8;

    /** A floor must move by this many microseconds, and by this many times its scatter. */
    private static final int LEAST_MOVE = 20;

    private static final int CONTRAST = 8;

    /** By what share of their sum the two directions' slopes may differ. */
    private static final double AGREEMENT = 0.2;

    /** No working clock is further off than this, as a rate. */
    private static final double WORST_CLOCK = 500e-6;

    private final long start;
    private final long period;
    private final LongMap<Band> bands = new LongMap<>();
    private long firstMatch = Long.MAX_VALUE;

    /** The least and greatest difference in time in each period, with when they were seen. */
    private static final class Band {
        final long key;
        final int[] least = new int[PERIODS];
        final int[] greatest = new int[PERIODS];
        final long[] leastAt = new long[PERIODS];
        final long[] greatestAt = new long[PERIODS];

        Band(long key) {
            this.key = key;
            Arrays.fill(least, Integer.MAX_VALUE);
            Arrays.fill(greatest, Integer.MIN_VALUE);
        }

        void add(int period, long time, int difference) {
            if (difference < least[period]) {
                least[period] = difference;
                leastAt[period] = time;
            }
            if (difference > greatest[period]) {
                greatest[period] = difference;
                greatestAt[period] = time;
            }
        }

        boolean has(int period) {
            return least[period] <= greatest[period];
        }
    }

    /** A straight line through a floor: its slope, and whether that stands out from the scatter. */
    private record Fit(double slope, boolean clear) {}

    DriftCheck(long start, long end) {
        this.start = start;
        period = (end - start) / PERIODS + 1;
    }

    void see(FlowIdentity flow, long time, int difference) {
        firstMatch = Math.min(firstMatch, time);
        long key = flow.hosts() * 2 + (flow.orientation() < 0 ? 0 : 1);
        Band band = bands.get(key);
        if (band == null && bands.size() < MOST_PAIRS) {
            band = new Band(key);
            bands.put(key, band);
        }
        if (band != null) {
            band.add((int) Math.max(0, Math.min(PERIODS - 1, (time - start) / period)), time, difference);
        }
    }

    /** The time at which the clocks are taken to agree. */
    long anchor() {
        return firstMatch;
    }

    /** What the second clock gains in a unit of time, if both directions show it. */
    OptionalDouble rate() {
        Fit forward = fit(true);
        Fit reverse = fit(false);
        if (forward == null || reverse == null || !forward.clear || !reverse.clear) {
            return OptionalDouble.empty();
        }
        double sum = forward.slope + reverse.slope;
        return Math.abs(forward.slope - reverse.slope) <= AGREEMENT * Math.abs(sum)
                ? OptionalDouble.of(sum / 2)
                : OptionalDouble.empty();
    }

    /** The steady change in the only direction that has traffic, if a clock could have caused it. */
    OptionalDouble suspectedRate() {
        Fit forward = fit(true);
        Fit reverse = fit(false);
        Fit only = forward == null ? reverse : reverse == null ? forward : null;
        return only != null && only.clear && Math.abs(only.slope) <= WORST_CLOCK
                ? OptionalDouble.of(only.slope)
                : OptionalDouble.empty();
    }

    private @Nullable Fit fit(boolean forward) {
        Band all = new Band(0);
        for (Band band : bands.values()) {
            if (isForward(band) != forward) {
                continue;
            }
            for (int i = 0; i < PERIODS; i++) {
                if (band.has(i)) {
                    all.add(
                            i,
                            forward ? band.leastAt[i] : band.greatestAt[i],
                            forward ? band.least[i] : band.greatest[i]);
                }
            }
        }
        List<double[]> floor = new ArrayList<>();
        for (int i = 0; i < PERIODS; i++) {
            if (all.has(i)) {
                long time = forward ? all.leastAt[i] : all.greatestAt[i];
                floor.add(new double[] {(double) (time - start), forward ? all.least[i] : all.greatest[i]});
            }
        }
        return floor.size() < LEAST_PERIODS ? null : fit(floor);
    }

    /** Drift may turn a difference's sign round. But forward traffic always has greater ones than its answers. */
    private boolean isForward(Band band) {
        Band answers = bands.get(band.key ^ 1);
        for (int i = 0; answers != null && i < PERIODS; i++) {
            if (band.has(i) && answers.has(i)) {
                return band.least[i] > answers.least[i];
            }
        }
        int first = 0;
        while (!band.has(first)) {
            first++;
        }
        return band.least[first] >= 0;
    }

    /** The estimator of Theil and Sen, which a few congested periods do not move. */
    private static Fit fit(List<double[]> points) {
        List<Double> slopes = new ArrayList<>();
        for (int i = 1; i < points.size(); i++) {
            for (int j = 0; j < i; j++) {
                slopes.add((points.get(i)[1] - points.get(j)[1]) / (points.get(i)[0] - points.get(j)[0]));
            }
        }
        double slope = median(slopes);
        List<Double> heights = points.stream().map(p -> p[1] - slope * p[0]).toList();
        double height = median(heights);
        double scatter = median(heights.stream().map(h -> Math.abs(h - height)).toList());
        double move = Math.abs(slope) * (points.get(points.size() - 1)[0] - points.get(0)[0]);
        return new Fit(slope, move >= LEAST_MOVE && move >= CONTRAST * scatter);
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
