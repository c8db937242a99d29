package io.weir.kafka;

import io.weir.api.Destination;
import io.weir.collector.IpfixReader;
import io.weir.kafka.internal.Clients;
import io.weir.kafka.internal.GroupMember;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;

/**
 * Reads IPFIX messages from a Kafka topic, as a member of a consumer group. An offset is committed only when the
 * exporter has {@linkplain IpfixReader#confirm confirmed} its records, so a crash may double records but skips none.
 * Close the reader before the source: aggregates are confirmed only once they have left.
 *
 * <p>One thread runs and closes a source. Any thread may {@link #stop} it.
 */
public final class KafkaSource implements Closeable {
    private final Destination topic;
    private final GroupMember member;

    private KafkaSource(Destination topic, Consumer<byte[], byte[]> consumer) {
        this.topic = topic;
        member = new GroupMember(topic, consumer);
    }

    /**
     * Connects to the brokers.
     *
     * @param url {@code kafka://HOST[:PORT]/TOPIC}, with any of the consumer's settings after a {@code ?}; by default the
     *     group is {@code weir}, and a new group starts at the earliest offset
     * @return the source
     * @throws IllegalArgumentException if the URL or a setting is wrong
     * @throws IOException if no broker answers
     */
    public static KafkaSource open(String url) throws IOException {
        Destination topic = Destination.parse(url);
        if (topic.scheme() != Destination.Scheme.KAFKA || topic.json()) {
            throw new IllegalArgumentException(topic + ": give a topic of IPFIX, as in kafka://HOST:PORT/TOPIC");
        }
        Map<String, Object> settings = Clients.consumerSettings(topic);
        try {
            Clients.requireBroker(topic);
            Consumer<byte[], byte[]> consumer = new KafkaConsumer<>(settings);
            try {
                if (consumer.partitionsFor(topic.path(), topic.timeout()).isEmpty()) {
                    Clients.warn(topic, "the topic does not exist yet; waiting for it");
                }
            } catch (KafkaException e) {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
                throw Clients.explain(e);
            }
            return new KafkaSource(topic, consumer);
        } catch (KafkaException e) {
            throw named(topic, Clients.explain(e));
        } catch (IOException e) {
            throw named(topic, e);
        }
    }

    /**
     * Joins the group and reads until {@link #stop}, through any outage of the brokers. Each Kafka record is a session
     * of its own. While the exporter has no room, the partitions are paused. An interrupt is a stop.
     *
     * @param reader decodes the messages; it is left open
     * @throws IOException if Kafka refuses for good, as for lack of permission
     */
    public void run(IpfixReader reader) throws IOException {
        try {
            member.run(reader);
        } catch (KafkaException e) {
            throw named(topic, Clients.explain(e));
        }
    }

    /**
     * Makes {@link #run} commit what is confirmed, and return. If it may be waiting for a destination, also call
     * {@link IpfixReader#stopBy}.
     */
    public void stop() {
        member.stop();
    }

    /** Commits what has been confirmed since, and leaves the group. A second call does nothing. */
    @Override
    public void close() throws IOException {
        try {
            member.leave();
        } catch (KafkaException e) {
            throw named(topic, Clients.explain(e));
        }
    }

    private static IOException named(Destination topic, IOException failure) {
        return new IOException(topic + ": " + failure.getMessage(), failure.getCause());
    }
}
