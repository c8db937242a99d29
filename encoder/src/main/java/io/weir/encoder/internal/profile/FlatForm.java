package io.weir.encoder.internal.profile;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The flat records of one template: its fields without the lists, then its fixed values, then what lists say. */
final class FlatForm {
    /** Classic flow records give a masked address as the address, beside its prefix length. */
    private static final Map<InformationElement, InformationElement> ADDRESS_OF_PREFIX = Map.of(
            Iana.SOURCE_IPV4_PREFIX, Iana.SOURCE_IPV4_ADDRESS,
            Iana.DESTINATION_IPV4_PREFIX, Iana.DESTINATION_IPV4_ADDRESS,
            Iana.SOURCE_IPV6_PREFIX, Iana.SOURCE_IPV6_ADDRESS,
            Iana.DESTINATION_IPV6_PREFIX, Iana.DESTINATION_IPV6_ADDRESS);

    private final Template source;
    private final @Nullable RecordView fixed;
    private final List<FieldSpecifier> renamed = new ArrayList<>();
    private final Map<Long, Long> newIds = new HashMap<>();
    private final @Nullable Template[] variants = new Template[ListedFields.VARIANTS];
    private final boolean lacksEgress;
    private final boolean lacksLabels;
    private final boolean unchanged;
    private final boolean listInScope;

    FlatForm(Template source) {
        this.source = source;
        DataRecord fixedValues = source.fixedValues();
        fixed = fixedValues == null ? null : RecordView.of(fixedValues);
        int firstList = Integer.MAX_VALUE;
        for (FieldSpecifier field : source.fields()) {
            if (field.element().type().isList()) {
                firstList = Math.min(firstList, renamed.size());
            }
            InformationElement address = ADDRESS_OF_PREFIX.get(field.element());
            if (address != null && source.scopeCount() == 0 && lacks(address) && isFirst(field, address)) {
                newIds.put((long) field.element().id(), (long) address.id());
                renamed.add(address.specifier());
            } else {
                renamed.add(field);
            }
        }
        lacksEgress = lacks(Iana.EGRESS_INTERFACE);
        lacksLabels = lacks(Iana.MPLS_TOP_LABEL_STACK_SECTION);
        listInScope = firstList < source.scopeCount();
        unchanged = fixed == null && firstList == Integer.MAX_VALUE && renamed.equals(source.fields());
    }

    private boolean isFirst(FieldSpecifier prefix, InformationElement address) {
        return prefix.element().type() == address.type() && !renamed.contains(address.specifier());
    }

    private boolean lacks(InformationElement element) {
        return source.indexOf(element) < 0 && (fixed == null || fixed.indexOf(element) < 0);
    }

    boolean isUnchanged() {
        return unchanged;
    }

    /** Writes the flat record and returns its template, or null if nothing meaningful is left of it. */
    @Nullable
    Template write(RecordView record, ListedFields listed, RecordBuffer out) {
        listed.clear(lacksEgress, lacksLabels);
        copyFields(record, listed, out);
        if (fixed != null) {
            copyFields(fixed, listed, out);
        }
        listed.write(out);
        return variant(listed);
    }

    private static void copyFields(RecordView record, ListedFields listed, RecordBuffer out) {
        List<FieldSpecifier> fields = record.template().fields();
        int run = record.start();
        for (int i = 0; i < fields.size(); i++) {
            DataType type = fields.get(i).element().type();
            if (type.isList()) {
                out.copy(record.array(), run, record.fieldStart(i));
                run = record.fieldEnd(i);
                if (type == DataType.BASIC_LIST) {
                    listed.read(record.list(i));
                }
            }
        }
        out.copy(record.array(), run, record.end());
    }

    private @Nullable Template variant(ListedFields listed) {
        if (variants[listed.variant()] == null && !listInScope) {
            variants[listed.variant()] = derive(listed);
        }
        return variants[listed.variant()];
    }

    private @Nullable Template derive(ListedFields listed) {
        WireTemplate wire = new WireTemplate(source, newIds);
        for (int i = 0; i < renamed.size(); i++) {
            if (!renamed.get(i).element().type().isList()) {
                wire.addFor(i, renamed.get(i));
            }
        }
        if (fixed != null) {
            for (FieldSpecifier field : fixed.template().fields()) {
                if (!field.element().type().isList()) {
                    wire.add(field);
                }
            }
        }
        listed.declare(wire);
        if (wire.isEmpty()) {
            return null;
        }
        Template template = wire.builder.build();
        // Options that are left with only their scope say nothing, or would withdraw common properties.
        return template.fields().size() == template.scopeCount() ? null : template;
    }

    List<Template> wireTemplates() {
        List<Template> all = new ArrayList<>(List.of(source));
        for (Template variant : variants) {
            if (variant != null) {
                all.add(variant);
            }
        }
        return all;
    }
}
