package io.weir.cli.report;

import io.weir.api.internal.query.Cells;
import io.weir.cli.print.CellText;
import io.weir.cli.sum.Amounts;
import io.weir.cli.sum.Ranking;
import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.util.function.ToLongBiFunction;

/** One table of the page. Its size does not grow with the flows, as only the largest rows are written. */
final class ReportTable {
    private static final int ROWS = 500;
    private static final int TABLES = 8;

    private final String name;
    private final Ranking ranking;

    ReportTable(String name) {
        this.name = name;
        ranking = new Ranking(Amounts.WIDTH, Ranking.memoryFor(TABLES));
    }

    void add(Cells key, long[] amounts) {
        ranking.add(key, amounts);
    }

    /** Writes each row as its key and then its sums, ranked by the last of them, and lets go of the table. */
    void putJson(TextBuffer out, ToLongBiFunction<long[], Integer> shown) throws IOException {
        try (ranking) {
            Ranking.Leaders leaders = ranking.largest(ROWS, Amounts.WIDTH - 1);
            out.put(',')
                    .quoted(name)
                    .put(":{\"count\":")
                    .unsigned(leaders.keys())
                    .put(",\"rows\":[");
            String comma = "";
            for (Ranking.Entry entry : leaders.entries()) {
                out.put(comma).put('[');
                for (Cells key = entry.cells(); key.nextCell(); ) {
                    CellText.json(key, out).put(',');
                }
                for (int i = 0; i < Amounts.WIDTH; i++) {
                    out.unsigned(shown.applyAsLong(entry.sums(), i)).put(i == Amounts.WIDTH - 1 ? ']' : ',');
                }
                comma = ",";
            }
            out.put("]}");
        }
    }
}
