package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the demo, in which two probes face a link that delays and a router that drops. */
class DelayedLinkTest {
    @TempDir
    Path folder;

    @Test
    void twoProbesGiveHalfOfPingsRoundTripAndTheExactLoss() throws IOException {
        Needs.superuser();
        List.of("ip", "nft", "ping", "vde_switch", "wirefilter").forEach(Needs::tool);
        Path weir = Weir.script(folder);

        String out = Program.run("env", "WEIR=" + weir, Needs.root().resolve("scripts/delay-demo"), folder)
                .succeeded()
                .out();
        JsonNode report =
                new ObjectMapper().readTree(folder.resolve("report.json").toFile());

        long halfTrip = figure(out, "round trip");
        long dropped = figure(out, "nftables");
        assertThat(halfTrip).isGreaterThan(19_000);
        assertThat(dropped).isEqualTo(12);
        assertThat(report.at("/forward/lost").asLong()).isEqualTo(dropped);
        assertThat(report.at("/reverse/lost").asLong()).isZero();
        for (String direction : List.of("forward", "reverse")) {
            assertThat(report.get(direction).get("matched").asLong()).isEqualTo(300 - dropped);
            assertThat(report.get(direction).get("medianMicros").asLong()).isCloseTo(halfTrip, within(1000L));
        }
    }

    private static long figure(String out, String name) {
        Matcher matcher = Pattern.compile(name + ": (\\d+)").matcher(out);
        assertThat(matcher.find()).as(out).isTrue();
        return Long.parseLong(matcher.group(1));
    }
}
