package io.weir.collector.internal.delay;

import java.util.Arrays;

/** Counts each distinct delay, so that quantiles are exact, in memory that the window bounds. */
final class Histogram {
    private int[] values = new int[0];
    private long[] counts = new long[0];
    private int distinct;
    private int[] pending = new int[16];
    private int pendingSize;
    private long total;

    void add(int value) {
        if (pendingSize == pending.length) {
            if (pendingSize < Math.max(4096, distinct)) {
                pending = Arrays.copyOf(pending, 2 * pendingSize);
            } else {
                settle();
            }
        }
        pending[pendingSize++] = value;
        total++;
    }

    /** Adds every value of another, times 1 or -1. */
    void addAll(Histogram other, int sign) {
        other.settle();
        for (int i = 0; i < other.distinct; i++) {
            for (long n = other.counts[i]; n > 0; n--) {
                add(sign * other.values[i]);
            }
        }
    }

    void clear() {
        distinct = 0;
        pendingSize = 0;
        total = 0;
    }

    long total() {
        return total;
    }

    /** The value at the nearest rank among all values times 1 or -1, or 0 if there is none. */
    int quantile(int perMille, int sign) {
        long rank = Math.max(1, (total * perMille + 999) / 1000);
        long ascending = sign > 0 ? rank : total + 1 - rank;
        settle();
        for (int i = 0; i < distinct; i++) {
            ascending -= counts[i];
            if (ascending <= 0) {
                return sign * values[i];
            }
        }
        return 0;
    }

    /** How many values lie in each of these bins. What lies beyond the last is left out. */
    long[] bins(long from, long width, int count) {
        settle();
        long[] bins = new long[count];
        for (int i = 0; i < distinct; i++) {
            long bin = Math.floorDiv(values[i] - from, width);
            if (bin >= 0 && bin < count) {
                bins[(int) bin] += counts[i];
            }
        }
        return bins;
    }

    /** Merges the pending values into the counted ones, from the top down, in place. */
    private void settle() {
        if (pendingSize == 0) {
            return;
        }
        Arrays.sort(pending, 0, pendingSize);
        int end = distinct + pendingSize;
        if (values.length < end) {
            values = Arrays.copyOf(values, end);
            counts = Arrays.copyOf(counts, end);
        }
        int to = end;
        while (distinct > 0 || pendingSize > 0) {
            boolean counted = pendingSize == 0 || (distinct > 0 && values[distinct - 1] >= pending[pendingSize - 1]);
            long count = counted ? counts[distinct - 1] : 1;
            int value = counted ? values[--distinct] : pending[--pendingSize];
            if (to < end && values[to] == value) {
                counts[to] += count;
            } else {
                values[--to] = value;
                counts[to] = count;
            }
        }
        distinct = end - to;
        System.arraycopy(values, to, values, 0, distinct);
        System.arraycopy(counts, to, counts, 0, distinct);
    }
}
