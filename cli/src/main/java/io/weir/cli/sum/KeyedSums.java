package io.weir.cli.sum;

import io.weir.api.internal.Octets;
import java.util.Arrays;

/** A hash table in memory from runs of octets to a few sums. Rows are numbered in the order of their arrival. */
final class KeyedSums {
    private static final int FIRST_ROWS = 256;

    /** Whoever sends the packets chooses the keys, and must not be able to make them collide. */
    private final long seed = System.nanoTime();

    private final int width;

    /** Each row is the place of its key, which is offset and length in one word, and then its sums. */
    private long[] rows;

    /** The hash in the upper half of an entry saves a look at most rows; the lower is the row's number plus one. */
    private long[] index = new long[2 * FIRST_ROWS];

    private byte[] keys = new byte[FIRST_ROWS * Long.BYTES];
    private int keysSize;
    private int size;

    KeyedSums(int sums) {
        width = 1 + sums;
        rows = new long[FIRST_ROWS * width];
    }

    int size() {
        return size;
    }

    /** What the rows take. The arrays are at most twice as large. */
    long octets() {
        return keysSize + (long) size * (width + 2) * Long.BYTES;
    }

    /** Returns whether the key is new. */
    boolean add(byte[] key, int length, long[] amounts) {
        int hash = hash(key, 0, length);
        int slot = find(key, length, hash);
        boolean isNew = index[slot] == 0;
        int row = isNew ? append(key, length, hash, slot) : (int) index[slot] - 1;
        for (int i = 1; i < width; i++) {
            rows[row * width + i] += amounts[i - 1];
        }
        return isNew;
    }

    boolean contains(byte[] key, int length) {
        return index[find(key, length, hash(key, 0, length))] != 0;
    }

    void forEach(SumVisitor visitor) {
        long[] sums = new long[width - 1];
        for (int row = 0; row < size; row++) {
            System.arraycopy(rows, row * width + 1, sums, 0, sums.length);
            long place = rows[row * width];
            visitor.onSums(keys, (int) (place >>> Integer.SIZE), (int) place, sums);
        }
    }

    void clear() {
        Arrays.fill(rows, 0, size * width, 0);
        Arrays.fill(index, 0);
        size = 0;
        keysSize = 0;
    }

    int hash(byte[] key, int offset, int length) {
        long hash = seed;
        for (int at = 0; at < length; at += Long.BYTES) {
            hash = mix(hash ^ Octets.unsigned(key, offset + at, Math.min(Long.BYTES, length - at)));
        }
        return (int) mix(hash + seed);
    }

    private long mix(long word) {
        long factor = 0x9e3779b97f4a7c15L ^ (seed << 1);
        return word * factor ^ Math.multiplyHigh(word, factor);
    }

    /** The slot that holds the key, or the free one where it belongs. */
    private int find(byte[] key, int length, int hash) {
        int mask = index.length - 1;
        int slot = hash & mask;
        for (long entry; (entry = index[slot]) != 0; slot = (slot + 1) & mask) {
            if ((int) (entry >>> Integer.SIZE) == hash) {
                long place = rows[((int) entry - 1) * width];
                int start = (int) (place >>> Integer.SIZE);
                if (Arrays.equals(keys, start, start + (int) place, key, 0, length)) {
                    break;
                }
            }
        }
        return slot;
    }

    private int append(byte[] key, int length, int hash, int slot) {
        if (keysSize + length > keys.length) {
            keys = Arrays.copyOf(keys, 2 * (keysSize + length));
        }
        System.arraycopy(key, 0, keys, keysSize, length);
        int row = size++;
        rows[row * width] = ((long) keysSize << Integer.SIZE) | length;
        keysSize += length;
        index[slot] = ((long) hash << Integer.SIZE) | size;
        if (size * width == rows.length) {
            grow();
        }
        return row;
    }

    private void grow() {
        rows = Arrays.copyOf(rows, 2 * rows.length);
        long[] old = index;
        index = new long[2 * old.length];
        for (long entry : old) {
            if (entry != 0) {
                int slot = (int) (entry >>> Integer.SIZE) & (index.length - 1);
                while (index[slot] != 0) {
                    slot = (slot + 1) & (index.length - 1);
                }
                index[slot] = entry;
            }
        }
    }
}
