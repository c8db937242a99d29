package io.weir.collector.internal.delay;

import java.util.Arrays;

/** Delay and loss over time, by the time of sending, in a fixed number of equal intervals. */
final class DelayOverTime {
    static final int INTERVALS = 16_384;

    final long start;
    final long step;
    final long[] matched = new long[INTERVALS];
    final long[] sum = new long[INTERVALS];
    final int[] min = new int[INTERVALS];
    final int[] max = new int[INTERVALS];
    final long[] lost = new long[INTERVALS];

    DelayOverTime(long start, long end) {
        this.start = start;
        step = (end - start) / INTERVALS + 1;
        Arrays.fill(min, Integer.MAX_VALUE);
        Arrays.fill(max, Integer.MIN_VALUE);
    }

    void matched(long sentAt, int delay) {
        add(interval(sentAt), 1, delay, delay, delay, 0);
    }

    void lost(long sentAt) {
        add(interval(sentAt), 0, 0, Integer.MAX_VALUE, Integer.MIN_VALUE, 1);
    }

    long end() {
        return start + step * INTERVALS;
    }

    boolean isUsed(int i) {
        return matched[i] + lost[i] > 0;
    }

    private int interval(long time) {
        return (int) Math.max(0, Math.min(INTERVALS - 1, (time - start) / step));
    }

    private void add(int i, long packets, long delays, int least, int greatest, long losses) {
        matched[i] += packets;
        sum[i] += delays;
        min[i] = Math.min(min[i], least);
        max[i] = Math.max(max[i], greatest);
        lost[i] += losses;
    }
}
