package io.weir.stages.internal.routes;

import io.weir.stages.internal.aggregate.Prefix;
import java.util.Arrays;

/**
 * The prefixes of one address family with their routes, as they are read. An IPv4 address is the top of the high word.
 * They lie in pages, so that growing never needs twice the room. Only the first starts small, and doubles.
 */
final class PrefixList {
    private static final int PAGE_BITS = 14;
    private static final int PAGE = 1 << PAGE_BITS;
    private static final int WORDS = 3;

    private long[][] pages = {};
    private int size;

    void add(long high, long low, int length, int route) {
        if (size == pages.length << PAGE_BITS) {
            pages = Arrays.copyOf(pages, pages.length + 1);
            pages[pages.length - 1] = new long[size == 0 ? WORDS : WORDS * PAGE];
        } else if (WORDS * size == pages[0].length) {
            pages[0] = Arrays.copyOf(pages[0], 2 * pages[0].length);
        }
        long[] page = pages[size >>> PAGE_BITS];
        int at = WORDS * (size++ & (PAGE - 1));
        page[at] = high & Prefix.leadingOnes(length);
        page[at + 1] = low & Prefix.leadingOnes(length - Long.SIZE);
        page[at + 2] = ((long) length << Integer.SIZE) | route;
    }

    void addAll(PrefixList other) {
        for (int i = 0; i < other.size; i++) {
            add(other.high(i), other.low(i), other.length(i), other.route(i));
        }
    }

    int size() {
        return size;
    }

    long high(int prefix) {
        return word(prefix, 0);
    }

    long low(int prefix) {
        return word(prefix, 1);
    }

    int length(int prefix) {
        return (int) (word(prefix, 2) >>> Integer.SIZE);
    }

    int route(int prefix) {
        return (int) word(prefix, 2);
    }

    /** By address, and a prefix before those inside it. */
    int compare(int first, int second) {
        int order = Long.compareUnsigned(high(first), high(second));
        if (order == 0) {
            order = Long.compareUnsigned(low(first), low(second));
        }
        return order != 0 ? order : length(first) - length(second);
    }

    /** The prefixes' numbers in that order, equal ones as they came. A merge sort, as the JDK's would box each. */
    int[] sorted() {
        int[] from = new int[size];
        int[] to = new int[size];
        Arrays.setAll(from, i -> i);
        for (int run = 1; run < size; run *= 2) {
            for (int start = 0; start < size; start += 2 * run) {
                merge(from, to, start, Math.min(start + run, size), Math.min(start + 2 * run, size));
            }
            int[] merged = to;
            to = from;
            from = merged;
        }
        return from;
    }

    private void merge(int[] from, int[] to, int start, int middle, int end) {
        int left = start;
        int right = middle;
        for (int i = start; i < end; i++) {
            boolean takeLeft = right == end || (left < middle && compare(from[left], from[right]) <= 0);
            to[i] = from[takeLeft ? left++ : right++];
        }
    }

    private long word(int prefix, int word) {
        return pages[prefix >>> PAGE_BITS][WORDS * (prefix & (PAGE - 1)) + word];
    }
}
