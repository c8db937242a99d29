package io.weir.api.internal;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import org.jspecify.annotations.Nullable;

/** Hears of everything that the lists of a record name, at any depth. */
public interface ListVisitor {
    /** A list names a template, null if unknown, by the two octets at this index of the record's array. */
    void onTemplate(int position, @Nullable Template template);

    /** A basicList names an element. */
    void onElement(FieldSpecifier element);
}
