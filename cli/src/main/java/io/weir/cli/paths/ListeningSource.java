package io.weir.cli.paths;

import io.weir.api.Exporter;
import io.weir.api.ForwardingExporter;
import io.weir.cli.call.Call;
import io.weir.cli.read.IpfixInput;
import io.weir.cli.stats.Statistic;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PathMatcher;
import io.weir.paths.PointState;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The probes that send to one URL. */
final class ListeningSource implements PathSource {
    private final IpfixInput input;
    private final UnaryOperator<Exporter> tap;
    private volatile @Nullable PathMatcher matcher;
    private long missed;

    ListeningSource(Call call, UnaryOperator<Exporter> tap) {
        this.tap = tap;
        input = new IpfixInput(call);
    }

    @Override
    public void open(PathMatcher.Builder settings, Consumer<IntervalResult> results) throws IOException {
        input.withSenders().open();
        matcher = settings.build(results);
    }

    @Override
    public void run() throws IOException {
        try (PathMatcher open = Objects.requireNonNull(matcher)) {
            Exporter records = tap.apply(open.input());
            input.drainTo(new ForwardingExporter(records) {
                @Override
                public void advanceTo(long epochMillis) {
                    checkReader(open);
                    records.advanceTo(epochMillis);
                }

                @Override
                public void flush() {
                    checkReader(open);
                    records.flush();
                }
            });
            checkReader(open);
        }
    }

    private void checkReader(PathMatcher open) {
        long now = input.lostOnTheWay();
        if (now > missed) {
            open.recordsMissed();
        }
        missed = now;
    }

    @Override
    public Map<String, PointState> points() {
        return Objects.requireNonNull(matcher).points();
    }

    @Override
    public PathCounters counters() {
        return Objects.requireNonNull(matcher).counters();
    }

    @Override
    public List<Statistic> statistics() {
        return input.counters();
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
