package io.weir.paths.internal.match;

/**
 * Maps 32-bit hashes to ints by linear probing. A hash may be in it several times, so the caller walks the places of
 * a hash and decides. Its segments double on their own, so that growing never needs twice the memory.
 */
final class DigestIndex {
    static final int NONE = -1;

    private static final int SEGMENT_BITS = 4;

    /** An entry has the hash above the value. No hash is 0. */
    private final long[][] segments = new long[1 << SEGMENT_BITS][16];

    private final int[] sizes = new int[1 << SEGMENT_BITS];

    /** The first place with this hash, or {@link #NONE}. */
    int first(int hash) {
        return next(hash, hash - 1);
    }

    /** The next place with this hash, or {@link #NONE}. */
    int next(int hash, int place) {
        long[] entries = segments[segmentOf(hash)];
        int mask = entries.length - 1;
        for (int at = (place + 1) & mask; entries[at] != 0; at = (at + 1) & mask) {
            if (hashOf(entries[at]) == hash) {
                return at;
            }
        }
        return NONE;
    }

    int get(int hash, int place) {
        return (int) segments[segmentOf(hash)][place];
    }

    void set(int hash, int place, int value) {
        segments[segmentOf(hash)][place] = entry(hash, value);
    }

    void add(int hash, int value) {
        int segment = segmentOf(hash);
        long[] entries = segments[segment];
        if (++sizes[segment] > entries.length / 4 * 3) {
            long[] larger = new long[2 * entries.length];
            for (long entry : entries) {
                if (entry != 0) {
                    insert(larger, entry);
                }
            }
            segments[segment] = larger;
        }
        insert(segments[segment], entry(hash, value));
    }

    /** Closes the hole with the entries behind it, so that no tombstone is needed. */
    void remove(int hash, int place) {
        long[] entries = segments[segmentOf(hash)];
        int mask = entries.length - 1;
        int hole = place;
        for (int at = (hole + 1) & mask; entries[at] != 0; at = (at + 1) & mask) {
            if (((at - hashOf(entries[at])) & mask) >= ((at - hole) & mask)) {
                entries[hole] = entries[at];
                hole = at;
            }
        }
        entries[hole] = 0;
        sizes[segmentOf(hash)]--;
    }

    private static void insert(long[] entries, long entry) {
        int mask = entries.length - 1;
        int at = hashOf(entry) & mask;
        while (entries[at] != 0) {
            at = (at + 1) & mask;
        }
        entries[at] = entry;
    }

    private static int segmentOf(int hash) {
        return hash >>> (Integer.SIZE - SEGMENT_BITS);
    }

    private static int hashOf(long entry) {
        return (int) (entry >>> Integer.SIZE);
    }

    private static long entry(int hash, int value) {
        return ((long) hash << Integer.SIZE) | Integer.toUnsignedLong(value);
    }
}
