package io.weir.metering.internal.table;

import static io.weir.metering.internal.parse.Masks.isZero;

import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.Row;

/**
 * The likely flow of each packet of a group. Most packets belong to a flow that has just had one, which a small cache
 * of recent flows knows. The others are cold: their slots and entries must come from memory. Each step of their look-up
 * is a short loop over all of them, so that their cache misses overlap.
 *
 * <p>A guess may be wrong, or {@link Flows#NONE}. It is right if the three words of the keys are equal, since a guess
 * for a wide key is kept only if the further words are.
 */
final class Guesses {
    /** Enough for cache misses to overlap, and few enough for their entries to stay in the nearest caches. */
    static final int GROUP = 256;

    private static final int RECENT_BITS = 12;
    private static final long GOLDEN = 0x9e3779b97f4a7c15L;
    private static final long UPPER_HALF = -1L << Integer.SIZE;

    final int[] likelyFlows = new int[GROUP];

    /** How many slots of the index each packet's look-up has passed, so that a new flow need not pass them again. */
    final int[] passedSlots = new int[GROUP];

    private final Flows flows;

    /** A key's tag above its flow. Nothing is ever taken out, as a guess may be wrong. */
    private final long[] recent = new long[1 << RECENT_BITS];

    /** Places in the group. */
    private final int[] cold = new int[GROUP];

    private final int[] wide = new int[GROUP];

    // Of each cold packet.
    private final int[] hashes = new int[GROUP];
    private final int[] ids = new int[GROUP];
    private final int[] passed = new int[GROUP];

    private final long[] handles = new long[GROUP];
    private int wideCount;

    Guesses(Flows flows) {
        this.flows = flows;
    }

    /** Guesses for so many rows from the first on. */
    void make(PacketRows rows, int first, int count) {
        long[] in = rows.words;
        int coldCount = recall(in, first, count);
        hash(in, first, coldCount);
        flows.touched += flows.index.touch(hashes, coldCount);
        flows.index.guess(hashes, ids, passed, coldCount);
        flows.touched += flows.entries.touch(ids, coldCount);
        takeCold(in, first, coldCount);
        findWide(in, first, count);
        fetchWideKeys();
        confirm(rows, first, 0);
    }

    /** Returns how many packets are {@link #cold}. */
    private int recall(long[] in, int first, int count) {
        int found = 0;
        for (int i = 0; i < count; i++) {
            long tag = tagOf(in, first + i);
            long slot = recent[slotOf(tag)];
            likelyFlows[i] = (int) slot;
            passedSlots[i] = 0;
            cold[found] = i;
            found += (int) (-((slot ^ tag) >>> Integer.SIZE) >>> 63);
        }
        return found;
    }

    /** Notes the flow of a row for the next packet with its key. */
    void remember(long[] in, int row, int flow) {
        long tag = tagOf(in, row);
        recent[slotOf(tag)] = (tag & UPPER_HALF) | flow;
    }

    /** This hash needs no secret: keys that are crafted to collide here only go the way of cold packets. */
    private static long tagOf(long[] in, int row) {
        long key = Long.rotateLeft(in[row + Row.ADDRESSES] * GOLDEN, 29) + in[row + Row.KIND];
        return (key ^ Long.rotateLeft(in[row + Row.PLACE], 41)) * GOLDEN;
    }

    private int slotOf(long tag) {
        return (int) (tag >>> (Long.SIZE - RECENT_BITS)) & (recent.length - 1);
    }

    private void hash(long[] in, int first, int coldCount) {
        for (int j = 0; j < coldCount; j++) {
            hashes[j] = flows.keys.hashOfRow(in, first + cold[j]);
        }
    }

    private void takeCold(long[] in, int first, int coldCount) {
        boolean biflow = flows.layout.isBiflow();
        for (int j = 0; j < coldCount; j++) {
            int row = first + cold[j];
            int flow = Flows.flow(ids[j], Flows.FORWARD);
            if (biflow) {
                long difference = flows.keys.difference(flows.page(flow), flows.base(flow), in, row, Flows.FORWARD);
                flow |= Flows.REVERSE & ~isZero(difference);
            }
            likelyFlows[cold[j]] = flow;
            passedSlots[cold[j]] = passed[j];
            remember(in, row, flow);
        }
    }

    private void findWide(long[] in, int first, int count) {
        int found = 0;
        for (int i = 0; i < count; i++) {
            wide[found] = i;
            found += Long.bitCount(in[first + i + Row.KIND] & Key.WIDE);
        }
        wideCount = found;
    }

    private void fetchWideKeys() {
        for (int j = 0; j < wideCount; j++) {
            int flow = likelyFlows[wide[j]];
            ids[j] = FlowKeys.wideKeyOf(flows.page(flow), flows.base(flow));
        }
        flows.touched += flows.keys.wideKeys.touch(ids, wideCount);
    }

    /** Loads the end of one series of each likely flow into the cache. */
    void fetchEnds(SideSeries series, int count) {
        for (int i = 0; i < count; i++) {
            int flow = likelyFlows[i];
            handles[i] = flows.page(flow)[flows.sideAt(flow, flows.base(flow)) + series.word()];
        }
        flows.touched += flows.series.touchEnds(handles, count);
    }

    /** Must be repeated for the rest of the group once a flow has ended, as its entry may since have got another key. */
    void confirmWideKeys(PacketRows rows, int first, int from) {
        int start = wideCount;
        while (start > 0 && wide[start - 1] >= from) {
            start--;
        }
        confirm(rows, first, start);
    }

    private void confirm(PacketRows rows, int first, int start) {
        for (int j = start; j < wideCount; j++) {
            int i = wide[j];
            int flow = likelyFlows[i];
            likelyFlows[i] &= isZero(flows.keys.wideDifference(
                    flows.page(flow), flows.base(flow), rows, first + i, flows.directionOf(flow)));
        }
    }
}
