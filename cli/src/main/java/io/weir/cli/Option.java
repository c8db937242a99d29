package io.weir.cli;

import java.util.List;

/**
 * An option of a command. Its long name without the dashes is its key in a configuration file.
 *
 * @param name such as {@code --idle-timeout}
 * @param letter such as {@code -i}, or empty
 * @param label what the help calls its value; empty for a flag
 * @param help a sentence or two, with the default if there is one
 * @param repeats whether every value counts, and not only the last
 * @param choices what the shell may offer as its value
 */
record Option(String name, String letter, String label, String help, boolean repeats, List<String> choices) {
    static Option flag(String name, String help) {
        return of(name, "", help);
    }

    /** The shell completes interface names for the label IFACE, and otherwise file names. */
    static Option of(String name, String label, String help) {
        return new Option(name, "", label, help, false, List.of());
    }

    Option repeatable() {
        return new Option(name, letter, label, help, true, choices);
    }

    Option alias(String shortName) {
        return new Option(name, shortName, label, help, repeats, choices);
    }

    Option offering(String... values) {
        return new Option(name, letter, label, help, repeats, List.of(values));
    }

    boolean isFlag() {
        return label.isEmpty();
    }

    String key() {
        return name.substring(2);
    }
}
