package io.weir.collector.internal.listen;

import io.weir.api.internal.Secrets;
import io.weir.api.internal.Suggestions;
import io.weir.api.internal.Url;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A URL to listen on. Unlike a destination, it may have no host and port 0. */
public record ListenAddress(String scheme, String host, int port, Map<String, String> settings) {
    private static final List<String> SCHEMES = List.of("udp", "tcp", "tls");
    private static final List<String> TLS_SETTINGS = List.of("cert", "key", "ca", "peers");

    public static ListenAddress parse(String text) {
        try {
            Url url = Url.isUrl(text) ? Url.parse(text, 0) : null;
            if (url == null || !url.path().isEmpty()) {
                throw new IllegalArgumentException(
                        "write it as in udp://:4739, tcp://192.0.2.1:4739 or tcp://[::1]:4739");
            }
            if (!SCHEMES.contains(url.scheme())) {
                throw new IllegalArgumentException("the scheme must be udp, tcp or tls");
            }
            Map<String, String> settings = Url.settings(text, name -> whyRefused(url.scheme(), name));
            settings.forEach((name, value) -> {
                if (value.isEmpty()) {
                    throw new IllegalArgumentException(Url.needsValue(name));
                }
            });
            return new ListenAddress(url.scheme(), url.host(), url.port(), settings);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "cannot listen on '" + Secrets.without(text) + "': " + e.getMessage(), e);
        }
    }

    private static @Nullable String whyRefused(String scheme, String setting) {
        String name = "'" + Suggestions.printable(setting) + "'";
        if (!scheme.equals("tls")) {
            return "only tls:// takes settings, so leave out " + name;
        }
        return TLS_SETTINGS.contains(setting)
                ? null
                : "unknown setting " + name + "; " + Suggestions.hint(setting, TLS_SETTINGS);
    }

    public boolean isUdp() {
        return scheme.equals("udp");
    }

    public String withPort(int boundPort) {
        return scheme + "://" + (host.indexOf(':') < 0 ? host : "[" + host + "]") + ":" + boundPort;
    }

    InetSocketAddress resolve() throws UnknownHostException {
        return host.isEmpty() ? new InetSocketAddress(port) : new InetSocketAddress(InetAddress.getByName(host), port);
    }

    @Nullable
    Path file(String setting) {
        String name = settings.get(setting);
        return name == null ? null : Path.of(name);
    }
}
