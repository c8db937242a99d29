package io.weir.collector.internal.read;

import io.weir.api.DataRecord;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An options record about a template. When records are forwarded it goes with that template, which may get another ID.
 * So the ID, its first field, plays no part in comparing.
 */
record Note(RecordView record) {
    static Note of(DataRecord record) {
        return new Note(RecordView.of(record).copy());
    }

    void addTo(Template.Builder template) {
        template.note(record.template(), out -> {
            for (int i = 1; i < record.template().fields().size(); i++) {
                out.copy(record, i);
            }
        });
    }

    /** Whether the other speaks of the same thing, and so replaces this. */
    boolean hasScopeOf(Note other) {
        return agrees(other, record.template().scopeCount());
    }

    int weight() {
        return 512 + record.end() + 64 * record.template().fields().size();
    }

    private boolean agrees(Note other, int fields) {
        boolean same = record.template().fields().equals(other.record.template().fields());
        for (int i = 1; same && i < fields; i++) {
            same = Arrays.equals(record.octets(i), other.record.octets(i));
        }
        return same;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Note that
                && agrees(that, record.template().fields().size());
    }

    @Override
    public int hashCode() {
        return record.template().fields().hashCode();
    }
}
