package io.weir.paths;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.paths.internal.engine.PathSettings;
import io.weir.paths.internal.engine.SampleIntake;
import io.weir.paths.internal.engine.StoredIntake;
import io.weir.paths.internal.engine.StreamIntake;
import io.weir.paths.internal.match.Gatherer;
import io.weir.paths.internal.sample.PointInput;
import io.weir.paths.internal.sample.SampleReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the delay and loss of each hop of a network, from the packet digests that any number of observation points
 * export. It gives its results interval by interval, as soon as every known point has reported past them.
 *
 * <pre>{@code
 * try (PathMatcher matcher = PathMatcher.builder().build(interval -> System.out.println(interval.hops()));
 *         IpfixListener listener = IpfixListener.builder().origin(true).open("tcp://:4739")) {
 *     listener.run(IpfixReader.builder().forwarding(true).build(matcher.input()));
 * }
 * }</pre>
 *
 * <p>Patience runs out only within a call, so flush an input now and then while no records come, as a listener does.
 *
 * <p>Any thread may call any method. Results and warnings come on the thread whose call made them due, one at a time.
 */
public final class PathMatcher implements Closeable {
    private final SampleIntake intake;
    private boolean closed;

    private PathMatcher(SampleIntake intake) {
        this.intake = intake;
    }

    /** Starts to set up a matcher. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Takes the records of one meter or file. Closing it says that there are no more.
     *
     * @param name the point's name, unless the records state one
     */
    public Exporter input(String name) {
        Objects.requireNonNull(name, "name");
        return new Input(record -> name, true);
    }

    /**
     * Takes the records of many exporters, each in an observation domain of its own. One that states no name goes by
     * its {@code originalExporterIPv4Address} or {@code originalExporterIPv6Address}.
     */
    public Exporter input() {
        return new Input(PathMatcher::senderOf, false);
    }

    private static String senderOf(DataRecord record) {
        int field = Math.max(
                record.indexOf(Iana.ORIGINAL_EXPORTER_IPV4_ADDRESS),
                record.indexOf(Iana.ORIGINAL_EXPORTER_IPV6_ADDRESS));
        boolean isAddress = field >= 0 && (record.length(field) == 4 || record.length(field) == 16);
        return isAddress ? record.address(field).getHostAddress() : "domain " + record.domain();
    }

    private synchronized void poll() {
        if (!closed) {
            intake.poll();
        }
    }

    /**
     * Says that a reader has missed records. Weir's probes notice that by themselves, but for other exporters the
     * packets of this time would count as lost.
     */
    public synchronized void recordsMissed() {
        intake.recordsMissed();
    }

    /** What each known point is doing now, by its name. */
    public synchronized Map<String, PointState> points() {
        return intake.points();
    }

    /** The counters so far, which are final after {@link #close}. */
    public synchronized PathCounters counters() {
        return intake.counters();
    }

