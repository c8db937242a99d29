package io.weir.metering.internal.copies;

import io.weir.metering.internal.parse.ParsedPacket;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** Sightings in the order of reading. It makes no more of them than it has held at once. */
final class DelayLine {
    static final int CAPACITY = 1 << 17;

    /** What a sighting and its packet take on the heap, apart from the packet's octets. */
    private static final int OVERHEAD = 448;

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

    /** The number that the next sighting will get. */
    long end() {
        return next;
    }

    /** The sighting that {@link #add} will use. Its packet is free for the caller to fill. */
    Sighting vacant() {
        if (spare.isEmpty()) {
            spare.push(new Sighting());
        }
        return spare.element();
    }

    Sighting add(ParsedPacket packet) {
        Sighting sighting = spare.pop();
        sighting.reset(next, packet);
        sighting.weight = 0;
        weigh(sighting, OVERHEAD + packet.memory() + sighting.exitOctets());
        ring[(int) next++ & (CAPACITY - 1)] = sighting;
        return sighting;
    }

    /** Notes that a sighting has left through one more exit. */
    void addExit(Sighting sighting, Exit exit) {
        int before = sighting.exitOctets();
        sighting.add(exit);
        weigh(sighting, sighting.exitOctets() - before);
    }

    private void weigh(Sighting sighting, int octets) {
        sighting.weight += octets;
        room -= octets;
    }

    void remove(Sighting first) {
        oldest = first.number + 1;
        room += first.weight;
        spare.push(first);
    }
}
