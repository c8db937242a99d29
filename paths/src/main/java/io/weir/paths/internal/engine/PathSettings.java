package io.weir.paths.internal.engine;

import io.weir.paths.PathMatcher;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a matcher's builder collected.
 *
 * @param parents for a point's name, those of the points from which it is stated to get multicast
 * @param samples the most samples in memory
 * @param tracks the most flows, each counted once for each point that sees it
 * @param shares into how many parts these two bounds are divided just now
 */
public record PathSettings(
        int windowMicros,
        long intervalMicros,
        long patienceNanos,
        List<String> expected,
        Map<String, List<String>> parents,
        boolean flows,
        int samples,
        int tracks,
        IntSupplier shares,
        Consumer<String> warnings) {
    private static volatile @Nullable Function<PathMatcher.Builder, PathSettings> reader;

    /** The builder hands in how it is read, which it cannot offer without making this API. */
    public static void readBuildersWith(Function<PathMatcher.Builder, PathSettings> function) {
        reader = function;
    }

    public static PathSettings of(PathMatcher.Builder builder) {
        return Objects.requireNonNull(reader).apply(builder);
    }

    public int maxSamples() {
        return samples / shares.getAsInt();
    }

    public int maxTracks() {
        return tracks / shares.getAsInt();
    }

    /** Those that engines must agree on for their results to add up, as the options of the command. */
    public String terms() {
        StringBuilder text = new StringBuilder("--interval " + intervalMicros + "us --window " + windowMicros + "us");
        text.append(flows ? ", flows for --flows or a page" : "");
        return parents.isEmpty() ? text.toString() : text + ", the tree " + Integer.toHexString(parents.hashCode());
    }

    /** The settings for one of several engines that divide the memory among them. */
    public PathSettings shared(IntSupplier parts, Consumer<String> listener) {
        return new PathSettings(
                windowMicros,
                intervalMicros,
                patienceNanos,
                expected,
                parents,
                flows,
                samples,
                tracks,
                parts,
                listener);
    }
}
