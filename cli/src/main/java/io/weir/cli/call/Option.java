package io.weir.cli.call;

import io.weir.api.internal.Quantities;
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
public record Option(String name, String letter, String label, String help, boolean repeats, List<String> choices) {
    public static Option flag(String name, String help) {
        return of(name, "", help);
    }

    /** The shell completes interface names for the label IFACE, and otherwise file names. */
    public static Option of(String name, String label, String help) {
        return new Option(name, "", label, help, false, List.of());
    }

    public Option repeatable() {
        return new Option(name, letter, label, help, true, choices);
    }

    public Option alias(String shortName) {
        return new Option(name, shortName, label, help, repeats, choices);
    }

    public Option offering(String... values) {
        return new Option(name, letter, label, help, repeats, List.of(values));
    }

    boolean isFlag() {
        return label.isEmpty();
    }

    /** Parses a value that counts something, and throws {@link IllegalArgumentException}. */
    public int positive(String text) {
        return (int) Quantities.number(key(), text, 1, Integer.MAX_VALUE);
    }

    public String key() {
        return name.substring(2);
    }
}
