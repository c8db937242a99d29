package io.weir.cli.call;

import java.util.ArrayList;
import java.util.List;

/** What a command takes, and how it is explained. */
public final class Syntax {
    public static final int MANY = Integer.MAX_VALUE;

    /** A command that lists this option gets the values of its other options from that file too. */
    public static final Option CONFIG = Option.of(
            "--config", "FILE", "Read options from a TOML file, under their long names. The command line wins.");

    /** The words that are not options. */
    public record Operands(String label, int least, int most, String help) {
        /** As the synopsis shows them. */
        String usage() {
            String words = most == MANY ? label + "..." : label;
            return least == 0 && most > 0 ? "[" + words + "]" : words;
        }
    }

    /** A command line, and what it is good for. */
    public record Example(String line, String purpose) {}

    public final String name;
    public final String summary;
    public final List<Option> options = new ArrayList<>();
    public final List<Example> examples = new ArrayList<>();
    public Operands operands = new Operands("", 0, 0, "");

    /** The summary is one short sentence in the imperative. */
    public Syntax(String name, String summary) {
        this.name = name;
        this.summary = summary;
    }

    /** The label is such as {@code FILE} for 1 to {@link #MANY}, or {@code FIRST SECOND} for exactly two. */
    public Syntax operands(String label, int least, int most, String help) {
        operands = new Operands(label, least, most, help);
        return this;
    }

    public Syntax options(Option... more) {
        return options(List.of(more));
    }

    public Syntax options(List<Option> more) {
        options.addAll(more);
        return this;
    }

    public Syntax example(String line, String purpose) {
        examples.add(new Example(line, purpose));
        return this;
    }

    /** The command's own options, and the one that every command has. */
    public List<Option> withPlugin() {
        List<Option> all = new ArrayList<>(options);
        all.add(Plugins.OPTION);
        return all;
    }

    public String usage() {
        return ("weir " + name + (options.isEmpty() ? " " : " [OPTION...] ") + operands.usage()).strip();
    }
}
