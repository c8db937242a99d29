package io.weir.paths.internal.match;

import java.util.ArrayDeque;

/** The sightings of one window in the order of time, at 16 octets each. They are numbered, and the numbers wrap. */
final class SightingRing {
    // The ints of a sighting.
    static final int TIME = 0;
    static final int DIGEST = 1;
    static final int TAG = 2;
    static final int LINK = 3;

    static final int NUMBER_BITS = 29;
    static final int NUMBER_MASK = (1 << NUMBER_BITS) - 1;

    private static final int INTS = 4;
    private static final int PAGE_BITS = 14;
    private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;
    private static final int[] NO_PAGE = {};

    private final int[][] pages = new int[1 << (NUMBER_BITS - PAGE_BITS)][];
    private final ArrayDeque<int[]> spare = new ArrayDeque<>();
    private int oldest;
    private int size;

    int size() {
        return size;
    }

    int oldest() {
        return oldest;
    }

    int append(int time, int digest, int tag) {
        int number = (oldest + size++) & NUMBER_MASK;
        if ((number & PAGE_MASK) == 0) {
            int[] page = spare.poll();
            pages[number >>> PAGE_BITS] = page != null ? page : new int[INTS << PAGE_BITS];
        }
        set(number, TIME, time);
        set(number, DIGEST, digest);
        set(number, TAG, tag);
        return number;
    }

    void removeOldest() {
        if ((oldest & PAGE_MASK) == PAGE_MASK) {
            spare.push(pages[oldest >>> PAGE_BITS]);
            pages[oldest >>> PAGE_BITS] = NO_PAGE;
        }
        oldest = (oldest + 1) & NUMBER_MASK;
        size--;
    }

    int get(int number, int field) {
        return pages[number >>> PAGE_BITS][(number & PAGE_MASK) * INTS + field];
    }

    void set(int number, int field, int value) {
        pages[number >>> PAGE_BITS][(number & PAGE_MASK) * INTS + field] = value;
    }
}
