package io.weir.metering.internal.table;

import java.util.Arrays;

/**
 * From a key's hash to its entry, by linear probing. A slot holds the hash above the entry's ID, so a probe seldom
 * touches an entry in vain.
 *
 * <p>The index is made of equal segments, and grows by splitting one of them in turn (Litwin's linear hashing). So
 * growth never moves more than one segment at once, and leaves no garbage.
 */
final class FlowIndex {
    static final long EMPTY = 0;

    private static final int SLOT_BITS = 14;
    private static final int SLOTS = 1 << SLOT_BITS;

    /** The bits of a hash that give its first slot in a segment. */
    static final int MASK = SLOTS - 1;

    /** On average. A segment that is about to be split has twice as many. */
    private static final int FLOWS_PER_SEGMENT = SLOTS * 5 / 16;

    /** A large index is filled further, as its memory then counts for more than a few wrong guesses. */
    private static final int FLOWS_PER_LATE_SEGMENT = SLOTS * 7 / 16;

    private static final int EARLY_SEGMENTS = 128;

    final Pages spare = new Pages(SLOTS);

    /** By the bits of a hash above the slot's. A segment that has yet to be split stands in it twice. */
    private long[][] directory = {spare.take()};

    private long[] moving = {};
    private int segments = 1;
    private int size;
    private int room = FLOWS_PER_SEGMENT;

    /** Whether a slot has been emptied since the last {@link #guess}. */
    private boolean emptied;

    /** The slots among which a hash lies, from {@code hash & MASK} up to the first empty one. */
    long[] segment(int hash) {
        return directory[(hash >>> SLOT_BITS) & (directory.length - 1)];
    }

    /** Loads the first slots of hashes into the cache. The result must be used, and means nothing. */
    long touch(int[] hashes, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += segment(hashes[i])[hashes[i] & MASK];
        }
        return sum;
    }

    /**
     * Finds for each hash the first entry that has it, or {@link Entries#NONE}. Its key may be another.
     *
     * @param passed gets how many slots with other hashes came before
     */
    void guess(int[] hashes, int[] ids, int[] passed, int count) {
        emptied = false;
        for (int i = 0; i < count; i++) {
            int hash = hashes[i];
            long[] slots = segment(hash);
            int at = hash;
            long slot = slots[at & MASK];
            // One test for "another's hash" and "not empty", as new and known flows come mixed.
            while ((long) (hashOf(slot) ^ hash) * (int) slot != 0) {
                slot = slots[++at & MASK];
            }
            ids[i] = (int) slot;
            passed[i] = at - hash;
        }
    }

    /** Where a probe starts: behind the slots that the last guess passed, as long as those stay as they were. */
    int start(int hash, int passed) {
        return (hash + (emptied ? 0 : passed)) & MASK;
    }

    static int hashOf(long slot) {
        return (int) (slot >>> Integer.SIZE);
    }

    void add(int hash, int passed, int id) {
        if (++size > room) {
            split();
        }
        place((long) hash << Integer.SIZE | id, start(hash, passed));
    }

    private void split() {
        if (segments == directory.length) {
            directory = Arrays.copyOf(directory, 2 * segments);
            System.arraycopy(directory, 0, directory, segments, segments);
        }
        room += segments < EARLY_SEGMENTS ? FLOWS_PER_SEGMENT : FLOWS_PER_LATE_SEGMENT;
        int count = empty(directory[segments]);
        directory[segments++] = spare.take();
        for (int i = 0; i < count; i++) {
            place(moving[i], hashOf(moving[i]) & MASK);
        }
    }

    /** Moves what a segment holds to {@link #moving}, and returns how many slots that was. */
    private int empty(long[] slots) {
        if (moving.length == 0) {
            moving = new long[SLOTS];
        }
        int count = 0;
        for (long slot : slots) {
            moving[count] = slot;
            count += Integer.signum((int) slot);
        }
        Arrays.fill(slots, EMPTY);
        emptied = true;
        return count;
    }

    private void place(long slot, int start) {
        long[] slots = segment(hashOf(slot));
        int at = start;
        while (slots[at] != EMPTY) {
            at = (at + 1) & MASK;
        }
        slots[at] = slot;
    }

    void remove(int hash, int id) {
        long[] slots = segment(hash);
        int hole = hash & MASK;
        while ((int) slots[hole] != id) {
            hole = (hole + 1) & MASK;
        }
        // Closing the hole, instead of marking it, keeps probes short however many flows come and go.
        for (int at = (hole + 1) & MASK; slots[at] != EMPTY; at = (at + 1) & MASK) {
            if (((at - hashOf(slots[at])) & MASK) >= ((at - hole) & MASK)) {
                slots[hole] = slots[at];
                hole = at;
            }
        }
        slots[hole] = EMPTY;
        emptied = true;
        size--;
    }
}
