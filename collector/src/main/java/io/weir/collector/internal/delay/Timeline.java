package io.weir.collector.internal.delay;

import java.util.Arrays;

/** Delay and loss over time, by the time of sending, in a fixed number of equal intervals. */
final class Timeline {
    static final int INTERVALS = 16_384;

    final long start;
    final long step;
    final long[] matched = new long[INTERVALS];
    final long[] sum = new long[INTERVALS];
    final int[] min = new int[INTERVALS];
    final int[] max = new int[INTERVALS];
    final long[] lost = new long[INTERVALS];

    /** The intervals in use, so that the timeline of a short flow is cheap to move and to clear. */
    private final int[] used = new int[INTERVALS];

    private int usedSize;

    Timeline(long start, long end) {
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

    void addTo(Timeline total) {
        for (int n = 0; n < usedSize; n++) {
            int i = used[n];
            total.add(i, matched[i], sum[i], min[i], max[i], lost[i]);
        }
    }

    void clear() {
        while (usedSize > 0) {
            int i = used[--usedSize];
            matched[i] = 0;
            sum[i] = 0;
            min[i] = Integer.MAX_VALUE;
            max[i] = Integer.MIN_VALUE;
            lost[i] = 0;
        }
    }

    boolean isUsed(int i) {
        return matched[i] + lost[i] > 0;
    }

    private int interval(long time) {
        return (int) Math.max(0, Math.min(INTERVALS - 1, (time - start) / step));
    }

    private void add(int i, long packets, long delays, int least, int greatest, long losses) {
        if (!isUsed(i)) {
            used[usedSize++] = i;
        }
        matched[i] += packets;
        sum[i] += delays;
        min[i] = Math.min(min[i], least);
        max[i] = Math.max(max[i], greatest);
        lost[i] += losses;
    }
}
