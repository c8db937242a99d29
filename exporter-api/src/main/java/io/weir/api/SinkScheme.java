package io.weir.api;

import java.io.IOException;
import java.util.Set;

/**
 * A kind of destination that registers itself, so that {@code NAME://HOST:PORT/PATH?SETTING=VALUE} works wherever a
 * destination is written, the command's {@code --to} included.
 *
 * <p>It is found by {@link java.util.ServiceLoader}. Name its class in {@code META-INF/services/io.weir.api.SinkScheme},
 * and in a module with {@code provides}. Its destinations are of {@link Destination.Scheme#CUSTOM}, and have the settings
 * of {@link Destination#custom} without any work of the sink's, {@code spool} among them.
 */
public interface SinkScheme {
    /** What stands before {@code ://}, in lower-case letters and digits. It cannot replace one of Weir's own. */
    String name();

    /** The names of its own settings, whose values are in {@link Destination#clientSettings}. Any other is refused. */
    default Set<String> settings() {
        return Set.of();
    }

    /**
     * Makes the sink, without connecting: that is for {@link MessageSink#beginSession}. The destination's host and path may
     * be empty, and its port is 0 if none was written. The path lacks the URL's first slash.
     *
     * @return a sink whose {@link MessageSink#destination} is this destination
     * @throws IllegalArgumentException if the address or a setting is wrong
     * @throws IOException if something that it needs is missing
     */
    MessageSink open(Destination destination) throws IOException;
}
