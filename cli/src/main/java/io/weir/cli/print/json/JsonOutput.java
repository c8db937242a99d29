package io.weir.cli.print.json;

import io.weir.api.Exporter;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Option;
import io.weir.cli.print.CellText;
import io.weir.cli.print.OutputFormat;
import io.weir.cli.print.RowFormat;
import io.weir.collector.RecordPrinter;
import io.weir.collector.internal.print.TextBuffer;
import java.io.OutputStream;
import java.util.List;

/** {@code --json}. */
public final class JsonOutput implements OutputFormat {
    private static final Option FLAG = Option.flag("--json", "Print each record as one line of JSON.");

    @Override
    public Option flag() {
        return FLAG;
    }

    @Override
    public Exporter wholeRecords(OutputStream out) {
        return RecordPrinter.json(out);
    }

    @Override
    public RowFormat rows(List<QueryColumn> columns) {
        byte[][] keys = columns.stream()
                .map(column -> new TextBuffer().quoted(column.name()).put(':').toArray())
                .toArray(byte[][]::new);
        return (row, out) -> {
            for (int i = 0; row.nextCell(); i++) {
                CellText.json(row, out.put(i == 0 ? '{' : ',').put(keys[i]));
            }
            out.put("}\n");
        };
    }
}
