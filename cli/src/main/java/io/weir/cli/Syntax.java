package io.weir.cli;

import java.util.ArrayList;
import java.util.List;

/** What a command takes, and how it is explained. */
final class Syntax {
    static final int MANY = Integer.MAX_VALUE;

    /** A command that lists this option gets the values of its other options from that file too. */
    static final Option CONFIG = Option.of(
            "--config", "FILE", "Read options from a TOML file, under their long names. The command line wins.");

    /** The words that are not options. */
    record Operands(String label, int least, int most, String help) {
        /** As the synopsis shows them. */
        String usage() {
            String words = most == MANY ? label + "..." : label;
            return least == 0 && most > 0 ? "[" + words + "]" : words;
        }
    }

    /** A command line, and what it is good for. */
    record Example(String line, String purpose) {}

    final String name;
    final String summary;
    final List<Option> options = new ArrayList<>();
    final List<Example> examples = new ArrayList<>();
    Operands operands = new Operands("", 0, 0, "");

    /** The summary is one short sentence in the imperative. */
    Syntax(String name, String summary) {
        this.name = name;
        this.summary = summary;
    }

    /** The label is such as {@code FILE} for 1 to {@link #MANY}, or {@code FIRST SECOND} for exactly two. */
    Syntax operands(String label, int least, int most, String help) {
        operands = new Operands(label, least, most, help);
        return this;
    }

    Syntax options(Option... more) {
        return options(List.of(more));
    }

    Syntax options(List<Option> more) {
        options.addAll(more);
        return this;
    }

    Syntax example(String line, String purpose) {
        examples.add(new Example(line, purpose));
        return this;
    }

    String usage() {
        return ("weir " + name + (options.isEmpty() ? " " : " [OPTION...] ") + operands.usage()).strip();
    }
}
