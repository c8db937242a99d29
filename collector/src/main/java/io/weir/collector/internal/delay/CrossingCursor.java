package io.weir.collector.internal.delay;

import io.weir.paths.internal.order.RowSorter;
import io.weir.paths.internal.sample.FlowIdentity;
import io.weir.paths.internal.sample.SampleSeries;

/** Walks the stored packets: flow by flow, and each flow's in the order of time. */
final class CrossingCursor {
    // The columns.
    static final int FLOW = 0;
    static final int START = 1;

    /** The time at the second point less that at the first, above the marks of the second and of the first. */
    static final int DETAIL = 2;

    static final int WIDTH = 3;

    // The marks of a point, above the part that it saw.
    static final int SEEN = 4;
    static final int REPEATED = 8;
    static final int ECHO = 16;
    static final int SEEN_AS_ANOTHER = 32;
    static final int TAINTED = 64;
    static final int BITS_OF_POINT = 8;

    final FlowIdentity key = new FlowIdentity();

    private final RowSorter.Cursor rows;
    private final RowSorter.Cursor keys;
    private boolean more;
    private long flow;
    private long start;
    private long detail;

    CrossingCursor(Crossings crossings, Samples samples) {
        rows = crossings.rows.sorted();
        keys = samples.keys.sorted();
        more = rows.next();
    }

    /** Goes on to the next flow, once all packets of the last have been read. */
    boolean nextFlow() {
        if (!more) {
            return false;
        }
        flow = rows.get(FLOW);
        do {
            keys.next();
        } while (keys.get(0) != flow);
        for (int i = 0; i < FlowIdentity.WORDS; i++) {
            key.words[i] = keys.get(1 + i);
        }
        return true;
    }

    boolean nextPacket() {
        if (!more || rows.get(FLOW) != flow) {
            return false;
        }
        start = rows.get(START);
        detail = rows.get(DETAIL);
        more = rows.next();
        return true;
    }

    long flow() {
        return flow;
    }

    /** When that point saw it, by its clock less the stated offset. */
    long time(boolean second) {
        return start + Math.max(0, second ? difference() : -difference());
    }

    long start() {
        return start;
    }

    int difference() {
        return (int) (detail >> Integer.SIZE);
    }

    boolean has(int mark, boolean second) {
        return ((detail >> (second ? BITS_OF_POINT : 0)) & mark) != 0;
    }

    int part(boolean second) {
        return (int) (detail >> (second ? BITS_OF_POINT : 0)) & SampleSeries.PART_MASK;
    }

    boolean isSeenByBoth() {
        return has(SEEN, false) && has(SEEN, true);
    }

    /** Whether its difference in time is certain, whichever point sent it. */
    boolean isSeenOnceByBoth() {
        return isSeenByBoth() && !has(REPEATED, false) && !has(REPEATED, true);
    }
}
