package io.weir.cli.print.table;

import io.weir.api.Exporter;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Option;
import io.weir.cli.print.FlowTablePrinter;
import io.weir.cli.print.OutputFormat;
import io.weir.cli.print.RowFormat;
import java.io.OutputStream;
import java.util.List;

/** {@code --table}. */
public final class TableOutput implements OutputFormat {
    private static final Option FLAG = Option.flag("--table", "Print a table for people.");

    @Override
    public Option flag() {
        return FLAG;
    }

    @Override
    public Exporter wholeRecords(OutputStream out) {
        return new FlowTablePrinter(out);
    }

    @Override
    public RowFormat rows(List<QueryColumn> columns) {
        return new AlignedLines(columns);
    }
}
