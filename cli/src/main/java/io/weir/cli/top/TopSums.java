package io.weir.cli.top;

import io.weir.api.DataType;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.CommonColumn;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.console.Stderr;
import io.weir.cli.print.OutputFormat;
import io.weir.cli.print.RowFormat;
import io.weir.cli.stats.ClosingLines;
import io.weir.cli.sum.Amounts;
import io.weir.cli.sum.FlowSummer;
import io.weir.cli.sum.Ranking;
import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Sums flows by some columns, and writes the largest sums as rows. */
final class TopSums extends FlowSummer {
    /** In the order of the {@link Amounts}. */
    static final List<String> SUMS = List.of("flows", "packets", "octets");

    private final List<QueryColumn> by;
    private final OutputFormat format;
    private final int rows;
    private final int sort;
    private final Ranking ranking = new Ranking(Amounts.WIDTH, Ranking.memoryFor(1));
    private final Cells key = new Cells();
    private final List<Integer> neverSeen = new ArrayList<>();
    private boolean closed;

    TopSums(Call call, ElementNames names, List<QueryColumn> by, OutputFormat format, int rows, int sort) {
        super(call, names, by);
        this.by = by;
        this.format = format;
        this.rows = rows;
        this.sort = sort;
        for (int column = 0; column < by.size(); column++) {
            neverSeen.add(column);
        }
    }

    @Override
    protected void add(long[] amounts) {
        ranking.add(flow.readFirst(by.size(), key), amounts);
        for (int i = neverSeen.size() - 1; i >= 0; i--) {
            if (flow.read(neverSeen.get(i), key.clear()).nextCell() && !key.isAbsent()) {
                neverSeen.remove(i);
            }
        }
    }

    @Override
    protected boolean sumsByList() {
        boolean any = false;
        for (flow.readFirst(by.size(), key); key.nextCell(); ) {
            any |= key.isList();
        }
        return any;
    }

    @Override
    public synchronized void close() {
        closed = true;
    }

    /** The table so far, with the totals and what must be said about them. */
    synchronized TextBuffer screen(int mostRows) {
        TextBuffer text = new TextBuffer();
        putRows(ranking.largest(Math.min(rows, mostRows), sort), text);
        text.put('\n').put(totals()).put('\n');
        warnings().forEach(warning -> text.escaped(warning).put('\n'));
        return text;
    }

    /** Prints the result, unless the input failed before it gave a flow. */
    synchronized void print(OutputStream out, boolean allRows) throws IOException {
        try (ranking) {
            if (!closed) {
                return;
            }
            Ranking.Leaders leaders = ranking.largest(rows, sort);
            TextBuffer text = new TextBuffer();
            putRows(leaders, text);
            text.drainTo(out);
            out.flush();
            Stderr.note(ClosingLines.grouped(leaders.entries().size()) + " of "
                    + ClosingLines.count(leaders.keys(), "row") + "; " + totals());
            warnings().forEach(Stderr::warning);
            if (allRows && leaders.keys() > rows) {
                Stderr.warning("only the largest " + ClosingLines.count(rows, "row")
                        + " are printed; for all sums, use 'weir aggregate'");
            }
        }
    }

    private void putRows(Ranking.Leaders leaders, TextBuffer text) {
        List<QueryColumn> columns = new ArrayList<>(by);
        SUMS.forEach(sum -> columns.add(CommonColumn.OCTETS.column().named(sum)));
        RowFormat lines = format.rows(columns);
        leaders.entries().forEach(entry -> lines.measure(row(entry)));
        lines.putHeading(text);
        leaders.entries().forEach(entry -> lines.put(row(entry), text));
    }

    private Cells row(Ranking.Entry entry) {
        key.load(entry.key(), 0, entry.key().length);
        for (int sum = 0; sum < SUMS.size(); sum++) {
            key.beginCell();
            key.add(DataType.UNSIGNED64, shown(entry.sums(), sum));
            key.endCell();
        }
        return key;
    }

    private String totals() {
        return "in all " + ClosingLines.count(total(Amounts.FLOWS), "flow") + ", "
                + ClosingLines.count(total(Amounts.PACKETS), "packet") + ", "
                + ClosingLines.count(total(Amounts.OCTETS), "octet");
    }

    private List<String> warnings() {
        List<String> all = new ArrayList<>(caveats());
        for (int column : total(Amounts.FLOWS) > 0 ? neverSeen : List.<Integer>of()) {
            all.add("no flow had " + by.get(column).name() + "; the meter may need --with or --routes to add it");
        }
        return all;
    }
}
