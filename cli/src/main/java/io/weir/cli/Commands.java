package io.weir.cli;

import io.weir.api.internal.Suggestions;
import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** The commands by name. Only the one that is called gets loaded. */
final class Commands {
    /** In the order of the help. */
    static final List<String> NAMES = List.of(
            "replay",
            "probe",
            "synth",
            "dump",
            "collect",
            "aggregate",
            "delay",
            "interfaces",
            "elements",
            "completion",
            "man",
            "help");

    private Commands() {}

    static Command named(String name) {
        return switch (name) {
            case "replay" -> new ReplayCommand();
            case "probe" -> new ProbeCommand();
            case "synth" -> new SynthCommand();
            case "dump" -> new DumpCommand();
            case "collect" -> new CollectCommand();
            case "aggregate" -> new AggregateCommand();
            case "delay" -> new DelayCommand();
            case "interfaces" -> new InterfacesCommand();
            case "elements" -> new ElementsCommand();
            case "completion" -> new CompletionCommand();
            case "man" -> new ManCommand();
            case "help" -> new HelpCommand();
            default -> throw new WrongCall("unknown command '" + name + "'; " + hint(name));
        };
    }

    private static String hint(String word) {
        return new File(word).isFile()
                ? "put 'replay' before a capture, or 'dump' before an IPFIX file"
                : Suggestions.hint(word, NAMES);
    }

    static List<Syntax> all() {
        List<Syntax> all = new ArrayList<>();
        for (String name : NAMES) {
            all.add(named(name).syntax());
        }
        return all;
    }
}
