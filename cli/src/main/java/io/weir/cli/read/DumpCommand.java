package io.weir.cli.read;

import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.collector.RecordPrinter;
import java.io.IOException;

/** {@code weir dump}. */
public final class DumpCommand implements Command {
    private static final Option JSON = Option.flag("--json", "Print each record as one line of JSON.");

    @Override
    public Syntax syntax() {
        return new Syntax("dump", "Print the records of IPFIX files.")
                .operands("FILE", 1, Syntax.MANY, "An IPFIX file, plain or compressed. - is standard input.")
                .options(JSON, IpfixInput.ELEMENTS)
                .example("weir dump flows.ipfix", "Show every record, with its lists as a tree.")
                .example("weir dump --json flows.ipfix.gz | jq .octetDeltaCount", "Pick one field of each record.");
    }

    @Override
    public void run(Call call) throws IOException {
        call.writes("-");
        try (IpfixInput input = new IpfixInput(call)) {
            if (input.isLive()) {
                throw new WrongCall("dump reads files; to listen on a URL, use 'weir collect'");
            }
            input.open().drainTo(call.flag(JSON) ? RecordPrinter.json(call.out()) : RecordPrinter.tree(call.out()));
        }
    }
}
