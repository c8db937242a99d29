package io.weir.collector.internal.read;

import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One {@link Template} for all definitions that say the same. Exporters know templates by identity, and would
 * otherwise meet a new one with every refresh, connection and Kafka record. When the pool is full, the oldest is
 * withdrawn, and built again if it is still wanted.
 */
final class TemplatePool {
    private static final int MAX_TEMPLATES = 16_384;
    private static final int MAX_FIELDS = 131_072;
    private static final int FIELD_WEIGHT = 64;

    private final Exporter exporter;
    private final Map<Key, Entry> entries = new LinkedHashMap<>();
    private int fieldCount;

    /** A reference that the pool empties, so that sessions cannot keep templates alive. */
    static final class Entry {
        @Nullable
        Template template;

        /** Its fields, and as many more as its notes weigh. */
        private int fields;
    }

    private record Key(int id, int scopeCount, List<FieldSpecifier> fields, List<Note> notes) {
        @Override
        public boolean equals(@Nullable Object other) {
            if (!(other instanceof Key that && id == that.id && scopeCount == that.scopeCount)
                    || !fields.equals(that.fields)
                    || !notes.equals(that.notes)) {
                return false;
            }
            for (int i = 0; i < fields.size(); i++) {
                if (!sameDefinition(fields.get(i).element(), that.fields.get(i).element())) {
                    return false;
                }
            }
            return true;
        }

        @Override
        public int hashCode() {
            return (fields.hashCode() * 31 + notes.hashCode()) * 31 + id;
        }
    }

    TemplatePool(Exporter exporter) {
        this.exporter = exporter;
    }

    /** Elements are equal by their numbers, which two sessions may have given different meanings. */
    static boolean sameDefinition(InformationElement a, InformationElement b) {
        return a.type() == b.type()
                && a.semantics() == b.semantics()
                && a.units() == b.units()
                && a.rangeBegin() == b.rangeBegin()
                && a.rangeEnd() == b.rangeEnd()
                && a.name().equals(b.name())
                && a.description().equals(b.description());
    }

    /** The entry, which holds its template at least until the next call. An ID of 0 means none. */
    Entry intern(int id, int scopeCount, List<FieldSpecifier> fields, List<Note> notes) {
        Key key = new Key(id, scopeCount, fields, notes);
        Entry entry = entries.get(key);
        if (entry == null) {
            int weight = fields.size() + notes.stream().mapToInt(Note::weight).sum() / FIELD_WEIGHT;
            makeRoom(weight);
            Template.Builder builder =
                    id == 0 ? Template.builder() : Template.builder().id(id);
            fields.subList(0, scopeCount).forEach(builder::scope);
            fields.subList(scopeCount, fields.size()).forEach(builder::field);
            notes.forEach(note -> note.addTo(builder));
            entry = new Entry();
            entry.fields = weight;
            entry.template = builder.build();
            entries.put(key, entry);
            fieldCount += weight;
        }
        return entry;
    }

    private void makeRoom(int fields) {
        Iterator<Entry> oldest = entries.values().iterator();
        while (oldest.hasNext() && (entries.size() >= MAX_TEMPLATES || fieldCount + fields > MAX_FIELDS)) {
            Entry entry = oldest.next();
            oldest.remove();
            Template template = entry.template;
            entry.template = null;
            fieldCount -= entry.fields;
            if (template != null) {
                exporter.withdraw(template);
            }
        }
    }
}
