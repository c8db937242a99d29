package io.weir.paths.internal.engine;

import io.weir.paths.PathMatcher;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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
        Consumer<String> warnings) {
    private static volatile @Nullable Function<PathMatcher.Builder, PathSettings> reader;

    /** The builder hands in how it is read, which it cannot offer without making this API. */
    public static void readBuildersWith(Function<PathMatcher.Builder, PathSettings> function) {
        reader = function;
    }

    public static PathSettings of(PathMatcher.Builder builder) {
        return Objects.requireNonNull(reader).apply(builder);
    }

    /** The settings for one of several engines that divide the memory among them. */
    public PathSettings shared(int engines, Consumer<String> listener) {
        return new PathSettings(windowMicros, intervalMicros, patienceNanos, expected, parents, flows, maxSamples / engines, maxTracks / engines, listener);
    }
}
