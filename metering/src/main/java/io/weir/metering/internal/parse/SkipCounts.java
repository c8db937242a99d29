package io.weir.metering.internal.parse;

import java.util.Map;

/** Counts skipped frames by their {@link Skip} reason. One thread adds; others may read it a moment late. */
public final class SkipCounts {
    private static final int PAGE = 256;

    /** A page is made for its first reason, as a network shows few. */
    private final long[][] pages = new long[Skip.REASONS / PAGE][];

    public void add(int reason) {
        int page = -reason / PAGE;
        if (pages[page] == null) {
            pages[page] = new long[PAGE];
        }
        pages[page][-reason % PAGE]++;
    }

    /** Adds the counts to those that a map holds under the reasons' descriptions. */
    public void addTo(Map<String, Long> totals) {
        for (int page = 0; page < pages.length; page++) {
            long[] counts = pages[page];
            for (int i = 0; counts != null && i < PAGE; i++) {
                if (counts[i] > 0) {
                    String reason = Skip.describe(-(page * PAGE + i));
                    totals.put(reason, totals.getOrDefault(reason, 0L) + counts[i]);
                }
            }
        }
    }
}
