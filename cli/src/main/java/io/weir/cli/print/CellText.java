package io.weir.cli.print;

import io.weir.api.DataType;
import io.weir.api.internal.query.Cells;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.print.Values;

/** A cell as text. */
public final class CellText {
    private CellText() {}

    /** The current cell's values with spaces between them, and with nothing that could steer a terminal. */
    public static TextBuffer plain(Cells cell, TextBuffer out) {
        for (boolean first = true; cell.nextValue(); first = false) {
            out.put(first ? "" : " ");
            if (cell.type() == DataType.STRING) {
                out.printable(cell.array(), cell.offset(), cell.offset() + cell.length());
            } else {
                Values.put(out, cell.type(), cell.array(), cell.offset(), cell.length(), false);
            }
        }
        return out;
    }

    /** The current cell as a JSON value, which is null for a column that the flow does not have. */
    public static TextBuffer json(Cells cell, TextBuffer out) {
        out.put(cell.isAbsent() ? "null" : cell.isList() ? "[" : "");
        for (boolean first = true; cell.nextValue(); first = false) {
            Values.put(out.put(first ? "" : ","), cell.type(), cell.array(), cell.offset(), cell.length(), true);
        }
        return out.put(cell.isList() ? "]" : "");
    }
}
