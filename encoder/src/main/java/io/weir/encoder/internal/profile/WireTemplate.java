package io.weir.encoder.internal.profile;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;

/** Builds the template that stands for another on the wire, and keeps its name, scopes and flow keys. */
final class WireTemplate {
    final Template.Builder builder = Template.builder();
    private final Template source;
    private int fields;
    private boolean hasOctets;

    WireTemplate(Template source) {
        this.source = source;
        builder.name(source.toString());
        if (source.id() != 0) {
            builder.id(source.id());
        }
        if (source.isStanding()) {
            builder.standing();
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
