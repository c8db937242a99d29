package io.weir.stages.internal.anonymize;

import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.stages.internal.aggregate.Prefix;
import java.util.ArrayList;
import java.util.List;

/** What to do to the records of one template, and the template under which they then go on. */
final class Plan {
    /**
     * A field that needs treatment.
     *
     * @param lengthField for a prefix, the field with its length; otherwise -1
     */
    record Step(int field, Treatment treatment, int lengthField) {}

    final Step[] steps;
    final Template output;

    Plan(Template input, Template output) {
        this.output = output;
        List<FieldSpecifier> fields = input.fields();
        List<Step> needed = new ArrayList<>();
        for (int i = 0; i < fields.size(); i++) {
            Treatment treatment = Treatment.of(fields.get(i).element());
            if (treatment != Treatment.NONE) {
                needed.add(new Step(i, treatment, lengthField(fields, i)));
            }
        }
        steps = needed.toArray(new Step[0]);
    }

    /** The length that follows a prefix, or else the last before it: a record can hold a masked value and a pattern. */
    private static int lengthField(List<FieldSpecifier> fields, int field) {
        InformationElement element = fields.get(field).element();
        Prefix prefix = Prefix.of(element);
        if (prefix == null || !prefix.network().equals(element)) {
            return -1;
        }
        int found = -1;
        for (int i = 0; i < fields.size() && found < field; i++) {
            InformationElement candidate = fields.get(i).element();
            if (candidate.equals(prefix.length()) && candidate.type().isUnsigned()) {
                found = i;
            }
        }
        return found;
    }
}
