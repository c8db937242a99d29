package io.weir.encoder.internal.classic;

import io.weir.api.DataRecord;
import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of a template and then its fixed values, under one numbering. */
final class SourceFields {
    static final int ABSENT = -1;

    final List<FieldSpecifier> all = new ArrayList<>();
    private final int own;
    private final @Nullable RecordView fixed;

    SourceFields(Template template) {
        all.addAll(template.fields());
        own = all.size();
        DataRecord values = template.fixedValues();
        fixed = values == null ? null : RecordView.of(values);
        if (fixed != null) {
            all.addAll(fixed.template().fields());
        }
    }

    /** The field of the first of these elements that is there, or {@link #ABSENT}. */
    int find(InformationElement... elements) {
        for (InformationElement element : elements) {
            for (int i = 0; i < all.size(); i++) {
                if (readsAs(all.get(i).element(), element)) {
                    return i;
                }
            }
        }
        return ABSENT;
    }

    /** NetFlow 9 lets a number be wider than its type, as Cisco's sampler IDs are. */
    private static boolean readsAs(InformationElement given, InformationElement wanted) {
        return given.equals(wanted)
                && (given.type() == wanted.type()
                        || (given.type().isUnsigned() && wanted.type().isUnsigned()));
    }

    /** The record that holds a field: this one, or the fixed values. */
    RecordView holder(RecordView record, int field) {
        return field < own || fixed == null ? record : fixed;
    }

    /** A field's index in its {@link #holder}. */
    int index(int field) {
        return field < own ? field : field - own;
    }

    /** The first eight octets of a value at most, as a number; 0 for an absent field. */
    long bits(RecordView record, int field) {
        if (field == ABSENT) {
            return 0;
        }
        RecordView holder = holder(record, field);
        int length = Math.min(holder.length(index(field)), Long.BYTES);
        return length == 0 ? 0 : Octets.unsigned(holder.array(), holder.offset(index(field)), length);
    }

    long epochMillis(RecordView record, int field) {
        return holder(record, field).epochMillis(index(field));
    }
}
