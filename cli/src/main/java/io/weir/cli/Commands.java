package io.weir.cli;

import io.weir.api.internal.Suggestions;
import io.weir.cli.call.Catalog;
import io.weir.cli.call.Command;
import io.weir.cli.call.WrongCall;
import io.weir.cli.delay.DelayCommand;
import io.weir.cli.help.CompletionCommand;
import io.weir.cli.help.HelpCommand;
import io.weir.cli.help.ManCommand;
import io.weir.cli.lookup.ElementsCommand;
import io.weir.cli.lookup.InterfacesCommand;
import io.weir.cli.meter.ProbeCommand;
import io.weir.cli.meter.ReplayCommand;
import io.weir.cli.meter.SynthCommand;
import io.weir.cli.paths.PathsCommand;
import io.weir.cli.read.AggregateCommand;
import io.weir.cli.read.CollectCommand;
import io.weir.cli.read.DumpCommand;
import io.weir.cli.report.ReportCommand;
import io.weir.cli.top.TopCommand;
import java.io.File;
import java.util.List;

/** The commands by name. Only the one that is called gets loaded. */
final class Commands implements Catalog {
    private static final List<String> NAMES = List.of(
            "replay",
            "probe",
            "synth",
            "dump",
            "collect",
            "aggregate",
            "top",
            "report",
            "delay",
            "paths",
            "interfaces",
            "elements",
            "completion",
            "man",
            "help");

    @Override
    public List<String> names() {
        return NAMES;
    }

    @Override
    public Command named(String name) {
        return switch (name) {
            case "replay" -> new ReplayCommand();
            case "probe" -> new ProbeCommand();
            case "synth" -> new SynthCommand();
            case "dump" -> new DumpCommand();
            case "collect" -> new CollectCommand();
            case "aggregate" -> new AggregateCommand();
            case "top" -> new TopCommand();
            case "report" -> new ReportCommand();
            case "delay" -> new DelayCommand();
            case "paths" -> new PathsCommand();
            case "interfaces" -> new InterfacesCommand();
            case "elements" -> new ElementsCommand();
            case "completion" -> new CompletionCommand(this);
            case "man" -> new ManCommand(this);
            case "help" -> new HelpCommand(this);
            default -> throw new WrongCall("unknown command '" + name + "'; " + hint(name));
        };
    }

    private static String hint(String word) {
        return new File(word).isFile()
                ? "put 'replay' before a capture, or 'dump' before an IPFIX file"
                : Suggestions.hint(word, NAMES);
    }
}
