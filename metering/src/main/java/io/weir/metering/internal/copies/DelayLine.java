package io.weir.metering.internal.copies;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** Sightings in the order of reading. It makes no more of them than it has held at once. */
final class DelayLine {
    static final int CAPACITY = 1 << 17;

    /** What a sighting and its packet take on the heap, apart from the packet's octets. */
    private static final int OVERHEAD = 352;

    private final @Nullable Sighting[] ring = new Sighting[CAPACITY];
    private final ArrayDeque<Sighting> spare = new ArrayDeque<>();
    private long room = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 6);
    private long oldest;
    private long next;

    int size() {
        return (int) (next - oldest);
    }

    boolean isFull() {
        return size() == CAPACITY || room <= 0;
    }

    /** The sighting with this number, or null if it has left. */
    @Nullable
    Sighting get(long number) {
        return number < oldest || number >= next ? null : ring[(int) number & (CAPACITY - 1)];
    }

    @Nullable
    Sighting oldest() {
        return get(oldest);
    }

    /** Makes a place for a packet that keeps so many octets. */
    Sighting add(int octets) {
        Sighting sighting = spare.isEmpty() ? new Sighting() : spare.pop();
        sighting.reset(next);
        sighting.weight = OVERHEAD + octets;
        room -= sighting.weight;
        ring[(int) next++ & (CAPACITY - 1)] = sighting;
        return sighting;
    }

    void remove(Sighting first) {
        oldest = first.number + 1;
        room += first.weight;
        spare.push(first);
    }
}
