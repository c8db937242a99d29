package io.weir.api.internal.query;

import io.weir.api.InformationElement;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/**
 * Where the flows of a template have an element.
 *
 * @param fixed the template's fixed values if it is among those, or null if each record has it
 */
record Place(InformationElement element, @Nullable RecordView fixed, int field) implements CellSource {
    RecordView holder(RecordView record) {
        return fixed == null ? record : fixed;
    }

    long unsigned(RecordView record) {
        RecordView holder = holder(record);
        return Octets.unsigned(holder.array(), holder.offset(field), holder.length(field));
    }

    long epochMillis(RecordView record) {
        return holder(record).epochMillis(field);
    }

    boolean isZero(RecordView record) {
        RecordView holder = holder(record);
        int any = 0;
        for (int at = holder.offset(field); at < holder.fieldEnd(field); at++) {
            any |= holder.array()[at];
        }
        return any == 0;
    }

    @Override
    public void read(RecordView record, Cells into) {
        into.add(holder(record), field);
    }
}
