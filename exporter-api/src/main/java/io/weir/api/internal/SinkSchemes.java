package io.weir.api.internal;

import io.weir.api.SinkScheme;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The schemes that have registered themselves beside Weir. */
public final class SinkSchemes {
    private SinkSchemes() {}

    /** All of them by name. Two with one name are refused. */
    public static Map<String, SinkScheme> load() {
        Map<String, SinkScheme> byName = new TreeMap<>();
        for (SinkScheme scheme : ServiceLoader.load(SinkScheme.class, SinkScheme.class.getClassLoader())) {
            String name = scheme.name();
            String owner = scheme.getClass().getName();
            if (!name.matches("[a-z][a-z0-9]*")
                    || (DestinationSyntax.SCHEMES.contains(name) && !name.equals("kafka"))) {
                throw new IllegalArgumentException(owner + " cannot have the scheme '" + name
                        + "', which must be of lower-case letters and digits, and none of Weir's own");
            }
            SinkScheme other = byName.put(name, scheme);
            if (other != null) {
                throw new IllegalArgumentException("two sinks have the scheme " + name + ": "
                        + other.getClass().getName() + " and " + owner);
            }
        }
        return byName;
    }

    /** The one that a destination's text begins with, if it is a URL. */
    public static @Nullable SinkScheme of(String destination) {
        return Url.isUrl(destination)
                ? load().get(destination.substring(0, destination.indexOf(':')).toLowerCase(Locale.ROOT))
                : null;
    }
}
