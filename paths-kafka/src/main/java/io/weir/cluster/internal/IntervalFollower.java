package io.weir.cluster.internal;

import io.weir.paths.IntervalResult;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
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
 *
 * <p>No transaction covers both printing and committing. So it commits before each interval too, with a mark. That
 * fails if another has taken over meanwhile, and it tells the next after a kill which interval may be out already.
 */
final class IntervalFollower implements AutoCloseable, ConsumerRebalanceListener {
    private static final Duration WAIT = Duration.ofMillis(100);
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final String GIVING = "giving";

    private final KafkaConsumer<String, byte[]> consumer;
    private final TopicPartition partition;
    private final Consumer<IntervalResult> results;
    private final Consumer<String> warnings;
    private final IntervalPieces pieces = new IntervalPieces();
    private boolean joined;

    /** Everything before this offset has been given. */
    private long given;

    private long committed;
    private long firstOffset = -1;
    private long doubtful = -1;

    IntervalFollower(
            ClusterTopics topics,
            Map<String, Object> clientSettings,
            Consumer<IntervalResult> results,
            Consumer<String> warnings) {
        this.results = results;
        this.warnings = warnings;
        partition = new TopicPartition(topics.intervals(), 0);
        Map<String, Object> settings = new HashMap<>(clientSettings);
        // A static member would not leave, and with another protocol a stable group may have dead members.
        settings.remove("group.instance.id");
        settings.putAll(Map.of(
                "group.id", topics.followers(),
                "group.protocol", "classic",
                "auto.offset.reset", "earliest",
                "enable.auto.commit", "false",
                "isolation.level", "read_committed",
                // The partition stays where it is when an instance joins.
                "partition.assignment.strategy", "org.apache.kafka.clients.consumer.CooperativeStickyAssignor"));
        consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
    }

    void join() {
        consumer.subscribe(List.of(partition.topic()), this);
    }

    void leave() {
        consumer.unsubscribe();
        joined = false;
    }

    boolean hasJoined() {
        return joined;
    }

    TopicPartition partition() {
        return partition;
    }

    String memberId() {
        return consumer.groupMetadata().memberId();
    }

    /** How far the group had come when this first joined it, or -1 if that is not known. */
    long firstOffset() {
        return firstOffset;
    }

    /** Whether the group knows of all that this has given. */
    boolean isCommitted() {
        return committed >= given || !consumer.assignment().contains(partition);
    }

    /** Waits a moment for intervals, and gives them. */
    void poll() {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(WAIT)) {
            if (pieces.add(record) && record.offset() >= given && !give()) {
                consumer.seek(partition, pieces.start());
                LockSupport.parkNanos(WAIT.toNanos());
                break;
            }
            given = pieces.isOpen() ? given : Math.max(given, record.offset() + 1);
        }
        if (!isCommitted()) {
            commit(given, "");
        }
    }

    private boolean give() {
        IntervalResult interval = pieces.whole();
        if (!commit(pieces.start(), GIVING)) {
            return false;
        }
        if (pieces.start() == doubtful) {
            warnings.accept("an instance failed as it gave the interval from " + interval.start()
                    + ", so that may now come a second time; the results topic has it once");
        }
        results.accept(interval);
        return true;
    }

    /** Fails while the group changes. */
    private boolean commit(long offset, String mark) {
        try {
            consumer.commitSync(Map.of(partition, new OffsetAndMetadata(offset, mark)), PATIENCE);
            committed = offset;
            return true;
        } catch (RebalanceInProgressException | TimeoutException | CommitFailedException e) {
            return false;
        }
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> added) {
        if (!joined || !added.isEmpty()) {
            try {
                OffsetAndMetadata found =
                        consumer.committed(Set.of(partition), PATIENCE).get(partition);
                committed = found == null ? 0 : found.offset();
                doubtful = found != null && found.metadata().equals(GIVING) && !added.isEmpty() ? committed : -1;
                given = Math.max(given, committed);
                firstOffset = firstOffset < 0 ? committed : firstOffset;
            } catch (TimeoutException e) {
                // The consumer asks again by itself. Until it has given more, this one must not commit.
                committed = given;
            }
        }
        joined = true;
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> taken) {
        if (!isCommitted()) {
            commit(given, "");
        }
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> lost) {}

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(PATIENCE));
    }
}
