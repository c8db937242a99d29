package io.weir.cli.read;

import io.weir.api.Exporter;
import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.cli.output.Outputs;
import io.weir.cli.print.FlowTablePrinter;
import io.weir.cli.stage.StageOptions;
import java.io.IOException;

/** {@code weir aggregate}. */
public final class AggregateCommand implements Command {
    @Override
    public Syntax syntax() {
        return new Syntax("aggregate", "Merge the flows of other exporters by rules.")
                .operands(
                        "INPUT",
                        1,
                        Syntax.MANY,
                        "IPFIX files or captures of exports, where - is standard input; or one URL to listen on, as for collect.")
                .options(StageOptions.OPTIONS)
                .options(Outputs.OPTIONS)
                .options(IpfixInput.LISTENING)
                .options(IpfixInput.ELEMENTS, ExtensionOptions.ENTERPRISE, Syntax.CONFIG)
                .example("weir aggregate --rules rules.toml flows.ipfix", "See the aggregates of a file.")
                .example(
                        "weir aggregate --rules rules.toml udp://:4739 --to 'udp://192.0.2.7:9995?profile=flat'",
                        "Stand between routers and a classic collector.");
    }

    @Override
    public void run(Call call) throws IOException {
        StageOptions stages = new StageOptions(call);
        if (!stages.hasRules()) {
            throw new WrongCall("aggregate needs --rules FILE; see 'weir aggregate --help'");
        }
        try (IpfixInput input = new IpfixInput(call)) {
            Outputs outputs = input.isLive() ? new Outputs(call) : new Outputs(call).paced();
            stages.loadTables();
            stages.loadRules(input.open().elements());
            stages.loadFilter(input.names());
            outputs.loadColumns(input.names());
            outputs.alsoCount(() -> stages.countersAfter(input.counters()));
            Exporter exporter = outputs.open(FlowTablePrinter::new);
            try {
                input.drainTo(exporter, stages);
            } finally {
                stages.summarize();
                outputs.summarize(exporter);
            }
            outputs.requireAllSent();
        }
    }
}
