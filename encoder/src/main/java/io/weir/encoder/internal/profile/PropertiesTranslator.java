package io.weir.encoder.internal.profile;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.api.internal.Layout;
import io.weir.api.internal.ListNames;
import io.weir.api.internal.ListView;
import io.weir.api.internal.ListVisitor;
import io.weir.api.internal.RecordView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The standard and rich profiles. Records of a template with fixed values gain a commonPropertiesId (RFC 5473), in
 * lists too. A rich template needs none, but has no scope either, so options records always gain one.
 */
final class PropertiesTranslator implements Translator, ListVisitor {
    private final boolean rich;
    private final Map<Template, Template> wireTemplates;
    private final PropertiesIds ids;
    private final RecordBuffer out = new RecordBuffer();
    private final ListNames names = new ListNames();
    private boolean foundFixedValues;

    PropertiesTranslator(boolean rich) {
        this(rich, new HashMap<>(), new PropertiesIds());
    }

    private PropertiesTranslator(boolean rich, Map<Template, Template> wireTemplates, PropertiesIds ids) {
        this.rich = rich;
        this.wireTemplates = wireTemplates;
        this.ids = ids;
    }

    @Override
    public RecordView translate(RecordView record) {
        if (!record.layout().hasFixedValues() && !listsNameFixedValues(record)) {
            return record;
        }
        out.clear();
        names.clear();
        Template wire = wireOf(record.template());
        write(record, wire);
        return out.asRecord(wire, names, record.domain());
    }

    private boolean listsNameFixedValues(RecordView record) {
        foundFixedValues = false;
        if (record.layout().hasLists() && record.context().mayNameFixedValues()) {
            record.visitLists(this);
        }
        return foundFixedValues;
    }

    @Override
    public void onTemplate(int position, @Nullable Template template) {
        foundFixedValues |= template != null && Layout.of(template).hasFixedValues();
    }

    @Override
    public void onElement(FieldSpecifier element) {}

    private void write(RecordView record, Template wire) {
        List<FieldSpecifier> fields = record.template().fields();
        int idField = wire.fields().size() > fields.size() ? wire.scopeCount() : -1;
        for (int i = 0; i <= fields.size(); i++) {
            if (i == idField) {
                out.put(wire.commonPropertiesId(), Long.BYTES);
            }
            if (i < fields.size() && fields.get(i).element().type().isList()) {
                writeList(record, i, fields.get(i).length());
            } else if (i < fields.size()) {
                copyValue(record, i);
            }
        }
    }

    private void copyValue(RecordView record, int field) {
        int start = record.fieldStart(field);
        names.adoptLongLengths(record.context(), start, record.offset(field), out.length() - start);
        out.copyField(record, field);
    }

    private void writeList(RecordView record, int field, int fieldLength) {
        int prefix = fieldLength == FieldSpecifier.VARIABLE_LENGTH ? out.putPrefix() : -1;
        int start = out.length();
        ListView list = record.list(field);
        FieldSpecifier element = list.element();
        if (element != null) {
            names.add(element);
            out.copy(record.array(), record.offset(field), list.position());
        } else {
            out.put(list.semanticCode(), 1);
        }
        while (list.nextBlock()) {
            writeBlock(list);
        }
        if (prefix >= 0) {
            names.putLength(out.array(), prefix, out.length() - start);
        } else if (out.length() - start != fieldLength) {
            throw new Refusal("a list of fixed length has no room for the commonPropertiesId of its records");
        }
    }

    private void writeBlock(ListView list) {
        Template items = list.template();
        if (items == null) {
            throw Refusal.unknownTemplate();
        }
        Template wire = wireOf(items);
        int start = out.length();
        boolean multi = list.type() == DataType.SUB_TEMPLATE_MULTI_LIST;
        if (list.element() == null) {
            out.put(names.add(wire), 2);
        }
        if (multi) {
            out.put(0, 2);
        }
        while (list.nextInBlock()) {
            write(list.item(), wire);
        }
        if (multi) {
            names.putLength(out.array(), start + 2, out.length() - start);
        }
    }

    private Template wireOf(Template template) {
        if (!Layout.of(template).hasFixedValues()) {
            return template;
        }
        Template wire = wireTemplates.get(template);
        if (wire == null) {
            wire = derive(template);
            wireTemplates.put(template, wire);
        }
        return wire;
    }

    private Template derive(Template template) {
        boolean byId = !rich || template.scopeCount() > 0;
        List<FieldSpecifier> fields = template.fields();
        WireTemplate wire = new WireTemplate(template, Map.of());
        for (int i = 0; i <= fields.size(); i++) {
            if (byId && i == template.scopeCount()) {
                wire.add(Iana.COMMON_PROPERTIES_ID.specifier());
            }
            if (i < fields.size()) {
                wire.addFor(i, fields.get(i));
            }
        }
        // A translator of their own, as this one is in the middle of a record.
        DataRecord fixed = new PropertiesTranslator(rich, wireTemplates, ids)
                .translate(RecordView.of(Objects.requireNonNull(template.fixedValues())));
        List<FieldSpecifier> fixedFields = fixed.template().fields();
        for (int i = 0; i < fixedFields.size(); i++) {
            int field = i;
            wire.builder.fixed(fixedFields.get(i), value -> value.copy(fixed, field));
        }
        long wanted = template.commonPropertiesId();
        return wire.builder
                .commonPropertiesId(byId || wanted != 0 ? ids.assign(wanted) : 0)
                .build();
    }

    @Override
    public boolean reserveProperties(long id) {
        return ids.reserve(id);
    }

    @Override
    public List<Template> wireTemplates(Template template) {
        return List.of(wireTemplates.getOrDefault(template, template));
    }

    @Override
    public void forget(Template template) {
        Template wire = wireTemplates.remove(template);
        if (wire != null) {
            ids.release(wire.commonPropertiesId());
        }
    }

    @Override
    public int size() {
        return wireTemplates.size();
    }

    @Override
    public void forgetAll() {
        wireTemplates.clear();
        ids.retireAll();
    }
}
