package io.weir.paths.internal.match;

import java.util.Arrays;

/** The sightings of a digest that some point saw more than once: a queue for each point, in the order of first sight. */
final class Repeats {
    static final int EMPTY = -1;

    final int id;
    long scope;
    int digest;
    boolean tainted;
    int waiting;
    int size;
    int[] points = new int[2];
    int[] heads = new int[2];
    int[] tails = new int[2];

    /** Whether the point saw it more than once. */
    boolean[] again = new boolean[2];

    /** The time of the sighting that was last taken from the queue. */
    long[] taken = new long[2];

    Repeats(int id) {
        this.id = id;
    }

    void reset(long newScope, int newDigest) {
        scope = newScope;
        digest = newDigest;
        tainted = false;
        size = 0;
    }

    int indexOf(int point) {
        for (int i = 0; i < size; i++) {
            if (points[i] == point) {
                return i;
            }
        }
        return -1;
    }

    /** Gives a point its queue, or notes that it has seen the digest again. */
    int queueOf(int point) {
        int known = indexOf(point);
        if (known >= 0) {
            again[known] = true;
            return known;
        }
        if (size == points.length) {
            points = Arrays.copyOf(points, 2 * size);
            heads = Arrays.copyOf(heads, 2 * size);
            tails = Arrays.copyOf(tails, 2 * size);
            again = Arrays.copyOf(again, 2 * size);
            taken = Arrays.copyOf(taken, 2 * size);
        }
        points[size] = point;
        heads[size] = EMPTY;
        again[size] = false;
        taken[size] = Long.MIN_VALUE;
        return size++;
    }
}
