package io.weir.cli.print;

import io.weir.api.internal.query.Cells;
import io.weir.collector.internal.print.TextBuffer;

/** Writes rows that have one cell for each of some columns. */
public interface RowFormat {
    /** Shows a row beforehand, where all rows are known, so that a table can fit them. */
    default void measure(Cells row) {}

    default void putHeading(TextBuffer out) {}

    void put(Cells row, TextBuffer out);
}
