package io.weir.cluster.internal;

import io.weir.paths.IntervalResult;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Hands on the intervals whose transactions are committed. The followers of all instances are a consumer group on one
 * partition, so only one of them gets each interval.
 */
final class IntervalFollower implements AutoCloseable {
    private static final Duration WAIT = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final KafkaConsumer<String, byte[]> consumer;
    private final Consumer<IntervalResult> results;
    private final ByteArrayOutputStream pieces = new ByteArrayOutputStream();
    private final Map<TopicPartition, OffsetAndMetadata> uncommitted = new HashMap<>();
    private long lastGiven = -1;

    IntervalFollower(ClusterTopics topics, Map<String, Object> clientSettings, Consumer<IntervalResult> results) {
        this.results = results;
        Map<String, Object> settings = new HashMap<>(clientSettings);
        settings.putAll(Map.of(
                "group.id", topics.group + "-output",
                "auto.offset.reset", "earliest",
                "enable.auto.commit", "false",
                "isolation.level", "read_committed",
                // The partition stays where it is when an instance joins.
                "partition.assignment.strategy", "org.apache.kafka.clients.consumer.CooperativeStickyAssignor"));
        consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
        consumer.subscribe(List.of(topics.intervals()));
    }

    /** Waits a moment for intervals, and returns whether there were any. */
    boolean poll() {
        boolean any = false;
        for (ConsumerRecord<String, byte[]> piece : consumer.poll(WAIT)) {
            any = true;
            if (piece.key().equals("0")) {
                pieces.reset();
            }
            pieces.writeBytes(piece.value());
            if (Parcels.isLast(piece.value()) && piece.offset() > lastGiven) {
                lastGiven = piece.offset();
                results.accept(Parcels.unpack(pieces.toByteArray(), Intervals::read));
                uncommitted.put(
                        new TopicPartition(piece.topic(), piece.partition()), new OffsetAndMetadata(lastGiven + 1));
                commit();
            }
        }
        commit();
        return any;
    }

    private void commit() {
        try {
            if (!uncommitted.isEmpty()) {
                consumer.commitSync(uncommitted, PATIENCE);
                uncommitted.clear();
            }
        } catch (RebalanceInProgressException | TimeoutException | CommitFailedException e) {
            // The next poll tries again, unless the partition has gone to another instance.
            uncommitted.keySet().retainAll(consumer.assignment());
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(PATIENCE));
    }
}
