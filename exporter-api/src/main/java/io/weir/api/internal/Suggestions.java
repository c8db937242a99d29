package io.weir.api.internal;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Words for the error that a mistyped name gets. */
public final class Suggestions {
    private static final int LONGEST_NAME = 200;

    private Suggestions() {}

    /** The end of an error message: "did you mean 'x'?", or else the choices if they are few. */
    public static String hint(String wrong, Collection<String> choices) {
        String nearest = nearest(wrong, choices);
        if (nearest != null) {
            return "did you mean '" + nearest + "'?";
        }
        return choices.size() <= 16 ? "choose from " + String.join(", ", choices) : "no name is close to it";
    }

    /** The choice that is fewest typing mistakes away, whatever its case, or null if none is close. */
    public static @Nullable String nearest(String wrong, Collection<String> choices) {
        if (wrong.length() > LONGEST_NAME) {
            return null;
        }
        String typed = wrong.toLowerCase(Locale.ROOT);
        int tolerance = Math.max(1, (typed.length() + 1) / 3);
        String best = null;
        int fewest = tolerance + 1;
        for (String choice : choices) {
            String meant = choice.toLowerCase(Locale.ROOT);
            int mistakes = distance(typed, meant);
            if (typed.length() >= 3 && (meant.startsWith(typed) || typed.startsWith(meant))) {
                mistakes = Math.min(mistakes, tolerance);
            }
            if (mistakes < fewest) {
                fewest = mistakes;
                best = choice;
            }
        }
        return best;
    }

    /** The text with its control characters escaped, so that it cannot steer a terminal or forge a log line. */
    public static String printable(String text) {
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isISOControl(c)) {
                out.append("\\x").append(Character.forDigit(c >> 4, 16)).append(Character.forDigit(c & 15, 16));
            } else {
                out.append(c);
            }
        }
        return out.toString();
    }

    /** Insertions, deletions, replacements and swaps of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
