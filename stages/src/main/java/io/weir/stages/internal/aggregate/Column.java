package io.weir.stages.internal.aggregate;

import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;

/** An aggregated element in the rows of a rule. A row of zeros stands for no flow at all, whatever the merge. */
final class Column {
    final InformationElement element;
    final MergeFunction merge;

    /** The index in a row of the first word. */
    final int at;

    private final Kind kind;
    private final long highestSum;
    private final boolean countsTraffic;

    /** What rounding has left over, so that a rate of 2.5 does not turn every single packet into 3. */
    private double remainder;

    Column(InformationElement element, int at) {
        this.element = element;
        this.at = at;
        merge = MergeFunction.of(element);
        kind = Kind.of(element.type());
        highestSum = merge == MergeFunction.SUM ? Kind.highest(element.type()) : 0;
        countsTraffic = MergeFunction.countsTraffic(element);
    }

    int words() {
        return switch (merge) {
            case UNION -> Union.WORDS;
            case FIRST -> kind.words + 1; // The value, and how early its flow started.
            default -> kind.words;
        };
    }

    /** Multiplies a flow's packets or octets by its sampling rate, up to what the element can hold. */
    void scale(long[] flow, double rate) {
        long count = flow[at];
        if (!countsTraffic || count == 0) {
            return;
        }
        if (count < 0 || (double) count * rate >= 0x1p63) {
            flow[at] = highestSum;
            return;
        }
        double fraction = (double) count * (rate % 1) + remainder;
        remainder = fraction - Math.rint(fraction);
        long scaled = count * (long) rate + (long) Math.rint(fraction);
        flow[at] = Long.compareUnsigned(scaled, highestSum) > 0 ? highestSum : scaled;
    }

    /** Whether a flow's value would carry the sum past what the element can hold. */
    boolean overflows(long[] rows, int row, long[] flow) {
        return merge == MergeFunction.SUM && Long.compareUnsigned(flow[at], highestSum - rows[row + at]) > 0;
    }

    /**
     * Merges a flow's value into a row. Not for a union.
     *
     * @param start when the flow started, in any unit, from 0 on
     */
    void merge(long[] rows, int row, long[] flow, long start) {
        int to = row + at;
        switch (merge) {
            case SUM -> rows[to] += flow[at];
            case MAX -> rows[to] = unsignedMax(rows[to], flow[at]);
            // The complement is held, so that zero loses against every value.
            case MIN -> rows[to] = unsignedMax(rows[to], ~flow[at]);
            case OR -> {
                for (int i = 0; i < kind.words; i++) {
                    rows[to + i] |= flow[at + i];
                }
            }
            case FIRST -> {
                if (Long.compareUnsigned(~start, rows[to + kind.words]) > 0) {
                    System.arraycopy(flow, at, rows, to, kind.words);
                    rows[to + kind.words] = ~start;
                }
            }
            case UNION -> throw new IllegalStateException("a union has more than one value");
        }
    }

    /** Writes the value and spoils the row. */
    void write(RecordWriter out, long[] rows, int row, Blobs blobs) {
        int from = row + at;
        if (merge == MergeFunction.UNION) {
            Union.write(out, element, rows, from, blobs);
            return;
        }
        if (merge == MergeFunction.MIN) {
            // Only a reverse element can be absent from every flow.
            rows[from] = rows[from] == 0 && MergeFunction.isReverse(element) ? 0 : ~rows[from];
        }
        if (kind == Kind.SIGNED && rows[from] == 0 && MergeFunction.isReverse(element)) {
            rows[from] = Long.MIN_VALUE;
        }
        kind.write(out, rows, from, blobs);
    }

    private static long unsignedMax(long a, long b) {
        return Long.compareUnsigned(a, b) >= 0 ? a : b;
    }
}
