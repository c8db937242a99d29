package io.weir.paths.internal.count;

import java.util.Arrays;

/** Counts each distinct delay, so that quantiles are exact, in memory that the window bounds. */
public final class DelayCounts {
    private static final int RADIX_FROM = 1024;
    private static final int DIGITS = 1 << Byte.SIZE;
    private static final int[] NONE = {};

    private int[] scratch = NONE;
    private int[] values = NONE;
    private long[] counts = new long[0];
    private int distinct;
    private int[] pending = new int[4];
    private int pendingSize;
    private long total;

    public void add(int value) {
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

    /** Adds a value that is greater than all so far, several times. */
    public void append(int value, long times) {
        if (distinct == values.length) {
            values = Arrays.copyOf(values, 2 * distinct + 1);
            counts = Arrays.copyOf(counts, values.length);
        }
        values[distinct] = value;
        counts[distinct++] = times;
        total += times;
    }

    public void addAll(DelayCounts other) {
        int theirs = other.distinct();
        if (other.total < Math.max(distinct, 64)) {
            // Merging a few values into many would cost more than letting them wait.
            for (int i = 0; i < theirs; i++) {
                for (long n = other.counts[i]; n > 0; n--) {
                    add(other.values[i]);
                }
            }
            return;
        }
        int ours = distinct();
        DelayCounts merged = new DelayCounts();
        for (int a = 0, b = 0; a < ours || b < theirs; ) {
            int order = a == ours ? 1 : b == theirs ? -1 : Integer.compare(values[a], other.values[b]);
            int value = order <= 0 ? values[a] : other.values[b];
            merged.append(value, (order <= 0 ? counts[a++] : 0) + (order >= 0 ? other.counts[b++] : 0));
        }
        values = merged.values;
        counts = merged.counts;
        distinct = merged.distinct;
        total = merged.total;
    }

    /** The number of different values, which {@link #value} and {@link #count} then give in ascending order. */
    public int distinct() {
        settle();
        return distinct;
    }

    public int value(int index) {
        return values[index];
    }

    public long count(int index) {
        return counts[index];
    }

    public void clear() {
        distinct = 0;
        pendingSize = 0;
        total = 0;
    }

    public long total() {
        return total;
    }

    /** The value at the nearest rank among all values, or 0 if there is none. */
    public int quantile(int perMille) {
        long rank = Math.max(1, (total * perMille + 999) / 1000);
        settle();
        for (int i = 0; i < distinct; i++) {
            rank -= counts[i];
            if (rank <= 0) {
                return values[i];
            }
        }
        return 0;
    }

    /** How many values lie in each of these bins. What lies beyond the last is left out. */
    public long[] bins(long from, long width, int count) {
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

    /** Delays lie close together, so a radix sort needs only two or three passes. */
    private void sortPending() {
        if (pendingSize < RADIX_FROM) {
            Arrays.sort(pending, 0, pendingSize);
            return;
        }
        int least = Integer.MAX_VALUE;
        int greatest = Integer.MIN_VALUE;
        for (int i = 0; i < pendingSize; i++) {
            least = Math.min(least, pending[i]);
            greatest = Math.max(greatest, pending[i]);
        }
        if (scratch.length < pending.length + DIGITS + 1) {
            scratch = new int[pending.length + DIGITS + 1];
        }
        // The scratch has where each digit starts, and behind that the values.
        for (int shift = 0; shift < Integer.SIZE && (greatest - least) >>> shift != 0; shift += Byte.SIZE) {
            Arrays.fill(scratch, 0, DIGITS + 1, 0);
            for (int i = 0; i < pendingSize; i++) {
                scratch[(((pending[i] - least) >>> shift) & (DIGITS - 1)) + 1]++;
            }
            for (int digit = 1; digit <= DIGITS; digit++) {
                scratch[digit] += scratch[digit - 1];
            }
            for (int i = 0; i < pendingSize; i++) {
                scratch[DIGITS + 1 + scratch[((pending[i] - least) >>> shift) & (DIGITS - 1)]++] = pending[i];
            }
            System.arraycopy(scratch, DIGITS + 1, pending, 0, pendingSize);
        }
    }

    /** Merges the pending values into the counted ones, from the top down, in place. */
    private void settle() {
        if (pendingSize == 0) {
            return;
        }
        sortPending();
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
