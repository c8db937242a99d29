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
        if (find(options) < 0 && times.size() == MAX_EXPORTERS) {
            times.clear();
        }
        times.set(times.findOrAdd(key), key.length, time.word(options));
    }

    /** When the exporter of a record started, in nanoseconds since 1970. */
    long of(RecordView record) {
        int row = find(record);
        return row < 0 ? UNKNOWN : times.get(row, key.length);
    }

    private int find(RecordView record) {
        key[0] = record.domain();
        key[1] = OriginalExporter.of(record);
        return times.find(key);
    }
}
