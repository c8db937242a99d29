package io.weir.metering.internal.extension.app;

import io.weir.metering.Flow;
import io.weir.metering.Series;

/**
 * The pieces of a stream that came early or are not enough yet, at their distance from the next octet to be read. It
 * works on one flow at a time, between {@link #load} and {@link #store}. Of overlapping pieces, the first one counts.
 */
final class Reassembly {
    static final int WINDOW = 1 << 15;

    private static final int MAX_PIECES = 64;

    final byte[] octets = new byte[WINDOW];

    private final Series stored;

    // Sorted. Neighbours stay apart while there is room, since a message is likely to start where a piece does.
    private final int[] starts = new int[MAX_PIECES];
    private final int[] ends = new int[MAX_PIECES];
    private int count;

    Reassembly(Series stored) {
        this.stored = stored;
    }

    void load(Flow flow) {
        count = 0;
        for (int at = 0, end = stored.length(flow); at < end; count++) {
            int piece = stored.getInt(flow, at);
            int length = piece & 0xffff;
            starts[count] = piece >>> 16;
            ends[count] = starts[count] + length;
            stored.get(flow, at + Integer.BYTES, octets, starts[count], length);
            at += Integer.BYTES + length;
        }
    }

    /** A flow keeps only the octets that it has received, however far apart they lie. */
    void store(Flow flow) {
        if (stored.length(flow) != 0) {
            stored.setLength(flow, 0);
        }
        for (int i = 0; i < count; i++) {
            stored.appendInt(flow, (starts[i] << 16) | (ends[i] - starts[i]));
            stored.append(flow, octets, starts[i], ends[i] - starts[i]);
        }
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** Takes octets from the front of a piece, and returns how many: 0 if there is no room. */
    int add(int distance, byte[] piece, int from, int length) {
        if (count == MAX_PIECES) {
            joinNeighbours();
        }
        if (distance >= WINDOW || count == MAX_PIECES) {
            return 0;
        }
        int index = count;
        while (index > 0 && starts[index - 1] > distance) {
            index--;
        }
        if (index > 0 && ends[index - 1] > distance) {
            return Math.min(length, ends[index - 1] - distance);
        }
        int taken = Math.min(length, (index < count ? starts[index] : WINDOW) - distance);
        System.arraycopy(starts, index, starts, index + 1, count - index);
        System.arraycopy(ends, index, ends, index + 1, count - index);
        System.arraycopy(piece, from, octets, distance, taken);
        starts[index] = distance;
        ends[index] = distance + taken;
        count++;
        return taken;
    }

    private void joinNeighbours() {
        int last = 0;
        for (int i = 1; i < count; i++) {
            if (starts[i] != ends[last]) {
                starts[++last] = starts[i];
            }
            ends[last] = ends[i];
        }
        count = last + 1;
    }

    /** How many octets can be read before the first gap. */
    int readable() {
        int end = 0;
        for (int i = 0; i < count && starts[i] == end; i++) {
            end = ends[i];
        }
        return end;
    }

    /** The distance to the next place where a piece starts, or else to the end of the only piece. */
    int nextBoundary() {
        if (starts[0] > 0) {
            return starts[0];
        }
        return count > 1 ? starts[1] : ends[0];
    }

    /** Moves the window on. */
    void advance(int distance) {
        int kept = 0;
        for (int i = 0; i < count && distance > 0; i++) {
            if (ends[i] > distance) {
                int start = Math.max(starts[i], distance);
                System.arraycopy(octets, start, octets, start - distance, ends[i] - start);
                starts[kept] = start - distance;
                ends[kept++] = ends[i] - distance;
            }
        }
        count = distance > 0 ? kept : count;
    }
}
