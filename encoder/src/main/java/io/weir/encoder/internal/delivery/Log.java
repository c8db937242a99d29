package io.weir.encoder.internal.delivery;

import io.weir.api.Destination;
import io.weir.api.internal.Suggestions;
import java.lang.System.Logger.Level;

/** Finds the logger only when there is something to say, as that takes longer than a small export. */
public final class Log {
    private Log() {}

    public static void warn(Destination destination, String message) {
        log(Level.WARNING, destination, message);
    }

    static void info(Destination destination, String message) {
        log(Level.INFO, destination, message);
    }

    private static void log(Level level, Destination destination, String message) {
        System.getLogger("io.weir.encoder").log(level, Suggestions.printable(destination + ": " + message));
    }
}
