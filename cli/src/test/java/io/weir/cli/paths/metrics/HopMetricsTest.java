package io.weir.cli.paths.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PointState;
import io.weir.paths.internal.count.Tally;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HopMetricsTest {
    private static final Path ALERTS = Needs.root().resolve("cli/src/dist/share/weir/paths-alerts.yml");
    private static final Path DASHBOARD = ALERTS.resolveSibling("paths-dashboard.json");

    private final Map<String, PointState> points = new TreeMap<>();
    private final HopMetrics metrics = new HopMetrics(() -> points);

    @TempDir
    Path folder;

    @Test
    void eachDelayCountsInTheBucketsThatReachIt() throws IOException {
        add("a\"b", -5, 0, 1000, 1001);
        add("a\"b", 3_000_000);

        String labels = "{from=\"a\",to=\"a\\\"b\"";
        assertThat(text().lines())
                .contains(
                        "weir_hop_delay_seconds_bucket" + labels + ",le=\"-1.0E-6\"} 1",
                        "weir_hop_delay_seconds_bucket" + labels + ",le=\"0.001\"} 3",
                        "weir_hop_delay_seconds_bucket" + labels + ",le=\"0.1\"} 4",
                        "weir_hop_delay_seconds_bucket" + labels + ",le=\"+Inf\"} 5",
                        "weir_hop_delay_seconds_sum" + labels + "} 3.001996",
                        "weir_hop_lost_packets_total" + labels + "} 2.0");
    }

    @Test
    void furtherAndLongerNamesAreSummedUnderOne() throws IOException {
        add("x".repeat(129), 1);
        for (int i = 0; i < 1500; i++) {
            add("p" + i, 1);
            points.put("p" + i, PointState.SILENT);
        }

        List<String> lines = text().lines().toList();
        assertThat(lines.stream().filter(line -> line.startsWith("weir_hop_lost")))
                .hasSize(1001)
                .contains("weir_hop_lost_packets_total{from=\"(other)\",to=\"(other)\"} 501.0");
        assertThat(lines.stream().filter(line -> line.contains("state=\"silent\"")))
                .hasSize(1001)
                .contains("weir_point_state{point=\"(other)\",state=\"silent\"} 500.0");
    }

    @Test
    void theCommandServesWhatPromtoolAcceptsAndAllThatTheDashboardAndAlertsAskFor() throws IOException {
        Path captures = Needs.root().resolve("src-test-pcaps");
        List<Path> inputs = List.of(captures.resolve("delay-first.pcap"), captures.resolve("delay-second.pcap"));
        String scraped;
        try (Program paths = Weir.start("paths", inputs, "--metrics", "0", "--web", "0")) {
            String url = paths.awaitOutput("page at").err().replaceFirst("(?s).*metrics at (\\S+).*", "$1");
            try (InputStream in = URI.create(url).toURL().openStream()) {
                scraped = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            }
            paths.terminate().succeeded();
        }

        assertThat(scraped)
                .contains("weir_hop_lost_packets_total{from=\"delay-first\",to=\"delay-second\"} 16.0")
                .contains("weir_hop_delay_seconds_count{from=\"delay-second\",to=\"delay-first\"} 1361");
        assertThat(Pattern.compile("weir_\\w+")
                        .matcher(Files.readString(ALERTS) + Files.readString(DASHBOARD))
                        .results()
                        .map(MatchResult::group))
                .isNotEmpty()
                .allSatisfy(name -> assertThat(scraped).containsPattern("\n" + name + "[{ ]"));
        Path file = Files.writeString(folder.resolve("scraped"), scraped);
        Program.run("sh", "-c", "\"$0\" check metrics <\"$1\"", Needs.tool("promtool"), file)
                .succeeded();
    }

    @Test
    void theAlertsFireOnlyForWhatIsWrong() {
        Path cases = Needs.root().resolve("cli/src/test/paths-alerts-test.yml");
        Program.run(Needs.tool("promtool"), "test", "rules", cases).succeeded();
    }

    @Test
    void theDashboardsQueriesAreValid() throws IOException {
        ObjectMapper json = new ObjectMapper();
        List<Map<String, String>> rules = json.readTree(DASHBOARD.toFile()).findValuesAsText("expr").stream()
                .map(query -> Map.of("record", "panel", "expr", query.replace("$__rate_interval", "1m")))
                .toList();
        Path file = folder.resolve("rules.yml");
        json.writeValue(file.toFile(), Map.of("groups", List.of(Map.of("name", "all", "rules", rules))));

        assertThat(rules).isNotEmpty();
        Program.run(Needs.tool("promtool"), "check", "rules", "--lint=none", file)
                .succeeded();
    }

    /** Adds an interval in which one packet was lost, and others took so many microseconds. */
    private void add(String to, int... delays) {
        Tally tally = new Tally();
        tally.lost = 1;
        for (int delay : delays) {
            tally.delays.add(delay);
        }
        metrics.accept(new IntervalResult(
                Instant.EPOCH, Instant.EPOCH, List.of(new HopResult("a", to, tally, List.of())), Map.of()));
    }

    private String text() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(out, metrics.collect());
        return out.toString(StandardCharsets.UTF_8);
    }
}
