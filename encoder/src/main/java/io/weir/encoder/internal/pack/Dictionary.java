package io.weir.encoder.internal.pack;

import io.weir.api.DataRecord;
import io.weir.api.Destination;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Profile;
import io.weir.api.Statistics;
import io.weir.api.Template;
import io.weir.api.internal.ElementClash;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.Definition;
import io.weir.encoder.internal.batch.Definition.Kind;
import io.weir.encoder.internal.batch.Definition.Subject;
import io.weir.encoder.internal.profile.Notes;
import io.weir.encoder.internal.profile.Refusal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The templates and type records of one observation domain at one destination. It knows nothing of sessions. */
final class Dictionary {
    /** RFC 7011 section 8.4. */
    private static final int REFRESHES_BEFORE_REUSE = 3;

    final long domain;
    private final Destination destination;
    private final boolean flowKeys;
    private final int maxRecord;
    private final TemplateIds ids;
    private final Map<Template, Binding> byTemplate = new HashMap<>();
    private final Map<Integer, Binding> byId = new TreeMap<>();
    private final Map<InformationElement, List<Definition>> typeRecords = new HashMap<>();
    private final Map<InformationElement, InformationElement> described = new HashMap<>();
    private long walks;

    Dictionary(long domain, Destination destination, boolean flowKeys) {
        this.domain = domain;
        this.destination = destination;
        this.flowKeys = flowKeys;
        maxRecord = destination.maxMessage() - Batch.MESSAGE_HEADER - Batch.SET_HEADER;
        ids = new TemplateIds(
                destination.refresh().isPresent()
                        ? REFRESHES_BEFORE_REUSE * destination.refresh().get().toNanos()
                        : 0);
    }

    @Nullable
    Binding find(Template template) {
        return byTemplate.get(template);
    }

    @Nullable
    Binding find(int id) {
        return byId.get(id);
    }

    Collection<Binding> bindings() {
        return byId.values();
    }

    int size() {
        return byTemplate.size();
    }

    long nextWalk() {
        return ++walks;
    }

    /** Says that a template is about to be bound, so that no other gets the ID that it asks for. */
    void expect(Template template) {
        if (template.id() != 0 && find(template) == null) {
            ids.keepFree(template.id());
        }
    }

    Binding bind(Template template) {
        Binding binding = byTemplate.get(template);
        return binding != null ? binding : define(template);
    }

    private Binding define(Template template) {
        DataRecord fixed = template.fixedValues();
        Binding binding;
        if (fixed == null) {
            binding = register(template, TemplateRecords.template(template), setOf(template), List.of());
        } else {
            References references = new References();
            references.resolve(RecordView.of(fixed), this);
            byte[] values = references.encode(RecordView.of(fixed));
            List<FieldSpecifier> fields = fixed.template().fields();
            binding = destination.profile() == Profile.RICH && template.scopeCount() == 0
                    ? defineRich(template, fields, values, references.needs)
                    : defineWithProperties(template, fields, values, references.needs);
            binding.named.addAll(references.named);
            Binding.hold(binding.named, 1);
        }
        for (DataRecord note : template.notes()) {
            RecordView view = RecordView.of(note);
            boolean moved = fixed != null && Notes.isAbout(note, fixed.template()) && !Notes.isAbout(note, template);
            int id = moved && binding.properties != null ? binding.properties.id : binding.id;
            addNote(binding, id, note.template(), Arrays.copyOfRange(view.array(), view.start(), view.end()));
        }
        if (flowKeys && template.flowKeys() != 0 && !template.isStanding()) {
            byte[] record = new byte[Short.BYTES + Long.BYTES];
            Octets.put64(record, Short.BYTES, template.flowKeys());
            addNote(binding, binding.id, Statistics.FLOW_KEYS, record);
        }
        return binding;
    }

    private Binding defineRich(Template template, List<FieldSpecifier> fields, byte[] values, List<Definition> needs) {
        addTypeRecords(fields, needs);
        byte[] record = TemplateRecords.richTemplate(template, fields, values);
        return register(template, record, Definition.RICH_TEMPLATE_SET, needs);
    }

