package io.weir.cli.paths.web;

import io.weir.collector.internal.print.TextBuffer;
import java.util.function.Consumer;

/** The brackets and commas of JSON. */
final class JsonArrays {
    private JsonArrays() {}

    static <T> TextBuffer put(TextBuffer out, Iterable<T> items, Consumer<T> writer) {
        String comma = "";
        out.put('[');
        for (T item : items) {
            out.put(comma);
            writer.accept(item);
            comma = ",";
        }
        return out.put(']');
    }
}
