package io.weir.stages.internal.aggregate;

import java.util.Arrays;

/** A hash table of rows of words, each of which begins with its key. Rows lie in the order of their arrival. */
final class Rows {
    private static final int FIRST_CAPACITY = 64;

    /** Whoever sends the packets chooses the keys, and must not be able to make them collide. */
    private final long seed = System.nanoTime();

    private final int keyWords;
    private final int width;
    private long[] words;

    /** The hash in the upper half of each entry saves a look at most rows; the lower is the row's number plus one. */
    private long[] index = new long[2 * FIRST_CAPACITY];

    private int size;

    Rows(int keyWords, int width) {
        this.keyWords = keyWords;
        this.width = width;
        words = new long[FIRST_CAPACITY * width];
    }

    static long mix(long hash, long word) {
        long product = (hash ^ word) * 0x9e3779b97f4a7c15L;
        return product ^ (product >>> Integer.SIZE);
    }

    int size() {
        return size;
    }

    long[] words() {
        return words;
    }

    int hash(long[] key) {
        long hash = seed;
        for (int i = 0; i < keyWords; i++) {
            hash = mix(hash, key[i]);
        }
        return (int) mix(hash, seed);
    }

    /** The index in {@link #words} of the row with this key, or -1. */
    int find(long[] key, int hash) {
        int mask = index.length - 1;
        for (int slot = hash & mask; index[slot] != 0; slot = (slot + 1) & mask) {
            int at = ((int) index[slot] - 1) * width;
            if ((int) (index[slot] >>> Integer.SIZE) == hash && hasKey(at, key)) {
                return at;
            }
        }
        return -1;
    }

    /** Adds a row with a new key and zeros after it, and returns its index in {@link #words}. */
    int add(long[] key, int hash) {
        int at = size * width;
        if (at == words.length) {
            grow();
        }
        System.arraycopy(key, 0, words, at, keyWords);
        Arrays.fill(words, at + keyWords, at + width, 0);
        enter(((long) hash << Integer.SIZE) | ++size);
        return at;
    }

    void clear() {
        if (size > 0) {
            Arrays.fill(index, 0);
            size = 0;
        }
    }

    private boolean hasKey(int at, long[] key) {
        long difference = 0;
        for (int i = 0; i < keyWords; i++) {
            difference |= words[at + i] ^ key[i];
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

    private void grow() {
        words = Arrays.copyOf(words, 2 * words.length);
        long[] old = index;
        index = new long[2 * old.length];
        for (long entry : old) {
            if (entry != 0) {
                enter(entry);
            }
        }
    }
}
