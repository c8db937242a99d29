package io.weir.cli.paths;

import io.weir.api.Exporter;
import io.weir.cli.call.Call;
import io.weir.cli.delay.ObservationPoints;
import io.weir.cli.extension.PointNames;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PathMatcher;
import io.weir.paths.PointState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Captures and exports, which are read one after another. */
final class FileSource implements PathSource {
    private final Call call;
    private final ObservationPoints files;
    private final UnaryOperator<Exporter> tap;
    private volatile @Nullable PathMatcher matcher;

    FileSource(Call call, UnaryOperator<Exporter> tap) {
        this.tap = tap;
        this.call = call;
        files = new ObservationPoints(call);
    }

    @Override
    public void open(PathMatcher.Builder settings, Consumer<IntervalResult> results) throws IOException {
        files.open();
        Path folder = Path.of(call.text(ObservationPoints.TEMP, System.getProperty("java.io.tmpdir")));
        matcher = settings.sortingIn(folder).build(interval -> {
            if (call.stopped()) {
                throw new UncheckedIOException(new IOException("stopped before the end of the input"));
            }
            results.accept(interval);
        });
    }

    @Override
    public void run() throws IOException {
        PathMatcher open = Objects.requireNonNull(matcher);
        List<String> names = call.operands().stream().map(PointNames::ofFile).toList();
        // Files of one name in different folders go by their paths.
        files.readInto(i -> tap.apply(open.input(
                Collections.frequency(names, names.get(i)) > 1 ? call.operands().get(i) : names.get(i))));
        open.close();
    }

    @Override
    public void requireWhole() throws IOException {
        files.requireWhole();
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
    public void close() throws IOException {
        files.close();
    }
}
