package io.weir.collector.internal.listen;

import io.weir.api.internal.DestinationSyntax;
import io.weir.api.internal.Quantities;
import io.weir.api.internal.Suggestions;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A URL to listen on. Unlike a destination, it may have no host and port 0. */
public record ListenAddress(String scheme, String host, int port, Map<String, String> settings) {
    private static final Pattern URL =
            Pattern.compile("(\\w+)://(\\[[^\\]]+\\]|[\\w.-]*)(?::([^/?:]*))?/?(?:\\?(.*))?");
    private static final List<String> SCHEMES = List.of("udp", "tcp", "tls");
    private static final List<String> TLS_SETTINGS = List.of("cert", "key", "ca", "peers");

    public static ListenAddress parse(String url) {
        try {
            Matcher parts = URL.matcher(url);
            if (!parts.matches()) {
                throw new IllegalArgumentException(
                        "write it as in udp://:4739, tcp://192.0.2.1:4739 or tcp://[::1]:4739");
            }
            String scheme = parts.group(1).toLowerCase(Locale.ROOT);
            if (!SCHEMES.contains(scheme)) {
                throw new IllegalArgumentException("the scheme must be udp, tcp or tls");
            }
            int standardPort = scheme.equals("tls") ? 4740 : 4739;
            long port =
                    parts.group(3) == null ? standardPort : Quantities.number("the port", parts.group(3), 0, 65_535);
            return new ListenAddress(scheme, parts.group(2), (int) port, settings(scheme, parts.group(4)));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "cannot listen on '" + DestinationSyntax.withoutSecrets(url) + "': " + e.getMessage(), e);
        }
    }

    private static Map<String, String> settings(String scheme, @Nullable String query) {
        Map<String, String> settings = new HashMap<>();
        for (String pair : query == null || query.isEmpty() ? new String[0] : query.split("&", -1)) {
            String[] sides = pair.split("=", 2);
            String name = "'" + Suggestions.printable(sides[0]) + "'";
            if (!scheme.equals("tls")) {
                throw new IllegalArgumentException("only tls:// takes settings, so leave out " + name);
            }
            if (!TLS_SETTINGS.contains(sides[0])) {
                throw new IllegalArgumentException(
                        "unknown setting " + name + "; " + Suggestions.hint(sides[0], TLS_SETTINGS));
            }
            if (sides.length < 2 || sides[1].isEmpty()) {
                throw new IllegalArgumentException("the setting " + name + " needs a value");
            }
            settings.put(sides[0], URLDecoder.decode(sides[1].replace("+", "%2B"), StandardCharsets.UTF_8));
        }
        return settings;
    }

    public boolean isUdp() {
        return scheme.equals("udp");
    }

    public String withPort(int boundPort) {
        return scheme + "://" + host + ":" + boundPort;
    }

    InetSocketAddress resolve() throws UnknownHostException {
        return host.isEmpty()
                ? new InetSocketAddress(port)
                : new InetSocketAddress(InetAddress.getByName(host.replace("%25", "%")), port);
    }

    @Nullable
    Path file(String setting) {
        String name = settings.get(setting);
        return name == null ? null : Path.of(name);
    }
}
