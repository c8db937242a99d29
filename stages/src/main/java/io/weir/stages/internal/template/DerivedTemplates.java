package io.weir.stages.internal.template;

import io.weir.api.DataRecord;
import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

/** Begins the template under which a stage hands on what it has made of another template's records. */
public final class DerivedTemplates {
    private DerivedTemplates() {}

    /**
     * A builder with all that the input has.
     *
     * @param kept by its index, whether a field stays
     * @param values what becomes of the fixed values and of each note; it must keep their fields
     */
    public static Template.Builder from(Template input, IntPredicate kept, UnaryOperator<DataRecord> values) {
        Template.Builder output =
                Template.builder().name(input.toString()).commonPropertiesId(input.commonPropertiesId());
        if (input.id() != 0) {
            output.id(input.id());
        }
        if (input.isStanding()) {
            output.standing();
        }
        for (int i = 0; i < input.fields().size(); i++) {
            if (kept.test(i)) {
                addField(output, input, i);
            }
        }
        DataRecord fixed = input.fixedValues();
        if (fixed != null) {
            addFixed(output, values.apply(fixed));
        }
        for (DataRecord note : input.notes()) {
            DataRecord changed = values.apply(note);
            output.note(note.template(), out -> {
                for (int i = 1; i < changed.template().fields().size(); i++) {
                    out.copy(changed, i);
                }
            });
        }
        return output;
    }

    public static boolean isKey(Template template, int field) {
        return field < Long.SIZE && ((template.flowKeys() >>> field) & 1) != 0;
    }

    private static void addField(Template.Builder output, Template input, int index) {
        FieldSpecifier field = input.fields().get(index);
        if (index < input.scopeCount()) {
            output.scope(field);
        } else if (isKey(input, index)) {
            output.key(field);
        } else {
            output.field(field);
        }
    }

    private static void addFixed(Template.Builder output, DataRecord values) {
        List<FieldSpecifier> fields = values.template().fields();
        for (int i = 0; i < fields.size(); i++) {
            int field = i;
            output.fixed(fields.get(i), out -> out.copy(values, field));
        }
    }
}
