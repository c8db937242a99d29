package io.weir.api;

import io.weir.api.internal.ElementClash;
import io.weir.api.internal.Layout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a kind of record, in wire order. Immutable, and free of any session: declare it once, and use it with
 * any exporter. Each instance is a template of its own. What a list holds is said when it is written.
 */
public final class Template {
    /** The lowest ID that a template can have. */
    public static final int MIN_ID = 256;

    /** The highest ID that a template can have. */
    public static final int MAX_ID = 65535;

    private final int id;
    private final String name;
    private final List<FieldSpecifier> fields;
    private final int scopeCount;
    private final long flowKeys;
    private final boolean standing;
    private final long commonPropertiesId;
    private final @Nullable DataRecord fixedValues;
    private final List<DataRecord> notes;

    /** For each field, which value it takes; then {@link Slot#END}. */
    final int[] slots;

    final Layout layout;

    static {
        // A class, as the first lambda of a process takes long to link.
        Layout.findWith(new Function<>() {
            @Override
            public Layout apply(Template template) {
                return template.layout;
            }
        });
    }

    private Template(Builder builder, @Nullable DataRecord fixedValues) {
        id = builder.id;
        name = builder.name;
        fields = List.copyOf(builder.fields);
        scopeCount = builder.scopeCount;
        flowKeys = builder.flowKeys;
        standing = builder.standing;
        commonPropertiesId = builder.commonPropertiesId;
        this.fixedValues = fixedValues;
        notes = List.copyOf(builder.notes);
        layout = new Layout(fields, fixedValues != null);
        slots = Slot.of(fields);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The ID that was asked for or read from the wire, or 0 if the exporter assigns one. */
    public int id() {
        return id;
    }

    /** The fields of each record, scope fields first, without the fixed values. */
    public List<FieldSpecifier> fields() {
        return fields;
    }

    /** The number of scope fields, which is 0 unless this is an options template. */
    public int scopeCount() {
        return scopeCount;
    }

    /** The flow keys as a flowKeyIndicator: the lowest bit stands for the first field. */
    public long flowKeys() {
        return flowKeys;
    }

    /** Whether records of this template {@linkplain Builder#standing() are repeated} in each session. */
    public boolean isStanding() {
        return standing;
    }

    /** A new copy of the values that hold for every record, or null if there are none. */
    public @Nullable DataRecord fixedValues() {
        return fixedValues == null ? null : fixedValues.copy();
    }

    /** New copies of the options records {@linkplain Builder#note about this template}. Their templateId is 0. */
    public List<DataRecord> notes() {
        List<DataRecord> copies = new ArrayList<>();
        for (DataRecord note : notes) {
            copies.add(note.copy());
        }
        return copies;
    }

    /** The ID that was asked for the fixed values, or 0. */
    public long commonPropertiesId() {
        return commonPropertiesId;
    }

    /** The index of the first field with this element, or -1. */
    public int indexOf(InformationElement element) {
        for (int i = 0; i < fields.size(); i++) {
            if (fields.get(i).element().equals(element)) {
                return i;
            }
        }
        return -1;
    }

    /** Which has the element: a record of this template, the fixed values, or neither. */
    @Nullable
    DataRecord holderOf(InformationElement element, DataRecord record) {
        if (indexOf(element) >= 0) {
            return record;
        }
        return fixedValues != null && fixedValues.indexOf(element) >= 0 ? fixedValues : null;
    }

    /** The name or ID by which error messages call this template, or else its first fields. */
    @Override
    public String toString() {
        if (!name.isEmpty()) {
            return name;
        }
        if (id != 0) {
            return Integer.toString(id);
        }
        return fields.size() <= 3 ? fields.toString() : "[" + fields.get(0) + ", " + fields.get(1) + ", ...]";
    }

    /** Collects the fields of a template, on one thread. */
    public static final class Builder {
        private final List<FieldSpecifier> fields = new ArrayList<>();
        private final List<FieldSpecifier> fixedFields = new ArrayList<>();
        private final List<Consumer<RecordWriter>> fixedWriters = new ArrayList<>();
        private final List<DataRecord> notes = new ArrayList<>();
        private int id;
        private String name = "";
        private int scopeCount;
        private long flowKeys;
        private boolean standing;
        private long commonPropertiesId;

        private Builder() {}

        /** Asks for this ID. An exporter assigns one by default, and also while another template holds this one. */
        public Builder id(int id) {
            if (id < MIN_ID || id > MAX_ID) {
                throw new IllegalArgumentException("a template ID lies between 256 and 65535, but was " + id);
            }
            this.id = id;
            return this;
        }

        /** Names the template in error messages. The name is not exported. */
        public Builder name(String name) {
            this.name = Objects.requireNonNull(name, "name");
            return this;
        }

        public Builder field(InformationElement element) {
            return field(element.specifier());
        }

        public Builder field(FieldSpecifier field) {
            if (fields.size() == 0xffff) {
                throw new IllegalArgumentException("a template has at most 65535 fields");
            }
            fields.add(Objects.requireNonNull(field, "field"));
            return this;
        }

        /** Adds a field that is a flow key (RFC 7011 section 4.4). */
        public Builder key(InformationElement element) {
            return key(element.specifier());
        }

        /** Adds a field that is a flow key. Only the first 64 fields can be marked so. */
        public Builder key(FieldSpecifier field) {
            if (fields.size() >= Long.SIZE) {
                throw new IllegalArgumentException("the flow key " + field + " must be among the first 64 fields");
            }
            flowKeys |= 1L << fields.size();
            return field(field);
        }

        /** Adds a scope field, which makes this an options template. */
        public Builder scope(InformationElement element) {
            return scope(element.specifier());
        }

        /** Adds a scope field. Scope fields come before all others. */
        public Builder scope(FieldSpecifier field) {
            if (scopeCount != fields.size()) {
                throw new IllegalStateException("the scope field " + field + " must come before all other fields");
            }
            scopeCount++;
            return field(field);
        }

        /**
         * Marks options records as standing facts, such as an interface's name. An exporter keeps the latest record of
         * each scope, and repeats it in each new session and with each template refresh. Where several facts share a
         * scope, {@linkplain #key keys} tell them apart.
         */
        public Builder standing() {
            standing = true;
            return this;
        }

        /** Declares a value that holds for every record, as in {@code fixed(VLAN_ID, out -> out.unsigned(7))}. */
        public Builder fixed(InformationElement element, Consumer<RecordWriter> value) {
            return fixed(element.specifier(), value);
        }

        /** Declares a value that holds for every record. Each destination's profile decides how it travels. */
        public Builder fixed(FieldSpecifier field, Consumer<RecordWriter> value) {
            fixedFields.add(Objects.requireNonNull(field, "field"));
            fixedWriters.add(Objects.requireNonNull(value, "value"));
            return this;
        }

        /**
         * Asks for the ID by which other records can name the fixed values. By default an exporter assigns one to common
         * properties, and a rich template, whose header has only 16 bits for it, gets none.
         */
        public Builder commonPropertiesId(long id) {
            commonPropertiesId = id;
            return this;
        }

        /**
         * Adds an options record about this template. An exporter fills in the template's ID, and sends the record with
         * each definition of the template. If its second scope is informationElementId, it follows that field to
         * wherever a profile puts it.
         *
         * @param options its first scope is templateId, and it has neither lists nor fixed values
         * @param rest writes the fields after the templateId
         */
        public Builder note(Template options, Consumer<RecordWriter> rest) {
            if (options.scopeCount == 0
                    || !options.fields.get(0).equals(Iana.TEMPLATE_ID.specifier())
                    || options.layout.hasLists()
                    || options.fixedValues != null) {
                throw new IllegalArgumentException("template " + options + " cannot be that of a note, which needs"
                        + " templateId as its first scope, and can have neither lists nor fixed values");
            }
            notes.add(written(options, out -> rest.accept(out.unsigned(0))));
            return this;
        }

        /**
         * Makes the template.
         *
         * @throws IllegalStateException if it is empty, or two different elements of it have the same ID
         */
        public Template build() {
            Map<InformationElement, InformationElement> seen = new HashMap<>();
            requireOneMeaning(fields, seen);
            requireOneMeaning(fixedFields, seen);
            Template template = new Template(this, fixedFields.isEmpty() ? null : writeFixedValues());
            if (template.layout.minimumLength() == 0) {
                throw new IllegalStateException("template " + template + " needs a field of at least one octet");
            }
            if (standing && scopeCount == 0) {
                throw new IllegalStateException("template " + template + " is standing, so it needs a scope field");
            }
            return template;
        }

        private static void requireOneMeaning(
                List<FieldSpecifier> fields, Map<InformationElement, InformationElement> seen) {
            for (FieldSpecifier field : fields) {
                InformationElement first = seen.putIfAbsent(field.element(), field.element());
                if (first != null && ElementClash.between(first, field.element())) {
                    throw new IllegalStateException(ElementClash.describe(first, field.element()));
                }
            }
        }

        private DataRecord writeFixedValues() {
            Builder fixed = builder().name("of fixed values");
            fixedFields.forEach(fixed::field);
            return written(fixed.build(), out -> fixedWriters.forEach(value -> value.accept(out)));
        }

        private static DataRecord written(Template template, Consumer<RecordWriter> values) {
            List<DataRecord> written = new ArrayList<>();
            RecordWriter out = new RecordWriter(record -> written.add(record.copy()));
            values.accept(out.begin(template));
            out.commit();
            return written.get(0);
        }
    }
}
