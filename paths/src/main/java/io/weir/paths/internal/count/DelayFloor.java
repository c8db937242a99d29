package io.weir.paths.internal.count;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The least delay of one direction in each of some periods, in microseconds. That of a path is steady, so a clock that
 * drifts or is set shows as a floor that rises one way as much as it falls the other. A queue does not do that. Immutable.
 */
public final class DelayFloor {
    private static final int LEAST_PERIODS = 8;

    /** A floor must move by this many microseconds. */
    private static final int LEAST_MOVE = 20;

    private static final int LEAST_STEP = 100;

    /** By how many times its scatter a floor must move: for a rate to be relied on, to be suspected, and in a step. */
    private static final int CLEAR = 8;

    private static final int FAINT = 3;
    private static final int STEEP = 6;

    /** By what share of their sum the two directions' moves may differ. */
    private static final double AGREEMENT = 0.2;

    /** No working clock is further off than this, as a rate. */
    private static final double WORST_CLOCK = 500e-6;

    /** The levels on both sides of a step are the medians of this many periods, or of fewer at either end. */
    private static final int SIDE = 5;

    private static final int LEAST_SIDE = 3;

    private final long[] times;
    private final long[] delays;
    private final double slope;
    private final double move;
    private final double scatter;

    /** How far the receiving clock jumped ahead of the other, and about when. */
    public record Step(long at, long micros) {}

    /** Fits a line by the estimator of Theil and Sen, which a few congested periods do not move. */
    private DelayFloor(long[] times, long[] delays) {
        this.times = times;
        this.delays = delays;
        int size = times.length;
        double[] slopes = new double[size * (size - 1) / 2];
        for (int i = 1, n = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                slopes[n++] = (delays[i] - delays[j]) / (double) (times[i] - times[j]);
            }
        }
        slope = median(slopes);
        double[] heights = new double[size];
        Arrays.setAll(heights, i -> delays[i] - slope * (times[i] - times[0]));
        double height = median(heights);
        scatter = median(Arrays.stream(heights).map(h -> Math.abs(h - height)).toArray());
        move = Math.abs(slope) * (times[size - 1] - times[0]);
    }

    /** Takes periods in the order of time, with {@link Integer#MAX_VALUE} for no packet. Null if too few had one. */
    public static @Nullable DelayFloor of(long[] times, int[] delays) {
        int[] known = IntStream.range(0, delays.length)
                .filter(i -> delays[i] != Integer.MAX_VALUE)
                .toArray();
        return known.length < LEAST_PERIODS
                ? null
                : new DelayFloor(
                        Arrays.stream(known).mapToLong(i -> times[i]).toArray(),
                        Arrays.stream(known).mapToLong(i -> delays[i]).toArray());
    }

    /** How far the fitted line rises or falls from the first period to the last. */
    public double move() {
        return move;
    }

    /** Its steady change, if that stands out and a clock could have caused it. */
    public OptionalDouble trend() {
        return standsOut(CLEAR) && Math.abs(slope) <= WORST_CLOCK ? OptionalDouble.of(slope) : OptionalDouble.empty();
    }

    /** What the receiving clock gains in a unit of time, if both directions show it clearly. */
    public OptionalDouble drift(DelayFloor back) {
        return drift(back, CLEAR, AGREEMENT);
    }

    /** The same from fainter signs, which are enough for a warning but not for a correction. */
    public OptionalDouble likelyDrift(DelayFloor back) {
        return drift(back, FAINT, 2 * AGREEMENT);
    }

    private OptionalDouble drift(DelayFloor back, int contrast, double agreement) {
        return standsOut(contrast) && back.standsOut(contrast) && mirror(slope, back.slope, agreement)
                ? OptionalDouble.of((slope - back.slope) / 2)
                : OptionalDouble.empty();
    }

    /** The greatest step that both directions show. In one alone it could be a change of route. */
    public @Nullable Step step(DelayFloor back) {
        double least = Math.max(LEAST_STEP, STEEP * Math.max(unrest(), back.unrest()));
        Step found = null;
        long sharpest = 0;
        for (int i = LEAST_SIDE, j = 0; i <= times.length - LEAST_SIDE; i++) {
            while (j < back.times.length && back.times[j] <= (times[i - 1] + times[i]) / 2) {
                j++;
            }
            if (j < LEAST_SIDE || j > back.times.length - LEAST_SIDE) {
                continue;
            }
            double there = riseAt(i);
            double against = back.riseAt(j);
            long edge = Math.abs(delays[i] - delays[i - 1]);
            if (2 * edge < Math.abs(there)) {
                continue;
            }
            double byDrift =
                    Math.abs(slope) * (times[Math.min(times.length, i + SIDE) - 1] - times[Math.max(0, i - SIDE)]);
            if (Math.abs(there) >= least + byDrift && mirror(there, against, AGREEMENT) && edge >= sharpest) {
                sharpest = edge;
                found = new Step((times[i - 1] + times[i]) / 2, Math.round((there - against) / 2));
            }
        }
        return found;
    }

    private double riseAt(int period) {
        return level(period, Math.min(delays.length, period + SIDE)) - level(Math.max(0, period - SIDE), period);
    }

    private double level(int from, int to) {
        return median(Arrays.stream(delays, from, to).asDoubleStream().toArray());
    }

    /** The usual change from one period to the next. */
    private double unrest() {
        return median(IntStream.range(1, delays.length)
                .mapToDouble(i -> Math.abs(delays[i] - delays[i - 1]))
                .toArray());
    }

    private boolean standsOut(int contrast) {
        return move >= LEAST_MOVE && move >= contrast * scatter;
    }

    private static boolean mirror(double there, double back, double agreement) {
        return Math.abs(there + back) <= agreement * Math.abs(there - back);
    }

    /** Sorts the values. */
    private static double median(double[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
