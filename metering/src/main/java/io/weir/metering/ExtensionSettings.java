package io.weir.metering;

import java.util.List;
import java.util.function.Function;

/**
 * The values that a user gave to {@linkplain ExtensionOption options}. A parser refuses a value by throwing {@link
 * IllegalArgumentException}, and the user is then told which option or line of a file is wrong.
 */
public interface ExtensionSettings {
    /** Each value that was given, in order. Of an option that does not repeat there is at most one. */
    <T> List<T> values(ExtensionOption option, Function<String, T> parser);

    /** The option's value, or the default. */
    default <T> T value(ExtensionOption option, Function<String, T> parser, T otherwise) {
        List<T> values = values(option, parser);
        return values.isEmpty() ? otherwise : values.get(values.size() - 1);
    }

    /** Whether a {@linkplain ExtensionOption#flag flag} is on. */
    default boolean flag(ExtensionOption option) {
        return value(
                option,
                text -> switch (text) {
                    case "true" -> true;
                    case "false" -> false;
                    default -> throw new IllegalArgumentException("'" + text + "' is neither true nor false");
                },
                false);
    }
}
