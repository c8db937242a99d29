package io.weir.api.internal;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import java.util.Arrays;

/**
 * What the lists of one unsent record name. Their headers hold provisional template IDs, which index this table, as
 * the real ones belong to an exporter.
 */
public final class ListNames implements ListContext {
    private Template[] templates = new Template[4];
    private int templateCount;
    private FieldSpecifier[] elements = new FieldSpecifier[4];
    private int elementCount;

    /** For each list header that names a template, in wire order: where, and by which provisional ID. */
    private int[] uses = new int[8];

    private int usesSize;
    private int[] longLengths = new int[0];
    private int longLengthsSize;
    private boolean fixedValues;

    public void clear() {
        templateCount = 0;
        elementCount = 0;
        usesSize = 0;
        longLengthsSize = 0;
        fixedValues = false;
    }

    @Override
    public boolean mayNameFixedValues() {
        return fixedValues;
    }

    /** The provisional ID of a template. */
    public int add(Template template) {
        int index = 0;
        while (index < templateCount && templates[index] != template) {
            index++;
        }
        if (index == templateCount) {
            if (index == templates.length) {
                templates = Arrays.copyOf(templates, index * 2);
            }
            templates[templateCount++] = template;
            fixedValues |= Layout.of(template).hasFixedValues();
        }
        return Template.MIN_ID + index;
    }

    /** The same, for a header at this position. A {@linkplain RecordView#wrapWhole whole} record notes each so. */
    public int add(Template template, int position) {
        int id = add(template);
        if (usesSize == uses.length) {
            uses = Arrays.copyOf(uses, usesSize * 2);
        }
        uses[usesSize++] = position;
        uses[usesSize++] = id;
        return id;
    }

    public void add(FieldSpecifier element) {
        for (int i = 0; i < elementCount; i++) {
            if (elements[i].equals(element)) {
                return;
            }
        }
        if (elementCount == elements.length) {
            elements = Arrays.copyOf(elements, elementCount * 2);
        }
        elements[elementCount++] = element;
    }

    /** Notes that all octets from this position on have moved. None of them is a long length. */
    public void move(int from, int shift) {
        for (int i = usesSize - 2; i >= 0 && uses[i] >= from; i -= 2) {
            uses[i] += shift;
        }
    }

    /** The number of list headers that name a template. */
    public int uses() {
        return usesSize / 2;
    }

    public int positionOf(int use) {
        return uses[2 * use];
    }

    public Template templateOf(int use) {
        return template(uses[2 * use + 1]);
    }

    /** The number of different elements in basicLists. */
    public int elements() {
        return elementCount;
    }

    public FieldSpecifier element(int index) {
        return elements[index];
    }

    /** Writes a length in two octets, and remembers it if it does not fit them. */
    public void putLength(byte[] octets, int position, int length) {
        Octets.put16(octets, position, Math.min(length, 0xffff));
        if (length > 0xffff) {
            addLongLength(position, length);
        }
    }

    /** Takes over the long lengths of octets that are copied from {@code start} and moved by {@code shift}. */
    public void adoptLongLengths(ListContext source, int start, int end, int shift) {
        if ((source instanceof FrozenContext frozen ? frozen.names() : source) instanceof ListNames other) {
            for (int i = 0; i < other.longLengthsSize; i += 2) {
                if (other.longLengths[i] >= start && other.longLengths[i] < end) {
                    addLongLength(other.longLengths[i] + shift, other.longLengths[i + 1]);
                }
            }
        }
    }

    private void addLongLength(int position, int length) {
        if (longLengthsSize == longLengths.length) {
            longLengths = Arrays.copyOf(longLengths, longLengthsSize * 2 + 8);
        }
        longLengths[longLengthsSize++] = position;
        longLengths[longLengthsSize++] = length;
    }

    @Override
    public Template template(int id) {
        return templates[id - Template.MIN_ID];
    }

    @Override
    public FieldSpecifier specifier(long enterprise, int id, int length) {
        for (int i = 0; i < elementCount; i++) {
            FieldSpecifier field = elements[i];
            if (field.element().id() == id && field.element().enterprise() == enterprise && field.length() == length) {
                return field;
            }
        }
        throw new IllegalStateException("no list of " + enterprise + "/" + id + " was written");
    }

    @Override
    public int longLength(int position) {
        for (int i = 0; i < longLengthsSize; i += 2) {
            if (longLengths[i] == position) {
                return longLengths[i + 1];
            }
        }
        return 0xffff;
    }
}
