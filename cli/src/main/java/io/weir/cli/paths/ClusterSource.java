package io.weir.cli.paths;

import io.weir.api.internal.Secrets;
import io.weir.cli.call.Call;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.Stderr;
import io.weir.cluster.internal.ClusterView;
import io.weir.cluster.internal.PathCluster;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PathMatcher;
import io.weir.paths.PointState;
import io.weir.paths.internal.engine.PathSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A Kafka topic, whose work this instance shares with any others. */
final class ClusterSource implements PathSource {
    /** Enough to wait out an instance that was killed, and to take over its work. */
    static final Duration TIME_TO_STOP = Duration.ofSeconds(30);

    private final Call call;
    private final @Nullable ClusterView view;
    private Consumer<IntervalResult> results = interval -> {};
    private volatile @Nullable PathCluster cluster;

    ClusterSource(Call call, @Nullable ClusterView view) {
        this.call = call;
        this.view = view;
    }

    static boolean isNamedBy(Call call) {
        return call.operands().size() == 1 && call.operands().get(0).startsWith("kafka://");
    }

    @Override
    public void open(PathMatcher.Builder settings, Consumer<IntervalResult> consumer) throws IOException {
        results = consumer;
        try {
            cluster = new PathCluster(call.operands().get(0), PathSettings.of(settings));
        } catch (IllegalArgumentException e) {
            throw new WrongCall(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void run() throws IOException {
        call.onDeadline(cluster()::stopBy);
        String url = Secrets.without(call.operands().get(0));
        if (!cluster().run(results, view, () -> Stderr.note("listening on " + url))) {
            Stderr.note("left the open intervals to another instance");
        }
    }

    @Override
    public boolean givesAllResults() {
        return false;
    }

    @Override
    public Map<String, PointState> points() {
        return cluster().points();
    }

    @Override
    public PathCounters counters() {
        return cluster().counters();
    }

    private PathCluster cluster() {
        return Objects.requireNonNull(cluster);
    }

    @Override
    public void close() {
        if (cluster != null) {
            cluster().close();
        }
    }
}
