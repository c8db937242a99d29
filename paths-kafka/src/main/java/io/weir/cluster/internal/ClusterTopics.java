package io.weir.cluster.internal;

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
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** The topics of one group of instances, and what their brokers can do. */
final class ClusterTopics implements AutoCloseable {
    static final String SHARES = "shares";

    private static final int LEAST_ENGINES = 4;

    final String input;
    final String group;

    private final Destination url;
    private final Admin admin;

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

    /** Whole intervals, for the instance that prints them. */
    String intervals() {
        return group + "-intervals";
    }

    /** 0 if the topic does not exist. */
    int partitions(String topic) throws IOException {
        return await(admin.describeTopics(List.of(topic)).allTopicNames(), UnknownTopicOrPartitionException.class)
                .map(found -> found.values().iterator().next().partitions().size())
                .orElse(0);
    }

    /** The number of engines is set for good when a group first starts. */
    int engines(int inputs) throws IOException {
        int known = partitions(group + "-" + SHARES + "-repartition");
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
        try {
            return Optional.ofNullable(answer.get(url.timeout().toMillis(), TimeUnit.MILLISECONDS));
        } catch (ExecutionException e) {
            if (harmless.isInstance(e.getCause())) {
                return Optional.empty();
            }
            throw Clients.explain(e);
        } catch (TimeoutException e) {
            throw Clients.explain(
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
