package io.weir.metering.internal.copies;

import java.util.ArrayDeque;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Sorts sightings by time, and those of one time as they were read. Only those that come late pay for a heap. */
final class TimeOrder {
    private final ArrayDeque<Sighting> punctual = new ArrayDeque<>();
    private final PriorityQueue<Sighting> late = new PriorityQueue<>(TimeOrder::compare);

    void add(Sighting sighting) {
        Sighting last = punctual.peekLast();
        if (last == null || last.time <= sighting.time) {
            punctual.add(sighting);
        } else {
            late.add(sighting);
        }
    }

    @Nullable
    Sighting first() {
        return isLateFirst() ? late.peek() : punctual.peek();
    }

    Sighting removeFirst() {
        return isLateFirst() ? late.remove() : punctual.remove();
    }

    private boolean isLateFirst() {
        return !late.isEmpty() && (punctual.isEmpty() || compare(late.element(), punctual.element()) < 0);
    }

    private static int compare(Sighting a, Sighting b) {
        return a.time == b.time ? Long.compare(a.number, b.number) : Long.compare(a.time, b.time);
    }
}
