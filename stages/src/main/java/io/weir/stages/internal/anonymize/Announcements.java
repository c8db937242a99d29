package io.weir.stages.internal.anonymize;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The Anonymization Records that tell a collector which fields of a template are not real (RFC 6235 section 6). */
final class Announcements {
    /** The stability class in anonymizationFlags: an address has the same pseudonym in every session. */
    private static final int STABLE = 3;

    private static final int TRUNCATION = 2;
    private static final int PERMUTATION = 5;
    private static final int STRUCTURED_PERMUTATION = 6;

    private static final Template OF_IANA = options(false);
    private static final Template OF_ENTERPRISE = options(true);

    private Announcements() {}

    /** Adds a record for each element that is changed. One covers all repeats of an element, as all are alike. */
    static void add(Template.Builder template, List<FieldSpecifier> fields) {
        Set<InformationElement> elements = new LinkedHashSet<>();
        fields.forEach(field -> elements.add(field.element()));
        for (InformationElement element : elements) {
            Treatment treatment = Treatment.of(element);
            if (treatment == Treatment.NONE || treatment == Treatment.LIST) {
                continue;
            }
            template.note(element.enterprise() == 0 ? OF_IANA : OF_ENTERPRISE, out -> {
                out.unsigned(element.id());
                if (element.enterprise() != 0) {
                    out.unsigned(element.enterprise());
                }
                out.unsigned(STABLE).unsigned(techniqueOf(treatment));
            });
        }
    }

    private static int techniqueOf(Treatment treatment) {
        return switch (treatment) {
            case ERASE -> TRUNCATION;
            case MAC, COMMUNITY_ID -> PERMUTATION;
            default -> STRUCTURED_PERMUTATION;
        };
    }

    private static Template options(boolean enterprise) {
        Template.Builder options = Template.builder()
                .name("of anonymization records")
                .scope(Iana.TEMPLATE_ID)
                .scope(Iana.INFORMATION_ELEMENT_ID);
        if (enterprise) {
            options.scope(Iana.PRIVATE_ENTERPRISE_NUMBER);
        }
        return options.field(Iana.ANONYMIZATION_FLAGS)
                .field(Iana.ANONYMIZATION_TECHNIQUE)
                .build();
    }
}
