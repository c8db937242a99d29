package io.weir.metering.internal.table;

import java.util.Arrays;

/**
 * When to look at each flow next. Packets never touch the wheel: a flow that has been active since it was scheduled is
 * just scheduled again when its tick comes.
 *
 * <p>A tick's flows wait in a queue of chunks and not in a linked list, so that many can be fetched from memory at once.
 */
final class TimerWheel {
    private static final int TICKS = 1024;
    private static final int PAGE_BITS = 15;

    // A chunk is known by the position of its first int. Position 0 is never used.
    private static final int CHUNK = 128;
    private static final int NEXT_CHUNK = 0;
    private static final int BUCKET = 1;
    private static final int FIRST_ID = 2;
    private static final int NOWHERE = 0;

    private final Entries entries;
    private final int tickBits;
    private final int[] heads = new int[TICKS];
    private final int[] tails = new int[TICKS];
    private int[][] pages = {new int[1 << PAGE_BITS]};
    private int used = CHUNK;
    private int firstFreeChunk = NOWHERE;
    private long cursor;

    /** Makes a wheel whose tick is a small part of the shortest timeout, and lies between 1 and 134 ms. */
    TimerWheel(Entries entries, long shortestTimeoutNanos) {
        this.entries = entries;
        tickBits = Math.max(20, Math.min(27, 58 - Long.numberOfLeadingZeros(shortestTimeoutNanos)));
    }

    /** The earliest tick that has not passed. */
    long cursor() {
        return cursor;
    }

    long clockOf(long tick) {
        return tick << tickBits;
    }

    /** Moves on from an empty tick: to the next, or if there are no flows at all, past the clock. */
    void turn(long clock) {
        cursor = entries.size() == 0 ? (clock >>> tickBits) + 1 : cursor + 1;
    }

    /** The first tick at or after a deadline, as far as the wheel reaches. */
    long tickOf(long deadline) {
        return Math.max(cursor, Math.min(cursor + TICKS - 1, ((deadline - 1) >> tickBits) + 1));
    }

    /** The first tick with a flow. There must be one. */
    long earliest() {
        long tick = cursor;
        while (heads[bucketOf(tick)] == NOWHERE) {
            tick++;
        }
        return tick;
    }

    void schedule(int id, long tick) {
        int bucket = bucketOf(tick);
        int position = tails[bucket] + 1;
        if (heads[bucket] == NOWHERE) {
            position = newChunk(bucket) + FIRST_ID;
            heads[bucket] = position;
        } else if (position % CHUNK == 0) {
            int chunk = newChunk(bucket);
            set(position - CHUNK + NEXT_CHUNK, chunk);
            position = chunk + FIRST_ID;
        }
        tails[bucket] = position;
        place(id, position);
    }

    /** Takes up to {@code count} of a tick's flows off the wheel, in the order in which they came. */
    int take(long tick, int[] ids, int count) {
        int bucket = bucketOf(tick);
        int taken = 0;
        while (taken < count && heads[bucket] != NOWHERE) {
            ids[taken++] = pop(bucket);
        }
        return taken;
    }

    void cancel(int id) {
        int position = (int) entries.page(id)[entries.base(id) + Entry.LINKS];
        int first = pop(get(position - position % CHUNK + BUCKET));
        if (first != id) {
            place(first, position);
        }
    }

    private int pop(int bucket) {
        int position = heads[bucket];
        int id = get(position);
        boolean last = position == tails[bucket];
        heads[bucket] = position + 1;
        if (last || (position + 1) % CHUNK == 0) {
            int chunk = position - position % CHUNK;
            heads[bucket] = last ? NOWHERE : get(chunk + NEXT_CHUNK) + FIRST_ID;
            set(chunk + NEXT_CHUNK, firstFreeChunk);
            firstFreeChunk = chunk;
        }
        return id;
    }

    private void place(int id, int position) {
        set(position, id);
        long[] page = entries.page(id);
        int links = entries.base(id) + Entry.LINKS;
        page[links] = (page[links] & (-1L << Integer.SIZE)) | position;
    }

    private int newChunk(int bucket) {
        int chunk = firstFreeChunk;
        if (chunk != NOWHERE) {
            firstFreeChunk = get(chunk + NEXT_CHUNK);
        } else {
            chunk = used;
            if (chunk >>> PAGE_BITS == pages.length) {
                pages = Arrays.copyOf(pages, pages.length + 1);
                pages[pages.length - 1] = new int[1 << PAGE_BITS];
            }
            used += CHUNK;
        }
        set(chunk + BUCKET, bucket);
        return chunk;
    }

    private static int bucketOf(long tick) {
        return (int) tick & (TICKS - 1);
    }

    private int get(int position) {
        return pages[position >>> PAGE_BITS][position & ((1 << PAGE_BITS) - 1)];
    }

    private void set(int position, int value) {
        pages[position >>> PAGE_BITS][position & ((1 << PAGE_BITS) - 1)] = value;
    }
}
