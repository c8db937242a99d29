package io.weir.stages.internal.routes;

import io.weir.stages.internal.aggregate.Prefix;

/**
 * Finds the longest prefix of an address, in one family. The prefixes are sorted, and each knows the one around it. The
 * match is the last one that does not begin after the address, or one around that. Immutable.
 */
final class PrefixIndex {
    static final int NONE = -1;

    private final PrefixList prefixes;
    private final int[] sorted;
    private final int[] enclosing;
    private final int size;

    /** Of several routes to one prefix, it keeps the first of the highest rank. */
    PrefixIndex(PrefixList prefixes, IntLists routes) {
        this.prefixes = prefixes;
        sorted = prefixes.sorted();
        enclosing = new int[sorted.length];
        int kept = 0;
        for (int prefix : sorted) {
            int last = kept == 0 ? NONE : sorted[kept - 1];
            if (last == NONE || prefixes.compare(last, prefix) != 0) {
                enclosing[prefix] = around(last, prefixes.high(prefix), prefixes.low(prefix));
                sorted[kept++] = prefix;
            } else if (Route.rank(routes, prefixes.route(prefix)) > Route.rank(routes, prefixes.route(last))) {
                enclosing[prefix] = enclosing[last];
                sorted[kept - 1] = prefix;
            }
        }
        size = kept;
    }

    int size() {
        return size;
    }

    /** The number of the longest prefix, or {@link #NONE}. */
    int find(long high, long low) {
        int from = 0;
        int to = size;
        while (from < to) {
            int middle = (from + to) >>> 1;
            int order = Long.compareUnsigned(prefixes.high(sorted[middle]), high);
            if (order < 0 || (order == 0 && Long.compareUnsigned(prefixes.low(sorted[middle]), low) <= 0)) {
                from = middle + 1;
            } else {
                to = middle;
            }
        }
        return from == 0 ? NONE : around(sorted[from - 1], high, low);
    }

    int length(int prefix) {
        return prefixes.length(prefix);
    }

    int route(int prefix) {
        return prefixes.route(prefix);
    }

    private int around(int innermost, long high, long low) {
        int prefix = innermost;
        while (prefix != NONE && !contains(prefix, high, low)) {
            prefix = enclosing[prefix];
        }
        return prefix;
    }

    private boolean contains(int prefix, long high, long low) {
        int length = prefixes.length(prefix);
        return (high & Prefix.leadingOnes(length)) == prefixes.high(prefix)
                && (low & Prefix.leadingOnes(length - Long.SIZE)) == prefixes.low(prefix);
    }
}
