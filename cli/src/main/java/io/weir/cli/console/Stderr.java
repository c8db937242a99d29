package io.weir.cli.console;

import io.weir.api.internal.Secrets;
import io.weir.api.internal.Suggestions;
import java.util.ArrayList;
import java.util.List;

/** All that is not data: notes, warnings, errors and the progress bar. Any thread may call it, with any text. */
public final class Stderr {
    private static final String ERASE_LINE = "\r\033[K";

    private static final List<String> HIDDEN = new ArrayList<>();

    private static final int MOST_HELD = 100;
    private static final List<String> HELD = new ArrayList<>();
    private static boolean holding;
    private static boolean silent;
    private static boolean statusShown;

    private Stderr() {}

    /** A line as it is, such as "listening on ..." or the closing summary. */
    public static void note(String text) {
        print("", text);
    }

    public static void warning(String text) {
        print("weir: warning: ", text);
    }

    public static void error(String text) {
        print("weir: ", text);
    }

    /** From now on, wherever a message quotes this word of the command line, it leaves out any secret in it. */
    public static synchronized void hideSecretsIn(String word) {
        if (Secrets.holdsSecret(word)) {
            HIDDEN.add(word);
            HIDDEN.add(word.replaceAll("/+", "/")); // As a path spells it.
        }
    }

    /** Keeps the latest lines back while the screen is taken, and gives those so far. */
    public static synchronized List<String> hold() {
        holding = true;
        return List.copyOf(HELD);
    }

    public static synchronized void release() {
        holding = false;
        HELD.forEach(System.err::println);
        HELD.clear();
    }

    /** Shows a line on a terminal, until anything else is printed. */
    static synchronized void status(String line) {
        if (!silent) {
            System.err.print(ERASE_LINE + line);
            System.err.flush();
            statusShown = !line.isEmpty();
        }
    }

    static synchronized void silence() {
        eraseStatus();
        silent = true;
    }

    private static synchronized void print(String prefix, String text) {
        if (!silent) {
            eraseStatus();
            String safe = text;
            for (String word : HIDDEN) {
                safe = safe.replace(word, Secrets.without(word));
            }
            for (String line : safe.split("\n", -1)) {
                String shown = prefix + Suggestions.printable(line);
                if (holding) {
                    HELD.add(shown);
                    HELD.subList(0, Math.max(0, HELD.size() - MOST_HELD)).clear();
                } else {
                    System.err.println(shown);
                }
            }
        }
    }

    private static void eraseStatus() {
        if (statusShown) {
            status("");
        }
    }
}
