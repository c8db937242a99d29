package io.weir.stages.internal.aggregate;

import io.weir.stages.internal.aggregate.Pattern.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Ranges of unsigned numbers of one or two words, sorted and apart, so that even a long list is searched quickly. */
final class RangeSet {
    /** For each range, the high and low word of its first number, then those of its last. */
    private final long[] ends;

    private int size;

    RangeSet(List<Range> ranges) {
        List<Range> sorted = new ArrayList<>(ranges);
        sorted.sort((a, b) -> Arrays.compareUnsigned(a.first(), b.first()));
        ends = new long[4 * sorted.size()];
        for (Range range : sorted) {
            if (size == 0 || compare(high(range.first()), low(range.first()), 4 * size - 2) > 0) {
                set(4 * size, range.first());
                set(4 * size + 2, range.last());
                size++;
            } else if (compare(high(range.last()), low(range.last()), 4 * size - 2) > 0) {
                set(4 * size - 2, range.last());
            }
        }
    }

    /** For a number of one word, the high word is 0. */
    boolean contains(long high, long low) {
        int from = 0;
        int to = size;
        while (from < to) {
            int middle = (from + to) >>> 1;
            if (compare(high, low, 4 * middle) < 0) {
                to = middle;
            } else if (compare(high, low, 4 * middle + 2) > 0) {
                from = middle + 1;
            } else {
                return true;
            }
        }
        return false;
    }

    private int compare(long high, long low, int at) {
        return high == ends[at] ? Long.compareUnsigned(low, ends[at + 1]) : Long.compareUnsigned(high, ends[at]);
    }

    private void set(int at, long[] number) {
        ends[at] = high(number);
        ends[at + 1] = low(number);
    }

    private static long high(long[] number) {
        return number.length == 1 ? 0 : number[0];
    }

    private static long low(long[] number) {
        return number[number.length - 1];
    }
}
