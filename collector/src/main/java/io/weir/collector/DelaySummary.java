package io.weir.collector;

/**
 * What became of the packets of one flow, or of all flows in one direction. Immutable. Times are in microseconds, and
 * are 0 if nothing matched. A quantile is the delay of a real packet: that of the nearest rank.
 *
 * @param matched packets that were sent once, and arrived
 * @param lost packets that the receiving point would have seen, but did not
 * @param ambiguous sent packets whose digest the sending point saw again within the window, and that are not lost
 * @param reordered matched packets that arrived after one that was sent later (RFC 4737)
 * @param unmatched packets that the receiving point may have missed, or that only it saw
 * @param minMicros the least delay
 * @param medianMicros the median delay
 * @param p99Micros the delay that 99% of the packets did not exceed
 * @param maxMicros the greatest delay
 * @param jitterMicros the mean absolute difference between the delays of successive packets of a flow (RFC 3393)
 * @param duplicated further copies of packets that arrived more often than they were sent (RFC 5560)
 */
public record DelaySummary(
        long matched,
        long lost,
        long ambiguous,
        long reordered,
        long unmatched,
        long minMicros,
        long medianMicros,
        long p99Micros,
        long maxMicros,
        long jitterMicros,
        long duplicated) {
    /** A summary without duplicates. */
    public DelaySummary(
            long matched,
            long lost,
            long ambiguous,
            long reordered,
            long unmatched,
            long minMicros,
            long medianMicros,
            long p99Micros,
            long maxMicros,
            long jitterMicros) {
        this(
                matched,
                lost,
                ambiguous,
                reordered,
                unmatched,
                minMicros,
                medianMicros,
                p99Micros,
                maxMicros,
                jitterMicros,
                0);
    }
}
