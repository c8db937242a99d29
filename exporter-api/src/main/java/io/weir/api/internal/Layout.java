package io.weir.api.internal;

import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where the fields of a template lie in its records, worked out once. */
public final class Layout {
    private static @Nullable Function<Template, Layout> finder;

    final int[] lengths;
    final DataType[] types;

    /** Offsets from the start of a record, valid up to and including the first field of variable length. */
    final int[] offsets;

    /** The number of fields before the first of variable length. */
    final int fixedCount;

    private final int minimumLength;
    private final boolean hasLists;
    private final boolean hasFixedValues;

    public Layout(List<FieldSpecifier> fields, boolean hasFixedValues) {
        this.hasFixedValues = hasFixedValues;
        lengths = new int[fields.size()];
        types = new DataType[fields.size()];
        offsets = new int[fields.size() + 1];
        int fixed = fields.size();
        long minimum = 0;
        boolean lists = false;
        for (int i = 0; i < lengths.length; i++) {
            lengths[i] = fields.get(i).length();
            types[i] = fields.get(i).element().type();
            lists |= types[i].isList();
            boolean variable = lengths[i] == FieldSpecifier.VARIABLE_LENGTH;
            if (variable) {
                fixed = Math.min(fixed, i);
            }
            minimum = Math.min(minimum + (variable ? 1 : lengths[i]), 1 << 30);
            offsets[i + 1] = (int) minimum;
        }
        fixedCount = fixed;
        minimumLength = (int) minimum;
        hasLists = lists;
    }

    /** Lets {@link Template} share its layout without a public method. */
    public static void findWith(Function<Template, Layout> accessor) {
        finder = accessor;
    }

    public static Layout of(Template template) {
        return Objects.requireNonNull(finder).apply(template);
    }

    /** The shortest possible record; a shorter remainder of a set is padding. */
    public int minimumLength() {
        return minimumLength;
    }

    public boolean hasLists() {
        return hasLists;
    }

    public boolean hasFixedValues() {
        return hasFixedValues;
    }

    public boolean isFixedLength() {
        return fixedCount == lengths.length;
    }
}
