package io.weir.api;

import org.jspecify.annotations.Nullable;

/** How the items of a list relate to the record that holds it (RFC 6313 section 4.4). */
public enum ListSemantic {
    NONE_OF(0, "noneOf"),
    EXACTLY_ONE_OF(1, "exactlyOneOf"),
    ONE_OR_MORE_OF(2, "oneOrMoreOf"),
    ALL_OF(3, "allOf"),
    ORDERED(4, "ordered"),
    UNDEFINED(255, "undefined");

    private static final ListSemantic[] ALL = values();

    private final int code;
    private final String ianaName;

    ListSemantic(int code, String ianaName) {
        this.code = code;
        this.ianaName = ianaName;
    }

    /** The constant with this number in IANA's registry, or null. */
    public static @Nullable ListSemantic ofCode(int code) {
        for (ListSemantic candidate : ALL) {
            if (candidate.code == code) {
                return candidate;
            }
        }
        return null;
    }

    /** The number in IANA's registry. */
    public int code() {
        return code;
    }

    /** Whether the parts of a list, sent in separate records, still say together what the whole said. */
    public boolean survivesSplitting() {
        return this != EXACTLY_ONE_OF && this != ONE_OR_MORE_OF;
    }

    /** The name in IANA's registry. */
    @Override
    public String toString() {
        return ianaName;
    }
}
