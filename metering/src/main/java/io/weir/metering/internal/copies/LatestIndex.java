package io.weir.metering.internal.copies;

/** From a fingerprint, which is never 0, to the number of its latest original. Open addressing in pairs of words. */
final class LatestIndex {
    private static final int MASK = 4 * DelayLine.CAPACITY - 2;

    private final long[] pairs = new long[MASK + 2];

    long get(long fingerprint) {
        int at = find(fingerprint);
        return pairs[at] == 0 ? Sighting.NONE : pairs[at + 1];
    }

    /** Returns the number that it replaces. */
    long put(long fingerprint, long number) {
        int at = find(fingerprint);
        long before = pairs[at] == 0 ? Sighting.NONE : pairs[at + 1];
        pairs[at] = fingerprint;
        pairs[at + 1] = number;
        return before;
    }

    /** Forgets a fingerprint, unless a later original has taken it over. */
    void remove(long fingerprint, long number) {
        int hole = find(fingerprint);
        if (pairs[hole] == 0 || pairs[hole + 1] != number) {
            return;
        }
        for (int at = step(hole); pairs[at] != 0; at = step(at)) {
            if (((at - home(pairs[at])) & MASK) >= ((at - hole) & MASK)) {
                pairs[hole] = pairs[at];
                pairs[hole + 1] = pairs[at + 1];
                hole = at;
            }
        }
        pairs[hole] = 0;
    }

    private int find(long fingerprint) {
        int at = home(fingerprint);
        while (pairs[at] != 0 && pairs[at] != fingerprint) {
            at = step(at);
        }
        return at;
    }

    private static int home(long fingerprint) {
        return (int) (fingerprint >>> Integer.SIZE) & MASK;
    }

    private static int step(int at) {
        return (at + 2) & MASK;
    }
}
