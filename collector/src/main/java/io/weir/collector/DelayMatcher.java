package io.weir.collector;

import io.weir.api.Exporter;
import io.weir.collector.internal.delay.Diagnosis;
import io.weir.collector.internal.delay.Results;
import io.weir.collector.internal.delay.Samples;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds one-way delay, jitter, loss and reordering by matching the packet digests that two observation points exported.
 * It reads every list of (observation time, digestHashValue) in a flow record, and packet reports with those fields.
 *
 * <pre>{@code
 * try (DelayMatcher matcher = DelayMatcher.builder().build()) {
 *     IpfixReader.to(matcher.first()).read(Path.of("first.ipfix"));
 *     IpfixReader.to(matcher.second()).read(Path.of("second.ipfix"));
 *     long median = matcher.match().forward().medianMicros();
 * }
 * }</pre>
 *
 * <p>Records may come in any order and from any thread. They are sorted through temporary files, about 44 octets a
 * packet and point, so that memory follows the window and not the input.
 */
public final class DelayMatcher implements Closeable {
    private final Samples samples;
    private final Path folder;
    private final int windowMicros;
    private @Nullable Results results;

    private DelayMatcher(Builder settings) {
        folder = settings.folder;
        windowMicros = (int) (settings.window.toNanos() / 1000);
        samples = new Samples(folder, settings.offset.toNanos() / 1000);
    }

    /** Starts to set up a matcher. */
    public static Builder builder() {
        return new Builder();
    }

    /** Takes the records of the first point. Closing it does nothing. */
    public Exporter first() {
        return record -> samples.add(record, false);
    }

    /** Takes the records of the second point. Closing it does nothing. */
    public Exporter second() {
        return record -> samples.add(record, true);
    }

    /**
     * Matches all that was handed in, after which no more may be.
     *
     * @throws IOException if a temporary file fails
     */
    public synchronized DelayReport match() throws IOException {
        try {
            if (results == null) {
                synchronized (samples) {
                    results = new Results(samples, windowMicros, folder);
                }
            }
            return new DelayReport(results, Diagnosis.of(samples, results));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** Deletes the temporary files. */
    @Override
    public synchronized void close() throws IOException {
        try (samples) {
            if (results != null) {
                results.close();
            }
        }
    }

    /** Collects the settings of a matcher, on one thread. */
    public static final class Builder {
        private static final Duration LONGEST_WINDOW = Duration.ofMinutes(10);
        private static final Duration LARGEST_OFFSET = Duration.ofDays(36_500);

        private Duration window = Duration.ofSeconds(5);
        private Duration offset = Duration.ZERO;
        private Path folder = Path.of(System.getProperty("java.io.tmpdir"));

        private Builder() {}

        /** Sets the longest delay, within which a repeated digest is also ambiguous. The default is 5 seconds. */
        public Builder window(Duration window) {
            if (window.compareTo(Duration.ofNanos(1000)) < 0 || window.compareTo(LONGEST_WINDOW) > 0) {
                throw new IllegalArgumentException(
                        "the window must lie between 1us and 10m, but was " + window.toSeconds() + "s");
            }
            this.window = window;
            return this;
        }

        /** Sets how far the second point's clock is ahead of the first's; negative if it is behind. The default is 0. */
        public Builder clockOffset(Duration offset) {
            if (offset.abs().compareTo(LARGEST_OFFSET) > 0) {
                throw new IllegalArgumentException(
                        "the clock offset must be under 100 years, but was " + offset.toDays() + "d");
            }
            this.offset = offset;
            return this;
        }

        /** Sets the folder for temporary files. The default is {@code java.io.tmpdir}. */
        public Builder temporaryFolder(Path folder) {
            this.folder = Objects.requireNonNull(folder, "folder");
            return this;
        }

        /** Makes the matcher. It creates no file until it needs one. */
        public DelayMatcher build() {
            return new DelayMatcher(this);
        }
    }
}
