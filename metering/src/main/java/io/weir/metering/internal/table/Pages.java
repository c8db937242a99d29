package io.weir.metering.internal.table;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;

/**
 * Empty arrays of one length, for a table that grows. The kernel takes long to hand out memory for the first
 * time, so a thread that would only wait for the table may make some ahead.
 */
final class Pages {
    /** Enough to span a huge page, which the kernel clears all at once. */
    private static final int MOST_AHEAD = 8;

    /** One page is made ahead for so many in use, so that a small table stays small. */
    private static final int USED_FOR_ONE_AHEAD = 16;

    private final int length;
    private final BlockingQueue<long[]> ahead = new ArrayBlockingQueue<>(MOST_AHEAD);
    private volatile int used;

    Pages(int length) {
        this.length = length;
    }

    /** For the table's thread. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // It is the only one that writes.
    long[] take() {
        used++;
        long[] page = ahead.poll();
        return page == null ? new long[length] : page;
    }

    /** For another thread. Returns false if no page was wanted. */
    boolean makeAhead() {
        return ahead.size() < Math.min(MOST_AHEAD, used / USED_FOR_ONE_AHEAD) && ahead.offer(new long[length]);
    }
}