    private Binding defineWithProperties(
            Template template, List<FieldSpecifier> fields, byte[] values, List<Definition> needs) {
        byte[] templateRecord = checkFits(TemplateRecords.template(template));
        byte[] record = checkFits(ByteBuffer.allocate(Long.BYTES + values.length)
                .putLong(template.commonPropertiesId())
                .put(values)
                .array());
        Template.Builder options = Template.builder().scope(Iana.COMMON_PROPERTIES_ID);
        for (FieldSpecifier field : fields) {
            options.field(field);
        }
        Binding properties = bind(options.build());
        properties.holders++;
        needs.addAll(properties.needs);
        Binding binding = register(template, templateRecord, setOf(template), List.of());
        binding.properties = properties;
        binding.needs.addAll(0, properties.needs);
        Subject subject = new Subject(Kind.COMMON_PROPERTIES, domain, Arrays.copyOf(record, Long.BYTES));
        binding.own(new Definition(subject, properties.id, record, needs));
        return binding;
    }

    /** A note that no message can hold is left out, as the records can be read without it. */
    private void addNote(Binding binding, int templateId, Template template, byte[] record) {
        if (record.length > maxRecord || TemplateRecords.template(template).length > maxRecord) {
            return;
        }
        Binding options = bind(template);
        binding.named.add(options);
        options.holders++;
        Octets.put16(record, 0, templateId);
        Subject subject = StandingRecords.subject(domain, options.id, record, record.length);
        binding.own(new Definition(subject, options.id, record, options.needs));
    }

    private Binding register(Template template, byte[] record, int setId, List<Definition> moreNeeds) {
        checkFits(record);
        List<Definition> needs = new ArrayList<>(moreNeeds);
        addTypeRecords(template.fields(), needs);
        Binding binding = new Binding(template, ids.take(template.id()));
        Octets.put16(record, 0, binding.id);
        binding.own(Definition.ofTemplate(domain, setId, record, needs));
        byTemplate.put(template, binding);
        byId.put(binding.id, binding);
        return binding;
    }

    private byte[] checkFits(byte[] record) {
        if (record.length > maxRecord) {
            throw new Refusal("its template, or the fixed values, would not fit in a message. Raise max-message");
        }
        return record;
    }

    private static int setOf(Template template) {
        return template.scopeCount() == 0 ? Definition.TEMPLATE_SET : Definition.OPTIONS_TEMPLATE_SET;
    }

    private void addTypeRecords(List<FieldSpecifier> fields, List<Definition> needs) {
        for (FieldSpecifier field : fields) {
            addTypeRecord(field.element(), needs);
        }
    }

    /** Adds an element's type record, if it gets one. The first description holds, as it must never change. */
    void addTypeRecord(InformationElement element, List<Definition> needs) {
        if (!element.hasTypeRecord() || !destination.typeRecords()) {
            return;
        }
        InformationElement first = described.putIfAbsent(element, element);
        if (first != null && ElementClash.between(first, element)) {
            throw new Refusal(ElementClash.describe(first, element));
        }
        List<Definition> known = typeRecords.get(element);
        if (known == null) {
            known = describe(element);
            typeRecords.put(element, known);
        }
        if (!known.isEmpty()) {
            needs.add(known.get(0));
        }
    }

    private List<Definition> describe(InformationElement element) {
        byte[] record = TypeRecords.of(element, maxRecord);
        if (record == null) {
            return List.of();
        }
        Binding options = bind(TypeRecords.TEMPLATE);
        options.holders++;
        Subject subject = new Subject(Kind.TYPE_RECORD, domain, Arrays.copyOf(record, TypeRecords.SCOPE_LENGTH));
        return List.of(new Definition(subject, options.id, record, options.needs));
    }

    /** Frees a template's ID, and adds what the collector must forget. */
    void unbind(Binding binding, List<Definition> withdrawn) {
        byTemplate.remove(binding.template);
        byId.remove(binding.id);
        ids.release(binding.id);
        Binding.hold(binding.named, -1);
        withdrawn.addAll(binding.owned);
        if (binding.properties != null) {
            unbind(binding.properties, withdrawn);
        }
    }
}
