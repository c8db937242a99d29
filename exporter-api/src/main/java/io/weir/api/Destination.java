package io.weir.api;

import io.weir.api.internal.DestinationSyntax;
import io.weir.api.internal.Quantities;
import io.weir.api.internal.Secrets;
import io.weir.api.internal.Suggestions;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where to export and how, parsed from a string such as {@code tls://collector?ca=ca.pem&profile=flat}.
 *
 * <p>The string is a path, {@code -} for standard output, {@code file:PATH}, {@code udp://HOST[:PORT]}, the same with
 * {@code tcp}, {@code tls}, {@code dtls} or {@code sctp}, or {@code kafka://HOST[:PORT]/TOPIC}. Settings follow as
 * {@code ?name=value&...}. Values and {@code file:} paths may hold percent-escapes; a bare path is taken as it is.
 *
 * <p>Parsing touches neither disk nor network. A destination is immutable, so any thread may use it.
 */
public final class Destination {
    private static final int LARGEST_MESSAGE = 65_535;
    private static final int SMALLEST_LIMIT = 64;
    private static final int IPFIX = 10;

    /** Holds any classic record or template, which cannot be split. */
    private static final int SMALLEST_CLASSIC_LIMIT = 320;

    private static final int SMALLEST_SPOOL = 1024;
    private static final int MTU = 1500;
    private static final int IPV4_AND_UDP = 28;
    private static final int IPV6_AND_UDP = 48;
    /** A record header, and the nonce and tag of an AEAD cipher. */
    private static final int DTLS_OVERHEAD = 37;

    private static final int DTLS_RECORD = 16_384;

    /** Messages a second that a collector on a small machine keeps up with. */
    private static final int REPLAY_RATE = 2000;

    /** The kinds of destination. */
    public enum Scheme {
        /** A file, or a series of them. */
        FILE,
        /** Standard output. */
        STDOUT,
        /** UDP, to port 4739 by default. */
        UDP,
        /** TCP, to port 4739 by default. */
        TCP,
        /** TLS over TCP, to port 4740 by default. */
        TLS,
        /** DTLS over UDP, to port 4740 by default. */
        DTLS,
        /** SCTP, to port 4739 by default. */
        SCTP,
        /** A Kafka topic, through a broker at port 9092 by default. */
        KAFKA,
        /** A sink of the program's own, or of a {@link SinkScheme}. */
        CUSTOM
    }

    private final DestinationSyntax syntax;
    private final int maxMessage;
    private final int version;
    private final Profile profile;
    private final boolean typeRecords;
    private final boolean json;
    private final int rate;
    private final boolean paced;
    private final long spoolSize;
    private final @Nullable InetAddress source;
    private final Duration retry;
    private final Duration timeout;
    private final @Nullable Duration refresh;
    private final @Nullable Duration rotate;
    private final @Nullable Duration lifetime;

    private Destination(DestinationSyntax syntax, @Nullable Integer defaultRate) {
        this.syntax = syntax;
        version = List.of(IPFIX, 9, 5).get(choice("version", "10", "9", "5"));
        profile = readProfile();
        typeRecords =
                choice("type-records", "on", "off") == 0 && (profile == Profile.STANDARD || profile == Profile.RICH);
        json = choice("format", "ipfix", "json") == 1;
        spoolSize = Quantities.size("spool-size", syntax.settings().getOrDefault("spool-size", "1G"));
        // Every message passes through the spool, so several must fit.
        int spoolable = (int) Math.min(defaultMessage(), Math.max(SMALLEST_SPOOL / 2, spoolSize / 8));
        int smallest = profile == Profile.CLASSIC ? SMALLEST_CLASSIC_LIMIT : SMALLEST_LIMIT;
        maxMessage = number("max-message", smallest, largestMessage(), spoolable);
        rate = number("rate", 0, Integer.MAX_VALUE, defaultRate == null ? 0 : defaultRate);
        paced = has("rate") || defaultRate != null;
        source = syntax.source();
        retry = duration("retry", 60);
        timeout = duration("timeout", 30);
        refresh = isDatagram() || has("refresh") ? duration("refresh", 60) : null;
        rotate = has("rotate") ? duration("rotate", 0) : null;
        lifetime = has("lifetime") ? duration("lifetime", 0) : null;
        if (spoolSize < Math.max(SMALLEST_SPOOL, 2L * maxMessage)) {
            throw new IllegalArgumentException(
                    "spool-size must be at least 1K and twice max-message, but was " + spoolSize);
        }
        if (rotate != null && rotate.toMillis() < 1000) {
            throw new IllegalArgumentException("rotate must be at least 1s, as file names count in seconds");
        }
        requireWith("spool-size", "spool");
        requireWith("key", "cert");
    }

    /**
     * Parses a destination.
     *
     * @param text as described for this class
     * @return the destination
     * @throws IllegalArgumentException if the text is wrong, or has a setting that is unknown or does not apply
     */
    public static Destination parse(String text) {
        return of(text, false);
    }

    /**
     * Describes a {@link MessageSink} of your own.
     *
     * @param text a name for logs and counters, and any of the settings {@code max-message}, {@code profile},
     *     {@code type-records}, {@code refresh}, {@code rate}, {@code retry}, {@code spool} and {@code spool-size}, as in
     * {@code radio?max-message=512}
     * @return the destination
     * @throws IllegalArgumentException if a setting is wrong
     */
    public static Destination custom(String text) {
        return of(text, true);
    }

    private static Destination of(String text, boolean custom) {
        try {
            return new Destination(new DestinationSyntax(text, custom), null);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("destination '" + Secrets.without(text) + "': " + e.getMessage(), e);
        }
    }

    /**
     * Paces a UDP or DTLS destination that has no {@code rate} setting, whatever the source of its records.
     *
     * @param messagesPerSecond the rate
     * @return a paced copy, or this destination if it is of another kind or has that setting
     */
    public Destination withDefaultRate(int messagesPerSecond) {
        if (messagesPerSecond < 0) {
            throw new IllegalArgumentException("the rate must not be negative, but was " + messagesPerSecond);
        }
        return isDatagram() && !has("rate") ? new Destination(syntax, messagesPerSecond) : this;
    }

    /** {@return the kind of destination} */
    public Scheme scheme() {
        return syntax.scheme();
    }

    /** {@return the host's name or address, without brackets; empty if the destination is not on the network} */
    public String host() {
        return syntax.host();
    }

    /** {@return the port, or 0 if the destination is not on the network} */
    public int port() {
        return syntax.port();
    }

    /**
     * {@return a file's path, with its {@code strftime} fields if it rotates, a Kafka topic, or the path of a {@link
     * SinkScheme}'s URL; otherwise empty} A URL's lacks the first slash: {@code unix:///run/a} gives {@code run/a}.
     */
    public String path() {
        return syntax.path();
    }

    /**
     * {@return {@code max-message}: the largest message in octets} By default it is 65535, or what fits an MTU of 1500,
     * or an eighth of a small spool.
     */
    public int maxMessage() {
        return maxMessage;
    }

    /** {@return {@code version}: 10 for IPFIX, which is the default, or 9 or 5 for NetFlow} */
    public int version() {
        return version;
    }

    /** {@return {@code profile}: what the collector understands} With NetFlow it is always the classic one. */
    public Profile profile() {
        return profile;
    }

    /** {@return whether type records are sent, which {@code type-records=off} and the flat and classic profiles prevent} */
    public boolean typeRecords() {
        return typeRecords;
    }

    /**
     * {@return {@code refresh}: how often templates are sent again} It is present exactly if the transport may lose
     * messages, and then templates must not be withdrawn. The default for UDP and DTLS is 60 seconds.
     */
    public Optional<Duration> refresh() {
        return Optional.ofNullable(refresh);
    }

    /** {@return {@code rate}: the most messages a second, or 0 for no limit} */
    public int rate() {
        return rate;
    }

    /**
     * {@return the most messages a second while a capture is replayed, or 0 for no limit} That is {@code rate} if it
     * was given. Otherwise UDP and DTLS get 2000, as a replay is fast enough to drown any collector.
     */
    public int replayRate() {
        return isDatagram() && !paced ? REPLAY_RATE : rate;
    }

    /** {@return {@code source}: the local address to send from; if absent, the system chooses} */
    public Optional<InetAddress> source() {
        return Optional.ofNullable(source);
    }

    /** {@return {@code retry}: the pause between attempts to begin a session, by default 60 seconds} */
    public Duration retry() {
        return retry;
    }

    /** {@return whether {@code retry} was given; if not, a replay without a spool fails if its first attempt fails} */
    public boolean retryGiven() {
        return has("retry");
    }

    /** {@return {@code timeout}: how long a peer may take to answer or to read on, by default 30 seconds} */
    public Duration timeout() {
        return timeout;
    }

    /** {@return {@code lifetime}: how long a data message may wait for SCTP to take it; if absent, for ever} */
    public Optional<Duration> lifetime() {
        return Optional.ofNullable(lifetime);
    }

    /** {@return {@code spool}: the folder for what cannot be sent yet} */
    public Optional<Path> spool() {
        return file("spool");
    }

    /** {@return {@code spool-size}: the most octets in the spool, by default 1 GiB} */
    public long spoolSize() {
        return spoolSize;
    }

    /** {@return {@code rotate}: how much of the meter's time each file covers} */
    public Optional<Duration> rotate() {
        return Optional.ofNullable(rotate);
    }

    /** {@return {@code ca}: the PEM file of trusted certificates; if absent, the JVM's are trusted} */
    public Optional<Path> ca() {
        return file("ca");
    }

    /** {@return {@code cert}: the PEM file of the exporter's certificate chain} */
    public Optional<Path> cert() {
        return file("cert");
    }

    /** {@return {@code key}: the PEM file of the exporter's private key; if absent, it is in the certificate's file} */
    public Optional<Path> key() {
        return file("key");
    }

    /** {@return whether Kafka records hold JSON, by {@code format=json}, and not IPFIX} */
    public boolean json() {
        return json;
    }

    /** {@return the settings that are passed on to Kafka's client or a {@link SinkScheme}; they may hold secrets} */
    public Map<String, String> clientSettings() {
        Map<String, String> passed = new LinkedHashMap<>();
        for (Map.Entry<String, String> setting : syntax.settings().entrySet()) {
            if (syntax.isPassedOn(setting.getKey())) {
                passed.put(setting.getKey(), setting.getValue());
            }
        }
        return Collections.unmodifiableMap(passed);
    }

    /** {@return the destination as it was written, but without its settings, so that it shows no secret} */
    @Override
    public String toString() {
        return syntax.name();
    }

    private Profile readProfile() {
        Profile chosen = List.of(Profile.STANDARD, Profile.RICH, Profile.FLAT, Profile.CLASSIC)
                .get(choice("profile", "standard", "rich", "flat", "classic"));
        if (version != IPFIX && has("profile") && chosen != Profile.CLASSIC) {
            throw new IllegalArgumentException(
                    "version=" + version + " has only the records of profile=classic; leave profile out");
        }
        return version == IPFIX ? chosen : Profile.CLASSIC;
    }

    private boolean isDatagram() {
        return scheme() == Scheme.UDP || scheme() == Scheme.DTLS;
    }

    /** A name may turn out to be an IPv6 address, so only an IPv4 literal gets the smaller header. */
    private int headers() {
        for (int i = 0; i < host().length(); i++) {
            if (host().charAt(i) != '.' && !Character.isDigit(host().charAt(i))) {
                return IPV6_AND_UDP;
            }
        }
        return IPV4_AND_UDP;
    }

    private int defaultMessage() {
        return isDatagram() ? MTU - headers() - (scheme() == Scheme.DTLS ? DTLS_OVERHEAD : 0) : LARGEST_MESSAGE;
    }

    private int largestMessage() {
        if (scheme() == Scheme.DTLS) {
            return DTLS_RECORD;
        }
        return scheme() == Scheme.UDP ? LARGEST_MESSAGE - IPV4_AND_UDP : LARGEST_MESSAGE;
    }

    private boolean has(String name) {
        return syntax.settings().containsKey(name);
    }

    private void requireWith(String name, String other) {
        if (has(name) && !has(other)) {
            throw new IllegalArgumentException(name + " needs the setting " + other + " as well");
        }
    }

    private Optional<Path> file(String name) {
        String value = syntax.settings().get(name);
        return value == null ? Optional.empty() : Optional.of(Path.of(value));
    }

    private int choice(String name, String... choices) {
        String value = syntax.settings().getOrDefault(name, choices[0]);
        int index = List.of(choices).indexOf(value.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new IllegalArgumentException(
                    "unknown " + name + " '" + value + "'; " + Suggestions.hint(value, List.of(choices)));
        }
        return index;
    }

    private int number(String name, int least, int most, int otherwise) {
        String value = syntax.settings().get(name);
        return value == null ? otherwise : (int) Quantities.number(name, value, least, most);
    }

    private Duration duration(String name, int otherwiseSeconds) {
        String value = syntax.settings().get(name);
        if (value == null) {
            return Duration.ofSeconds(otherwiseSeconds);
        }
        Duration duration = Quantities.duration(name, value);
        if (duration.toMillis() < 1) {
            throw new IllegalArgumentException(name + " must be at least 1ms, but was " + value);
        }
        return duration;
    }
}
