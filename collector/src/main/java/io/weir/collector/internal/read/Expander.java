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
    private static final int PER_MESSAGE = 32 << 20;
    private static final int MAX_APPENDED = 64;

    private final Shape.Tree shapes;
    private final ListNames names = new ListNames();
    private final RecordView result = new RecordView();
    private final List<Level> levels = new ArrayList<>();
    private byte[] buffer = new byte[256];
    private int size;

    /** Bounds the work for which a short message can stand. */
    private long allowance = PER_MESSAGE;

    private @Nullable Domain domain;
    private boolean itemsNeedExpanding;

    /** Whether a list cannot be rebuilt: its template is unknown, or its items' properties differ in their elements. */
    private boolean irregular;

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

    void beginMessage() {
        allowance = PER_MESSAGE;
    }

    /** @throws MalformedRecordException if a list is damaged, or the record grows without bounds */
    RecordView expand(Domain domain, ReceivedTemplate definition, RecordView record, @Nullable Properties origin) {
        this.domain = domain;
        itemsNeedExpanding = false;
        irregular = false;
        boolean appends = definition.needsExpanding() || origin != null;
        RecordView flat = appends ? rewrite(definition, record, origin, false) : record;
        flat.visitLists(this);
        if (!itemsNeedExpanding) {
            return flat;
        }
        RecordView deep = rewrite(definition, record, origin, true);
        return irregular ? rewrite(definition, record, origin, false) : deep;
    }

    /** Expands one item of an irregular record, but not the items of its own lists. */
    RecordView expandItem(Domain domain, ReceivedTemplate definition, RecordView item) {
        this.domain = domain;
        return rewrite(definition, item, null, false);
    }

    @Override
    public void onTemplate(int position, @Nullable Template template) {
        ReceivedTemplate definition = template == null ? null : domain().definition(template.id());
        itemsNeedExpanding |= definition != null && definition.needsExpanding();
    }

    @Override
    public void onElement(FieldSpecifier element) {}

    private RecordView rewrite(
            ReceivedTemplate definition, RecordView record, @Nullable Properties origin, boolean deep) {
        rebuildsLists = deep;
        names.clear();
        size = 0;
        Template template = putRecord(definition, record, origin, 0).template();
        return result.wrap(template, buffer, 0, size, deep ? names : domain(), record.domain());
    }

    private Shape putRecord(ReceivedTemplate definition, RecordView record, @Nullable Properties last, int depth) {
        if (depth > RecordView.MAX_DEPTH) {
            throw new MalformedRecordException("lists and common properties nest more than " + depth + " deep");
        }
        while (depth >= levels.size()) {
            levels.add(new Level());
        }
        Level level = levels.get(depth);
        level.appended.clear();
        putFields(record, false, depth);
        enqueue(level, definition, record);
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

    private void enqueue(Level level, ReceivedTemplate definition, RecordView record) {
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
        boolean multi = list.type() == DataType.SUB_TEMPLATE_MULTI_LIST;
        while (list.nextBlock()) {
            int header = claim(multi ? 4 : 2);
            Template template = putItems(list, depth);
            Octets.put16(buffer, header, template == null ? 0 : names.add(template));
            if (multi) {
                names.putLength(buffer, header + 2, size - header);
            }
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

    /** Writes the items of a block, and returns the template that they now have. */
    private @Nullable Template putItems(ListView list, int depth) {
        ReceivedTemplate definition = domain().definition(list.templateId());
        Template template = list.template();
        irregular |= template == null;
        for (boolean first = true; definition != null && list.nextInBlock(); first = false) {
            Template next = putRecord(definition, list.item(), null, depth).template();
            irregular |= !first && !next.equals(template);
            template = next;
        }
        return template;
    }

    private void put(byte[] source, int offset, int length) {
        int at = claim(length);
        System.arraycopy(source, offset, buffer, at, length);
    }

    private int claim(int length) {
        allowance -= length;
        if (allowance < 0) {
            throw new MalformedRecordException("with common properties its message exceeds " + PER_MESSAGE + " octets");
        }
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
