package io.weir.cli.call;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a command line that can have only one meaning: operands, and options that are spelled out, each with its value
 * in the next word. That is nearly every call, and loading picocli for it would add a fifth to the start-up time.
 */
final class PlainLine {
    private PlainLine() {}

    /** Returns null for any other line, and for a mistake. */
    static @Nullable Arguments read(Syntax syntax, String... words) {
        Map<String, Option> options = new HashMap<>();
        for (Option option : syntax.withPlugin()) {
            options.put(option.name(), option);
            options.put(option.letter(), option);
        }
        Map<String, List<OptionValue>> values = new HashMap<>();
        List<String> operands = new ArrayList<>();
        for (int i = 0; i < words.length; i++) {
            if (isValue(words[i])) {
                operands.add(words[i]);
                continue;
            }
            Option option = options.get(words[i]);
            if (option == null || (!option.isFlag() && (i + 1 == words.length || !isValue(words[i + 1])))) {
                return null;
            }
            List<OptionValue> given = values.getOrDefault(option.name(), new ArrayList<>());
            given.add(new OptionValue(option.isFlag() ? "true" : words[++i], ""));
            values.put(option.name(), given);
        }
        return new Arguments(values, List.copyOf(operands), false);
    }

    private static boolean isValue(String word) {
        return !word.startsWith("-") || word.equals("-");
    }
}
