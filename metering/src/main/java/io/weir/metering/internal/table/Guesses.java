package io.weir.metering.internal.table;

import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.Row;

/**
 * The likely flow of each packet of a group. Each step of the look-up is a short loop over the whole group, with no
 * branch to mispredict, so that the cache misses of its packets overlap. The fewer instructions a loop has, the more of
 * them overlap, so memory is first touched by loops that do nothing else.
 *
 * <p>A guess may be wrong, or {@link Flows#NONE}. It is right if the three words of the keys are equal, since a guess
 * for a wide key is kept only if the further words are.
 */
final class Guesses {
    /** Enough for cache misses to overlap, and few enough for their entries to stay in the nearest cache. */
    static final int GROUP = 64;

    final int[] hashes = new int[GROUP];
    final int[] likelyFlows = new int[GROUP];

    private final Flows flows;
    private final int[] ids = new int[GROUP];
    private final int[] wide = new int[GROUP];
    private int wideCount;

    Guesses(Flows flows) {
        this.flows = flows;
    }

    /** Guesses for so many rows from the first on. */
    void make(PacketRows rows, int first, int count) {
        hash(rows.words, first, count);
        flows.touched += flows.index.touch(hashes, count);
        readIndex(count);
        flows.touched += flows.entries.touch(ids, count);
        if (flows.layout.isBiflow()) {
            chooseSides(rows.words, first, count);
        }
        fetchWideKeys(rows.wideKeys, first);
        confirmWideKeys(rows, first);
    }

    private void hash(long[] in, int first, int count) {
        int found = 0;
        for (int i = 0; i < count; i++) {
            int at = (first + i) * Row.WORDS;
            hashes[i] = flows.keys.hash(in, at);
            wide[found] = i;
            found += Long.bitCount(in[at + Row.KIND] & Key.WIDE);
        }
        wideCount = found;
    }

    private void readIndex(int count) {
        for (int i = 0; i < count; i++) {
            int id = flows.index.guess(hashes[i]);
            ids[i] = id;
            likelyFlows[i] = Flows.flow(id, Flows.FORWARD);
        }
    }

    /** Those of the rows too, as they lie scattered in another core's cache. */
    private void fetchWideKeys(long[] ofRows, int first) {
        long sum = 0;
        for (int j = 0; j < wideCount; j++) {
            int flow = likelyFlows[wide[j]];
            ids[j] = FlowKeys.wideKeyOf(flows.page(flow), flows.base(flow));
            int at = (first + wide[j]) * Row.WIDE_WORDS;
            sum += ofRows[at] + ofRows[at + Row.WIDE_WORDS - 1];
        }
        flows.touched += sum + flows.keys.wideKeys.touch(ids, wideCount);
    }

    private void chooseSides(long[] in, int first, int count) {
        for (int i = 0; i < count; i++) {
            int flow = likelyFlows[i];
            int at = (first + i) * Row.WORDS;
            long difference = flows.keys.difference(flows.page(flow), flows.base(flow), in, at, Flows.FORWARD);
            likelyFlows[i] = flow | (Flows.REVERSE & ~isZero(difference));
        }
    }

    /** Must be repeated once a flow has ended, as its entry may since have got another key. */
    void confirmWideKeys(PacketRows rows, int first) {
        for (int j = 0; j < wideCount; j++) {
            int i = wide[j];
            int flow = likelyFlows[i];
            likelyFlows[i] &= isZero(
                    flows.keys.wideDifference(flows.page(flow), flows.base(flow), rows, first + i, Flows.sideOf(flow)));
        }
    }

    /** All ones for zero, and else zero. */
    private static int isZero(long value) {
        return (int) (~(value | -value) >> 63);
    }
}
