package io.weir.stages.internal.aggregate;

import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.Utf8;

/** The options record that tells which rule made the records of a template. */
final class RuleNames {
    private static final String NAME = "ruleName";
    private static final int NAME_ID = 200;
    private static final int PRECEDING_NAME_ID = 201;

    private RuleNames() {}

    /** Whether a rule made the records of a template, here or in an earlier aggregator. */
    static boolean isAggregate(Template template) {
        return template.notes().stream()
                .flatMap(note -> note.template().fields().stream())
                .anyMatch(field -> field.element().name().equals(NAME));
    }

    static void add(Template.Builder described, Rule rule, long enterprise) {
        String name = rule.name();
        String after = rule.precedingRule();
        Template.Builder options =
                Template.builder().name("of the name of " + rule).scope(Iana.TEMPLATE_ID);
        options.field(text(enterprise, NAME_ID, NAME, "The rule that made a template's aggregates.", name));
        if (after == null) {
            described.note(options.build(), out -> out.string(name));
        } else {
            String meaning = "The rule whose unmatched flows a rule sees.";
            options.field(text(enterprise, PRECEDING_NAME_ID, "precedingRuleName", meaning, after));
            described.note(options.build(), out -> out.string(name).string(after));
        }
    }

    /** Of fixed length, as nfacctd 1.7.7 drops the rest of a message after an options record of variable length. */
    private static FieldSpecifier text(long enterprise, int id, String element, String description, String value) {
        return InformationElement.builder(enterprise, id, element, DataType.STRING)
                .description(description)
                .build()
                .withLength(Utf8.length(value));
    }
}
