package io.weir.cli.delay;

import io.weir.cli.print.TextTable;
import io.weir.cli.stats.ClosingLines;
import io.weir.collector.DelayReport;
import io.weir.collector.DelaySummary;
import io.weir.collector.FlowDelay;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.print.ValueNames;
import io.weir.paths.PathFlow;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The delay report for people: both directions, and then the flows that matter most. */
public final class DelayTable {
    private static final int MOST_FLOWS = 40;
    private static final String[] FIGURES = {
        "MATCHED", "LOST", "UNMATCHED", "AMBIGUOUS", "REORDERED", "DUPLICATED", "MIN", "MEDIAN", "P99", "MAX", "JITTER"
    };

    private DelayTable() {}

    static void print(DelayReport report, OutputStream out) throws IOException {
        TextTable directions = new TextTable(headings("DIRECTION"));
        directions.add(row(report.forward(), "forward"));
        directions.add(row(report.reverse(), "reverse"));
        directions.print(out);
        if (report.flowCount() == 0) {
            return;
        }
        TextTable flows = new TextTable(headings("DIRECTION", "PROTO", "SOURCE", "DESTINATION"));
        Iterator<FlowDelay> all = report.flows().iterator();
        for (int i = 0; i < MOST_FLOWS && all.hasNext(); i++) {
            FlowDelay flow = all.next();
            List<String> key = key(flow.key(), flow.translated());
            flows.add(row(flow.summary(), flow.forward() ? "forward" : "reverse", key.get(0), key.get(1), key.get(2)));
        }
        out.write('\n');
        flows.print(out);
        if (all.hasNext()) {
            String rest =
                    "and " + ClosingLines.count(report.flowCount() - MOST_FLOWS, "more flow") + "; --json lists all\n";
            out.write(rest.getBytes(StandardCharsets.UTF_8));
        }
    }

    /** These headings, and then those of a summary. */
    public static String[] headings(String... first) {
        return Stream.concat(Stream.of(first), Stream.of(FIGURES)).toArray(String[]::new);
    }

    public static Object[] row(DelaySummary s, String... first) {
        Stream<Long> counts =
                Stream.of(s.matched(), s.lost(), s.unmatched(), s.ambiguous(), s.reordered(), s.duplicated());
        Stream<String> times = Stream.of(
                        s.minMicros(), s.medianMicros(), s.p99Micros(), s.maxMicros(), s.jitterMicros())
                .map(micros ->
                        s.matched() == 0 ? "-" : BigDecimal.valueOf(micros, 3).toPlainString() + "ms");
        return Stream.concat(Stream.of(first), Stream.concat(counts, times)).toArray();
    }

    /** The protocol, the source and the destination. An end that NAT changes is followed by what it becomes. */
    public static List<String> key(PathFlow flow, @Nullable PathFlow translated) {
        PathFlow after = translated == null ? flow : translated;
        return List.of(
                Objects.requireNonNullElse(ValueNames.protocol(flow.protocol()), Integer.toString(flow.protocol())),
                both(endpoint(flow.source(), flow.sourcePort()), endpoint(after.source(), after.sourcePort())),
                both(
                        endpoint(flow.destination(), flow.destinationPort()),
                        endpoint(after.destination(), after.destinationPort())));
    }

    private static String both(String before, String after) {
        return before.equals(after) ? before : before + ">" + after;
    }

    private static String endpoint(InetAddress address, int port) {
        return new TextBuffer().endpoint(address, port).toString();
    }
}
