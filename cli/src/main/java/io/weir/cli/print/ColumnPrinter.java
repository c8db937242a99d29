package io.weir.cli.print;

import io.weir.api.DataRecord;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.QueryColumn;
import java.io.OutputStream;
import java.util.List;

/** Prints chosen columns of each flow, under a heading that is there even if no flow is. */
final class ColumnPrinter extends LinePrinter {
    private final Cells row = new Cells();
    private final RowFormat rows;
    private final int count;

    ColumnPrinter(OutputStream out, List<QueryColumn> columns, OutputFormat format) {
        super(out, columns);
        count = columns.size();
        rows = format.rows(columns);
        rows.putHeading(line);
    }

    @Override
    void put(DataRecord record, boolean isFirst) {
        rows.put(flow.readFirst(count, row), line);
    }
}
