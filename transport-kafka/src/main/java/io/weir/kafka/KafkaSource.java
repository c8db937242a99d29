package io.weir.kafka;

import io.weir.api.Destination;
import io.weir.collector.IpfixReader;
import io.weir.kafka.internal.Clients;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.WakeupException;

/**
 * Reads IPFIX messages from a Kafka topic, as a member of a consumer group. An offset is committed only after its
 * records were handed on and flushed, so a crash may double records but skips none.
 *
 * <p>One thread runs and closes a source. Any thread may {@link #stop} it.
 */
public final class KafkaSource implements Closeable {
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final Duration GOODBYE = Duration.ofSeconds(5);

    private final Destination topic;
    private final Consumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, OffsetAndMetadata> uncommitted = new HashMap<>();
    private volatile boolean stopped;

    private KafkaSource(Destination topic, Consumer<byte[], byte[]> consumer) {
        this.topic = topic;
        this.consumer = consumer;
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
     * of its own.
     *
     * @param reader decodes the messages; it is left open
     * @throws IOException if Kafka refuses for good, as for lack of permission
     */
    public void run(IpfixReader reader) throws IOException {
        try {
            consumer.subscribe(List.of(topic.path()), new Handover());
            while (!stopped) {
                try {
                    read(consumer.poll(POLL), reader);
                    commit(topic.timeout());
                } catch (WakeupException e) {
                    break;
                }
            }
            commitOnLeaving();
        } catch (KafkaException e) {
            throw named(topic, Clients.explain(e));
        }
    }

    /** Makes {@link #run} commit what it has read, and return. */
    public void stop() {
        stopped = true;
        consumer.wakeup();
    }

    /** Leaves the group. A second call does nothing. */
    @Override
    public void close() throws IOException {
        try {
            consumer.close(CloseOptions.timeout(GOODBYE));
        } catch (KafkaException e) {
            throw named(topic, Clients.explain(e));
        }
    }

    private void read(ConsumerRecords<byte[], byte[]> records, IpfixReader reader) {
        for (ConsumerRecord<byte[], byte[]> record : records) {
            byte[] message = record.value();
            if (message != null) {
                reader.newSession(topic + " partition " + record.partition() + " offset " + record.offset())
                        .read(message, 0, message.length);
            }
        }
        reader.flush();
        uncommitted.putAll(records.nextOffsets());
    }

    /** Returns whether all is committed. What is not is tried again after the next poll. */
    private boolean commit(Duration patience) {
        try {
            if (!uncommitted.isEmpty()) {
                consumer.commitSync(Map.copyOf(uncommitted), patience);
                uncommitted.clear();
            }
            return true;
        } catch (RetriableException | RebalanceInProgressException | CommitFailedException e) {
            return false;
        }
    }

    private void commitOnLeaving() {
        boolean committed;
        try {
            committed = commit(stopped ? GOODBYE : topic.timeout());
        } catch (WakeupException e) {
            committed = commit(GOODBYE);
        }
        if (!committed) {
            giveUpOffsets();
        }
    }

    private void giveUpOffsets() {
        if (!uncommitted.isEmpty()) {
            uncommitted.clear();
            Clients.warn(topic, "could not commit the latest offsets, so the group will read those records again");
        }
    }

    private static IOException named(Destination topic, IOException failure) {
        return new IOException(topic + ": " + failure.getMessage(), failure.getCause());
    }

    /** Tells the group how far we came, before another member takes over. */
    private final class Handover implements ConsumerRebalanceListener {
        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            commitOnLeaving();
        }

        @Override
        public void onPartitionsLost(Collection<TopicPartition> partitions) {
            giveUpOffsets();
        }

        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {}
    }
}
