package io.weir.paths;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All hops in one interval. A packet belongs to the interval in which it passed the start of a hop. Immutable.
 *
 * @param start the first instant of the interval
 * @param end the first instant of the next
 * @param hops those that had packets, by the names of their points
 * @param points what each known point did in the interval, by its name
 */
public record IntervalResult(Instant start, Instant end, List<HopResult> hops, Map<String, PointState> points) {
    public IntervalResult {
        hops = List.copyOf(hops);
        points = Collections.unmodifiableMap(new TreeMap<>(points));
    }
}