    /**
     * Gives the results that are still open. A second call does nothing.
     *
     * @throws IOException if a temporary file fails, or the consumer throws an {@link UncheckedIOException}
     */
    @Override
    public synchronized void close() throws IOException {
        if (!closed) {
            closed = true;
            try {
                intake.close();
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        }
    }

    private final class Input implements PointInput {
        private final SampleReader reader;
        private final boolean endsWhole;

        Input(Function<DataRecord, String> unnamed, boolean endsWhole) {
            this.endsWhole = endsWhole;
            reader = new SampleReader(intake, unnamed);
        }

        @Override
        public boolean export(DataRecord record) {
            synchronized (PathMatcher.this) {
                if (!closed) {
                    reader.read(record);
                }
                return !closed;
            }
        }

        @Override
        public String pointOf(DataRecord record) {
            synchronized (PathMatcher.this) {
                return reader.pointOf(record);
            }
        }

        @Override
        public void advanceTo(long epochMillis) {
            poll();
        }

        @Override
        public void flush() {
            poll();
        }

        @Override
        public void close() {
            synchronized (PathMatcher.this) {
                reader.end(endsWhole);
            }
        }
    }

    /** Collects the settings of a matcher, on one thread. */
    public static final class Builder {
        private static final int OCTETS_OF_HEAP_PER_SAMPLE = 128;
        private static final int OCTETS_OF_HEAP_PER_TRACK = 4096;

        private final List<String> expected = new ArrayList<>();
        private final Map<String, List<String>> parents = new LinkedHashMap<>();
        private Duration window = Duration.ofSeconds(2);
        private Duration interval = Duration.ofSeconds(10);
        private Duration patience = Duration.ofSeconds(30);
        private long memory = Runtime.getRuntime().maxMemory();
        private boolean flows;
        private @Nullable Path folder;
        private Consumer<String> warnings =
                text -> System.getLogger(PathMatcher.class.getName()).log(System.Logger.Level.WARNING, text);

        static {
            PathSettings.readBuildersWith(Builder::settings);
        }

        private Builder() {}

        /** Sets the longest time that a packet takes past all points. Results wait that long. The default is 2 seconds. */
        public Builder window(Duration window) {
            this.window = within("window", window, Duration.ofNanos(1000), Duration.ofMinutes(10), "1us and 10m");
            return this;
        }

        /** Sets the length of the intervals, which start at its multiples since 1970. The default is 10 seconds. */
        public Builder interval(Duration interval) {
            this.interval = within("interval", interval, Duration.ofMillis(1), Duration.ofDays(365), "1ms and 365d");
            return this;
        }

        /** Sets how long results wait for a point, by the wall clock. The default is 30 seconds. */
        public Builder patience(Duration patience) {
            this.patience = within("patience", patience, Duration.ofMillis(1), Duration.ofDays(365), "1ms and 365d");
            return this;
        }

        private static Duration within(String what, Duration value, Duration least, Duration most, String range) {
            if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
                throw new IllegalArgumentException(
                        "the " + what + " must lie between " + range + ", but was " + value.toSeconds() + "s");
            }
            return value;
        }

        /** Adds a point to wait for, and to show as silent, although it has not reported yet. */
        public Builder expect(String point) {
            if (point.isEmpty()) {
                throw new IllegalArgumentException("a point's name must not be empty");
            }
            expected.add(point);
            return this;
        }

        /** States a hop of the multicast trees. A point at the end of none is compared with the first that sees a flow. */
        public Builder hop(String from, String to) {
            if (from.isEmpty() || to.isEmpty() || from.equals(to)) {
                throw new IllegalArgumentException("a hop needs the names of two different points");
            }
            parents.computeIfAbsent(to, name -> new ArrayList<>()).add(from);
            return this;
        }

        /** Has each hop's result list its flows too. */
        public Builder flows(boolean on) {
            flows = on;
            return this;
        }

        /**
         * Sets the heap that it may plan with; the default is all of it. It holds a sample for each 128 octets, and a
         * flow at a point for each 4,096. Beyond that it sheds whole flows, and counts them.
         */
        public Builder memory(long octets) {
            if (octets < 1 << 16) {
                throw new IllegalArgumentException("the memory must be at least 65536 octets, but was " + octets);
            }
            memory = octets;
            return this;
        }

        /**
         * Lets records come in any order, as when files are read one after another. Samples are then sorted through a
         * temporary file in this folder, at 64 octets each, and all results come when the matcher is closed.
         */
        public Builder sortingIn(Path folder) {
            this.folder = Objects.requireNonNull(folder, "folder");
            return this;
        }

        /** Hears of reasons to doubt the figures, and of points that fall silent. By default they are logged. */
        public Builder onWarning(Consumer<String> listener) {
            warnings = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /** Makes the matcher, which hands each interval that had packets to this consumer, once and in order. */
        public PathMatcher build(Consumer<IntervalResult> results) {
            Objects.requireNonNull(results, "results");
            PathSettings settings = settings();
            return new PathMatcher(
                    folder == null
                            ? new StreamIntake(settings, results, System::nanoTime)
                            : new StoredIntake(settings, results, folder));
        }

        private PathSettings settings() {
            Map<String, List<String>> tree = new LinkedHashMap<>();
            parents.forEach((point, from) -> tree.put(point, List.copyOf(from)));
            return new PathSettings(
                    (int) (window.toNanos() / 1000),
                    interval.toNanos() / 1000,
                    patience.toNanos(),
                    List.copyOf(expected),
                    tree,
                    flows,
                    (int) Math.min(memory / OCTETS_OF_HEAP_PER_SAMPLE, Gatherer.CAPACITY),
                    (int) Math.min(memory / OCTETS_OF_HEAP_PER_TRACK, 1 << 24),
                    () -> 1,
                    warnings);
        }
    }
}
