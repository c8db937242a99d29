package io.weir.paths.internal.count;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Collects a {@link DelayFloor} from a stream. Its periods grow with the time, until they cover the last 18 minutes. */
public final class LeastDelays {
    private static final int PERIODS = 64;

    // The lengths of a period in microseconds, as powers of two.
    private static final int SHORTEST = 17;
    private static final int LONGEST = 24;

    private final int[] least = new int[PERIODS];
    private final long[] times = new long[PERIODS];
    private int shift = SHORTEST;
    private long start = Long.MIN_VALUE;
    private boolean grown;

    public LeastDelays() {
        Arrays.fill(least, Integer.MAX_VALUE);
    }

    /** Takes packets in roughly the order of time. */
    public void add(long sent, int delay) {
        if (start == Long.MIN_VALUE || sent >= start + ((long) PERIODS << shift)) {
            makeRoomFor(sent);
        }
        keep(sent, delay);
    }

    private void keep(long sent, int delay) {
        int period = (int) Math.max(-1, (sent - start) >> shift);
        if (period >= 0 && delay < least[period]) {
            grown |= least[period] == Integer.MAX_VALUE;
            least[period] = delay;
            times[period] = sent;
        }
    }

    private void makeRoomFor(long sent) {
        start = start == Long.MIN_VALUE ? sent : start;
        while (shift < LONGEST && sent >= start + ((long) PERIODS << shift)) {
            shift++;
        }
        start += Math.max(0, ((sent - start) >> shift) - (PERIODS - 1)) << shift;
        // Each moves to the same period or an earlier one.
        for (int i = 0; i < PERIODS; i++) {
            int delay = least[i];
            least[i] = Integer.MAX_VALUE;
            if (delay != Integer.MAX_VALUE) {
                keep(times[i], delay);
            }
        }
    }

    /** Whether a period has begun since the last call. */
    public boolean hasGrown() {
        boolean before = grown;
        grown = false;
        return before;
    }

    public @Nullable DelayFloor floor() {
        return DelayFloor.of(times, least);
    }
}
