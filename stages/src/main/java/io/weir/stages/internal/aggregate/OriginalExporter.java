package io.weir.stages.internal.aggregate;

import io.weir.api.Iana;
import io.weir.api.internal.RecordView;

/** Tells apart the exporters in a stored collection that share a domain, where each record names its sender. */
final class OriginalExporter {
    private OriginalExporter() {}

    /** A hash of the sender's address, or 0 if the record names none. */
    static long of(RecordView record) {
        int field = Math.max(
                record.indexOf(Iana.ORIGINAL_EXPORTER_IPV4_ADDRESS),
                record.indexOf(Iana.ORIGINAL_EXPORTER_IPV6_ADDRESS));
        return field < 0 ? 0 : mix(0, record, field);
    }

    /** Adds the octets of a field to a hash. */
    static long mix(long hash, RecordView record, int field) {
        long mixed = Rows.mix(hash, record.length(field));
        for (int at = record.offset(field), end = at + record.length(field); at < end; at++) {
            mixed = Rows.mix(mixed, record.array()[at]);
        }
        return mixed;
    }
}
