package io.weir.paths;

import io.weir.paths.internal.count.Tally;

/**
 * What became of some packets on a hop. Immutable, and only Weir implements it. Times are in microseconds, and are 0 if
 * nothing matched.
 */
public interface PathSummary {
    /** The exact summary of the packets of several intervals, flows or hops. */
    static PathSummary sum(Iterable<? extends PathSummary> parts) {
        Tally sum = new Tally();
        parts.forEach(part -> sum.add((Tally) part));
        return sum.settled();
    }

    /** Packets that were sent once, and arrived. */
    long matched();

    /** Packets that the hop's end would have seen, but did not. */
    long lost();

    /** Packets whose digest the hop's start saw again within the window, and that are not lost. */
    long ambiguous();

    /** Matched packets that arrived after one of their flow that was sent later (RFC 4737). */
    long reordered();

    /** Further copies of packets that arrived more often than they were sent (RFC 5560). */
    long duplicated();

    /** Packets that the hop's end may have missed or was not meant to get, or that only it saw. */
    long unmatched();

    /** The delay of the packet of the nearest rank: 0 gives the least, 500 the median, and 1000 the greatest. */
    long quantileMicros(int perMille);

    /** The mean absolute difference between the delays of successive packets of a flow (RFC 3393). */
    long jitterMicros();

    /** The sum of all delays. */
    long sumMicros();

    /** How many of the matched packets took no longer than this. */
    long matchedWithin(long micros);
}
