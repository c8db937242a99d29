package io.weir.api.internal;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the lists of one unsent record name. Their headers hold provisional template IDs, which index this table, as
 * the real ones belong to an exporter.
 */
public final class ListNames implements ListContext {
    private final List<Template> templates = new ArrayList<>();
    private final List<FieldSpecifier> elements = new ArrayList<>();
    private int[] longLengths = new int[0];
    private int longLengthsSize;
    private boolean fixedValues;

    public void clear() {
        templates.clear();
        elements.clear();
        longLengthsSize = 0;
        fixedValues = false;
    }

    @Override
    public boolean mayNameFixedValues() {
        return fixedValues;
    }

    /** The provisional ID of a template. */
    public int add(Template template) {
        int index = templates.indexOf(template);
        if (index < 0) {
            index = templates.size();
            templates.add(template);
            fixedValues |= Layout.of(template).hasFixedValues();
        }
        return Template.MIN_ID + index;
    }

    public void add(FieldSpecifier element) {
        if (!elements.contains(element)) {
            elements.add(element);
        }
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
        return templates.get(id - Template.MIN_ID);
    }

    @Override
    public FieldSpecifier specifier(long enterprise, int id, int length) {
        for (int i = 0; i < elements.size(); i++) {
            FieldSpecifier field = elements.get(i);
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
