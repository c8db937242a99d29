package io.weir.api.internal;

import java.util.List;
import java.util.Locale;

/**
 * Keeps passwords out of messages. They travel in the settings of a URL, and a message quotes a URL just when it is
 * mistyped, so nothing here relies on its being well-formed.
 */
public final class Secrets {
    /** Found in the names of settings whose values are secret. */
    private static final List<String> TELLTALES =
            List.of("password", "passwd", "secret", "jaas", "token", "keystore.key", "user.info");

    /** What may follow a URL's path, rightly or by mistake. */
    private static final String SEPARATORS = "?&;= \t\n";

    private Secrets() {}

    /** Whether a setting of this name has a secret value. */
    public static boolean isSecretName(String name) {
        return endOfTelltale(name) >= 0;
    }

    /** Whether the text has a secret setting with a value, or a password before a host. */
    public static boolean holdsSecret(String text) {
        int authority = text.indexOf(":/");
        int colon = authority < 0 ? -1 : text.indexOf(':', authority + 1);
        return holdsSetting(text) || (colon >= 0 && text.indexOf('@', colon) >= 0);
    }

    static boolean holdsSetting(String text) {
        int telltale = endOfTelltale(text);
        if (telltale < 0) {
            return false;
        }
        String rest = text.substring(telltale);
        return rest.matches("(?s)[\\w.]* *=.*") || holdsSetting(rest);
    }

    /** A URL or path as a message may show it: without settings, and without a user and password before the host. */
    public static String without(String text) {
        int authority = text.indexOf("://");
        if (authority < 0 && !holdsSecret(text)) {
            int query = text.indexOf('?');
            return Suggestions.printable(query < 0 ? text : text.substring(0, query));
        }
        int start = authority < 0 ? 0 : authority + 3;
        int end = start;
        while (end < text.length() && SEPARATORS.indexOf(text.charAt(end)) < 0) {
            end++;
        }
        String shown = text.substring(Math.max(start, text.lastIndexOf('@', end) + 1), end);
        return Suggestions.printable(text.substring(0, start) + (mayEndInPassword(shown, text, end) ? "..." : shown));
    }

    /** Whether {@code name:word} is a user and the start of a password that holds a separator, and no host and port. */
    static boolean mayEndInPassword(String authority, String text, int from) {
        String word = authority.substring(authority.lastIndexOf(':') + 1);
        return word.length() < authority.length()
                && text.indexOf('@', from) >= 0
                && !word.matches("[0-9]+(/.*)?|[0-9a-fA-F.]*(%.*)?].*");
    }

    /** Whether a setting's name is safe to quote: a plain word, and no value that has lost its equals sign. */
    public static boolean isQuotable(String name) {
        int telltale = endOfTelltale(name);
        return telltale < 0
                ? name.indexOf('@') < 0
                : name.substring(telltale).matches("|\\.(config|endpoint\\.url)") && name.matches("[\\w.-]+");
    }

    private static int endOfTelltale(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        int first = -1;
        for (String telltale : TELLTALES) {
            int at = lower.indexOf(telltale);
            if (at >= 0 && (first < 0 || at + telltale.length() < first)) {
                first = at + telltale.length();
            }
        }
        return first;
    }
}
