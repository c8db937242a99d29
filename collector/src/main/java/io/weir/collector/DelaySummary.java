package io.weir.collector;

/**
 * What became of the packets of one flow, or of all flows in one direction. Immutable. Times are in microseconds, and
 * are 0 if nothing matched. A quantile is the delay of a real packet: that of the nearest rank.
 *
 * @param matched packets that both points saw exactly once
 * @param lost packets that the receiving point would have seen, but did not
 * @param ambiguous sent packets whose digest repeats within the window
 * @param reordered matched packets that arrived after one that was sent later (RFC 4737)
 * @param unmatched packets sent outside the time that both points observed, or seen only by the receiving point
 * @param minMicros the least delay
 * @param medianMicros the median delay
 * @param p99Micros the delay that 99% of the packets did not exceed
 * @param maxMicros the greatest delay
 * @param jitterMicros the mean absolute difference between the delays of successive packets of a flow (RFC 3393)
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
        long jitterMicros) {}
