package io.weir.cli.help;

import io.weir.cli.call.Arguments;
import io.weir.cli.call.Catalog;
import io.weir.cli.call.Syntax;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** What {@code --help} and {@code --version} print. */
public final class Help {
    static final String PURPOSE = "Meter packets into flows, and export them as IPFIX with structured data.";
    static final String EXIT_STATUS = "0 for success, 1 after a failure, 2 for a wrong call.";

    private static final List<Syntax.Example> FIRST_STEPS = List.of(
            new Syntax.Example("weir replay capture.pcap", "See the flows in a capture."),
            new Syntax.Example("weir probe -i eth0 --to udp://collector:4739", "Export live traffic to a collector."),
            new Syntax.Example("weir replay --help", "See a command's options and examples."));

    private Help() {}

    public static String overview(Catalog catalog) {
        StringBuilder text = new StringBuilder("Usage: weir COMMAND [OPTION...]\n" + PURPOSE + "\n\nCommands:\n");
        for (Syntax command : catalog.all()) {
            text.append(String.format("  %-12s%s\n", command.name, command.summary));
        }
        return text + "\nOptions:\n  -h, --help     Show this help.\n  -V, --version  Show the version.\n"
                + examples(FIRST_STEPS) + "\nExit status: " + EXIT_STATUS + "\n";
    }

    public static String of(Syntax syntax) {
        CommandSpec model = Arguments.model(syntax);
        model.parser().separator(" ");
        model.usageMessage()
                .customSynopsis(syntax.usage())
                .description(syntax.summary, "")
                .sortOptions(false)
                .longOptionsMaxWidth(26)
                .width(100);
        return new CommandLine(model).getUsageMessage(CommandLine.Help.Ansi.OFF) + examples(syntax.examples);
    }

    public static String version() throws IOException {
        try (InputStream in = Objects.requireNonNull(Help.class.getResourceAsStream("/io/weir/cli/version"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        }
    }

    private static String examples(List<Syntax.Example> examples) {
        StringBuilder text = new StringBuilder(examples.isEmpty() ? "" : "\nExamples:\n");
        for (Syntax.Example example : examples) {
            text.append("  " + example.line() + "\n      " + example.purpose() + "\n");
        }
        return text.toString();
    }
}
