package io.weir.cli.paths.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.testing.Await;
import io.weir.testing.Browser;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Runs the demo as its user would. */
@Execution(ExecutionMode.CONCURRENT)
class PathsDemoTest {
    private static final String GROUP = "group=233.252.0.1+from+192.0.2.1";
    private static final int LOST = 1;
    private static final int UNMATCHED = 2;
    private static final int LEAST_DELAY = 5;

    @TempDir
    Path folder;

    @Test
    void aDropRuleShowsOnItsHopWithTheExactCountAndAKilledProbeIsSilent() throws IOException {
        Needs.superuser();
        List.of("ip", "nft", "ping", "python3", "vde_switch", "wirefilter").forEach(Needs::tool);
        try (Program demo = start("0")) {
            try {
                String url = address(demo);
                Await.until("the lossy link", () -> figure(data(url), "edge", "office", LOST) > 0);
                type(demo, "drop\nkill lobby");
                Await.until("the loss", () -> figure(data(url), "core", "edge", LOST) > 0);
                type(demo, "drop");
                String out = demo.awaitOutput("Dropped by nftables").out();
                long ended = System.currentTimeMillis() * 1000;
                long dropped = Long.parseLong(out.replaceFirst("(?s).*nftables: (\\d+).*", "$1"));
                Await.until("later results", () -> data(url).at("/time/end").asLong() > ended);

                JsonNode data = data(url);
                assertThat(figure(data, "core", "edge", LOST)).isEqualTo(dropped);
                assertThat(data.get("hops"))
                        .filteredOn(hop -> hop.at("/whole/" + LOST).asLong() > 0)
                        .extracting(hop -> hop.get("to").asText())
                        .containsExactly("edge", "office");
                assertThat(figure(data, "core", "lobby", UNMATCHED)).isPositive();
                assertThat(figure(data, "edge", "annex", LEAST_DELAY)).isGreaterThan(18_000);
                assertThat(shown(url + "#span=whole&" + GROUP))
                        .contains(">lobby is silent.", "class=\"point silent\"", ">out: office, annex<");
            } finally {
                demo.terminate();
            }
            assertThat(Program.run("ip", "netns").out())
                    .doesNotContain("weir-demo-" + demo.process().pid() + "-");
        }
    }

    /** When the captures were made, nftables counted 12 packets between core and edge. tshark finds 8 of this group. */
    @Test
    void withoutRootItServesTheCapturesWithTheirTreeAndPorts() throws IOException {
        try (Program demo = start("--files", "0")) {
            try {
                assertThat(shown(address(demo) + "#from=core&to=edge&" + GROUP))
                        .contains("core \u2192 edge lost 8 packets", "<dd class=\"bad\">12</dd>", ">out: 3, 4<");
            } finally {
                assertThat(demo.terminate().status()).isZero();
            }
        }
    }

    private Program start(String... words) throws IOException {
        return Program.start("env", "WEIR=" + Weir.script(folder), Needs.root().resolve("scripts/paths-demo"), words);
    }

    private static String address(Program demo) {
        return demo.awaitOutput("Ctrl-C").out().replaceFirst("(?s).*The page is at (\\S+).*", "$1");
    }

    private static void type(Program demo, String lines) throws IOException {
        demo.process().getOutputStream().write((lines + "\n").getBytes(StandardCharsets.US_ASCII));
        demo.process().getOutputStream().flush();
    }

    /** The page as it stands in the browser, without its scripts. */
    private String shown(String url) {
        String dom = Browser.open(url, folder);
        return dom.substring(dom.indexOf("<body"), dom.indexOf("<script"));
    }

    private static JsonNode data(String url) throws IOException {
        try (InputStream in = URI.create(url + "data").toURL().openStream()) {
            return new ObjectMapper().readTree(in);
        }
    }

    private static long figure(JsonNode data, String from, String to, int index) {
        return data.get("hops")
                .valueStream()
                .filter(hop -> hop.get("from").asText().equals(from)
                        && hop.get("to").asText().equals(to))
                .mapToLong(hop -> hop.at("/whole/" + index).asLong())
                .sum();
    }
}
