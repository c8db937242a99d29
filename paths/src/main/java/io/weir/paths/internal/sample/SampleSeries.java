package io.weir.paths.internal.sample;

/** Some packets of one flow, as one point saw them. It is filled again and again. */
public final class SampleSeries {
    public static final int CAPACITY = 1024;

    // Which part of its datagram a packet is.
    public static final byte WHOLE = 0;
    public static final byte FIRST_FRAGMENT = 1;
    public static final byte LATER_FRAGMENT = 2;
    public static final int PART_BITS = 2;
    public static final int PART_MASK = (1 << PART_BITS) - 1;

    public final FlowIdentity flow = new FlowIdentity();
    public final long[] micros = new long[CAPACITY];
    public final int[] digests = new int[CAPACITY];
    public final byte[] parts = new byte[CAPACITY];
    public int size;

    public void add(long time, int digest, byte part) {
        micros[size] = time;
        digests[size] = digest;
        parts[size++] = part;
    }
}
