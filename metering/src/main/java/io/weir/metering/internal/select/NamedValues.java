package io.weir.metering.internal.select;

import io.weir.api.internal.Suggestions;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads {@code name=value,name=value}. */
public final class NamedValues {
    private NamedValues() {}

    /** The values by name, in the order given. Each name must be a known one, and may come only once. */
    public static Map<String, String> parse(String text, Collection<String> known) {
        Map<String, String> settings = new LinkedHashMap<>();
        if (text.isBlank()) {
            return settings;
        }
        for (String setting : text.split(",", -1)) {
            int equals = setting.indexOf('=');
            String name = (equals < 0 ? setting : setting.substring(0, equals)).trim();
            if (!known.contains(name)) {
                throw new IllegalArgumentException(unknown(name, known));
            }
            if (equals < 0) {
                throw new IllegalArgumentException(name + " needs a value, as in " + name + "=VALUE");
            }
            if (settings.put(name, setting.substring(equals + 1).trim()) != null) {
                throw new IllegalArgumentException(name + " is given twice");
            }
        }
        return settings;
    }

    public static long number(Map<String, String> settings, String name, long most, long fallback) {
        String text = settings.get(name);
        return text == null ? fallback : number(name, text, most);
    }

    /** A decimal or hexadecimal number from 0 up. Both it and its bound are unsigned. */
    static long number(String what, String text, long most) {
        boolean hex = text.startsWith("0x") || text.startsWith("0X");
        try {
            long value = hex ? Long.parseUnsignedLong(text.substring(2), 16) : Long.parseUnsignedLong(text);
            if (Long.compareUnsigned(value, most) > 0) {
                throw notNumber(what, text, most);
            }
            return value;
        } catch (NumberFormatException e) {
            throw notNumber(what, text, most);
        }
    }

    static String unknown(String name, Collection<String> known) {
        String quoted = "'" + Suggestions.printable(name) + "'";
        if (known.isEmpty()) {
            return "it takes no settings, but has " + quoted;
        }
        String nearest = Suggestions.nearest(name, known);
        return quoted + " is unknown. "
                + (nearest == null ? "Use one of " + String.join(", ", known) : "Did you mean " + nearest + "?");
    }

    private static IllegalArgumentException notNumber(String what, String text, long most) {
        return new IllegalArgumentException(what + " must be a whole number from 0 to " + Long.toUnsignedString(most)
                + ", but was '" + Suggestions.printable(text) + "'");
    }
}
