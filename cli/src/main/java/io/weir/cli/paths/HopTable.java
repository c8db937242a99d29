package io.weir.cli.paths;

import io.weir.cli.delay.DelayTable;
import io.weir.cli.print.TextTable;
import io.weir.collector.internal.delay.HopJson;
import io.weir.collector.internal.delay.Results;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.FlowResult;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathSummary;
import io.weir.paths.PointState;
import io.weir.paths.internal.count.Tally;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;

/** The hops for people: a table for each interval, or one of the sums at the end. */
final class HopTable implements HopOutput {
    private static final int MOST_FLOWS = 10;

    private final OutputStream out;
    private final boolean eachInterval;
    private final boolean withFlows;
    private final Map<String, Map<String, Tally>> sums = new TreeMap<>();
    private String gap = "";

    HopTable(OutputStream out, boolean eachInterval, boolean withFlows) {
        this.out = out;
        this.eachInterval = eachInterval || withFlows;
        this.withFlows = withFlows;
    }

    @Override
    public void accept(IntervalResult interval) throws IOException {
        if (eachInterval) {
            print(interval);
            return;
        }
        for (HopResult hop : interval.hops()) {
            sums.computeIfAbsent(hop.from(), name -> new TreeMap<>())
                    .computeIfAbsent(hop.to(), name -> new Tally())
                    .add((Tally) hop.summary());
        }
    }

    private void print(IntervalResult interval) throws IOException {
        TextBuffer heading = HopJson.time(new TextBuffer().put(gap), interval.start());
        HopJson.time(heading.put(" to "), interval.end());
        interval.points().forEach((point, state) -> {
            if (state != PointState.OBSERVING) {
                heading.put(("; " + point + " is " + HopJson.state(interval, point)).getBytes(StandardCharsets.UTF_8));
            }
        });
        heading.put('\n').drainTo(out);
        gap = "\n";
        TextTable table = new TextTable(
                withFlows ? DelayTable.headings("FROM", "TO", "FLOW") : DelayTable.headings("FROM", "TO"));
        for (HopResult hop : interval.hops()) {
            if (!withFlows) {
                table.add(row(hop.summary(), hop.from(), hop.to()));
                continue;
            }
            table.add(row(
                    hop.summary(), hop.from(), hop.to(), "all " + hop.flows().size()));
            for (FlowResult flow :
                    hop.flows().subList(0, Math.min(MOST_FLOWS, hop.flows().size()))) {
                table.add(
                        row(flow.summary(), "", "", String.join(" ", DelayTable.key(flow.flow(), flow.translated()))));
            }
        }
        table.print(out);
        out.flush();
    }

    @Override
    public void finish() throws IOException {
        if (!eachInterval) {
            TextTable table = new TextTable(DelayTable.headings("FROM", "TO"));
            sums.forEach((from, ends) -> ends.forEach((to, sum) -> table.add(row(sum, from, to))));
            table.print(out);
            out.flush();
        }
    }

    private static Object[] row(PathSummary summary, String... first) {
        return DelayTable.row(Results.summary(summary), first);
    }
}
