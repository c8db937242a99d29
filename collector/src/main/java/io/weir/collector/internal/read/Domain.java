package io.weir.collector.internal.read;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import io.weir.api.internal.ListContext;
import io.weir.api.internal.RecordView;
import io.weir.collector.internal.LongMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What one observation domain has defined in one session. */
public final class Domain implements ListContext {
    /** Roughly the octets of memory that an empty domain takes. */
    static final int WEIGHT = 4096;

    private static final int MAX_LIST_ELEMENTS = 64;

    final long id;
    final Elements elements;
    final Sequence sequence = new Sequence();

    private final TransportSession session;
    private final TemplatePool pool;
    private final LongMap<Definition> definitions = new LongMap<>();
    private final LongMap<Properties> commonProperties = new LongMap<>();
    private final LongMap<Definition> richByPropertiesId = new LongMap<>();
    private final LongMap<FieldSpecifier> listElements = new LongMap<>();
    private int listElementsVersion;

    Domain(long id, TransportSession session, Decoder decoder) {
        this.id = id;
        this.session = session;
        pool = decoder.pool;
        elements = new Elements(decoder.registry, session);
    }

    void define(Definition definition) {
        withdraw(definition.id);
        if (session.reserveTemplate(definition)) {
            definitions.put(definition.id, definition);
            if (definition.fixedId != 0) {
                richByPropertiesId.put(definition.fixedId, definition);
            }
        }
    }

    /** Returns whether there was such a template. */
    boolean withdraw(int templateId) {
        Definition definition = definitions.remove(templateId);
        if (definition == null) {
            return false;
        }
        session.releaseTemplate(definition);
        if (definition.equals(richByPropertiesId.get(definition.fixedId))) {
            richByPropertiesId.remove(definition.fixedId);
        }
        return true;
    }

    void withdrawAll(boolean options) {
        for (Definition definition : definitions.values()) {
            if ((definition.scopeCount > 0) == options) {
                withdraw(definition.id);
            }
        }
    }

    /** The definition by which records of this ID are read, or null. */
    @Nullable
    Definition definition(int templateId) {
        Definition definition = definitions.get(templateId);
        return definition != null && definition.hasFields() ? definition : null;
    }

    Template template(Definition definition) {
        return definition.template(elements, pool);
    }

    /** Takes a record whose scope is a commonPropertiesId. With no other field it is a withdrawal (RFC 5473). */
    void defineProperties(Definition definition, RecordView record) {
        long propertiesId = record.unsigned(0);
        boolean withdrawal = record.template().fields().size() == 1;
        if (withdrawal && !session.allowsWithdrawal()) {
            return;
        }
        Properties earlier = commonProperties.remove(propertiesId);
        if (earlier != null) {
            session.release(earlier.weight());
        }
        Properties values =
                new Properties(definition, Arrays.copyOfRange(record.array(), record.start(), record.end()));
        if (!withdrawal && session.reserve(values.weight(), "a set of common properties")) {
            commonProperties.put(propertiesId, values);
        }
    }

    @Nullable
    Properties properties(long propertiesId) {
        Properties common = commonProperties.get(propertiesId);
        if (common != null) {
            return common;
        }
        Definition rich = richByPropertiesId.get(propertiesId);
        return rich == null ? null : rich.fixed;
    }

    /**
     * An item with its fixed values and common properties. The reader has appended them already, unless the items of
     * a list differ in them: a list has only one template, but a printer can show each item as it is.
     */
    public static RecordView complete(RecordView item) {
        if (item.context() instanceof Domain domain) {
            Definition definition = domain.definition(item.template().id());
            if (definition != null && definition.needsExpanding()) {
                return new Expander(domain.pool, false).expandItem(domain, definition, item);
            }
        }
        return item;
    }

    @Override
    public @Nullable Template template(int templateId) {
        Definition definition = definition(templateId);
        return definition == null ? null : template(definition);
    }

    @Override
    public FieldSpecifier specifier(long enterprise, int elementId, int length) {
        long key = Definition.pack(enterprise, elementId, length);
        FieldSpecifier field = listElements.get(key);
        if (field == null || listElementsVersion != elements.version()) {
            if (listElements.size() == MAX_LIST_ELEMENTS || listElementsVersion != elements.version()) {
                listElements.clear();
                listElementsVersion = elements.version();
            }
            field = Elements.fit(elements.find(enterprise, elementId), length, true);
            listElements.put(key, field);
        }
        return field;
    }
}
