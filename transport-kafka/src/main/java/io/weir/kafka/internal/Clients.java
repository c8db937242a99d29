package io.weir.kafka.internal;

import io.weir.api.Destination;
import io.weir.api.internal.Failures;
import io.weir.api.internal.Suggestions;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** What producer and consumer share: their settings, the first contact, and words for their failures. */
public final class Clients {
    private static final String BOOTSTRAP = "bootstrap.servers";
    private static final int DELIVERY_TIMEOUTS = 4;

    private Clients() {}

    static Map<String, Object> producerSettings(Destination destination) {
        long timeout = timeoutMillis(destination);
        Map<String, Object> settings = settings(
                destination,
                ProducerConfig.configNames(),
                Map.of(
                        "client.id", "weir",
                        "acks", "all",
                        "enable.idempotence", "true",
                        "batch.size", "131072",
                        "max.block.ms", Long.toString(timeout),
                        "request.timeout.ms", Long.toString(timeout),
                        // Only the client's own retries are idempotent, so it gets the time to outlast a restart.
                        "delivery.timeout.ms", Long.toString(DELIVERY_TIMEOUTS * timeout + 1000)),
                Map.of("key.serializer", ByteArraySerializer.class, "value.serializer", ByteArraySerializer.class));
        if (settings.containsKey("transactional.id")) {
            throw new IllegalArgumentException(destination + ": Weir makes no transactions; drop transactional.id");
        }
        return checked(destination, settings, ProducerConfig::new);
    }

    public static Map<String, Object> consumerSettings(Destination destination) {
        Map<String, Object> settings = settings(
                destination,
                ConsumerConfig.configNames(),
                Map.of("group.id", "weir", "auto.offset.reset", "earliest", "allow.auto.create.topics", "false"),
                Map.of(
                        "enable.auto.commit",
                        "false",
                        "key.deserializer",
                        ByteArrayDeserializer.class,
                        "value.deserializer",
                        ByteArrayDeserializer.class));
        return checked(destination, settings, ConsumerConfig::new);
    }

    private static Map<String, Object> settings(
            Destination destination, Set<String> known, Map<String, Object> defaults, Map<String, Object> fixed) {
        Map<String, String> given = destination.clientSettings();
        for (Map.Entry<String, String> setting : given.entrySet()) {
            String name = setting.getKey();
            if (fixed.containsKey(name) && !setting.getValue().equals(fixed.get(name))) {
                throw new IllegalArgumentException(destination + ": Weir sets " + name + " itself; drop it");
            }
            // Only a warning, as plug-ins have settings of their own.
            if (!known.contains(name) && !name.startsWith("config.providers")) {
                warn(
                        destination,
                        "Kafka's client has no setting '" + Suggestions.printable(name) + "'; "
                                + Suggestions.hint(name, known));
            }
        }
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.putAll(given);
        settings.putAll(fixed);
        settings.put(BOOTSTRAP, bootstrapServers(destination));
        return settings;
    }

    /** The URL's broker, and then any further ones. */
    public static String bootstrapServers(Destination destination) {
        String host = destination.host().contains(":") ? "[" + destination.host() + "]" : destination.host();
        String further = destination.clientSettings().get(BOOTSTRAP);
        return host + ":" + destination.port() + (further == null ? "" : "," + further);
    }

    private static Map<String, Object> checked(
            Destination destination, Map<String, Object> settings, Consumer<Map<String, Object>> check) {
        try {
            check.accept(settings);
            return settings;
        } catch (ConfigException e) {
            throw new IllegalArgumentException(destination + ": " + Failures.reason(e), e);
        }
    }

    /** The client would try a closed port until its time is up, and then not say what was wrong. */
    public static void requireBroker(Destination destination) throws IOException {
        if (destination.clientSettings().containsKey(BOOTSTRAP)) {
            return;
        }
        IOException failure = new UnknownHostException();
        try {
            for (InetAddress address : InetAddress.getAllByName(destination.host())) {
                try (Socket socket = new Socket()) {
                    socket.connect(new InetSocketAddress(address, destination.port()), timeoutMillis(destination));
                    return;
                } catch (IOException e) {
                    failure = e;
                }
            }
        } catch (UnknownHostException e) {
            failure = e;
        }
        throw new IOException(
                "cannot reach the broker (" + Failures.reason(failure) + "); start it, or check the host and port",
                failure);
    }

    public static IOException explain(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null && !(root instanceof TimeoutException)) {
            root = root.getCause();
        }
        String reason = root instanceof ClassNotFoundException
                ? "the class " + root.getMessage() + " is missing; add its library, as with --plugin JAR"
                : Failures.reason(root);
        return new IOException(
                root instanceof TimeoutException
                        ? "Kafka did not answer in time (" + reason + "); check the brokers, the topic and"
                                + " security.protocol, or raise timeout="
                        : "Kafka's client failed: " + reason,
                failure);
    }

    /** A failure of our own, without Kafka's exception behind it, is one of the network. */
    static boolean mayPass(IOException failure) {
        Throwable cause = failure.getCause();
        return cause == null || cause instanceof IOException || cause instanceof RetriableException;
    }

    public static void warn(Destination destination, String text) {
        System.getLogger("io.weir.kafka").log(Level.WARNING, destination + ": " + text);
    }

    private static int timeoutMillis(Destination destination) {
        return (int) Math.min(destination.timeout().toMillis(), Integer.MAX_VALUE / (2 * DELIVERY_TIMEOUTS));
    }
}
