package io.weir.paths.internal.engine;

import io.weir.paths.PathCounters;
import io.weir.paths.PointState;
import io.weir.paths.internal.sample.SampleSink;
import java.io.Closeable;
import java.util.Map;

/** Brings samples to a {@link PathEngine} in time. Closing it gives the last results. */
public interface SampleIntake extends SampleSink, Closeable {
    /** Gives the results that are due. */
    void poll();

    void recordsMissed();

    Map<String, PointState> points();

    PathCounters counters();
}
