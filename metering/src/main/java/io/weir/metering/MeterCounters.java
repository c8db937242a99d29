package io.weir.metering;

/**
 * What a meter has done, at one moment. Immutable. Every frame ends in exactly one of the first five counters.
 *
 * @param metered frames that went to a flow table
 * @param notIp frames without an IP packet
 * @param malformed frames whose link or IP header is cut off or contradicts itself
 * @param unselected packets that a selector rejected
 * @param copies further appearances of a packet that was counted: forwarded, on a stacked interface, or mirrored twice
 * @param kernelDrops frames that were lost before the meter saw them
 * @param ignoredPackets metered packets that a live meter had to drop, as both its table and its ring were full, and
 *     those that were pushed after closing had begun
 * @param flowRecords records that the tables have finished
 * @param earlyRecords those of them that a full table ended early
 * @param notSentRecords those of them that never reached the exporter, which counts its own losses
 * @param flows flows that the tables hold now
 * @param flowCapacity the most that they may hold, by the setting and by the heap
 * @param ringFill how full the ring to the export thread is, from 0 to 1
 */
public record MeterCounters(
        long metered,
        long notIp,
        long malformed,
        long unselected,
        long copies,
        long kernelDrops,
        long ignoredPackets,
        long flowRecords,
        long earlyRecords,
        long notSentRecords,
        long flows,
        long flowCapacity,
        double ringFill) {
    /** All frames that the meter has dealt with. */
    public long frames() {
        return metered + notIp + malformed + unselected + copies;
    }
}
