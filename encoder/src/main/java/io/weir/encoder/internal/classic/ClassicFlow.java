package io.weir.encoder.internal.classic;

import io.weir.encoder.internal.profile.RecordBuffer;

/** One direction of a flow, as the values of its columns. It is filled again for each record. */
final class ClassicFlow {
    private static final int IPV6_LENGTH = 16;

    private final long[] values = new long[FlowColumn.ALL.size()];

    /** The second halves of IPv6 addresses. */
    private final long[] lows = new long[FlowColumn.ALL.size()];

    private long columns;

    void clear() {
        columns = 0;
    }

    long columns() {
        return columns;
    }

    boolean hasAny(long set) {
        return (columns & set) != 0;
    }

    /** The value, or 0 if the flow lacks the column. */
    long get(FlowColumn column) {
        return hasAny(column.bit) ? values[column.index] : 0;
    }

    void set(FlowColumn column, long value) {
        set(column, value, 0);
    }

    void set(FlowColumn column, long high, long low) {
        values[column.index] = high;
        lows[column.index] = low;
        columns |= column.bit;
    }

    /** Gives the flow those of the columns that it lacks, with the value 0. */
    void require(long set) {
        for (long rest = set & ~columns; rest != 0; rest &= rest - 1) {
            set(FlowColumn.first(rest), 0);
        }
    }

    void remove(long set) {
        columns &= ~set;
    }

    boolean isZero(long set) {
        for (long rest = set & columns; rest != 0; rest &= rest - 1) {
            int index = FlowColumn.first(rest).index;
            if ((values[index] | lows[index]) != 0) {
                return false;
            }
        }
        return true;
    }

    void write(RecordBuffer out) {
        for (long rest = columns; rest != 0; rest &= rest - 1) {
            FlowColumn column = FlowColumn.first(rest);
            out.put(values[column.index], Math.min(column.field.length(), Long.BYTES));
            if (column.field.length() == IPV6_LENGTH) {
                out.put(lows[column.index], Long.BYTES);
            }
        }
    }
}
