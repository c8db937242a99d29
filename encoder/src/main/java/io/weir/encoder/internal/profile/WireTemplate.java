package io.weir.encoder.internal.profile;

import io.weir.api.DataRecord;
import io.weir.api.FieldSpecifier;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.Map;

/** Builds the template that stands for another on the wire, and keeps its name, scopes, flow keys and notes. */
final class WireTemplate {
    final Template.Builder builder = Template.builder();
    private final Template source;
    private int fields;
    private boolean hasOctets;

    /** The map gives the new ID of each of IANA's elements that the wire template replaces. */
    WireTemplate(Template source, Map<Long, Long> newIds) {
        this.source = source;
        builder.name(source.toString());
        if (source.id() != 0) {
            builder.id(source.id());
        }
        if (source.isStanding()) {
            builder.standing();
        }
        for (DataRecord note : source.notes()) {
            builder.note(note.template(), out -> copyNote(note, newIds, out));
        }
    }

    private static void copyNote(DataRecord note, Map<Long, Long> newIds, RecordWriter out) {
        for (int i = 1; i < note.template().fields().size(); i++) {
            if (i == 1 && Notes.isAboutAField(note) && Notes.enterprise(note) == 0) {
                out.unsigned(newIds.getOrDefault(note.unsigned(i), note.unsigned(i)));
            } else {
                out.copy(note, i);
            }
        }
    }

    /** Adds a field in the role that the source's field of this index has. */
    void addFor(int index, FieldSpecifier field) {
        boolean key = index < Long.SIZE && ((source.flowKeys() >>> index) & 1) != 0;
        if (index < source.scopeCount()) {
            builder.scope(field);
        } else if (key && fields < Long.SIZE) {
            builder.key(field);
        } else {
            builder.field(field);
        }
        fields++;
        hasOctets |= field.length() > 0;
    }

    void add(FieldSpecifier field) {
        addFor(Integer.MAX_VALUE, field);
    }

    boolean isEmpty() {
        return !hasOctets;
    }
}
