package io.weir.cluster.internal;

import io.weir.api.Deadline;
import io.weir.api.Destination;
import io.weir.kafka.internal.Clients;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** The topics of one group of instances, and what their brokers can do. */
final class ClusterTopics implements AutoCloseable {
    static final String SHARES = "shares";

    private static final int LEAST_ENGINES = 4;
    private static final Duration WHILE_STOPPING = Duration.ofSeconds(8);

    /** A question that is asked as the time ends should not look like brokers that do not answer. */
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

    final String input;
    final String group;

    private final Destination url;
    private final Admin admin;
    private @Nullable Deadline deadline;

    /** Those of a consumer group, which is stable once all have joined it anew after the last change. */
    record Members(List<String> ids, boolean stable) {}

    ClusterTopics(Destination url, Map<String, Object> clientSettings) {
        this.url = url;
        input = url.path();
        group = url.clientSettings().getOrDefault("group.id", "weir-paths-" + input);
        admin = Admin.create(new HashMap<>(clientSettings));
    }

    /** A line of JSON for each hop and interval. */
    String results() {
        return group + "-results";
    }

    /** Whole intervals, for the instance that prints them, and what else the instances tell each other. */
    String intervals() {
        return group + "-intervals";
    }

    String shares() {
        return group + "-" + SHARES + "-repartition";
    }

    /** The consumer group that reads {@link #intervals}. */
    String followers() {
        return group + "-output";
    }

    /** From now on it waits for no answer beyond this time, and less long for each. */
    void answerBy(Deadline time) {
        deadline = time;
    }

    Members members() throws IOException {
        return await(admin.describeConsumerGroups(List.of(followers())).all(), GroupIdNotFoundException.class)
                .map(all -> all.get(followers()))
                .map(found -> new Members(
                        found.members().stream()
                                .map(MemberDescription::consumerId)
                                .toList(),
                        found.groupState() == GroupState.STABLE))
                .orElse(new Members(List.of(), false));
    }

    /** The offsets at which those partitions end that hold records. */
    Map<TopicPartition, Long> ends(String topic) throws IOException {
        Map<TopicPartition, Long> ends = offsets(topic, OffsetSpec.latest());
        offsets(topic, OffsetSpec.earliest()).forEach(ends::remove);
        return ends;
    }

    private Map<TopicPartition, Long> offsets(String topic, OffsetSpec which) throws IOException {
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        for (int partition = partitions(topic) - 1; partition >= 0; partition--) {
            asked.put(new TopicPartition(topic, partition), which);
        }
        Map<TopicPartition, Long> offsets = new HashMap<>();
        await(admin.listOffsets(asked).all(), UnknownTopicOrPartitionException.class)
                .ifPresent(all -> all.forEach((partition, found) -> offsets.put(partition, found.offset())));
        return offsets;
    }

    Map<TopicPartition, Long> committed(String readers) throws IOException {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        await(admin.listConsumerGroupOffsets(readers).partitionsToOffsetAndMetadata(), GroupIdNotFoundException.class)
                .ifPresent(all ->
                        all.forEach((partition, found) -> offsets.put(partition, found == null ? 0 : found.offset())));
        return offsets;
    }

    /** Whether a consumer group has committed all these offsets. */
    boolean hasRead(String readers, Map<TopicPartition, Long> offsets) throws IOException {
        Map<TopicPartition, Long> committed = committed(readers);
        return offsets.entrySet().stream().allMatch(end -> committed.getOrDefault(end.getKey(), 0L) >= end.getValue());
    }

    /** 0 if the topic does not exist. */
    int partitions(String topic) throws IOException {
        return await(admin.describeTopics(List.of(topic)).allTopicNames(), UnknownTopicOrPartitionException.class)
                .map(found -> found.values().iterator().next().partitions().size())
                .orElse(0);
    }

    /** The number of engines is set for good when a group first starts. */
    int engines(int inputs) throws IOException {
        int known = partitions(shares());
        return known > 0 ? known : Math.max(LEAST_ENGINES, inputs);
    }

    void createOutputs() throws IOException {
        for (String topic : List.of(results(), intervals())) {
            if (partitions(topic) == 0) {
                await(
                        admin.createTopics(List.of(new NewTopic(topic, Optional.of(1), Optional.empty())))
                                .all(),
                        TopicExistsException.class);
            }
        }
    }

    /** False if there are too few brokers for the log of transactions, as with one broker that has the defaults. */
    boolean allowsTransactions() throws IOException {
        List<Node> brokers = List.copyOf(await(admin.describeCluster().nodes(), AuthorizationException.class)
                .orElse(List.of()));
        if (brokers.isEmpty()) {
            return true;
        }
        ConfigResource broker =
                new ConfigResource(ConfigResource.Type.BROKER, brokers.get(0).idString());
        Config settings = await(admin.describeConfigs(List.of(broker)).all(), AuthorizationException.class)
                .map(all -> all.get(broker))
                .orElse(new Config(List.of()));
        for (String name : List.of("transaction.state.log.replication.factor", "transaction.state.log.min.isr")) {
            ConfigEntry needed = settings.get(name);
            if (needed != null && needed.value() != null && Integer.parseInt(needed.value()) > brokers.size()) {
                return partitions("__transaction_state") > 0;
            }
        }
        return true;
    }

    private <T> Optional<T> await(KafkaFuture<T> answer, Class<? extends Exception> harmless) throws IOException {
        Deadline limit = Deadline.after(deadline == null ? url.timeout() : WHILE_STOPPING)
                .orEarlier(deadline);
        try {
            return Optional.ofNullable(answer.get(limit.remainingNanos() + GRACE_NANOS, TimeUnit.NANOSECONDS));
        } catch (ExecutionException e) {
            if (harmless.isInstance(e.getCause())) {
                return Optional.empty();
            }
            throw Clients.explain(e);
        } catch (TimeoutException e) {
            throw deadline != null
                    ? new IOException("the brokers did not answer in time", e)
                    : Clients.explain(
                            new org.apache.kafka.common.errors.TimeoutException("no broker described the topics"));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while waiting for Kafka", e);
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
