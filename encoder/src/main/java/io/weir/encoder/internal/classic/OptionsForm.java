package io.weir.encoder.internal.classic;

import static io.weir.encoder.internal.classic.SourceFields.ABSENT;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.profile.RecordBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What classic collectors get of one template's options records: interface names, losses and a domain's origin. */
final class OptionsForm {
    private static final int NAME_LENGTH = 64;

    private static final Template NAMES = Template.builder()
            .name("of interface names")
            .standing()
            .scope(Iana.INGRESS_INTERFACE)
            .field(Iana.INTERFACE_NAME.withLength(NAME_LENGTH))
            .build();

    private static final Set<InformationElement> SCOPES =
            Set.of(Iana.OBSERVATION_DOMAIN_ID, Iana.METERING_PROCESS_ID, Iana.EXPORTING_PROCESS_ID);

    private static final Set<InformationElement> KEPT = Set.of(
            Iana.IGNORED_PACKET_TOTAL_COUNT,
            Iana.IGNORED_OCTET_TOTAL_COUNT,
            Iana.NOT_SENT_FLOW_TOTAL_COUNT,
            Iana.NOT_SENT_PACKET_TOTAL_COUNT,
            Iana.NOT_SENT_OCTET_TOTAL_COUNT,
            Iana.ORIGINAL_EXPORTER_IPV4_ADDRESS,
            Iana.ORIGINAL_EXPORTER_IPV6_ADDRESS,
            Iana.ORIGINAL_OBSERVATION_DOMAIN_ID);

    /** Null if nothing is left of these records. */
    final @Nullable Template wire;

    private final SourceFields fields;
    private final int number;
    private final int name;
    private final List<Integer> kept = new ArrayList<>();

    OptionsForm(Template source, SourceFields fields) {
        this.fields = fields;
        number = fields.find(Iana.INGRESS_INTERFACE, Iana.EGRESS_INTERFACE);
        name = number == ABSENT ? ABSENT : fields.find(Iana.INTERFACE_NAME, Iana.INTERFACE_DESCRIPTION);
        wire = name != ABSENT ? NAMES : keepKnownFields(source);
    }

    private @Nullable Template keepKnownFields(Template source) {
        if (!SCOPES.contains(fields.all.get(0).element()) || !isPlain(0)) {
            return null;
        }
        Template.Builder template = Template.builder().name(source.toString()).scope(fields.all.get(0));
        kept.add(0);
        for (int i = 1; i < fields.all.size(); i++) {
            InformationElement element = fields.all.get(i).element();
            if (KEPT.contains(element) && fields.find(element) == i && isPlain(i)) {
                template.field(fields.all.get(i));
                kept.add(i);
            }
        }
        return kept.size() == 1 ? null : (source.isStanding() ? template.standing() : template).build();
    }

    private boolean isPlain(int field) {
        int length = fields.all.get(field).length();
        return length > 0 && length != FieldSpecifier.VARIABLE_LENGTH;
    }

    /** The wire template, if no other source has it too. */
    List<Template> ownTemplates() {
        return wire == null || name != ABSENT ? List.of() : List.of(wire);
    }

    void write(RecordView record, RecordBuffer out) {
        if (name != ABSENT) {
            out.put(fields.bits(record, number), Integer.BYTES);
            writeName(fields.holder(record, name), fields.index(name), out);
        }
        for (int i = 0; i < kept.size(); i++) {
            out.copyField(fields.holder(record, kept.get(i)), fields.index(kept.get(i)));
        }
    }

    /** Cuts between characters, and leaves a zero at the end for collectors written in C. */
    private static void writeName(RecordView record, int field, RecordBuffer out) {
        int from = record.offset(field);
        int length = Math.min(record.length(field), NAME_LENGTH - 1);
        while (length > 0 && length < record.length(field) && (record.array()[from + length] & 0xc0) == 0x80) {
            length--;
        }
        out.copy(record.array(), from, from + length);
        for (int i = length; i < NAME_LENGTH; i++) {
            out.put(0, 1);
        }
    }
}
