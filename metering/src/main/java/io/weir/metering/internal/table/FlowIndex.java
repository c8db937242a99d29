package io.weir.metering.internal.table;

/**
 * From a key's hash to its entry, by linear probing. A slot holds the hash above the entry's ID, so a probe seldom
 * touches an entry in vain. The index is cut into segments that each double on their own, at different loads, so growth
 * never moves more than a small part of it at once.
 */
final class FlowIndex {
    static final long EMPTY = 0;

    private static final int SEGMENT_BITS = 6;
    private static final int SEGMENTS = 1 << SEGMENT_BITS;
    private static final int FIRST_SLOTS = 128;

    private final long[][] segments = new long[SEGMENTS][FIRST_SLOTS];
    private final int[] sizes = new int[SEGMENTS];

    /** The slots among which a hash lies, from {@code hash & (length - 1)} up to the first empty one. */
    long[] segment(int hash) {
        return segments[hash >>> (Integer.SIZE - SEGMENT_BITS)];
    }

    /** The entry that a hash most likely stands for, found without a branch. It may be another's, or none. */
    int guess(int hash) {
        long[] slots = segment(hash);
        int mask = slots.length - 1;
        long first = slots[hash & mask];
        int difference = hashOf(first) ^ hash;
        int miss = (difference | -difference) >> (Integer.SIZE - 1);
        return ((int) first & ~miss) | ((int) slots[(hash + 1) & mask] & miss);
    }

    static int hashOf(long slot) {
        return (int) (slot >>> Integer.SIZE);
    }

    void add(int hash, int id) {
        int segment = hash >>> (Integer.SIZE - SEGMENT_BITS);
        // Between 3/8 and 4/8 full.
        if (++sizes[segment] * 8L * SEGMENTS > (long) segments[segment].length * (3 * SEGMENTS + segment)) {
            grow(segment);
        }
        place(segments[segment], (long) hash << Integer.SIZE | id);
    }

    private void grow(int segment) {
        long[] slots = new long[segments[segment].length * 2];
        for (long slot : segments[segment]) {
            if (slot != EMPTY) {
                place(slots, slot);
            }
        }
        segments[segment] = slots;
    }

    private static void place(long[] slots, long slot) {
        int mask = slots.length - 1;
        int at = hashOf(slot) & mask;
        while (slots[at] != EMPTY) {
            at = (at + 1) & mask;
        }
        slots[at] = slot;
    }

    void remove(int hash, int id) {
        long[] slots = segment(hash);
        int mask = slots.length - 1;
        int hole = hash & mask;
        while ((int) slots[hole] != id) {
            hole = (hole + 1) & mask;
        }
        // Closing the hole, instead of marking it, keeps probes short however many flows come and go.
        for (int at = (hole + 1) & mask; slots[at] != EMPTY; at = (at + 1) & mask) {
            if (((at - hashOf(slots[at])) & mask) >= ((at - hole) & mask)) {
                slots[hole] = slots[at];
                hole = at;
            }
        }
        slots[hole] = EMPTY;
        sizes[hash >>> (Integer.SIZE - SEGMENT_BITS)]--;
    }
}
