package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsTest {
    private static final Path CAPTURE = Needs.root().resolve("src-test-pcaps/office.pcap");

    @TempDir
    Path folder;

    @Test
    void aRunningMeterShowsItsCountersOnLoopback() throws IOException {
        long frames =
                Program.run(Needs.tool("tshark"), "-nr", CAPTURE).out().lines().count();
        Path out = folder.resolve("a \"quoted\" name");
        try (Program replay = Weir.start("replay", "-", "--metrics", "0", "--to", out)) {
            replay.process().getOutputStream().write(Files.readAllBytes(CAPTURE));
            replay.process().getOutputStream().flush();
            String url = replay.awaitOutput("/metrics").err().strip().replace("metrics at ", "");
            Await.until("all frames", () -> scrape(url).contains("\nweir_frames_total " + frames + ".0\n"));

            assertThat(url).startsWith("http://127.0.0.1:");
            assertThat(scrape(url))
                    .contains("weir_metered_total ", "weir_not_ip_total ", "weir_malformed_total 0")
                    .contains("weir_unselected_total 0", "weir_copies_total 0", "weir_kernel_drops_total 0")
                    .contains("# TYPE weir_flows gauge", "# TYPE weir_ring_fill_ratio gauge")
                    .contains("weir_destination_connected{", "weir_destination_sent_records_total{")
                    .contains("weir_destination_queued_records{", "weir_destination_not_sent_records_total{")
                    .contains("a \\\"quoted\\\" name");

            // This is how a Prometheus server asks that has native histograms switched on.
            URLConnection scrape = URI.create(url).toURL().openConnection();
            scrape.setRequestProperty(
                    "Accept",
                    "application/vnd.google.protobuf;proto=io.prometheus.client.MetricFamily;encoding=delimited");
            try (InputStream in = scrape.getInputStream()) {
                assertThat(scrape.getContentType()).startsWith("application/vnd.google.protobuf");
                assertThat(new String(in.readAllBytes(), StandardCharsets.ISO_8859_1))
                        .contains("weir_frames_total");
            }
            assertThat(replay.await().succeeded().err()).doesNotContain("Exception");
        }
    }

    @Test
    void aPortInUseFailsBeforeAnythingIsCreated() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Program.Result result = Weir.run("synth", "--metrics", taken.getLocalPort(), "--to", folder.resolve("out"));
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.err()).contains("another address or port").hasLineCount(1);
            assertThat(folder).isEmptyDirectory();
        }
    }

    private static String scrape(String url) throws IOException {
        try (InputStream in = URI.create(url).toURL().openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
