package io.weir.cli.sum;

import io.weir.api.internal.Octets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A hash table in memory from runs of octets to a few sums. A row is the key's length, the sums and the key, and rows lie
 * one behind the other in pages, so that growing copies none of them. Keys are looked up a batch at a time, so that the
 * cache misses in the index overlap.
 */
final class KeyedSums {
    private static final int PAGE_BITS = 18;
    private static final int PAGE_OCTETS = 1 << PAGE_BITS;
    private static final int FIRST_SLOTS = 1024;
    private static final int BATCH = 128;

    /** Whoever sends the packets chooses the keys, and must not be able to make them collide. */
    private final long seed = System.nanoTime();

    private final int width;
    private final int keyOffset;
    private final List<Page> pages = new ArrayList<>();

    /** The upper half of an entry is the hash, which saves a look at most rows; the lower is the row's place plus one. */
    private long[] index = new long[FIRST_SLOTS];

    private int size;
    private long rowOctets;

    // The rows that have not been looked up yet.
    private final int[] hashes = new int[BATCH];
    private final long[] firstEntries = new long[BATCH];
    private Page waiting = new Page(PAGE_OCTETS / 16);
    private int waitingCount;

    private static final class Page {
        final byte[] octets;
        int used;

        Page(int capacity) {
            octets = new byte[capacity];
        }
    }

    KeyedSums(int width) {
        this.width = width;
        keyOffset = Integer.BYTES + width * Long.BYTES;
    }

    /** The keys that have been looked up. */
    int size() {
        return size;
    }

    long octets() {
        return rowOctets + (long) index.length * Long.BYTES;
    }

    void add(byte[] key, int length, long[] amounts) {
        if (waitingCount == BATCH || waiting.used + keyOffset + length > waiting.octets.length) {
            settle();
            waiting = keyOffset + length > waiting.octets.length ? new Page(keyOffset + length) : waiting;
        }
        byte[] row = waiting.octets;
        int at = waiting.used;
        Octets.put32(row, at, length);
        for (int i = 0; i < width; i++) {
            Octets.put64(row, at + Integer.BYTES + i * Long.BYTES, amounts[i]);
        }
        System.arraycopy(key, 0, row, at + keyOffset, length);
        waiting.used += keyOffset + length;
        hashes[waitingCount++] = hash(key, 0, length);
    }

    boolean contains(byte[] key, int length) {
        settle();
        return index[find(key, 0, length, hash(key, 0, length))] != 0;
    }

    void forEach(SumVisitor visitor) {
        settle();
        long[] sums = new long[width];
        for (Page page : pages) {
            visit(page, sums, visitor);
        }
    }

    private void visit(Page page, long[] sums, SumVisitor visitor) {
        for (int at = 0, length; at < page.used; at += keyOffset + length) {
            length = (int) Octets.u32(page.octets, at);
            for (int i = 0; i < width; i++) {
                sums[i] = Octets.i64(page.octets, at + Integer.BYTES + i * Long.BYTES);
            }
            visitor.onSums(page.octets, at + keyOffset, length, sums);
        }
    }

    void clear() {
        settle();
        pages.clear();
        index = new long[FIRST_SLOTS];
        size = 0;
        rowOctets = 0;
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
        return (word * factor) ^ Math.multiplyHigh(word, factor);
    }

    private void settle() {
        if (size + waitingCount > index.length / 3 * 2) {
            grow();
        }
        for (int i = 0; i < waitingCount; i++) {
            firstEntries[i] = index[hashes[i] & (index.length - 1)]; // Kept only so that the load is made.
        }
        for (int i = 0, at = 0; i < waitingCount; i++) {
            at += merge(at, hashes[i]);
        }
        waitingCount = 0;
        waiting.used = 0;
    }

    /** Adds the waiting row that starts here to the table, and returns its length. */
    private int merge(int at, int hash) {
        byte[] row = waiting.octets;
        int keyLength = (int) Octets.u32(row, at);
        int slot = find(row, at + keyOffset, keyLength, hash);
        if (index[slot] == 0) {
            index[slot] = ((long) hash << Integer.SIZE) | (append(at, keyOffset + keyLength) + 1L);
            size++;
        } else {
            int place = (int) index[slot] - 1;
            byte[] page = pages.get(place >>> PAGE_BITS).octets;
            for (int sum = Integer.BYTES; sum < keyOffset; sum += Long.BYTES) {
                int to = (place & (PAGE_OCTETS - 1)) + sum;
                Octets.put64(page, to, Octets.i64(page, to) + Octets.i64(row, at + sum));
            }
        }
        return keyOffset + keyLength;
    }

    /** The slot that holds the key, or the free one where it belongs. */
    private int find(byte[] key, int offset, int length, int hash) {
        int mask = index.length - 1;
        int slot = hash & mask;
        for (long entry; (entry = index[slot]) != 0; slot = (slot + 1) & mask) {
            if ((int) (entry >>> Integer.SIZE) == hash) {
                int place = (int) entry - 1;
                byte[] page = pages.get(place >>> PAGE_BITS).octets;
                int start = (place & (PAGE_OCTETS - 1)) + keyOffset;
                int end = start + (int) Octets.u32(page, start - keyOffset);
                if (Arrays.equals(page, start, end, key, offset, offset + length)) {
                    break;
                }
            }
        }
        return slot;
    }

    /** Returns the row's place: its page, and where it starts there. A row that no page holds gets a larger one. */
    private int append(int at, int length) {
        if (pages.isEmpty() || pages.get(pages.size() - 1).used + length > PAGE_OCTETS) {
            pages.add(new Page(Math.max(PAGE_OCTETS, length)));
        }
        Page page = pages.get(pages.size() - 1);
        System.arraycopy(waiting.octets, at, page.octets, page.used, length);
        page.used += length;
        rowOctets += length;
        return ((pages.size() - 1) << PAGE_BITS) | (page.used - length);
    }

    private void grow() {
        long[] old = index;
        index = new long[2 * old.length];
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
