package io.weir.collector.internal.delay;

/**
 * Pairs the packets of one flow, which come in order of time, by their digests. A packet stays until nothing can
 * change its fate, and then goes to the tally. Packets are numbered as they come; the numbers may wrap.
 */
final class Window {
    private static final byte AT_SECOND = 1;
    private static final byte MATCHED = 2;
    private static final byte AMBIGUOUS = 4;

    private final int span;
    private final FlowTally tally;
    private Ring ring = new Ring(256);
    private int oldest = 1;
    private int next = 1;

    private static final class Ring {
        final int mask;
        final long[] times;
        final int[] digests;
        final byte[] states;

        /** The number of the matching packet, and its time less this one's. */
        final int[] partners;

        final int[] distances;

        /** Hash chains from the newest packet back, which end at one that has left, so nothing needs unlinking. */
        final int[] newestInBucket;

        final int[] olderInBucket;

        Ring(int capacity) {
            mask = capacity - 1;
            times = new long[capacity];
            digests = new int[capacity];
            states = new byte[capacity];
            partners = new int[capacity];
            distances = new int[capacity];
            newestInBucket = new int[capacity];
            olderInBucket = new int[capacity];
        }

        int bucket(int digest) {
            return (int) FlowKey.mix(digest) & mask;
        }
    }

    Window(int spanMicros, FlowTally tally) {
        span = spanMicros;
        this.tally = tally;
    }

    void add(long micros, int digest, boolean atSecond) {
        while (oldest != next && micros - latestTimeOf(oldest & ring.mask) > span) {
            release();
        }
        if (next - oldest > ring.mask) {
            grow();
        }
        int slot = next & ring.mask;
        int twin = ring.newestInBucket[ring.bucket(digest)];
        while (isHeld(twin) && ring.digests[twin & ring.mask] != digest) {
            twin = ring.olderInBucket[twin & ring.mask];
        }
        ring.times[slot] = micros;
        ring.states[slot] = atSecond ? AT_SECOND : 0;
        if (isHeld(twin) && micros - ring.times[twin & ring.mask] <= span) {
            pair(twin, next);
        }
        link(next++, digest);
    }

    /** Ends the flow. */
    void drain() {
        while (oldest != next) {
            release();
        }
    }

    private void pair(int earlier, int later) {
        int a = earlier & ring.mask;
        int b = later & ring.mask;
        if ((ring.states[a] ^ ring.states[b]) == AT_SECOND) {
            ring.states[a] |= MATCHED;
            ring.states[b] |= MATCHED;
            ring.partners[a] = later;
            ring.partners[b] = earlier;
            ring.distances[a] = (int) (ring.times[b] - ring.times[a]);
            ring.distances[b] = -ring.distances[a];
            return;
        }
        if (isMatched(a)) {
            ring.states[ring.partners[a] & ring.mask] |= AMBIGUOUS;
        }
        ring.states[a] |= AMBIGUOUS;
        ring.states[b] |= AMBIGUOUS;
    }

    private void release() {
        int slot = oldest & ring.mask;
        boolean atSecond = (ring.states[slot] & AT_SECOND) != 0;
        if (isMatched(slot)) {
            tally.matched(atSecond, ring.times[slot], ring.distances[slot], ring.partners[slot]);
        } else if ((ring.states[slot] & AMBIGUOUS) != 0) {
            tally.ambiguous(atSecond);
        } else {
            tally.alone(atSecond, ring.times[slot]);
        }
        oldest++;
    }

    /** A repeat of a packet's partner would still make both ambiguous. */
    private long latestTimeOf(int slot) {
        return ring.times[slot] + (isMatched(slot) ? Math.max(0, ring.distances[slot]) : 0);
    }

    private boolean isMatched(int slot) {
        return (ring.states[slot] & (MATCHED | AMBIGUOUS)) == MATCHED;
    }

    private boolean isHeld(int number) {
        return Integer.compareUnsigned(number - oldest, next - oldest) < 0;
    }

    private void link(int number, int digest) {
        int bucket = ring.bucket(digest);
        int older = ring.newestInBucket[bucket];
        ring.digests[number & ring.mask] = digest;
        ring.olderInBucket[number & ring.mask] = isHeld(older) && older - number < 0 ? older : oldest - 1;
        ring.newestInBucket[bucket] = number;
    }

    private void grow() {
        Ring old = ring;
        ring = new Ring(2 * old.times.length);
        for (int number = oldest; number != next; number++) {
            int from = number & old.mask;
            int to = number & ring.mask;
            ring.times[to] = old.times[from];
            ring.states[to] = old.states[from];
            ring.partners[to] = old.partners[from];
            ring.distances[to] = old.distances[from];
            link(number, old.digests[from]);
        }
    }
}
