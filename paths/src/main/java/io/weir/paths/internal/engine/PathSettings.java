package io.weir.paths.internal.engine;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What a matcher's builder collected.
 *
 * @param parents for a point's name, those of the points from which it is stated to get multicast
 * @param maxTracks the most flows, each counted once for each point that sees it
 */
public record PathSettings(
        int windowMicros,
        long intervalMicros,
        long patienceNanos,
        List<String> expected,
        Map<String, List<String>> parents,
        boolean flows,
        int maxSamples,
        int maxTracks,
        Consumer<String> warnings) {}
