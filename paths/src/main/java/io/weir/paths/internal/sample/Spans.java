package io.weir.paths.internal.sample;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** A set of times, as sorted spans that include both their ends and do not touch. */
final class Spans {
    private long[] ends = new long[4];
    private int size;

    void add(long from, long to) {
        if (from > to) {
            return;
        }
        int first = firstEndingFrom(from);
        int beyond = first;
        while (beyond < size && ends[beyond] <= to) {
            beyond += 2;
        }
        long start = beyond > first ? Math.min(from, ends[first]) : from;
        long end = beyond > first ? Math.max(to, ends[beyond - 1]) : to;
        if (size + 2 > ends.length) {
            ends = Arrays.copyOf(ends, 2 * ends.length);
        }
        System.arraycopy(ends, beyond, ends, first + 2, size - beyond);
        size += first + 2 - beyond;
        ends[first] = start;
        ends[first + 1] = end;
    }

    void addAll(Spans other) {
        for (int i = 0; i < other.size; i += 2) {
            add(other.ends[i], other.ends[i + 1]);
        }
    }

    boolean contain(long from, long to) {
        int at = firstEndingFrom(to);
        return at < size && ends[at] <= from;
    }

    boolean touch(long from, long to) {
        int at = firstEndingFrom(from);
        return at < size && ends[at] <= to;
    }

    int count() {
        return size / 2;
    }

    void forgetBefore(long time) {
        int kept = firstEndingFrom(time);
        System.arraycopy(ends, kept, ends, 0, size - kept);
        size -= kept;
    }

    void writeTo(DataOutput out) throws IOException {
        out.writeInt(size);
        for (int i = 0; i < size; i++) {
            out.writeLong(ends[i]);
        }
    }

    /** Adds the spans that {@link #writeTo} wrote. */
    void addFrom(DataInput in) throws IOException {
        for (int left = in.readInt(); left > 0; left -= 2) {
            add(in.readLong(), in.readLong());
        }
    }

    private int firstEndingFrom(long time) {
        int low = 0;
        int high = size / 2;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ends[2 * middle + 1] < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return 2 * low;
    }
}
