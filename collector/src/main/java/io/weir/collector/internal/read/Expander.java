package io.weir.collector.internal.read;

import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import io.weir.api.internal.ListNames;
import io.weir.api.internal.ListView;
import io.weir.api.internal.ListVisitor;
import io.weir.api.internal.MalformedRecordException;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks the lists of a record, and appends its fixed values and common properties as ordinary fields, to the items of
 * its lists too. A record that has none is handed on where it lies.
 */
final class Expander implements ListVisitor {
    private static final int MAX_LENGTH = 4 << 20;
    private static final int MAX_APPENDED = 64;

    private final Shape.Tree shapes;
    private final ListNames names = new ListNames();
    private final RecordView result = new RecordView();
    private final List<Level> levels = new ArrayList<>();
    private byte[] buffer = new byte[256];
    private int size;

    private @Nullable Domain domain;
    private boolean itemsNeedExpanding;
    private boolean namesUnknownTemplate;

    /** Whether lists are rebuilt, under IDs from {@link #names}, or copied as they are. */
    private boolean rebuildsLists;

    /** The working space for one depth of nesting. */
    private static final class Level {
        final RecordView values = new RecordView();
        final List<Properties> appended = new ArrayList<>();
    }

    Expander(TemplatePool pool, boolean dropsIds) {
        shapes = new Shape.Tree(pool, dropsIds);
    }

    /** @throws MalformedRecordException if a list is damaged, or the record grows without bounds */
    RecordView expand(Domain domain, Definition definition, RecordView record, @Nullable Properties origin) {
        this.domain = domain;
        itemsNeedExpanding = false;
        namesUnknownTemplate = false;
        RecordView flat = record;
        if (definition.needsExpanding() || origin != null) {
            flat = rewrite(definition, record, origin, false);
        }
        flat.visitLists(this);
        // A list that cannot be opened keeps the ID that it came with, so the others must keep theirs.
        return itemsNeedExpanding && !namesUnknownTemplate ? rewrite(definition, record, origin, true) : flat;
    }

    @Override
    public void onTemplate(int position, @Nullable Template template) {
        Definition definition = template == null ? null : domain().definition(template.id());
        namesUnknownTemplate |= definition == null;
        itemsNeedExpanding |= definition != null && definition.needsExpanding();
    }

    @Override
    public void onElement(FieldSpecifier element) {}

    private RecordView rewrite(Definition definition, RecordView record, @Nullable Properties origin, boolean deep) {
        rebuildsLists = deep;
        names.clear();
        size = 0;
        Template template = putRecord(definition, record, origin, 0).template();
        return result.wrap(template, buffer, 0, size, deep ? names : domain(), record.domain());
    }

    private Shape putRecord(@Nullable Definition definition, RecordView record, @Nullable Properties last, int depth) {
        if (depth == RecordView.MAX_DEPTH) {
            throw new MalformedRecordException("lists and common properties nest more than " + depth + " deep");
        }
        if (depth == levels.size()) {
            levels.add(new Level());
        }
        Level level = levels.get(depth);
        level.appended.clear();
        putFields(record, false, depth);
        if (definition != null) {
            enqueue(level, definition, record);
        }
        add(level, last);
        Shape shape = shapes.root().then(record.template());
        for (int i = 0; i < level.appended.size(); i++) {
            Properties next = level.appended.get(i);
            Template template = domain().template(next.definition);
            level.values.wrap(template, next.octets, 0, next.octets.length, domain(), record.domain());
            putFields(level.values, true, depth);
            enqueue(level, next.definition, level.values);
            shape = shape.then(template);
        }
        return shape;
    }

    private void enqueue(Level level, Definition definition, RecordView record) {
        add(level, definition.fixed);
        for (int field : definition.references) {
            add(level, domain().properties(record.unsigned(field)));
        }
    }

    /** Each set is appended once, which also ends a cycle of sets that name each other. */
    private static void add(Level level, @Nullable Properties properties) {
        if (properties != null && !level.appended.contains(properties)) {
            if (level.appended.size() == MAX_APPENDED) {
                throw new MalformedRecordException("it names more than " + MAX_APPENDED + " sets of common properties");
            }
            level.appended.add(properties);
        }
    }

