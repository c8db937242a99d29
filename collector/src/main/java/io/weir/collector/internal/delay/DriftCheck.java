package io.weir.collector.internal.delay;

import io.weir.api.internal.LongMap;
import io.weir.paths.internal.count.DelayFloor;
import io.weir.paths.internal.sample.FlowIdentity;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the floor of the delays in each direction, which shows whether a clock drifts or was set. */
final class DriftCheck {
    private static final int PERIODS = 64;
    private static final int MOST_PAIRS = 4096;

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

    /** Null if that direction has too little traffic. */
    @Nullable
    DelayFloor floor(boolean forward) {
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
        int[] delays = new int[PERIODS];
        Arrays.setAll(delays, i -> !all.has(i) ? Integer.MAX_VALUE : forward ? all.least[i] : -all.greatest[i]);
        return DelayFloor.of(forward ? all.leastAt : all.greatestAt, delays);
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
}
