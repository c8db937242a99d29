package io.weir.cli.print.csv;

import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Option;
import io.weir.cli.print.OutputFormat;
import io.weir.cli.print.RowFormat;
import java.util.List;

/** {@code --csv}. */
public final class CsvOutput implements OutputFormat {
    private static final Option FLAG = Option.flag("--csv", "Print comma-separated values, with a header line.");

    @Override
    public Option flag() {
        return FLAG;
    }

    @Override
    public RowFormat rows(List<QueryColumn> columns) {
        return new CsvLines(columns);
    }
}
