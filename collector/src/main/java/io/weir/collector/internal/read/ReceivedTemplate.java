package io.weir.collector.internal.read;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A template as it came on the wire: only numbers, to which a later type record can give a meaning. */
final class ReceivedTemplate {
    /** What the records of a template are to the reader itself. */
    enum Role {
        DATA,
        TYPE_RECORD,
        NOTE,
        COMMON_PROPERTIES
    }

    /** The template ID, or 0 for the fixed fields of a rich template. */
    final int id;

    final int scopeCount;
    final Role role;

    /** The values in a rich template, and the ID by which other records may name them, or 0. */
    final @Nullable Properties fixed;

    final int fixedId;

    /** The fields that name common properties. */
    final int[] references;

    /** How its records are rewritten before they are handed on, if at all. Items of lists never are. */
    @Nullable
    Conversion conversion;

    private final long[] fields;
    private TemplatePool.@Nullable Entry resolved;
    private long resolvedVersion;
    private List<Note> notes = List.of();

    ReceivedTemplate(int id, int scopeCount, long[] fields, @Nullable Properties fixed, int fixedId) {
        this.id = id;
        this.scopeCount = scopeCount;
        this.fields = fields;
        this.fixed = fixed;
        this.fixedId = fixedId;
        int[] found = new int[fields.length];
        int count = 0;
        for (int i = scopeCount; i < fields.length; i++) {
            if (isNumber(i, Iana.COMMON_PROPERTIES_ID)) {
                found[count++] = i;
            }
        }
        references = Arrays.copyOf(found, count);
        if (scopeCount == 1 && isNumber(0, Iana.COMMON_PROPERTIES_ID)) {
            role = Role.COMMON_PROPERTIES;
        } else if (has(Iana.INFORMATION_ELEMENT_ID, scopeCount)
                && has(Iana.INFORMATION_ELEMENT_DATA_TYPE, fields.length)) {
            role = Role.TYPE_RECORD;
        } else if (scopeCount > 0 && fields[0] == pack(0, Iana.TEMPLATE_ID.id(), 2)) {
            role = Role.NOTE;
        } else {
            role = Role.DATA;
        }
    }

    /** A field specifier as one number. */
    static long pack(long enterprise, int id, int length) {
        return (enterprise << 32) | ((long) id << 16) | length;
    }

    static int length(long field) {
        return (int) field & 0xffff;
    }

    /** Whether the other is a mere refresh of this. */
    boolean isRepeatedBy(ReceivedTemplate other) {
        return scopeCount == other.scopeCount && Arrays.equals(fields, other.fields);
    }

    long[] fields() {
        return fields;
    }

    /** The template of its records as they are handed on. */
    ReceivedTemplate presented() {
        return conversion == null ? this : conversion.result;
    }

    List<Note> notes() {
        return notes;
    }

    void notes(List<Note> about) {
        notes = List.copyOf(about);
        resolved = null;
        if (conversion != null) {
            conversion.result.notes(about);
        }
    }

    boolean hasFields() {
        return fields.length > 0;
    }

    /** Whether its records stand for more than their own fields. */
    boolean needsExpanding() {
        return fixed != null || references.length > 0;
    }

    /** Roughly the octets of memory that this takes. */
    int weight() {
        return 128
                + fields.length * (conversion == null ? 12 : 48)
                + (fixed == null ? 0 : fixed.weight())
                + notes.stream().mapToInt(Note::weight).sum();
    }

    /** The template, with what is known of its elements now. */
    Template template(Elements elements, TemplatePool pool) {
        if (resolved == null || resolved.template == null || resolvedVersion != elements.version()) {
            List<FieldSpecifier> specifiers = new ArrayList<>(fields.length);
            for (long field : fields) {
                InformationElement element = elements.find(field >>> 32, (int) (field >>> 16) & 0xffff);
                // Vermont put port ranges among the fixed values, where they must not pass for wide numbers.
                specifiers.add(Elements.fit(element, length(field), id != 0));
            }
            resolved = pool.intern(id, scopeCount, specifiers, notes);
            resolvedVersion = elements.version();
        }
        return Objects.requireNonNull(resolved.template);
    }

    boolean hasUptimes() {
        return has(Iana.FLOW_START_SYS_UP_TIME, fields.length) || has(Iana.FLOW_END_SYS_UP_TIME, fields.length);
    }

    private boolean has(InformationElement element, int among) {
        for (int i = 0; i < among; i++) {
            if (isNumber(i, element)) {
                return true;
            }
        }
        return false;
    }

    private boolean isNumber(int field, InformationElement element) {
        return fields[field] >>> 16 == element.id() && length(fields[field]) > 0 && length(fields[field]) <= Long.BYTES;
    }
}
