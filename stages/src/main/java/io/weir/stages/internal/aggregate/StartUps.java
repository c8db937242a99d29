package io.weir.stages.internal.aggregate;

import io.weir.api.Iana;
import io.weir.api.internal.RecordView;

/** When exporters started, as their options records say: by domain and, where records name it, by sender. */
final class StartUps {
    static final long UNKNOWN = -1;

    private static final int MAX_EXPORTERS = 1 << 16;

    /** When the current record was exported or received, in milliseconds since 1970. */
    long arrivalMillis = UNKNOWN;

    private final long[] key = new long[2];
    private final Rows times = new Rows(key.length, key.length + 1);

    void learn(RecordView options) {
        Field time = Field.find(options.template(), Iana.SYSTEM_INIT_TIME_MILLISECONDS);
        if (time == null) {
            return;
        }
        int row = find(options);
        if (row < 0) {
            if (times.size() == MAX_EXPORTERS) {
                times.clear();
            }
            row = times.add(key, times.hash(key));
        }
        times.words()[row + key.length] = time.word(options);
    }

    /** When the exporter of a record started, in nanoseconds since 1970. */
    long of(RecordView record) {
        int row = find(record);
        return row < 0 ? UNKNOWN : times.words()[row + key.length];
    }

    private int find(RecordView record) {
        int sender = Math.max(
                record.indexOf(Iana.ORIGINAL_EXPORTER_IPV4_ADDRESS),
                record.indexOf(Iana.ORIGINAL_EXPORTER_IPV6_ADDRESS));
        key[0] = record.domain();
        key[1] = 0;
        for (int i = 0; sender >= 0 && i < record.length(sender); i++) {
            key[1] = Rows.mix(key[1], record.array()[record.offset(sender) + i]);
        }
        return times.find(key, times.hash(key));
    }
}
