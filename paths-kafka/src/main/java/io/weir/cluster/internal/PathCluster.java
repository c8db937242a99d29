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
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;

/** One of any number of instances that share the matching of a topic's samples. One thread runs it, and any may stop it. */
public final class PathCluster implements Closeable {
    private static final Duration CLOSING = Duration.ofSeconds(3);

    /** It is ready after this time also if its tasks are still being restored. */
    private static final Duration RESTORING = Duration.ofSeconds(10);

    private static final Duration JOINING = Duration.ofSeconds(30);
    private static final Duration LOOK = Duration.ofMillis(500);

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
    private volatile @Nullable Deadline stop;
    private volatile @Nullable Bulletin bulletin;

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

    /**
     * Works until it is stopped, and then gives the results that are still open, unless another instance goes on.
     *
     * @param results takes the intervals while it is this instance that gives them
     * @param ready runs once the others know of this instance
     * @return false if another instance goes on
     */
    public boolean run(Consumer<IntervalResult> results, @Nullable ClusterView view, Runnable ready)
            throws IOException {
        Path folder = Files.createTempDirectory("weir-paths");
        Consumer<IntervalResult> give = interval -> {
            lastPoints = interval.points();
            results.accept(interval);
        };
        try {
            topics.createOutputs();
            try (IntervalFollower follower = new IntervalFollower(topics, clientSettings, give, this::warn);
                    Bulletin others = new Bulletin(topics, clientSettings, view)) {
                bulletin = others;
                return new Shift(follower, others, view, ready).work(streamsSettings(folder));
            }
        } catch (KafkaException e) {
            throw named(Clients.explain(e));
        } finally {
            delete(folder);
        }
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

    /** This instance, from when it joins the others until it leaves them. */
    private final class Shift {
        private final IntervalFollower follower;
        private final Bulletin others;
        private final @Nullable ClusterView view;
        private @Nullable Runnable ready;
        private @Nullable Deadline joining = Deadline.after(JOINING);

        Shift(IntervalFollower follower, Bulletin others, @Nullable ClusterView view, Runnable ready) {
            this.follower = follower;
            this.others = others;
            this.view = view;
            this.ready = ready;
        }

        boolean work(Properties streamsSettings) throws IOException {
            follower.join();
            int inputs = awaitInput();
            if (inputs == 0) {
                return true;
            }
            int count = topics.engines(inputs);
            // Half of the memory is for the stores and Kafka's clients.
            PathSettings share = settings.shared(() -> 2 * Math.max(1, engines.size()), PathCluster.this::warn);
            KafkaStreams streams =
                    new KafkaStreams(PathTopology.of(topics, inputs, count, share, engines, view), streamsSettings);
            streams.setUncaughtExceptionHandler(thrown -> {
                failure = thrown;
                return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
            });
            try {
                streams.start();
                Deadline restoring = Deadline.after(RESTORING);
                while (stop == null) {
                    turn(streams.state() == KafkaStreams.State.RUNNING || restoring.hasPassed());
                }
                return depart(Objects.requireNonNull(stop), count);
            } finally {
                lastPoints = points();
                lastCounters = counters();
                streams.close(CloseOptions.timeout(CLOSING)
                        .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
            }
        }

        /** Returns the topic's partitions, or 0 if it is stopped and there still is no such topic. */
        private int awaitInput() throws IOException {
            for (boolean first = true; ; first = false) {
                boolean stopped = stop != null;
                int partitions = topics.partitions(topics.input);
                if (partitions > 0 || stopped) {
                    return partitions;
                } else if (first) {
                    Clients.warn(url, "the topic does not exist yet; waiting for it");
                }
                for (Deadline look = Deadline.after(LOOK); !look.hasPassed(); ) {
                    turn(true);
                }
            }
        }

        private void turn(boolean working) throws IOException {
            Throwable thrown = failure;
            if (thrown != null) {
                throw named(Clients.explain(thrown));
            }
            follower.poll();
            if (follower.hasJoined()) {
                joining = null;
                if (view != null) {
                    others.readFrom(follower.firstOffset());
                }
                if (working && ready != null) {
                    ready.run();
                    ready = null;
                }
            } else if (joining != null && joining.hasPassed()) {
                joining = null;
                Clients.warn(url, "the brokers have not let it join its group; check offsets.topic.replication.factor");
            }
            others.poll();
        }

        private boolean depart(Deadline deadline, int count) throws IOException {
            try {
                return new Departure(topics, follower, others, deadline, () -> turn(false)).flushIfLast(count);
            } catch (IOException e) {
                if (failure != null) {
                    throw e;
                }
                warn("the results that are still open stay in Kafka, for another instance or the next start: "
                        + e.getMessage());
                return true;
            }
        }
    }

    public void stopBy(Deadline deadline) {
        stop = deadline;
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
            Bulletin others = bulletin;
            if (others != null) {
                others.share(text);
            }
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
