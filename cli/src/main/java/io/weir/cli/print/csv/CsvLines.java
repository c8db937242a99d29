package io.weir.cli.print.csv;

import io.weir.api.DataType;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.print.CellText;
import io.weir.cli.print.RowFormat;
import io.weir.collector.internal.print.TextBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
final class CsvLines implements RowFormat {
    private static final String FORMULA_SIGNS = "=+-@";

    private final List<QueryColumn> columns;
    private final TextBuffer field = new TextBuffer();

    CsvLines(List<QueryColumn> columns) {
        this.columns = columns;
    }

    @Override
    public void putHeading(TextBuffer out) {
        Cells names = new Cells();
        for (QueryColumn column : columns) {
            byte[] name = column.name().getBytes(StandardCharsets.UTF_8);
            names.beginCell();
            names.add(DataType.STRING, name, 0, name.length);
            names.endCell();
        }
        put(names, out);
    }

    @Override
    public void put(Cells row, TextBuffer out) {
        for (boolean first = true; row.nextCell(); first = false) {
            boolean isText = row.hasText();
            out.put(first ? "" : ",");
            field.truncate(0);
            int before = out.size();
            CellText.plain(row, isText ? field : out);
            // Readers skip an empty line, so a lone empty field needs its quotes.
            if (field.size() > 0 || (columns.size() == 1 && out.size() == before)) {
                putQuoted(out);
            }
        }
        out.put("\r\n");
    }

    private void putQuoted(TextBuffer out) {
        boolean quoted = field.size() == 0;
        for (int i = 0; i < field.size(); i++) {
            quoted |= field.octetAt(i) == '"' || field.octetAt(i) == ',';
        }
        out.put(quoted ? "\"" : "");
        for (int i = 0; i < field.size(); i++) {
            // Where semicolons separate, a spreadsheet starts a cell behind one even inside quotes.
            if ((i == 0 || field.octetAt(i - 1) == ';') && startsFormula(i)) {
                out.put('\'');
            }
            char octet = (char) (field.octetAt(i) & 0xff);
            out.put(octet == '"' ? "\"" : "").put(octet);
        }
        out.put(quoted ? "\"" : "");
    }

    private boolean startsFormula(int start) {
        int at = start;
        while (at < field.size() && (field.octetAt(at) == ' ' || field.octetAt(at) == '"')) {
            at++;
        }
        if (at + 2 < field.size() && field.octetAt(at) == (byte) 0xef && field.octetAt(at + 1) == (byte) 0xbc) {
            // The full-width forms, from U+FF00 on, count as the signs that they look like.
            return FORMULA_SIGNS.indexOf(' ' + (field.octetAt(at + 2) & 0x3f)) >= 0;
        }
        return at < field.size() && FORMULA_SIGNS.indexOf(field.octetAt(at)) >= 0;
    }
}
