package io.weir.metering.internal.table;

/** What one table has done. Its thread writes the fields; others read them without a lock, and so a moment late. */
public final class TableCounts {
    public long flows;
    public long records;
    public long evictedRecords;
    public long ignoredPackets;
    public long ignoredOctets;

    /** The most flows that the table may hold. */
    public long capacity;

    /** Every record that was due by this clock has been handed to the export thread. */
    public volatile long sweptClock;
}
