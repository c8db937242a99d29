package io.weir.api;

import java.util.List;

/**
 * What an exporter has done, at one moment. Immutable.
 *
 * @param records data records that were accepted for export, without options records; a split record counts once
 * @param notSentRecords records that were refused, dropped or left behind, added up over all destinations
 * @param destinations the same in detail
 */
public record ExportCounters(long records, long notSentRecords, List<PerDestination> destinations) {
    public ExportCounters {
        destinations = List.copyOf(destinations);
    }

    /**
     * What has become of the records for one destination.
     *
     * @param name the destination, without secrets
     * @param connected whether a session is open
     * @param sentMessages messages that the sink took
     * @param sentRecords records that the sink took
     * @param queuedRecords records that wait in memory or in the spool
     * @param notSentRecords records that will never be sent
     */
    public record PerDestination(
            String name,
            boolean connected,
            long sentMessages,
            long sentRecords,
            long queuedRecords,
            long notSentRecords) {}
}
