package io.weir.api.internal;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import org.jspecify.annotations.Nullable;

/** Gives meaning to the numbers in list headers: a reader's session, or the names that a writer collected. */
public interface ListContext {
    @Nullable
    Template template(int id);

    /** The element of a basicList, with exactly this length. */
    FieldSpecifier specifier(long enterprise, int id, int length);

    /** The true length where the two octets at this position say 65535. Only a record not yet split has a greater. */
    default int longLength(int position) {
        return 0xffff;
    }

    /** False if it is known, without a walk through the lists, that none of their templates has fixed values. */
    default boolean mayNameFixedValues() {
        return true;
    }
}
