package io.weir.paths.internal.count;

/** A queue of longs that can be read and changed anywhere. */
public final class LongDeque {
    private static final long[] NONE = {};

    private long[] values = NONE;
    private int head;
    private int size;

    public int size() {
        return size;
    }

    public long get(int index) {
        return values[(head + index) & (values.length - 1)];
    }

    void set(int index, long value) {
        values[(head + index) & (values.length - 1)] = value;
    }

    public void addLast(long value) {
        if (size == values.length) {
            long[] larger = new long[Math.max(2, 2 * size)];
            for (int i = 0; i < size; i++) {
                larger[i] = get(i);
            }
            values = larger;
            head = 0;
        }
        set(size++, value);
    }

    public long removeFirst() {
        long first = get(0);
        head = (head + 1) & (values.length - 1);
        size--;
        return first;
    }

    void removeLast() {
        size--;
    }

    void clear() {
        size = 0;
    }
}
