package io.weir.cli.paths;

import io.weir.api.internal.Secrets;
import io.weir.cli.call.Call;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.Stderr;
import io.weir.cluster.internal.PathCluster;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PathMatcher;
import io.weir.paths.PointState;
import io.weir.paths.internal.engine.PathSettings;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A Kafka topic, whose work this instance shares with any others. */
final class ClusterSource implements PathSource {
    private final Call call;
    private Consumer<IntervalResult> results = interval -> {};
    private volatile @Nullable PathCluster cluster;

    ClusterSource(Call call) {
        this.call = call;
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
        call.onStop(cluster()::stop);
        Stderr.note("listening on " + Secrets.without(call.operands().get(0)));
        cluster().run(results);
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
