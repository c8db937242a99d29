package io.weir.api.internal;

import io.weir.api.Destination.Scheme;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes a destination string apart, and checks that each setting applies. */
public final class DestinationSyntax {
    static final List<String> SCHEMES = List.of("file", "udp", "tcp", "tls", "dtls", "sctp", "kafka");

    private final String name;
    private final Scheme scheme;
    private final Map<String, String> settings;
    private Set<String> ownSettings = Set.of();
    private String host = "";
    private int port;
    private String path = "";

    public DestinationSyntax(String text, boolean custom) {
        int query = text.indexOf('?');
        name = query < 0 ? text : text.substring(0, query);
        if (name.isEmpty()) {
            throw new IllegalArgumentException("give a path, - for standard output, or a URL such as udp://HOST:PORT");
        }
        scheme = custom ? Scheme.CUSTOM : schemeOf(name);
        if (scheme != Scheme.FILE && scheme != Scheme.STDOUT && scheme != Scheme.CUSTOM) {
            readAddress(Url.parse(text, 1));
        } else if (scheme == Scheme.CUSTOM && !custom) {
            ownSettings =
                    Set.copyOf(Objects.requireNonNull(SinkSchemes.of(name)).settings());
            Url url = Url.parse(text, 1, 0);
            host = url.host();
            port = url.port();
            path = url.path();
        }
        settings = query < 0 ? Map.of() : readSettings(text);
        if (scheme == Scheme.FILE) {
            readPath();
        }
    }

    public String name() {
        return name;
    }

    public Scheme scheme() {
        return scheme;
    }

    public String host() {
        return host;
    }

    public int port() {
        return port;
    }

    public String path() {
        return path;
    }

    public Map<String, String> settings() {
        return settings;
    }

    /** The setting {@code source}, which must be an address, so that no name is looked up. */
    public @Nullable InetAddress source() {
        String text = settings.get("source");
        if (text == null) {
            return null;
        }
        InetAddress source = literal(text);
        if (source == null || source.isMulticastAddress()) {
            throw new IllegalArgumentException("source must be an IPv4 or IPv6 address of this host, but was '"
                    + Suggestions.printable(text) + "'");
        }
        InetAddress collector = literal(host);
        if (collector != null && collector.getAddress().length != source.getAddress().length) {
            throw new IllegalArgumentException("source and the collector's address must be both IPv4 or both IPv6");
        }
        return source;
    }

    private static @Nullable InetAddress literal(String text) {
        try {
            if (text.indexOf(':') >= 0) {
                return InetAddress.getByName(text.startsWith("[") ? text : "[" + text + "]");
            }
            String[] parts = text.split("\\.", -1);
            byte[] octets = new byte[parts.length];
            for (int i = 0; i < parts.length; i++) {
                if (!isDigits(parts[i]) || parts[i].length() > 3 || Integer.parseInt(parts[i]) > 255) {
                    return null;
                }
                octets[i] = (byte) Integer.parseInt(parts[i]);
            }
            return parts.length == 4 ? InetAddress.getByAddress(octets) : null;
        } catch (UnknownHostException e) {
            return null;
        }
    }

    /** Whether a setting is for Kafka's client or a registered scheme, and not for Weir. */
    public boolean isPassedOn(String setting) {
        return scheme == Scheme.KAFKA ? isForKafka(setting) : ownSettings.contains(setting);
    }

    /** All of Kafka's own settings have a dot in their name, but for two. */
    public static boolean isForKafka(String setting) {
        return setting.indexOf('.') > 0 || setting.equals("acks") || setting.equals("retries");
    }

    private static Scheme schemeOf(String name) {
        if (name.equals("-")) {
            return Scheme.STDOUT;
        }
        int colon = name.indexOf(':');
        if (colon < 0 || name.lastIndexOf('/', colon) >= 0) {
            return Scheme.FILE;
        }
        String prefix = name.substring(0, colon).toLowerCase(Locale.ROOT);
        boolean url = name.startsWith("://", colon);
        if (SCHEMES.contains(prefix)) {
            if (!url && !prefix.equals("file")) {
                throw new IllegalArgumentException("write it as " + prefix + "://HOST:PORT");
            }
            return Scheme.valueOf(prefix.toUpperCase(Locale.ROOT));
        }
        if (url) {
            List<String> known = new ArrayList<>(SCHEMES);
            SinkSchemes.load().keySet().stream()
                    .filter(other -> !SCHEMES.contains(other))
                    .forEach(known::add);
            if (known.contains(prefix)) {
                return Scheme.CUSTOM;
            }
            throw new IllegalArgumentException(
                    "unknown scheme '" + Suggestions.printable(prefix) + "'; " + Suggestions.hint(prefix, known));
        }
        if (name.indexOf('/') < 0 && isDigits(name.substring(name.lastIndexOf(':') + 1))) {
            throw new IllegalArgumentException(
                    "this looks like an address; put udp:// or tcp:// before it, or file: if it is a file");
        }
        return Scheme.FILE;
    }

