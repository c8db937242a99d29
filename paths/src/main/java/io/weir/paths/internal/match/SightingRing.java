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
    private static final int PAGE_BITS = 10;
    private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

    private static final int MOST_SPARE = 16;
    private static final int[] NO_PAGE = {};

    /** A ring too, whose length is a power of two. */
    private int[][] pages = new int[2][];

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
            addPage(number);
        }
        set(number, TIME, time);
        set(number, DIGEST, digest);
        set(number, TAG, tag);
        return number;
    }

    private void addPage(int number) {
        int held = ((oldest & PAGE_MASK) + size - 1) >>> PAGE_BITS;
        if (held == pages.length) {
            int[][] more = new int[2 * held][];
            for (int i = 0, page = oldest >>> PAGE_BITS; i < held; i++, page++) {
                more[page & (more.length - 1)] = pages[page & (held - 1)];
            }
            pages = more;
        }
        int[] page = spare.poll();
        pages[placeOf(number)] = page != null ? page : new int[INTS << PAGE_BITS];
    }

    private int placeOf(int number) {
        return (number >>> PAGE_BITS) & (pages.length - 1);
    }

    void removeOldest() {
        if ((oldest & PAGE_MASK) == PAGE_MASK) {
            if (spare.size() < MOST_SPARE) {
                spare.push(pages[placeOf(oldest)]);
            }
            pages[placeOf(oldest)] = NO_PAGE;
        }
        oldest = (oldest + 1) & NUMBER_MASK;
        size--;
    }

    int get(int number, int field) {
        return pages[placeOf(number)][(number & PAGE_MASK) * INTS + field];
    }

    void set(int number, int field, int value) {
        pages[placeOf(number)][(number & PAGE_MASK) * INTS + field] = value;
    }
}
