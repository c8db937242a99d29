package io.weir.stages.internal.aggregate;

import java.util.Arrays;

/** Holds each distinct run of octets once, so that a word can stand for it in a row. The handle 0 is the empty run. */
final class Blobs {
    private final long seed = System.nanoTime();
    private byte[] array = new byte[256];
    private byte[] scratch = new byte[64];
    private long[] index = new long[16];
    private int used;
    private int count;

    static int offset(long handle) {
        return (int) (handle >>> Integer.SIZE);
    }

    static int length(long handle) {
        return (int) handle;
    }

    byte[] array() {
        return array;
    }

    /** The memory that the content takes, in octets. */
    long size() {
        return used + 4L * Long.BYTES * count;
    }

    /** An array of at least this length in which to put a value together. The next call may lose its content. */
    byte[] scratch(int length) {
        if (scratch.length < length) {
            scratch = new byte[2 * length];
        }
        return scratch;
    }

    long intern(byte[] source, int offset, int length) {
        if (length == 0) {
            return 0;
        }
        int slot = find(source, offset, length);
        if (index[slot] != 0) {
            return index[slot];
        }
        if (length > array.length - used) {
            array = Arrays.copyOf(array, Math.max(2 * array.length, used + length));
        }
        System.arraycopy(source, offset, array, used, length);
        long handle = ((long) used << Integer.SIZE) | length;
        used += length;
        index[slot] = handle;
        if (++count > index.length / 2) {
            grow();
        }
        return handle;
    }

    void clear() {
        if (count > 0) {
            Arrays.fill(index, 0);
            used = 0;
            count = 0;
        }
    }

    /** The slot that holds these octets, or the free one where they belong. */
    private int find(byte[] source, int offset, int length) {
        long hash = seed;
        for (int i = 0; i < length; i++) {
            hash = Rows.mix(hash, source[offset + i]);
        }
        int mask = index.length - 1;
        int slot = (int) hash & mask;
        for (long handle; (handle = index[slot]) != 0; slot = (slot + 1) & mask) {
            int start = offset(handle);
            if (Arrays.equals(array, start, start + length(handle), source, offset, offset + length)) {
                break;
            }
        }
        return slot;
    }

    private void grow() {
        long[] old = index;
        index = new long[2 * old.length];
        for (long handle : old) {
            if (handle != 0) {
                index[find(array, offset(handle), length(handle))] = handle;
            }
        }
    }
}
