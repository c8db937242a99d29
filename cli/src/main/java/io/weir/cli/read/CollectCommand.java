package io.weir.cli.read;

import io.weir.api.Exporter;
import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.cli.output.Outputs;
import io.weir.cli.stage.StageOptions;
import io.weir.collector.RecordPrinter;
import java.io.IOException;

/** {@code weir collect}. */
public final class CollectCommand implements Command {
    @Override
    public Syntax syntax() {
        return new Syntax("collect", "Receive IPFIX or NetFlow, and print or forward it.")
                .operands(
                        "URL",
                        1,
                        1,
                        "udp://[HOST]:PORT, tcp://[HOST]:PORT, tls://[HOST]:PORT?cert=PEM&key=PEM[&ca=PEM] or"
                                + " kafka://HOST:PORT/TOPIC. Without a host, every address.")
                .options(Outputs.OPTIONS)
                .options(IpfixInput.LISTENING)
                .options(
                        StageOptions.WHERE,
                        StageOptions.ROUTES,
                        StageOptions.ANONYMIZE,
                        IpfixInput.ELEMENTS,
                        Syntax.CONFIG)
                .example("weir collect udp://:4739", "Show what exporters send, until Ctrl-C.")
                .example(
                        "weir collect tcp://:4739 --origin --to 'flows-%Y%m%d-%H%M%S.ipfix.gz?rotate=5m'",
                        "Store the records of many exporters, each with its sender.");
    }

    @Override
    public void run(Call call) throws IOException {
        try (IpfixInput input = new IpfixInput(call)) {
            if (!input.isLive()) {
                throw new WrongCall("collect needs a URL such as udp://:4739; to read a file, use 'weir dump'");
            }
            Outputs outputs = new Outputs(call);
            StageOptions stages = new StageOptions(call);
            stages.loadTables();
            input.open();
            stages.loadFilter(input.names());
            outputs.loadColumns(input.names());
            outputs.alsoCount(() -> stages.countersAfter(input.counters()));
            Exporter exporter = outputs.open(RecordPrinter::tree);
            try {
                input.drainTo(exporter, stages);
            } finally {
                stages.summarize();
                outputs.finish(exporter);
            }
        }
    }
}
