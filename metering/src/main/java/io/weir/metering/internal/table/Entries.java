package io.weir.metering.internal.table;

import java.util.Arrays;

/**
 * Memory for entries of one length: a table's flows, or their wide keys. It grows page by page, so no entry ever moves.
 * Entries are numbered from 1.
 */
final class Entries {
    static final int NONE = 0;

    private static final int PAGE_BITS = 12;
    private static final int PAGE_ENTRIES = 1 << PAGE_BITS;

    /** The first word of an entry that is not in use. As a flow's kind, it matches no packet. */
    private static final long FREE = -1;

    /** The word of a free entry that names the next one. */
    private static final int NEXT_FREE = 1;

    final Pages spare;

    private final int words;
    private long[][] pages = new long[16][];
    private int used = 1;
    private int firstFree = NONE;
    private int size;

    Entries(int words) {
        this.words = words;
        spare = new Pages(PAGE_ENTRIES * words);
        pages[0] = spare.take();
        pages[0][0] = FREE;
    }

    long[] page(int id) {
        return pages[id >>> PAGE_BITS];
    }

    int base(int id) {
        return (id & (PAGE_ENTRIES - 1)) * words;
    }

    /** Loads entries into the cache. The result must be used, and means nothing. */
    long touch(int[] ids, int count) {
        int middle = words >>> 1;
        int last = words - 1;
        long sum = 0;
        for (int i = 0; i < count; i++) {
            long[] page = page(ids[i]);
            int base = base(ids[i]);
            sum += page[base] + page[base + middle] + page[base + last];
        }
        return sum;
    }

    int size() {
        return size;
    }

    /** One more than the highest ID so far. */
    int limit() {
        return used;
    }

    boolean isInUse(int id) {
        return page(id)[base(id)] != FREE;
    }

    /** An entry whose words are the caller's to set. */
    int allocate() {
        int id = firstFree;
        if (id != NONE) {
            firstFree = (int) page(id)[base(id) + NEXT_FREE];
        } else {
            if (used % PAGE_ENTRIES == 0) {
                addPage(used >>> PAGE_BITS);
            }
            id = used++;
        }
        size++;
        return id;
    }

    private void addPage(int number) {
        if (number == pages.length) {
            pages = Arrays.copyOf(pages, number * 2);
        }
        pages[number] = spare.take();
    }

    void free(int id) {
        long[] page = page(id);
        int base = base(id);
        page[base] = FREE;
        page[base + NEXT_FREE] = firstFree;
        firstFree = id;
        size--;
    }
}
