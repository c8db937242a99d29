package io.weir.stages.internal.filter;

import org.jspecify.annotations.Nullable;

/** The sign in a comparison. */
enum Relation {
    EQUAL("="),
    UNEQUAL("!="),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">="),
    CONTAINS("~");

    private final String sign;

    Relation(String sign) {
        this.sign = sign;
    }

    static @Nullable Relation of(Tokens.Token token) {
        for (Relation relation : values()) {
            if (token.is(relation.sign)) {
                return relation;
            }
        }
        return token.is("==") ? EQUAL : null;
    }

    boolean isEquality() {
        return this == EQUAL || this == UNEQUAL;
    }

    /** For a value that compares so. {@link #UNEQUAL} looks for an equal value too, and is then turned around. */
    boolean holds(int order) {
        return switch (this) {
            case LESS -> order < 0;
            case AT_MOST -> order <= 0;
            case GREATER -> order > 0;
            case AT_LEAST -> order >= 0;
            case EQUAL, UNEQUAL, CONTAINS -> order == 0;
        };
    }
}
