package io.weir.cli.stats;

import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.weir.api.ExportCounters;
import io.weir.api.internal.Failures;
import io.weir.api.internal.Quantities;
import io.weir.cli.console.Stderr;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** Serves the counters to Prometheus until the process ends. They are read only when scraped. */
public final class MetricsServer {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final String url;

    private record Sample(Statistic counter, Labels labels) {}

    /** Parses {@code [HOST:]PORT}. */
    public static InetSocketAddress address(String text) {
        int colon = text.lastIndexOf(':');
        int port = (int) Quantities.number("the port", text.substring(colon + 1), 0, 65_535);
        return InetSocketAddress.createUnresolved(colon < 1 ? "127.0.0.1" : text.substring(0, colon), port);
    }

    public MetricsServer(InetSocketAddress address) throws IOException {
        try {
            InetSocketAddress resolved = HttpSetup.prepare(address);
            HTTPServer server = HTTPServer.builder()
                    .inetAddress(resolved.getAddress())
                    .port(resolved.getPort())
                    .executorService(HttpSetup.threads("weir-metrics"))
                    .registry(registry)
                    .buildAndStart();
            url = "http://" + address.getHostString() + ":" + server.getPort() + "/metrics";
        } catch (IOException e) {
            throw new IOException(
                    "cannot serve metrics on " + address.getHostString() + ":" + address.getPort() + ": "
                            + Failures.reason(e) + "; give --metrics another address or port",
                    e);
        }
    }

    public void add(MultiCollector families) {
        registry.register(families);
    }

    public void serve(Supplier<List<Statistic>> upstream, Supplier<ExportCounters> export) {
        registry.register((MultiCollector) () -> snapshots(samples(upstream.get(), export.get())));
        Stderr.note("metrics at " + url);
    }

    private static List<Sample> samples(List<Statistic> upstream, ExportCounters export) {
        List<Statistic> plain = new ArrayList<>(upstream);
        plain.add(Statistic.total("records", export.records(), "Records accepted for export."));
        plain.add(Statistic.total("notSentRecords", export.notSentRecords(), "Records lost, over all destinations."));
        List<Sample> samples = new ArrayList<>();
        plain.forEach(counter -> samples.add(new Sample(counter, Labels.EMPTY)));
        Map<String, Integer> seen = new HashMap<>();
        for (ExportCounters.PerDestination each : export.destinations()) {
            int count = seen.merge(each.name(), 1, Integer::sum);
            Labels labels = Labels.of("destination", count == 1 ? each.name() : each.name() + "#" + count);
            counters(each).forEach(counter -> samples.add(new Sample(counter, labels)));
        }
        return samples;
    }

    private static List<Statistic> counters(ExportCounters.PerDestination each) {
        return List.of(
                Statistic.gauge("destinationConnected", each.connected() ? 1 : 0, "Whether a session is open."),
                Statistic.total("destinationSentMessages", each.sentMessages(), "Messages sent."),
                Statistic.total("destinationSentRecords", each.sentRecords(), "Records sent."),
                Statistic.gauge(
                        "destinationQueuedRecords",
                        (double) each.queuedRecords(),
                        "Records in memory or in the spool."),
                Statistic.total(
                        "destinationNotSentRecords", each.notSentRecords(), "Records that will never be sent."));
    }

    private static MetricSnapshots snapshots(List<Sample> samples) {
        Map<String, List<Sample>> families = new LinkedHashMap<>();
        for (Sample sample : samples) {
            families.computeIfAbsent(sample.counter.name(), name -> new ArrayList<>())
                    .add(sample);
        }
        return new MetricSnapshots(
                families.values().stream().map(MetricsServer::family).toList());
    }

    private static MetricSnapshot family(List<Sample> samples) {
        Statistic first = samples.get(0).counter;
        String name = "weir_" + first.name().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
        if (first.gauge()) {
            GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(first.help());
            samples.forEach(each -> gauge.dataPoint(GaugeDataPointSnapshot.builder()
                    .labels(each.labels)
                    .value(each.counter.value().doubleValue())
                    .build()));
            return gauge.build();
        }
        CounterSnapshot.Builder total = CounterSnapshot.builder().name(name).help(first.help());
        samples.forEach(each -> total.dataPoint(CounterDataPointSnapshot.builder()
                .labels(each.labels)
                .value(each.counter.value().doubleValue())
                .build()));
        return total.build();
    }
}
