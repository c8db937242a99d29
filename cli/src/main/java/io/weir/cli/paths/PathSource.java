package io.weir.cli.paths;

import io.weir.cli.stats.Statistic;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PathMatcher;
import io.weir.paths.PointState;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Where {@code weir paths} gets its samples, with the matcher that it feeds. */
interface PathSource extends Closeable {
    /** Opens files or binds a URL, which should come before any output is created. */
    void open(PathMatcher.Builder settings, Consumer<IntervalResult> results) throws IOException;

    /** Reads to the end, or until the command is stopped. All results have been given when it returns. */
    void run() throws IOException;

    /** Fails if some input could be read only in part. */
    default void requireWhole() throws IOException {}

    /** False if other instances may give some of the results. */
    default boolean givesAllResults() {
        return true;
    }

    /** What each point is doing now. Any thread may ask, once this is open. */
    Map<String, PointState> points();

    /** Any thread may ask, once this is open. */
    PathCounters counters();

    /** The counters of its reader, if it has one. */
    default List<Statistic> statistics() {
        return List.of();
    }
}
