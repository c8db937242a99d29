package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.cli.console.ProgressBar;
import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
    private static final Path CAPTURE = Needs.root().resolve("src-test-pcaps/office.pcap");
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String ENDLESS = "1000000000000";

    @TempDir
    Path folder;

    @Test
    void theTableTheJsonAndTheStatisticsAgreeWithTshark() throws IOException {
        long packets = ipPacketsIn(CAPTURE);
        Program.Result table =
                Weir.run("replay", CAPTURE, "--stats", folder.resolve("stats")).succeeded();
        List<String> rows = table.out().lines().skip(1).toList();
        JsonNode stats = stats();

        assertThat(rows.stream()
                        .mapToLong(row -> Long.parseLong(row.split(" +", -1)[5]))
                        .sum())
                .isEqualTo(packets);
        assertThat(packets(Weir.run("replay", CAPTURE, "--json"))).isEqualTo(packets);
        assertThat(stats.get("metered").asLong()).isEqualTo(packets);
        assertThat(stats.get("frames").asLong())
                .isEqualTo(packets + stats.get("notIp").asLong());
        assertThat(stats.get("records").asLong()).isEqualTo(rows.size());
        assertThat(List.of("malformed", "unselected", "copies", "kernelDrops", "notSentRecords"))
                .allMatch(name -> stats.get(name).asLong() == 0);
        assertThat(table.err()).contains(packets + " metered", rows.size() + " records");
    }

    @Test
    void aCutOffCaptureExportsWhatItHoldsAndFails() throws IOException {
        Path cut = Files.write(folder.resolve("cut.pcap"), Arrays.copyOf(Files.readAllBytes(CAPTURE), 30_001));
        Program.Result result =
                Weir.run("replay", cut, "--to", folder.resolve("out"), "--stats", folder.resolve("stats"));

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("cut.pcap", "offset").doesNotContain("\tat ");
        assertThat(packets(Weir.run("dump", "--json", folder.resolve("out"))))
                .isEqualTo(ipPacketsIn(cut))
                .isEqualTo(stats().get("metered").asLong());
    }

    @Test
    void anInputOfTheWrongKindLeavesTheOutputAlone() throws IOException {
        Path export = folder.resolve("flows.ipfix");
        Weir.run("synth", "--packets", 10, "--to", export).succeeded();
        Path kept = Files.writeString(folder.resolve("kept"), "precious");
        Program.Result result = Weir.run("replay", export, "--to", kept);

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("IPFIX", "weir dump").hasLineCount(1);
        assertThat(kept).hasContent("precious");
    }

    @Test
    void recordsThatAreNotSentAreCountedAndFail() throws IOException {
        int closedPort;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            closedPort = socket.getLocalPort();
        }
        Program.Result result = Weir.run(
                List.of("replay", CAPTURE, "--to", "tcp://127.0.0.1:" + closedPort),
                List.of("--to", folder.resolve("out"), "--stats", folder.resolve("stats")));

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("127.0.0.1:" + closedPort).doesNotContain("\tat ");
        assertThat(stats().get("notSentRecords").asLong())
                .isEqualTo(stats().get("records").asLong())
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--json", "--to -"})
    void aClosedPipeEndsQuietly(String output) {
        String script = "set -o pipefail; weir synth --packets " + ENDLESS + " " + output + " | head -c 10 | wc -c";
        assertThat(Weir.shell(script)).isEqualTo(new Program.Result(0, "10\n", ""));
    }

    @Test
    void aFullDiskBehindStandardOutputIsAFailure() {
        Needs.that(Files.exists(Path.of("/dev/full")), "needs /dev/full");
        Program.Result result = Weir.shell("weir replay \"$1\" >/dev/full", CAPTURE);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("cannot write to standard output");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-INT", "-TERM"})
    void aSignalFlushesAllThatWasMetered(String signal) throws IOException {
        Path out = folder.resolve("out");
        List<String> weir =
                Weir.command("synth", "--packets", ENDLESS, "--to", out, "--stats", folder.resolve("stats"));
        try (Program synth = Program.start("env", "--default-signal", weir)) {
            Await.until("records", () -> Files.exists(out) && Files.size(out) > 0);
            Program.run("kill", signal, synth.process().pid()).succeeded();
            Program.Result result = synth.await();
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.err()).contains("stopped before the end");
        }
        assertThat(packets(Weir.run("dump", "--json", out)))
                .isEqualTo(stats().get("metered").asLong());
    }

    @Test
    void aSignalEndsAReplayOfASilentPipe() throws IOException {
        try (Program replay = Weir.start("replay", "-", "--json", "--metrics", "0")) {
            replay.process().getOutputStream().write(Files.readAllBytes(CAPTURE));
            replay.process().getOutputStream().flush();
            replay.awaitOutput("metrics at").process().toHandle().destroy();
            Await.until(
                    "its end, with the pipe still open", () -> !replay.process().isAlive());
            assertThat(replay.err()).contains("frames", "stopped before the end");
        }
    }

    @Test
    void aLongRunOnATerminalShowsItsProgressAndErasesIt() {
        List<String> terminal = List.of("-Dweir.terminals=2");
        try (Program synth =
                Program.start(Weir.commandWith(terminal, "synth", "--packets", ENDLESS, "--to", "/dev/null"))) {
            assertThat(synth.awaitOutput(" left").terminate().err())
                    .containsPattern("0%  .* frames, .*/s, \\d+:\\d\\d left\r\033\\[K[^\r]*metered[^\r]*$");
        }
        assertThat(ProgressBar.line(0.25, 3_000_000, 30))
                .isEqualTo("[######------------------]  25%  3.0 M frames, 100,000/s, 1:30 left");
    }

    private JsonNode stats() throws IOException {
        return JSON.readTree(folder.resolve("stats").toFile());
    }

    private static long ipPacketsIn(Path capture) {
        return Program.run(Needs.tool("tshark"), "-nr", capture, "-Y", "ip or ipv6")
                .out()
                .lines()
                .count();
    }

    private static long packets(Program.Result printed) throws IOException {
        long sum = 0;
        for (String line : printed.succeeded().out().lines().toList()) {
            sum += JSON.readTree(line).path("packetDeltaCount").asLong();
        }
        return sum;
    }
}
