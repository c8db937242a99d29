package io.weir.api.internal;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The parts of {@code SCHEME://HOST:PORT/PATH?NAME=VALUE&...}, for destinations and listeners alike. Mistakes throw an
 * {@link IllegalArgumentException} that quotes no {@linkplain Secrets secret}. {@link java.net.URI} would not do, as
 * it refuses the spaces and quotes of Kafka's settings and a URL without a host.
 *
 * @param scheme in lower case
 * @param host without brackets; it may be empty
 * @param path without its first slash
 */
public record Url(String scheme, String host, int port, String path) {
    private static final String ESCAPE = "write & in a value as %26";

    /** Whether the text begins with {@code SCHEME://}. */
    public static boolean isUrl(String text) {
        int colon = text.indexOf("://");
        return colon > 0 && consistsOf(text.substring(0, colon), "_");
    }

    /** Parses what stands before the settings of a text that {@linkplain #isUrl is a URL}. */
    public static Url parse(String text, int leastPort) {
        return parse(
                text,
                leastPort,
                defaultPort(text.substring(0, text.indexOf("://")).toLowerCase(Locale.ROOT)));
    }

    static Url parse(String text, int leastPort, int defaultPort) {
        int start = text.indexOf("://") + 3;
        int end = text.indexOf('?') < 0 ? text.length() : text.indexOf('?');
        String rest = text.substring(start, end);
        if (rest.indexOf('=') >= 0 || rest.indexOf('&') >= 0) {
            throw new IllegalArgumentException("settings start with ?, as in HOST:PORT?NAME=VALUE&NAME=VALUE");
        }
        if (rest.indexOf('@') >= 0 || Secrets.mayEndInPassword(rest, text, end)) {
            throw new IllegalArgumentException("a user or password cannot stand before the host; use settings");
        }
        String scheme = text.substring(0, start - 3).toLowerCase(Locale.ROOT);
        int slash = rest.indexOf('/');
        String authority = slash < 0 ? rest : rest.substring(0, slash);
        int hostEnd = endOfHost(authority, scheme);
        String host = authority.startsWith("[")
                ? authority.substring(1, hostEnd - 1).replace("%25", "%")
                : authority.substring(0, hostEnd);
        if (!consistsOf(host, ".-_:%")) {
            throw new IllegalArgumentException("a host name or address must follow ://");
        }
        int port = hostEnd == authority.length()
                ? defaultPort
                : (int) Quantities.number("the port", authority.substring(hostEnd + 1), leastPort, 65_535);
        return new Url(scheme, host, port, slash < 0 ? "" : rest.substring(slash + 1));
    }

    /**
     * The settings after the first {@code ?} of any text, in their order and with percent-escapes resolved.
     *
     * @param refusal gives the reason why a name is not allowed, or null if it is
     */
    public static Map<String, String> settings(String text, Function<String, @Nullable String> refusal) {
        Map<String, String> settings = new LinkedHashMap<>();
        int query = text.indexOf('?');
        String secret = null;
        for (String pair : query < 0 ? new String[0] : text.substring(query + 1).split("&", -1)) {
            if (pair.isEmpty()) {
                continue;
            }
            int equals = pair.indexOf('=');
            String name = equals < 0 ? pair : pair.substring(0, equals);
            String mistake = refusal.apply(name);
            if (mistake == null && equals < 0) {
                mistake = needsValue(name);
            }
            if (mistake != null) {
                throw new IllegalArgumentException(withoutSecret(mistake, name, secret));
            }
            String value = unescape(pair.substring(equals + 1), false);
            if (Secrets.isSecretName(name)) {
                secret = name;
            } else if (Secrets.holdsSetting(value) && !isUrl(value)) {
                // A later complaint about the value, ours or Kafka's, would quote the secret.
                throw new IllegalArgumentException(
                        withoutSecret(name + " runs on into another setting; put & between them", name, secret));
            }
            if (settings.put(name, value) != null) {
                throw new IllegalArgumentException(withoutSecret(name + " is given twice", name, secret));
            }
        }
        return settings;
    }

    public static String needsValue(String name) {
        return name + " needs a value, as in " + name + "=VALUE";
    }

    /** A percent sign that starts no escape stays. Among strftime fields, only escapes that start with a digit count. */
    static String unescape(String text, boolean strftime) {
        if (text.indexOf('%') < 0) {
            return text;
        }
        byte[] in = text.getBytes(StandardCharsets.UTF_8);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int i = 0;
        while (i < in.length) {
            int high = in[i] == '%' && i + 2 < in.length ? Character.digit(in[i + 1], strftime ? 10 : 16) : -1;
            int low = high < 0 ? -1 : Character.digit(in[i + 2], 16);
            out.write(low < 0 ? in[i] : (high << 4) | low);
            i += low < 0 ? 1 : 3;
        }
        return out.toString(StandardCharsets.UTF_8);
    }

    /** Whether the text has only ASCII letters, digits and these marks. */
    static boolean consistsOf(String text, String marks) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c > 'z' || (!Character.isLetterOrDigit(c) && marks.indexOf(c) < 0)) {
                return false;
            }
        }
        return true;
    }

    /** What follows a secret may be its tail, cut off at an ampersand. */
    private static String withoutSecret(String mistake, String name, @Nullable String secretBefore) {
        if (secretBefore != null && Secrets.isQuotable(secretBefore)) {
            return "a setting after " + secretBefore + " is wrong, and is not shown as it may be part of a secret; "
                    + ESCAPE;
        }
        return secretBefore == null && Secrets.isQuotable(name)
                ? mistake
                : "a setting is wrong, and is not shown as it may hold a secret; write NAME=VALUE, and " + ESCAPE;
    }

    private static int endOfHost(String authority, String scheme) {
        if (authority.startsWith("[")) {
            int end = authority.indexOf(']') + 1;
            if (end == 0 || (end < authority.length() && authority.charAt(end) != ':')) {
                throw new IllegalArgumentException("write an IPv6 address as in [2001:db8::1]:4739");
            }
            return end;
        }
        if (authority.indexOf(',') >= 0) {
            throw new IllegalArgumentException(
                    "give one host" + (scheme.equals("kafka") ? ", and further brokers in bootstrap.servers=" : ""));
        }
        int colon = authority.indexOf(':');
        if (colon != authority.lastIndexOf(':')) {
            throw new IllegalArgumentException("put an IPv6 address in brackets, as in [2001:db8::1]:4739");
        }
        return colon < 0 ? authority.length() : colon;
    }

    private static int defaultPort(String scheme) {
        return switch (scheme) {
            case "kafka" -> 9092;
            case "tls", "dtls" -> 4740;
            default -> 4739;
        };
    }
}
