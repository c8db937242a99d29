package io.weir.metering.internal.copies;

/** From a fingerprint, which is never 0, to the number of a sighting. Open addressing in pairs of words. */
final class FingerprintIndex {
    /** It starts small, to stay in the cache while few packets are held. */
    private long[] pairs = new long[1 << 10];

    private int size;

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
        if (before == Sighting.NONE && ++size > pairs.length / 4) {
            grow();
        }
        return before;
    }

    private void grow() {
        long[] old = pairs;
        pairs = new long[2 * old.length];
        for (int from = 0; from < old.length; from += 2) {
            if (old[from] != 0) {
                System.arraycopy(old, from, pairs, find(old[from]), 2);
            }
        }
    }

    /** Forgets a fingerprint that it holds. */
    void remove(long fingerprint) {
        int mask = pairs.length - 2;
        int hole = find(fingerprint);
        for (int at = step(hole); pairs[at] != 0; at = step(at)) {
            if (((at - home(pairs[at])) & mask) >= ((at - hole) & mask)) {
                pairs[hole] = pairs[at];
                pairs[hole + 1] = pairs[at + 1];
                hole = at;
            }
        }
        pairs[hole] = 0;
        size--;
    }

    private int find(long fingerprint) {
        int at = home(fingerprint);
        while (pairs[at] != 0 && pairs[at] != fingerprint) {
            at = step(at);
        }
        return at;
    }

    private int home(long fingerprint) {
        return (int) (fingerprint >>> Integer.SIZE) & (pairs.length - 2);
    }

    private int step(int at) {
        return (at + 2) & (pairs.length - 2);
    }
}