    private void readPath() {
        path = name;
        if (name.regionMatches(true, 0, "file:", 0, 5)) {
            path = name.substring(5);
            if (path.startsWith("///")) {
                path = path.substring(2);
            } else if (path.startsWith("//localhost/")) {
                path = path.substring("//localhost".length());
            } else if (path.startsWith("//")) {
                throw new IllegalArgumentException("write a file as file:PATH or file:///ABSOLUTE/PATH");
            }
            path = Url.unescape(path, settings.containsKey("rotate"));
        }
        if (path.isEmpty() || path.endsWith("/") || path.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("the path must name a file");
        }
        if (settings.containsKey("rotate")) {
            checkTimeFields();
        }
    }

    private void checkTimeFields() {
        boolean timed = false;
        for (int at = path.indexOf('%'); at >= 0; at = path.indexOf('%', at + 2)) {
            if (at + 1 == path.length() || "YymdjHMSFTs%".indexOf(path.charAt(at + 1)) < 0) {
                throw new IllegalArgumentException("unknown time field '"
                        + Suggestions.printable(path.substring(at, Math.min(at + 2, path.length())))
                        + "'; choose from %Y %y %m %d %j %H %M %S %F %T %s, or %% for a percent sign");
            }
            timed |= path.charAt(at + 1) != '%';
        }
        if (!timed) {
            throw new IllegalArgumentException("rotate needs time fields in the path, as in flows-%Y%m%d-%H%M%S.ipfix");
        }
    }

    private void readAddress(Url url) {
        host = url.host();
        port = url.port();
        path = url.path();
        if (host.isEmpty()) {
            throw new IllegalArgumentException("a host name or address must follow ://");
        }
        if (scheme != Scheme.KAFKA && !path.isEmpty()) {
            throw new IllegalArgumentException("no path may follow the port; settings start with ?");
        }
        if (scheme == Scheme.KAFKA && (path.isEmpty() || path.length() > 249 || !Url.consistsOf(path, "._-"))) {
            throw new IllegalArgumentException(
                    "give a topic of letters, digits, '.', '_' and '-', as in kafka://HOST:PORT/TOPIC");
        }
    }

    private Map<String, String> readSettings(String text) {
        Map<String, String> given = Url.settings(text, this::whyRefused);
        for (Map.Entry<String, String> setting : given.entrySet()) {
            if (setting.getValue().isEmpty() && !isForKafka(setting.getKey())) {
                throw new IllegalArgumentException(Url.needsValue(setting.getKey()));
            }
        }
        return given;
    }

    private @Nullable String whyRefused(String key) {
        List<String> allowed = settingsOf(scheme);
        allowed.addAll(ownSettings);
        if (allowed.contains(key) || (scheme == Scheme.KAFKA && isForKafka(key))) {
            return null;
        }
        List<String> users = new ArrayList<>();
        for (String other : SCHEMES) {
            if (settingsOf(Scheme.valueOf(other.toUpperCase(Locale.ROOT))).contains(key)) {
                users.add(other);
            }
        }
        if (users.isEmpty()) {
            return "unknown setting '" + Suggestions.printable(key) + "'; " + Suggestions.hint(key, allowed);
        }
        return key + " does not apply to " + scheme.name().toLowerCase(Locale.ROOT) + ", only to "
                + String.join(", ", users);
    }

    private static List<String> settingsOf(Scheme scheme) {
        List<String> names = new ArrayList<>(List.of("max-message", "profile", "type-records"));
        if (scheme == Scheme.FILE) {
            names.addAll(List.of("rotate", "retry"));
        } else if (scheme == Scheme.CUSTOM) {
            names.addAll(List.of("refresh", "rate", "retry", "spool", "spool-size"));
        } else if (scheme != Scheme.STDOUT) {
            names.addAll(List.of("retry", "timeout", "spool", "spool-size"));
            if (scheme != Scheme.KAFKA) {
                names.add("source");
            }
        }
        if (scheme == Scheme.UDP || scheme == Scheme.DTLS) {
            names.addAll(List.of("refresh", "rate"));
        }
        if (scheme == Scheme.TLS || scheme == Scheme.DTLS) {
            names.addAll(List.of("ca", "cert", "key"));
        }
        if (scheme == Scheme.UDP) {
            names.add("version");
        }
        if (scheme == Scheme.SCTP) {
            names.add("lifetime");
        }
        if (scheme == Scheme.KAFKA) {
            names.add("format");
        }
        return names;
    }

    private static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!Character.isDigit(text.charAt(i))) {
                return false;
            }
        }
        return !text.isEmpty();
    }
}
