package io.weir.cli.paths.metrics;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathSummary;
import io.weir.paths.PointState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** Each hop's delays and counts, and each point's state. Exporters choose the names, so the labels are bounded. */
public final class HopMetrics implements MultiCollector {
    private static final int MOST_HOPS = 1000;
    private static final int MOST_POINTS = 1000;
    private static final int LONGEST_NAME = 128;

    private static final String OTHER = "(other)";
    private static final Labels OTHER_HOPS = Labels.of("from", OTHER, "to", OTHER);
    private static final double MICROS_PER_SECOND = 1e6;

    /** The first bucket has the delays below zero, which only clocks that are off can give. */
    private static final long[] BOUNDS = {
        -1,
        10,
        20,
        50,
        100,
        200,
        500,
        1000,
        2000,
        5000,
        10_000,
        20_000,
        50_000,
        100_000,
        200_000,
        500_000,
        1_000_000,
        2_000_000,
        Long.MAX_VALUE
    };

    private static final double[] BOUNDS_IN_SECONDS = Arrays.stream(BOUNDS)
            .mapToDouble(micros -> micros == Long.MAX_VALUE ? Double.POSITIVE_INFINITY : micros / MICROS_PER_SECOND)
            .toArray();

    private static final List<Count> COUNTS = List.of(
            new Count("matched", PathSummary::matched, "Packets that were sent once, and arrived."),
            new Count("lost", PathSummary::lost, "Packets that the hop's end would have seen, but did not."),
            new Count("unmatched", PathSummary::unmatched, "Packets of which Weir cannot know whether they were lost."),
            new Count("ambiguous", PathSummary::ambiguous, "Packets that could not be told from another."),
            new Count("reordered", PathSummary::reordered, "Packets that arrived after one that was sent later."),
            new Count("duplicated", PathSummary::duplicated, "Further copies of packets."));

    private final Supplier<Map<String, PointState>> points;
    private final Map<Labels, Sums> hops = new HashMap<>();
    private final Set<String> namedPoints = new HashSet<>();

    private record Count(String name, ToLongFunction<PathSummary> figure, String help) {}

    private static final class Sums {
        final long[] counts = new long[COUNTS.size()];
        final long[] buckets = new long[BOUNDS.length];
        double micros;

        void add(PathSummary summary) {
            for (int i = 0; i < counts.length; i++) {
                counts[i] += COUNTS.get(i).figure.applyAsLong(summary);
            }
            long below = 0;
            for (int i = 0; below < summary.matched(); i++) {
                long within = summary.matchedWithin(BOUNDS[i]);
                buckets[i] += within - below;
                below = within;
            }
            micros += (double) summary.sumMicros();
        }
    }

    public HopMetrics(Supplier<Map<String, PointState>> points) {
        this.points = points;
    }

    public synchronized void accept(IntervalResult interval) {
        for (HopResult hop : interval.hops()) {
            Labels labels = Labels.of("from", hop.from(), "to", hop.to());
            int named = hops.size() - (hops.containsKey(OTHER_HOPS) ? 1 : 0);
            boolean fits = hops.containsKey(labels) || (named < MOST_HOPS && fits(hop.from()) && fits(hop.to()));
            hops.computeIfAbsent(fits ? labels : OTHER_HOPS, key -> new Sums()).add(hop.summary());
        }
    }

    private static boolean fits(String name) {
        return name.length() <= LONGEST_NAME && !name.equals(OTHER);
    }

    @Override
    public MetricSnapshots collect() {
        // Before our lock, as the matcher holds its own while it gives results.
        Map<String, PointState> states = points.get();
        synchronized (this) {
            List<MetricSnapshot> all = new ArrayList<>(List.of(delays(), states(states)));
            for (int i = 0; i < COUNTS.size(); i++) {
                all.add(counter(i));
            }
            return new MetricSnapshots(all);
        }
    }

    private MetricSnapshot delays() {
        HistogramSnapshot.Builder family = HistogramSnapshot.builder()
                .name("weir_hop_delay_seconds")
                .help("The one-way delay of each matched packet.");
        hops.forEach((labels, sums) -> family.dataPoint(HistogramDataPointSnapshot.builder()
                .labels(labels)
                .classicHistogramBuckets(ClassicHistogramBuckets.of(BOUNDS_IN_SECONDS, sums.buckets))
                .sum(sums.micros / MICROS_PER_SECOND)
                .build()));
        return family.build();
    }

    private MetricSnapshot counter(int index) {
        Count count = COUNTS.get(index);
        CounterSnapshot.Builder family = CounterSnapshot.builder()
                .name("weir_hop_" + count.name + "_packets")
                .help(count.help);
        hops.forEach((labels, sums) -> family.dataPoint(CounterDataPointSnapshot.builder()
                .labels(labels)
                .value((double) sums.counts[index])
                .build()));
        return family.build();
    }

    private MetricSnapshot states(Map<String, PointState> states) {
        Map<String, List<PointState>> byLabel = new HashMap<>();
        states.forEach((name, state) -> {
            if (namedPoints.size() < MOST_POINTS && fits(name)) {
                namedPoints.add(name);
            }
            byLabel.computeIfAbsent(namedPoints.contains(name) ? name : OTHER, key -> new ArrayList<>())
                    .add(state);
        });
        GaugeSnapshot.Builder family = GaugeSnapshot.builder()
                .name("weir_point_state")
                .help("1 for the state that a point is in, and 0 for the others.");
        byLabel.forEach((name, present) -> {
            for (PointState state : PointState.values()) {
                family.dataPoint(GaugeDataPointSnapshot.builder()
                        .labels(Labels.of("point", name, "state", state.name().toLowerCase(Locale.ROOT)))
                        .value(Collections.frequency(present, state))
                        .build());
            }
        });
        return family.build();
    }
}
