package io.weir.cli.print;

import io.weir.api.Exporter;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Option;
import java.io.OutputStream;
import java.util.List;

/** A way to print flows, which a flag chooses. Each is a service, in a folder of its own. */
public interface OutputFormat {
    Option flag();

    RowFormat rows(List<QueryColumn> columns);

    /** The printer for a call that names no columns. */
    default Exporter wholeRecords(OutputStream out) {
        return new ColumnPrinter(out, QueryColumn.defaults(), this);
    }
}
