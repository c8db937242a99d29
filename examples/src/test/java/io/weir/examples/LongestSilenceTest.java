package io.weir.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class LongestSilenceTest {
    @Test
    void theExampleReportsTheLongestPauseThatTsharkShows() {
        Path capture = Needs.root().resolve("src-test-pcaps/office.pcap");
        String pauses = Program.run(
                        Needs.tool("tshark"),
                        List.of("-r", capture, "-Y", "icmp.type == 8"),
                        List.of("-T", "fields", "-e", "frame.time_delta_displayed"))
                .succeeded()
                .out();
        long longest = pauses.lines()
                .mapToLong(seconds -> new BigDecimal(seconds).movePointRight(6).longValue())
                .max()
                .orElseThrow();

        String records = Program.run(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        List.of("-cp", System.getProperty("java.class.path"), LongestSilence.class.getName(), capture))
                .succeeded()
                .out();

        assertThat(longest).isPositive();
        assertThat(records.lines().filter(line -> line.contains("\"icmpTypeCodeIPv4\":2048")))
                .singleElement()
                .asString()
                .contains("\"longestSilenceMicroseconds\":" + longest + "}");
    }
}
