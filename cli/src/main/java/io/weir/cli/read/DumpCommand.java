package io.weir.cli.read;

import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.ElementNames;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.cli.print.Printing;
import io.weir.cli.stage.StageOptions;
import io.weir.collector.RecordPrinter;
import java.io.IOException;

/** {@code weir dump}. */
public final class DumpCommand implements Command {
    @Override
    public Syntax syntax() {
        return new Syntax("dump", "Print the records of IPFIX files, or of captured exports.")
                .operands(
                        "FILE",
                        1,
                        Syntax.MANY,
                        "An IPFIX file or a capture of exports, plain or compressed. - is standard input.")
                .options(Printing.OPTIONS)
                .options(StageOptions.WHERE, IpfixInput.ELEMENTS)
                .example("weir dump flows.ipfix", "Show every record, with its lists as a tree.")
                .example(
                        "weir dump flows.ipfix --table --where 'port 443 and octets > 1M'",
                        "Show some flows, one a line.")
                .example("weir dump flows.ipfix.gz --csv --fields source,destination,octets", "Feed a spreadsheet.");
    }

    @Override
    public void run(Call call) throws IOException {
        call.writes("-");
        try (IpfixInput input = new IpfixInput(call)) {
            if (input.isLive()) {
                throw new WrongCall("dump reads files; to listen on a URL, use 'weir collect'");
            }
            Printing printing = new Printing(call);
            StageOptions stages = new StageOptions(call);
            ElementNames names = input.open().names();
            stages.loadFilter(names);
            printing.loadColumns(names);
            input.drainTo(printing.open(RecordPrinter::tree), stages);
            stages.summarize();
        }
    }
}