    private void putFields(RecordView record, boolean appended, int depth) {
        List<FieldSpecifier> fields = record.template().fields();
        for (int i = 0; i < fields.size(); i++) {
            if (!shapes.keeps(record.template(), i, appended)) {
                continue;
            }
            boolean list = fields.get(i).element().type().isList();
            boolean prefixed = list || fields.get(i).length() == FieldSpecifier.VARIABLE_LENGTH;
            boolean longPrefix = list || record.length(i) >= 255;
            int prefix = claim(!prefixed ? 0 : longPrefix ? 3 : 1);
            int start = size;
            if (list && rebuildsLists) {
                putList(record, i, depth + 1);
            } else {
                put(record.array(), record.offset(i), record.length(i));
            }
            if (prefixed) {
                buffer[prefix] = (byte) (longPrefix ? 255 : size - start);
            }
            if (prefixed && longPrefix) {
                names.putLength(buffer, prefix + 1, size - start);
            }
        }
    }

    private void putList(RecordView record, int field, int depth) {
        ListView list = record.list(field);
        FieldSpecifier element = list.element();
        if (element != null) {
            putBasicList(record, field, list, element, depth);
            return;
        }
        put(record.array(), record.offset(field), 1);
        if (list.type() == DataType.SUB_TEMPLATE_MULTI_LIST) {
            while (list.nextBlock()) {
                putBlocks(list, depth);
            }
            return;
        }
        int start = size;
        if (!putItems(list, true, depth)) {
            // One list has one template, so items whose properties differ in their elements keep only the IDs.
            size = start;
            putItems(record.list(field), false, depth);
        }
    }

    private void putBasicList(RecordView record, int field, ListView list, FieldSpecifier element, int depth) {
        int header = size;
        put(record.array(), record.offset(field), list.position() - record.offset(field));
        if (!element.element().type().isList()) {
            names.add(element);
            put(record.array(), list.position(), record.offset(field) + record.length(field) - list.position());
            return;
        }
        names.add(element.element().specifier());
        Octets.put16(buffer, header + 3, FieldSpecifier.VARIABLE_LENGTH);
        while (list.next()) {
            putFields(list.item(), false, depth);
        }
    }

    /** Writes the template ID and the items of a subTemplateList. Returns false if their shapes differ. */
    private boolean putItems(ListView list, boolean expand, int depth) {
        int id = claim(2);
        Template template = null;
        while (list.next()) {
            Template next = putItem(list, expand, depth);
            if (template != null && !template.equals(next)) {
                return false;
            }
            template = next;
        }
        Octets.put16(buffer, id, names.add(template == null ? known(list) : template));
        return true;
    }

    /** Writes one block of a multi-list, or several where the shape of its items changes. */
    private void putBlocks(ListView list, int depth) {
        int block = claim(4);
        Template template = null;
        while (list.nextInBlock()) {
            int item = size;
            Template next = putItem(list, true, depth);
            if (template != null && !template.equals(next)) {
                size = item;
                endBlock(block, template);
                block = claim(4);
                putItem(list, true, depth);
            }
            template = next;
        }
        endBlock(block, template == null ? known(list) : template);
    }

    private void endBlock(int block, Template template) {
        Octets.put16(buffer, block, names.add(template));
        names.putLength(buffer, block + 2, size - block);
    }

    private Template putItem(ListView list, boolean expand, int depth) {
        Definition definition = expand ? domain().definition(list.templateId()) : null;
        return putRecord(definition, list.item(), null, depth).template();
    }

    private static Template known(ListView list) {
        Template template = list.template();
        if (template == null) {
            throw new MalformedRecordException("its common properties name the unknown template " + list.templateId());
        }
        return template;
    }

    private void put(byte[] source, int offset, int length) {
        int at = claim(length);
        System.arraycopy(source, offset, buffer, at, length);
    }

    private int claim(int length) {
        if (length > buffer.length - size) {
            if (length > MAX_LENGTH - size) {
                throw new MalformedRecordException("with its common properties it exceeds " + MAX_LENGTH + " octets");
            }
            buffer = Arrays.copyOf(buffer, Math.min(MAX_LENGTH, 2 * (size + length)));
        }
        size += length;
        return size - length;
    }

    private Domain domain() {
        return Objects.requireNonNull(domain);
    }
}
