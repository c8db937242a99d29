package io.weir.metering.internal.table;

import java.util.Arrays;

/** The memory of a table's flows. It grows page by page, so no entry ever moves. Entries are numbered from 1. */
final class Entries {
    static final int NONE = 0;

    private static final int PAGE_BITS = 12;
    private static final int PAGE_ENTRIES = 1 << PAGE_BITS;

    /** The kind of an entry that is not in use, which no packet has. */
    private static final long FREE = -1;

    private final int words;
    private long[][] pages = new long[16][];
    private int used = 1;
    private int firstFree = NONE;
    private int size;

    Entries(int words) {
        this.words = words;
        pages[0] = new long[PAGE_ENTRIES * words];
        pages[0][Entry.KIND] = FREE;
    }

    long[] page(int id) {
        return pages[id >>> PAGE_BITS];
    }

    int base(int id) {
        return (id & (PAGE_ENTRIES - 1)) * words;
    }

    /** Loads an entry into the cache. The result must be used, and means nothing. */
    long touch(int id) {
        long[] page = page(id);
        int base = base(id);
        return page[base + words - 1] + page[base] + page[base + Entry.END];
    }

    int size() {
        return size;
    }

    /** One more than the highest ID so far. */
    int limit() {
        return used;
    }

    boolean isInUse(int id) {
        return page(id)[base(id) + Entry.KIND] != FREE;
    }

    /** An entry whose words are the caller's to set. */
    int allocate() {
        int id = firstFree;
        if (id != NONE) {
            firstFree = (int) page(id)[base(id) + Entry.LINKS];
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
        pages[number] = new long[PAGE_ENTRIES * words];
    }

    void free(int id) {
        long[] page = page(id);
        int base = base(id);
        page[base + Entry.KIND] = FREE;
        page[base + Entry.LINKS] = firstFree;
        firstFree = id;
        size--;
    }
}
