package io.weir.paths.internal.order;

import io.weir.api.internal.LongMap;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Holds values that come out of order, and gives them up in slices of time: in each, lane after lane, and each lane's in
 * the order of time. It sorts in linear time, and stably.
 */
public final class TimeSlices {
    /** The lowest bits of a value name its lane. */
    public static final int LANE_BITS = 6;

    public static final int LANES = 1 << LANE_BITS;

    /** A slice lasts 65 ms. */
    private static final int SLICE_BITS = 16;

    private static final int DIGIT_BITS = 8;
    private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;
    private static final int MOST_SPARE = 64;

    /** An empty slice takes as much memory as this many values. */
    private static final int WEIGHT_OF_SLICE = 8;

    /** Takes the values of a slice, which are borrowed. */
    @FunctionalInterface
    public interface Taker {
        /** The time of a value is the start plus its offset. */
        void take(long start, char[] offsets, long[] values, int count);
    }

    private static final class Slice {
        long number;
        int size;
        char[] offsets = new char[4];
        long[] values = new long[4];

        void grow(int capacity) {
            offsets = Arrays.copyOf(offsets, capacity);
            values = Arrays.copyOf(values, capacity);
        }
    }

    private final LongMap<Slice> byNumber = new LongMap<>();
    private final PriorityQueue<Slice> byTime = new PriorityQueue<>(Comparator.comparingLong(slice -> slice.number));
    private final ArrayDeque<Slice> spare = new ArrayDeque<>();
    private final Slice scratch = new Slice();
    private final int[] starts = new int[(1 << DIGIT_BITS) + 1];
    private @Nullable Slice last;
    private int size;

    /** The start of the slice that this time lies in. */
    public static long startOfSlice(long micros) {
        return micros >> SLICE_BITS << SLICE_BITS;
    }

    public int size() {
        return size;
    }

    /** Its memory, counted in values. */
    public int weight() {
        return size + byTime.size() * WEIGHT_OF_SLICE;
    }

    public void add(long micros, long value) {
        Slice slice = last;
        if (slice == null || slice.number != micros >> SLICE_BITS) {
            slice = slice(micros >> SLICE_BITS);
            last = slice;
        }
        if (slice.size == slice.values.length) {
            slice.grow(2 * slice.size);
        }
        slice.offsets[slice.size] = (char) micros;
        slice.values[slice.size++] = value;
        size++;
    }

    /** Gives up all values before the {@link #startOfSlice} of this time. */
    public void releaseBefore(long micros, Taker taker) {
        last = null;
        while (!byTime.isEmpty() && byTime.element().number < micros >> SLICE_BITS) {
            Slice slice = byTime.remove();
            byNumber.remove(slice.number);
            size -= slice.size;
            Slice sorted = slice.size > 1 ? sort(slice) : slice;
            taker.take(slice.number << SLICE_BITS, sorted.offsets, sorted.values, slice.size);
            if (spare.size() < MOST_SPARE) {
                spare.push(slice);
            }
        }
    }

    private Slice slice(long number) {
        Slice slice = byNumber.get(number);
        if (slice == null) {
            slice = spare.isEmpty() ? new Slice() : spare.pop();
            slice.number = number;
            slice.size = 0;
            byNumber.put(number, slice);
            byTime.add(slice);
        }
        return slice;
    }

    private Slice sort(Slice slice) {
        if (scratch.values.length < slice.size) {
            scratch.grow(slice.values.length);
        }
        sortByDigit(slice, scratch, slice.size, 0);
        sortByDigit(scratch, slice, slice.size, DIGIT_BITS);
        sortByDigit(slice, scratch, slice.size, SLICE_BITS);
        return scratch;
    }

    private void sortByDigit(Slice from, Slice to, int count, int shift) {
        Arrays.fill(starts, 0);
        for (int i = 0; i < count; i++) {
            starts[digit(from, i, shift) + 1]++;
        }
        for (int digit = 1; digit < starts.length; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (int i = 0; i < count; i++) {
            int at = starts[digit(from, i, shift)]++;
            to.offsets[at] = from.offsets[i];
            to.values[at] = from.values[i];
        }
    }

    /** The key of a value is its lane, above its offset. */
    private static int digit(Slice slice, int index, int shift) {
        return shift == SLICE_BITS ? laneOf(slice.values[index]) : (slice.offsets[index] >> shift) & DIGIT_MASK;
    }

    public static int laneOf(long value) {
        return (int) value & (LANES - 1);
    }
}
