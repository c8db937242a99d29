package io.weir.cluster.internal;

import io.weir.api.Deadline;
import io.weir.api.Destination;
import io.weir.kafka.internal.Clients;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PointState;
import io.weir.paths.internal.engine.PathSettings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;

/** One of any number of instances that share the matching of a topic's samples. One thread runs it, and any may stop it. */
public final class PathCluster implements Closeable {
    private static final Duration LINGERING = Duration.ofSeconds(4);
    private static final Duration QUIET = Duration.ofSeconds(1);
    private static final Duration CLOSING = Duration.ofSeconds(3);
    private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** Every engine of an instance finds the same fault with a point, at about the same time. */
    private static final long ECHO_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Destination url;
    private final PathSettings settings;
    private final Map<String, Object> clientSettings;
    private final ClusterTopics topics;
    private final Set<MatchingStep> engines = ConcurrentHashMap.newKeySet();
    private final Map<String, Long> warnedAt = new HashMap<>();
    private volatile Map<String, PointState> lastPoints = Map.of();
    private volatile PathCounters lastCounters = new PathCounters(0, 0, 0, 0, 0);
    private volatile @Nullable Throwable failure;
    private volatile boolean stopped;

    /**
     * Connects to the brokers.
     *
     * @throws IllegalArgumentException if the URL is wrong
     */
    public PathCluster(String text, PathSettings settings) throws IOException {
        url = Destination.parse(text);
        if (url.json()) {
            throw new IllegalArgumentException(url + ": give a topic of IPFIX, as in kafka://HOST:PORT/TOPIC");
        }
        this.settings = settings;
        clientSettings = new HashMap<>(Map.of("session.timeout.ms", "10000", "heartbeat.interval.ms", "1000"));
        clientSettings.putAll(url.clientSettings());
        clientSettings.put("bootstrap.servers", Clients.bootstrapServers(url));
        clientSettings.remove("group.id");
        try {
            Clients.requireBroker(url);
            topics = new ClusterTopics(url, clientSettings);
        } catch (KafkaException e) {
            throw named(Clients.explain(e));
        } catch (IOException e) {
            throw named(e);
        }
    }

    /** Works until it is stopped. What is still open then stays in Kafka, for the other instances or the next start. */
    public void run(Consumer<IntervalResult> results) throws IOException {
        Path folder = Files.createTempDirectory("weir-paths");
        try {
            int inputs = awaitInput();
            if (inputs > 0) {
                topics.createOutputs();
                int count = topics.engines(inputs);
                // Half of the memory is for the stores and Kafka's clients.
                PathSettings share = settings.shared(() -> 2 * Math.max(1, engines.size()), this::warn);
                work(PathTopology.of(topics, inputs, count, share, engines), streamsSettings(folder), results);
            }
        } catch (KafkaException e) {
            throw named(Clients.explain(e));
        } finally {
            delete(folder);
        }
    }

    private int awaitInput() throws IOException {
        for (boolean first = true; !stopped; first = false) {
            int partitions = topics.partitions(topics.input);
            if (partitions > 0) {
                return partitions;
            } else if (first) {
                Clients.warn(url, "the topic does not exist yet; waiting for it");
            }
            LockSupport.parkNanos(LOOK_NANOS);
        }
        return 0;
    }

    private Properties streamsSettings(Path folder) throws IOException {
        boolean transactions = topics.allowsTransactions();
        if (!transactions) {
            Clients.warn(
                    url,
                    "there are too few brokers for transactions, so after a crash results may be given twice or be"
                            + " incomplete; lower the brokers' transaction.state.log.replication.factor and min.isr");
        }
        Properties all = new Properties();
        all.putAll(Map.of(
                "processing.guarantee", transactions ? "exactly_once_v2" : "at_least_once",
                "commit.interval.ms", "200",
                "probing.rebalance.interval.ms", "60000",
                "statestore.cache.max.bytes", "0",
                "producer.linger.ms", "20"));
        all.putAll(clientSettings);
        all.put("application.id", topics.group);
        all.put("state.dir", folder.toString());
        return all;
    }

    private void work(Topology topology, Properties streamsSettings, Consumer<IntervalResult> results)
            throws IOException {
        KafkaStreams streams = new KafkaStreams(topology, streamsSettings);
        streams.setUncaughtExceptionHandler(thrown -> {
            failure = thrown;
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        try (IntervalFollower follower = new IntervalFollower(topics, clientSettings, interval -> {
            lastPoints = interval.points();
            results.accept(interval);
        })) {
            try {
                streams.start();
                while (!stopped && failure == null) {
                    follower.poll();
                }
                linger(follower);
            } finally {
                lastPoints = points();
                lastCounters = counters();
                streams.close(CloseOptions.timeout(CLOSING)
                        .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
            }
            follower.poll();
        }
        Throwable thrown = failure;
        if (thrown != null) {
            throw named(Clients.explain(thrown));
        }
    }

    /** Goes on for a moment if results are on their way, as when files were replayed into the topic just before. */
    private void linger(IntervalFollower follower) {
        Deadline end = Deadline.after(LINGERING);
        Deadline quiet = Deadline.after(QUIET);
        while (failure == null && !end.hasPassed() && !quiet.hasPassed()) {
            boolean awaitsProbes = points().containsValue(PointState.OBSERVING);
            boolean unfinished = engines.isEmpty() || (counters().heldSamples() > 0 && !awaitsProbes);
            if (follower.poll() || unfinished) {
                quiet = Deadline.after(QUIET);
            }
        }
    }

    public void stop() {
        stopped = true;
    }

    /** What each point is doing, as far as this instance knows. */
    public Map<String, PointState> points() {
        return engines.stream().findAny().map(MatchingStep::points).orElse(lastPoints);
    }

    /** Those of the engines that this instance runs, since it took them over. */
    public PathCounters counters() {
        List<PathCounters> all = engines.stream().map(MatchingStep::counters).toList();
        return all.isEmpty()
                ? lastCounters
                : new PathCounters(
                        sum(all, PathCounters::samples),
                        sum(all, PathCounters::heldSamples),
                        sum(all, PathCounters::shedSamples),
                        sum(all, PathCounters::lateSamples),
                        sum(all, PathCounters::unroutedSamples));
    }

    private static long sum(List<PathCounters> all, ToLongFunction<PathCounters> counter) {
        return all.stream().mapToLong(counter).sum();
    }

    private synchronized void warn(String text) {
        long now = System.nanoTime();
        warnedAt.values().removeIf(time -> now - time > ECHO_NANOS);
        if (warnedAt.putIfAbsent(text, now) == null) {
            settings.warnings().accept(text);
        }
    }

    private IOException named(IOException cause) {
        return new IOException(url + ": " + cause.getMessage(), cause.getCause());
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }

    @Override
    public void close() {
        topics.close();
    }
}
