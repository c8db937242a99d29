package io.weir.cli.top;

import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.ElementNames;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.console.Terminal;
import io.weir.cli.meter.MeterOptions;
import io.weir.cli.print.Printing;
import io.weir.cli.sum.FlowInput;
import java.io.IOException;
import java.util.List;

/** {@code weir top}. */
public final class TopCommand implements Command {
    /** The rows are sorted in memory. */
    private static final int MOST_ROWS = 1_000_000;

    private static final Option BY = Option.of(
            "--by",
            "COLUMN,...",
            "What to sum by, such as source, destination/24 or protocol,destinationPort. Default: source.");
    private static final Option ROWS = Option.of("--rows", "N", "How many rows to print; 0 for all. Default: 10.")
            .alias("-n");
    private static final Option SORT = Option.of(
                    "--sort", "SUM", "What to rank by: octets (the default), packets or flows.")
            .offering(TopSums.SUMS.toArray(new String[0]));

    @Override
    public Syntax syntax() {
        return FlowInput.describe(new Syntax("top", "Show who sent the most.")
                        .options(BY, ROWS, SORT)
                        .options(Printing.FLAGS))
                .example("weir top office.pcap", "See the ten sources with the most octets.")
                .example(
                        "weir top flows.ipfix --by destination/24,destinationPort --where tcp -n 20",
                        "Rank networks and services.")
                .example("weir top -i eth0 --by source,destination", "Watch conversations, until Ctrl-C.");
    }

    @Override
    @SuppressWarnings("try") // The screen draws itself.
    public void run(Call call) throws IOException {
        call.writes("-");
        int rows = (int) call.number(ROWS, 0, MOST_ROWS, 10);
        int sort = TopSums.SUMS.indexOf(call.choice(SORT, "octets"));
        Printing printing = new Printing(call);
        call.assume(BY, "source");
        try (FlowInput input = new FlowInput(call)) {
            ElementNames names = input.names();
            List<QueryColumn> by = names.parse(call, BY, QueryColumn::parseAll);
            for (QueryColumn column : by) {
                if (TopSums.SUMS.contains(column.name())) {
                    throw call.wrong(
                            BY, column.name() + " is one of the sums; to rank by it, use --sort " + column.name());
                }
            }
            TopSums sums = new TopSums(call, names, by, printing.format(), rows == 0 ? MOST_ROWS : rows, sort);
            boolean refreshes = input.isLive() && Terminal.hasOutput() && printing.isForPeople();
            // A flow must leave the meter to be seen.
            if (refreshes && input.isInterface() && call.assume(MeterOptions.ACTIVE_TIMEOUT, "1s")) {
                sums.joinRecords();
            }
            try (Screen screen = new Screen(call.out(), sums)) {
                if (refreshes) {
                    screen.start();
                }
                input.drainTo(sums);
            } finally {
                sums.print(call.out(), rows == 0);
            }
        }
    }
}
