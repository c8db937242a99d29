package io.weir.api.internal.query;

import io.weir.api.internal.Suggestions;

/** A mistake in an expression or a list of columns. Its message quotes the text, and points at the place. */
public final class QueryMistake extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
    private static final int CONTEXT = 50;

    private final boolean unknownName;

    public QueryMistake(String problem, String text, int start, int length) {
        this(problem, text, start, length, false);
    }

    QueryMistake(String problem, String text, int start, int length, boolean unknownName) {
        super("at character " + (start + 1) + ": " + Suggestions.printable(problem) + pointer(text, start, length));
        this.unknownName = unknownName;
    }

    /** Whether knowing more elements could mend it. */
    public boolean isUnknownName() {
        return unknownName;
    }

    private static String pointer(String text, int start, int length) {
        int from = Math.max(0, start - CONTEXT);
        int to = Math.min(text.length(), start + CONTEXT);
        String before = (from > 0 ? "..." : "") + Suggestions.printable(text.substring(from, start));
        String rest = Suggestions.printable(text.substring(start, to)) + (to < text.length() ? "..." : "");
        return "\n  " + before + rest + "\n  " + " ".repeat(before.length())
                + "^".repeat(Math.max(1, Math.min(length, CONTEXT)));
    }
}
