package io.weir.api.internal.elements;

import io.weir.api.internal.elements.Row.Column;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV file (RFC 4180), whose first line names the columns. */
final class CsvRows {
    private final String text;
    private int position;
    private int line = 1;

    private CsvRows(String text) {
        this.text = text;
    }

    static List<Row> parse(String text) {
        CsvRows csv = new CsvRows(text);
        List<@Nullable Column> columns = new ArrayList<>();
        for (String heading : csv.nextCells()) {
            columns.add(Column.named(heading));
        }
        if (!columns.containsAll(List.of(Column.ID, Column.NAME, Column.TYPE))) {
            throw new IllegalArgumentException(
                    "line 1: expected XML, or CSV with the columns ElementID, Name and Abstract Data Type");
        }
        List<Row> rows = new ArrayList<>();
        while (csv.position < text.length()) {
            Row row = new Row(csv.line);
            List<String> cells = csv.nextCells();
            for (int i = 0; i < Math.min(cells.size(), columns.size()); i++) {
                row.put(columns.get(i), cells.get(i));
            }
            if (row.definesAnElement()) {
                rows.add(row);
            }
        }
        return rows;
    }

    private List<String> nextCells() {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        while (position < text.length()) {
            char next = text.charAt(position++);
            if (next == '\n') {
                line++;
                break;
            } else if (next == ',') {
                cells.add(cell.toString());
                cell.setLength(0);
            } else if (next == '"' && cell.isEmpty()) {
                readQuoted(cell);
            } else {
                cell.append(next);
            }
        }
        cells.add(cell.toString());
        return cells;
    }

    private void readQuoted(StringBuilder cell) {
        int firstLine = line;
        while (position < text.length()) {
            char next = text.charAt(position++);
            if (next == '"') {
                if (!text.startsWith("\"", position)) {
                    return;
                }
                position++;
            } else if (next == '\n') {
                line++;
            }
            cell.append(next);
        }
        throw new IllegalArgumentException("line " + firstLine + ": a quotation mark is never closed");
    }
}
