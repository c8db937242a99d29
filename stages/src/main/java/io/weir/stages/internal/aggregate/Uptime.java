package io.weir.stages.internal.aggregate;

import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/**
 * Converts the times of one template that count from an exporter's start-up.
 *
 * @param own the field in which each record states the start-up, if options records need not
 */
record Uptime(StartUps startUps, @Nullable Field own) {
    private static final long NANOS_PER_MILLI = 1_000_000;

    /** An uptime has 32 bits, and starts over after some 49 days. */
    private static final long PERIOD_MILLIS = 1L << Integer.SIZE;

    boolean isKnown(RecordView record) {
        return startUp(record) != StartUps.UNKNOWN;
    }

    /** Of the times that an uptime can stand for, the nearest to the record's export. */
    long epochNanos(RecordView record, long uptimeMillis) {
        long millis = Math.max(0, startUp(record)) / NANOS_PER_MILLI + uptimeMillis;
        long sent = record.exportMillis(startUps.arrivalMillis);
        if (sent != StartUps.UNKNOWN) {
            millis += Math.floorDiv(sent - millis + PERIOD_MILLIS / 2, PERIOD_MILLIS) * PERIOD_MILLIS;
        }
        return Math.max(0, Math.min(millis, Long.MAX_VALUE / NANOS_PER_MILLI)) * NANOS_PER_MILLI;
    }

    private long startUp(RecordView record) {
        return own == null ? startUps.of(record) : own.word(record);
    }
}
