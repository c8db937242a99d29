package io.weir.stages.internal.routes;

import java.util.Arrays;

/**
 * Short lists of ints, each kept once and named by an int. A full table has a million prefixes but far fewer paths and
 * sets of communities. One thread adds; once it is done, any may read.
 */
final class IntLists {
    /** The name of the empty list. */
    static final int EMPTY = 0;

    /** A page holds the longest list that a BGP attribute can make. */
    private static final int PAGE_BITS = 16;

    private static final int PAGE = 1 << PAGE_BITS;

    /** The first page grows to its size, so that a small table is small. */
    private int[][] pages = {new int[64]};

    /** Each list is its size, then its values; the first is the empty one. */
    private int end = 1;

    private int[] index = new int[1 << 4];
    private int count;

    int add(int[] values, int size) {
        if (size == 0) {
            return EMPTY;
        }
        int slot = slot(values, 0, size);
        if (index[slot] != EMPTY) {
            return index[slot];
        }
        int list = append(values, size);
        index[slot] = list;
        if (++count > index.length / 4 * 3) {
            growIndex();
        }
        return list;
    }

    /** Frees what only adding needs. */
    void seal() {
        index = new int[0];
    }

    int size(int list) {
        return get(list, -1);
    }

    int get(int list, int position) {
        return pages[list >>> PAGE_BITS][(list & (PAGE - 1)) + 1 + position];
    }

    private int append(int[] values, int size) {
        if ((end & (PAGE - 1)) + size + 1 >= PAGE) {
            end = pages.length << PAGE_BITS;
            pages = Arrays.copyOf(pages, pages.length + 1);
            pages[pages.length - 1] = new int[PAGE];
        }
        int list = end;
        if (end < PAGE && end + size + 1 > pages[0].length) {
            pages[0] = Arrays.copyOf(pages[0], Math.min(PAGE, 2 * (end + size)));
        }
        int[] page = pages[list >>> PAGE_BITS];
        page[list & (PAGE - 1)] = size;
        System.arraycopy(values, 0, page, (list & (PAGE - 1)) + 1, size);
        end += size + 1;
        return list;
    }

    /** Where the index has this list, or else room for it. */
    private int slot(int[] values, int from, int size) {
        long hash = size;
        for (int i = from; i < from + size; i++) {
            hash = Long.rotateLeft((hash + values[i]) * 0x9e3779b97f4a7c15L, Integer.SIZE);
        }
        int slot = (int) hash & (index.length - 1);
        for (int list; (list = index[slot]) != EMPTY; slot = (slot + 1) & (index.length - 1)) {
            int start = (list & (PAGE - 1)) + 1;
            if (Arrays.equals(pages[list >>> PAGE_BITS], start, start + size(list), values, from, from + size)) {
                break;
            }
        }
        return slot;
    }

    private void growIndex() {
        int[] old = index;
        index = new int[2 * old.length];
        for (int list : old) {
            if (list != EMPTY) {
                index[slot(pages[list >>> PAGE_BITS], (list & (PAGE - 1)) + 1, size(list))] = list;
            }
        }
    }
}
