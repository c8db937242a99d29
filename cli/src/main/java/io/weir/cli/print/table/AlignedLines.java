package io.weir.cli.print.table;

import io.weir.api.DataType;
import io.weir.api.internal.Protocols;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.print.CellText;
import io.weir.cli.print.RowFormat;
import io.weir.collector.internal.print.TextBuffer;
import java.util.List;

/** Columns that line up, with numbers on the right. A column widens for the rest of the table when a value needs it. */
final class AlignedLines implements RowFormat {
    private static final int GAP = 2;
    private static final int WIDEST = 48;

    private final List<QueryColumn> columns;
    private final int[] widths;
    private final TextBuffer text = new TextBuffer();
    private boolean measured;

    AlignedLines(List<QueryColumn> columns) {
        this.columns = columns;
        widths = columns.stream().mapToInt(column -> column.name().length()).toArray();
    }

    @Override
    public void measure(Cells row) {
        measured = true;
        for (int i = 0; row.nextCell(); i++) {
            read(row, i);
        }
    }

    @Override
    public void putHeading(TextBuffer out) {
        for (int i = 0; i < widths.length; i++) {
            widths[i] =
                    Math.max(widths[i], measured ? 0 : usualWidth(columns.get(i).type()));
            text.truncate(0);
            text.escaped(columns.get(i).name());
            putAligned(i, out);
        }
    }

    @Override
    public void put(Cells row, TextBuffer out) {
        for (int i = 0; row.nextCell(); i++) {
            read(row, i);
            putAligned(i, out);
        }
    }

    private void read(Cells row, int column) {
        text.truncate(0);
        CellText.plain(row, text);
        boolean isProtocol = columns.get(column).isProtocol() && text.size() > 0 && !row.isList();
        String keyword = isProtocol && row.type() == DataType.UNSIGNED64 ? Protocols.keyword(row.bits()) : null;
        if (keyword != null || text.size() == 0) {
            text.truncate(0);
            text.put(keyword != null ? keyword : "-");
        }
        widths[column] = Math.max(widths[column], Math.min(WIDEST, characters()));
    }

    private void putAligned(int column, TextBuffer out) {
        int padding = Math.max(0, widths[column] - characters());
        boolean right = columns.get(column).isCount();
        out.spaces(right ? padding : 0).put(text);
        if (column == widths.length - 1) {
            out.put('\n');
        } else {
            out.spaces((right ? 0 : padding) + GAP);
        }
    }

    private int characters() {
        int count = 0;
        for (int i = 0; i < text.size(); i++) {
            count += (text.octetAt(i) & 0xc0) == 0x80 ? 0 : 1;
        }
        return count;
    }

    private static int usualWidth(DataType type) {
        return switch (type) {
            case DATE_TIME_SECONDS, DATE_TIME_MILLISECONDS, DATE_TIME_MICROSECONDS, DATE_TIME_NANOSECONDS -> 24;
            case IPV4_ADDRESS, IPV6_ADDRESS, MAC_ADDRESS, STRING -> 18;
            case UNSIGNED64 -> 10;
            default -> 6;
        };
    }
}
