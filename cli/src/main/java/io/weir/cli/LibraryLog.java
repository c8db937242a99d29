package io.weir.cli;

import io.weir.api.internal.Failures;
import io.weir.cli.console.Stderr;
import java.text.MessageFormat;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** Shows what the library logs as plain lines on standard error. The JVM finds it as a service. */
public final class LibraryLog extends System.LoggerFinder {
    /** Java asks only this class, but a command that has started afresh with plug-ins has its own standard error. */
    static volatile System.@Nullable LoggerFinder successor;

    @Override
    public System.Logger getLogger(String name, Module module) {
        System.LoggerFinder finder = successor;
        return finder != null ? finder.getLogger(name, module) : new Lines(name);
    }

    private record Lines(String name) implements System.Logger {
        @Override
        public String getName() {
            return name;
        }

        @Override
        public boolean isLoggable(Level level) {
            Level least = name.startsWith("io.weir") ? Level.INFO : Level.ERROR;
            return level.getSeverity() >= (Main.DEBUG ? Level.DEBUG : least).getSeverity();
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable thrown) {
            String reason = thrown == null ? "" : Failures.reason(thrown);
            print(level, message.contains(reason) ? message : message + ": " + reason);
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String format, Object @Nullable ... values) {
            if (isLoggable(level)) {
                print(level, values == null || values.length == 0 ? format : MessageFormat.format(format, values));
            }
        }

        private void print(Level level, String text) {
            if (isLoggable(level)) {
                Stderr.error(level == Level.WARNING ? "warning: " + text : text);
            }
        }
    }
}
