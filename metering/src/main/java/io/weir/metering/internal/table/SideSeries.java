package io.weir.metering.internal.table;

import io.weir.api.internal.Octets;
import io.weir.metering.Flow;
import io.weir.metering.Series;
import java.util.Arrays;
import java.util.Objects;

/** An extension's series, whose handle is a word in each side of an entry. */
final class SideSeries implements Series {
    private final SideWord handle;

    SideSeries(SideWord handle) {
        this.handle = handle;
    }

    /** Which word of a side holds the handle. */
    int word() {
        return handle.index;
    }

    @Override
    public int length(Flow flow) {
        return SeriesMemory.length(handle.get(flow));
    }

    @Override
    public void setLength(Flow flow, int length) {
        int before = length(flow);
        resize(flow, length);
        if (length > before) {
            int at = at(flow, before, length - before);
            Arrays.fill(page(flow), at, at + length - before, (byte) 0);
        }
    }

    @Override
    public void appendInt(Flow flow, int value) {
        putInt(flow, extend(flow, Integer.BYTES), value);
    }

    @Override
    public void appendLong(Flow flow, long value) {
        SeriesMemory memory = ((FlowView) flow).series;
        int length = length(flow);
        checkLength(length + Long.BYTES);
        long series = memory.resize(handle.get(flow), length + Long.BYTES);
        handle.set(flow, series);
        Octets.put64(memory.page(series), SeriesMemory.offset(series) + length, value);
    }

    @Override
    public void append(Flow flow, byte[] octets, int from, int length) {
        Objects.checkFromIndexSize(from, length, octets.length);
        put(flow, extend(flow, length), octets, from, length);
    }

    @Override
    public int getInt(Flow flow, int offset) {
        int at = at(flow, offset, Integer.BYTES);
        return (int) Octets.u32(page(flow), at);
    }

    @Override
    public long getLong(Flow flow, int offset) {
        int at = at(flow, offset, Long.BYTES);
        return Octets.i64(page(flow), at);
    }

    @Override
    public void get(Flow flow, int offset, byte[] octets, int to, int length) {
        int at = at(flow, offset, length);
        if (length > 0) {
            System.arraycopy(page(flow), at, octets, to, length);
        }
    }

    @Override
    public void putInt(Flow flow, int offset, int value) {
        int at = at(flow, offset, Integer.BYTES);
        Octets.put32(page(flow), at, value);
    }

    @Override
    public void putLong(Flow flow, int offset, long value) {
        int at = at(flow, offset, Long.BYTES);
        Octets.put64(page(flow), at, value);
    }

    @Override
    public void put(Flow flow, int offset, byte[] octets, int from, int length) {
        int at = at(flow, offset, length);
        if (length > 0) {
            System.arraycopy(octets, from, page(flow), at, length);
        }
    }

    /** Makes room at the end, and returns its offset. */
    int extend(Flow flow, int more) {
        int length = length(flow);
        resize(flow, length + more);
        return length;
    }

    private void resize(Flow flow, int length) {
        checkLength(length);
        handle.set(flow, ((FlowView) flow).series.resize(handle.get(flow), length));
    }

    private static void checkLength(int length) {
        if (length < 0 || length > MAX_LENGTH) {
            throw new IllegalStateException("a series holds 0 to " + MAX_LENGTH + " octets, and not " + length
                    + ". Have isFull() start a new record before that.");
        }
    }

    int at(Flow flow, int offset, int length) {
        long series = handle.get(flow);
        return SeriesMemory.offset(series) + Objects.checkFromIndexSize(offset, length, SeriesMemory.length(series));
    }

    byte[] page(Flow flow) {
        return ((FlowView) flow).series.page(handle.get(flow));
    }
}
