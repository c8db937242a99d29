package io.weir.api.internal.elements;

import io.weir.api.internal.elements.RegistryRow.Column;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a CSV file (RFC 4180), also as spreadsheets save it: with another separator, any line ends, and a title
 * above the line that names the columns.
 */
final class CsvRows {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final int MAX_TITLE_LINES = 20;

    private final String text;
    private final char separator;
    private int position;
    private int line = 1;

    private CsvRows(String text, char separator) {
        this.text = text;
        this.separator = separator;
    }

    static List<RegistryRow> parse(String text) {
        String lines = text.replace("\r\n", "\n").replace('\r', '\n');
        for (char separator : SEPARATORS) {
            CsvRows csv = new CsvRows(lines, separator);
            List<@Nullable Column> columns = csv.findHeadings();
            if (!columns.isEmpty()) {
                return csv.rows(columns);
            }
        }
        throw new IllegalArgumentException(
                "line 1: expected XML, or CSV with the columns ElementID, Name and Abstract Data Type");
    }

    /** Empty if there are none with this separator. */
    private List<@Nullable Column> findHeadings() {
        try {
            while (line <= MAX_TITLE_LINES && position < text.length()) {
                List<@Nullable Column> columns = new ArrayList<>();
                for (String heading : nextCells()) {
                    columns.add(Column.named(heading));
                }
                if (columns.containsAll(List.of(Column.ID, Column.NAME, Column.TYPE))) {
                    return columns;
                }
            }
            return List.of();
        } catch (IllegalArgumentException unclosedQuote) {
            return List.of();
        }
    }

    private List<RegistryRow> rows(List<@Nullable Column> columns) {
        List<RegistryRow> rows = new ArrayList<>();
        while (position < text.length()) {
            RegistryRow row = new RegistryRow(line);
            List<String> cells = nextCells();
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
            } else if (next == separator) {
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
