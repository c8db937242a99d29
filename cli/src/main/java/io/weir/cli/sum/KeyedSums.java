package io.weir.cli.sum;

import io.weir.api.internal.query.Cells;
import java.util.Arrays;

/**
 * A hash table in memory from keys to a few sums. Its {@linkplain SumRows rows} lie one behind the other in pages, so that
 * growing copies none of them. Keys are looked up a batch at a time, so that the cache misses in the index overlap.
 */
final class KeyedSums {
    private static final int PAGE_BITS = 15;
    private static final int PAGE_WORDS = 1 << PAGE_BITS;
    private static final int FIRST_SLOTS = 512;

    /** A smaller index grows in larger steps, as each step moves every entry and leaves an array behind. */
    private static final int FEW_SLOTS = 1 << 20;

    private static final int BATCH = 128;

    /** Whoever sends the packets chooses the keys, and must not be able to make them collide. */
    private final long seed = System.nanoTime();

    private final int width;

    /** The rows of a page end at a word of 0, with which no row begins. */
    private long[][] pages = {};

    private int usedOfLastPage = PAGE_WORDS;
    private long rowWords;

    /** The upper half of an entry is the hash, which saves a look at most rows; the lower is the row's place plus one. */
    private long[] index = new long[FIRST_SLOTS];

    private int size;

    // The rows that have not been looked up yet.
    private final int[] hashes = new int[BATCH];
    private final long[] firstEntries = new long[BATCH];
    private long[] waiting = new long[16 * BATCH];
    private int waitingWords;
    private int waitingCount;

    KeyedSums(int width) {
        this.width = width;
    }

    /** The keys that have been looked up. */
    int size() {
        return size;
    }

    long octets() {
        return (rowWords + index.length) * Long.BYTES;
    }

    void add(Cells key, long[] amounts) {
        makeRoom(SumRows.keyWords(key.size()));
        int sums = SumRows.putKey(key.array(), key.size(), waiting, waitingWords);
        for (int i = 0; i < width; i++) {
            waiting[sums + i] = amounts[i];
        }
        enqueue(sums);
    }

    void add(long[] rows, int row, int sums) {
        makeRoom(sums - row);
        System.arraycopy(rows, row, waiting, waitingWords, sums - row + width);
        enqueue(waitingWords + sums - row);
    }

    boolean contains(Cells key) {
        settle();
        makeRoom(SumRows.keyWords(key.size()));
        int end = SumRows.putKey(key.array(), key.size(), waiting, 0);
        return index[find(0, end, hash(waiting, 0, end))] != 0;
    }

    void forEach(SumVisitor visitor) {
        settle();
        for (long[] page : pages) {
            visit(page, visitor);
        }
    }

    private void visit(long[] page, SumVisitor visitor) {
        for (int row = 0, sums; row < page.length && page[row] != 0; row = sums + width) {
            sums = row + SumRows.keyWords(page, row);
            visitor.onRow(page, row, sums);
        }
    }

    void clear() {
        pages = new long[0][];
        usedOfLastPage = PAGE_WORDS;
        rowWords = 0;
        index = new long[FIRST_SLOTS];
        size = 0;
        waitingWords = 0;
        waitingCount = 0;
    }

    int hash(long[] rows, int row, int sums) {
        long hash = seed;
        for (int word = row; word < sums; word++) {
            hash = mix(hash ^ rows[word]);
        }
        return (int) mix(hash + seed);
    }

    private long mix(long word) {
        long factor = 0x9e3779b97f4a7c15L ^ (seed << 1);
        return (word * factor) ^ Math.multiplyHigh(word, factor);
    }

    private void makeRoom(int keyWords) {
        if (waitingCount == BATCH || waitingWords + keyWords + width > waiting.length) {
            settle();
            waiting = keyWords + width > waiting.length ? new long[keyWords + width] : waiting;
        }
    }

    private void enqueue(int sums) {
        hashes[waitingCount++] = hash(waiting, waitingWords, sums);
        waitingWords = sums + width;
    }

    private void settle() {
        if (size + waitingCount > index.length / 3 * 2) {
            grow();
        }
        for (int i = 0; i < waitingCount; i++) {
            firstEntries[i] = index[hashes[i] & (index.length - 1)]; // Kept only so that the load is made.
        }
        for (int i = 0, row = 0; i < waitingCount; i++) {
            row = merge(row, hashes[i]);
        }
        waitingCount = 0;
        waitingWords = 0;
    }

    /** Adds a waiting row to the table, and returns where the next starts. */
    private int merge(int row, int hash) {
        int sums = row + SumRows.keyWords(waiting, row);
        int slot = find(row, sums, hash);
        if (index[slot] == 0) {
            index[slot] = ((long) hash << Integer.SIZE) | (append(row, sums + width - row) + 1L);
            size++;
        } else {
            int place = (int) index[slot] - 1;
            long[] page = pages[place >>> PAGE_BITS];
            int held = (place & (PAGE_WORDS - 1)) + sums - row;
            for (int i = 0; i < width; i++) {
                page[held + i] += waiting[sums + i];
            }
        }
        return sums + width;
    }

    /** The slot that holds the key of a waiting row, or the free one where it belongs. */
    private int find(int row, int sums, int hash) {
        int mask = index.length - 1;
        int slot = hash & mask;
        for (long entry; (entry = index[slot]) != 0; slot = (slot + 1) & mask) {
            if ((int) (entry >>> Integer.SIZE) == hash && hasKey((int) entry - 1, row, sums)) {
                break;
            }
        }
        return slot;
    }

    /** Keys of different lengths differ in their first word, so this stays within both rows. */
    private boolean hasKey(int place, int row, int sums) {
        long[] page = pages[place >>> PAGE_BITS];
        int word = row;
        for (int held = place & (PAGE_WORDS - 1); word < sums && page[held] == waiting[word]; held++) {
            word++;
        }
        return word == sums;
    }

    /** Returns the row's place: its page, and where it starts there. A row that no page holds gets a larger one. */
    private int append(int row, int words) {
        if (usedOfLastPage + words > PAGE_WORDS) {
            pages = Arrays.copyOf(pages, pages.length + 1);
            pages[pages.length - 1] = new long[Math.max(PAGE_WORDS, words)];
            usedOfLastPage = 0;
        }
        int place = (pages.length - 1) << PAGE_BITS | usedOfLastPage;
        System.arraycopy(waiting, row, pages[pages.length - 1], usedOfLastPage, words);
        usedOfLastPage += words;
        rowWords += words;
        return place;
    }

    private void grow() {
        long[] old = index;
        index = new long[old.length * (old.length < FEW_SLOTS ? 4 : 2)];
        int mask = index.length - 1;
        for (long entry : old) {
            if (entry != 0) {
                int slot = (int) (entry >>> Integer.SIZE) & mask;
                while (index[slot] != 0) {
                    slot = (slot + 1) & mask;
                }
                index[slot] = entry;
            }
        }
    }
}
