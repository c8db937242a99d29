package io.weir.cli.sum;

import io.weir.api.internal.query.Cells;

/** Tells a flow's first record from its later ones, where a short active timeout makes many of each flow. */
final class RecentFlows {
    private static final long REMEMBERED_MILLIS = 15_000;
    private static final long[] NO_SUMS = {};

    private KeyedSums recent = new KeyedSums(0);
    private KeyedSums older = new KeyedSums(0);
    private long since;

    boolean isNew(Cells key) {
        if (recent.octets() > Ranking.memoryFor(1)) {
            forgetOlder();
        }
        if (recent.contains(key)) {
            return false;
        }
        recent.add(key, NO_SUMS);
        return !older.contains(key);
    }

    void advanceTo(long epochMillis) {
        if (Math.abs(epochMillis - since) >= REMEMBERED_MILLIS) {
            since = epochMillis;
            forgetOlder();
        }
    }

    private void forgetOlder() {
        KeyedSums emptied = older;
        emptied.clear();
        older = recent;
        recent = emptied;
    }
}
