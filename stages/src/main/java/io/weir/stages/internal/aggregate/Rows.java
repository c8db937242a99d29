package io.weir.stages.internal.aggregate;

import java.util.Arrays;

/**
 * A hash table of rows of words, each of which begins with its key. Rows are numbered in the order of their arrival,
 * and lie in pages, so that growing copies none of them.
 */
final class Rows {
    private static final int PAGE_BITS = 8;
    private static final int PAGE_ROWS = 1 << PAGE_BITS;
    private static final int FIRST_SLOTS = 128;

    /** Whoever sends the packets chooses the keys, and must not be able to make them collide. */
    private final long seed = System.nanoTime();

    private final int keyWords;
    private final int width;
    private long[][] pages = new long[1][];

    /** The hash in the upper half of each entry saves a look at most rows; the lower is the row's number plus one. */
    private long[] index = new long[FIRST_SLOTS];

    private int size;

    Rows(int keyWords, int width) {
        this.keyWords = keyWords;
        this.width = width;
    }

    static long mix(long hash, long word) {
        long product = (hash ^ word) * 0x9e3779b97f4a7c15L;
        return product ^ (product >>> Integer.SIZE);
    }

    int size() {
        return size;
    }

    /** The memory that one row takes, with its share of the index. */
    int octetsPerRow() {
        return (width + 2) * Long.BYTES;
    }

    /** The array that holds a row. */
    long[] page(int row) {
        return pages[row >>> PAGE_BITS];
    }

    /** Where a row begins in its page. */
    int start(int row) {
        return (row & (PAGE_ROWS - 1)) * width;
    }

    long get(int row, int word) {
        return page(row)[start(row) + word];
    }

    void set(int row, int word, long value) {
        page(row)[start(row) + word] = value;
    }

    int hash(long[] key) {
        long hash = seed;
        for (int i = 0; i < keyWords; i++) {
            hash = mix(hash, key[i]);
        }
        return (int) mix(hash, seed);
    }

    /** The row with this key, or -1. */
    int find(long[] key) {
        return find(key, hash(key));
    }

    int find(long[] key, int hash) {
        int mask = index.length - 1;
        for (int slot = hash & mask; index[slot] != 0; slot = (slot + 1) & mask) {
            int row = (int) index[slot] - 1;
            if ((int) (index[slot] >>> Integer.SIZE) == hash && hasKey(row, key)) {
                return row;
            }
        }
        return -1;
    }

    /** The row with this key, which is added if there is none. */
    int findOrAdd(long[] key) {
        int hash = hash(key);
        int row = find(key, hash);
        return row < 0 ? add(key, hash) : row;
    }

    /** Adds a row with a new key and zeros after it. */
    int add(long[] key, int hash) {
        makeRoom();
        int row = size++;
        int at = start(row);
        System.arraycopy(key, 0, page(row), at, keyWords);
        Arrays.fill(page(row), at + keyWords, at + width, 0);
        enter(((long) hash << Integer.SIZE) | size);
        return row;
    }

    /** Keeps only as much memory as was in use, so that the peaks of several tables do not add up. */
    void clear() {
        Arrays.fill(pages, Math.min(pages.length, (size >>> PAGE_BITS) + 1), pages.length, null);
        if (index.length > FIRST_SLOTS && index.length / 16 > size) {
            index = new long[Math.max(FIRST_SLOTS, 4 * Integer.highestOneBit(size))];
        } else if (size > 0) {
            Arrays.fill(index, 0);
        }
        size = 0;
    }

    private boolean hasKey(int row, long[] key) {
        long[] page = page(row);
        int at = start(row);
        long difference = 0;
        for (int i = 0; i < keyWords; i++) {
            difference |= page[at + i] ^ key[i];
        }
        return difference == 0;
    }

    private void enter(long entry) {
        int mask = index.length - 1;
        int slot = (int) (entry >>> Integer.SIZE) & mask;
        while (index[slot] != 0) {
            slot = (slot + 1) & mask;
        }
        index[slot] = entry;
    }

    private void makeRoom() {
        int page = size >>> PAGE_BITS;
        if (page == pages.length) {
            pages = Arrays.copyOf(pages, 2 * page);
        }
        if (pages[page] == null) {
            pages[page] = new long[PAGE_ROWS * width];
        }
        if (size == index.length / 2) {
            long[] old = index;
            index = new long[2 * old.length];
            for (long entry : old) {
                if (entry != 0) {
                    enter(entry);
                }
            }
        }
    }
}
