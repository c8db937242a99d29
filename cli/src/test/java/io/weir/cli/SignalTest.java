package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import io.weir.testing.Weir;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SIGTERM ends a command by one deadline, whatever holds it up, and what that cuts off is counted. */
class SignalTest {
    private static final int FLOWS = 400_000;

    /** Far more than the timeout of half a second, for a busy machine, and less than any default. */
    private static final Duration SOON = Duration.ofSeconds(9);

    @TempDir
    static Path inputs;

    @TempDir
    Path folder;

    private static Path capture;
    private static Path export;
    private static Path rules;

    @BeforeAll
    static void write() throws IOException {
        capture = inputs.resolve("in.pcap");
        export = inputs.resolve("in.ipfix");
        Trace.write("churn", FLOWS, capture);
        Weir.run("replay", capture, "--to", export).succeeded();
        rules = Files.writeString(inputs.resolve("rules.toml"), """
                [[rule]]
                name = "pairs"
                keep = ["sourceIPv4Address", "destinationIPv4Address", "sourceTransportPort"]
                aggregate = ["packetDeltaCount", "octetDeltaCount", "flowStartMilliseconds", "flowEndMilliseconds"]
                """);
    }

    @ParameterizedTest
    @ValueSource(strings = {"replay", "aggregate"})
    void aggregatesForAStalledCollectorAreCountedAsNotSent(String command) throws IOException {
        try (ServerSocket stalled = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Program weir = Weir.start(
                        command,
                        command.equals("replay") ? capture : export,
                        List.of("--rules", rules, "--to", "tcp://127.0.0.1:" + stalled.getLocalPort()),
                        ending());
                Socket session = stalled.accept()) {
            Await.until("aggregates", () -> session.getInputStream().available() > 10_000);
            weir.process().toHandle().destroy();

            assertThat(endsSoon(weir).status()).isOne();
        }
        long notSent = counter("notSentRecords");
        assertThat(notSent).isPositive();
        assertThat(counter("sentRecords") + notSent).isEqualTo(counter("aggregates"));
    }

    @Test
    void aggregateGivesUpASilentPipeAndExportsWhatItHasRead() throws IOException {
        Path out = folder.resolve("out.ipfix");
        Path some = folder.resolve("some.ipfix");
        Weir.run("synth", "--packets", 100, "--to", some).succeeded();
        try (Program weir = Weir.start("aggregate", "-", "--rules", rules, "--to", out, "--stats", stats())) {
            weir.process().getOutputStream().write(Files.readAllBytes(some));
            weir.process().getOutputStream().flush();
            Await.until("the output", () -> Files.exists(out));
            weir.process().toHandle().destroy();

            Program.Result result = endsSoon(weir);
            assertThat(result.status()).isOne();
            assertThat(result.err()).contains("stopped before the end of the input");
        }
        assertThat(Delivery.of(out).flows()).isPositive().isEqualTo(counter("aggregates"));
        assertThat(counter("aggregates") + counter("unmatchedFlows"))
                .isEqualTo(Delivery.of(some).flows());
    }

    @Test
    void topGivesUpASilentPipeOfPacketsAndPrintsWhatItHasRead() throws IOException {
        byte[] capture = Files.readAllBytes(Needs.root().resolve("src-test-pcaps/office.pcap"));
        try (Program weir = Weir.start("top", "-", "--csv")) {
            // More than a pipe holds, so the meter is running when the last write returns.
            for (int i = 0; i < 8; i++) {
                weir.process().getOutputStream().write(capture);
            }
            weir.process().getOutputStream().flush();
            weir.process().toHandle().destroy();

            Program.Result result = endsSoon(weir);
            assertThat(result.status()).isOne();
            assertThat(result.err()).contains("stopped before the end of the input");
            assertThat(result.out()).contains("192.0.2.80,");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--json", "--json=false", "--to=-"})
    void aReaderThatTakesNothingDoesNotKeepTheCommand(String form) throws IOException, InterruptedException {
        Path errors = folder.resolve("errors");
        Process weir = new ProcessBuilder(Weir.command("replay", capture, form, ending()))
                .redirectError(errors.toFile())
                .start();
        try {
            Await.until("a full pipe", () -> weir.getInputStream().available() > 30_000);
            weir.toHandle().destroy();
            assertThat(weir.onExit()).succeedsWithin(SOON);
        } finally {
            weir.destroyForcibly().waitFor();
        }
        assertThat(weir.exitValue()).isOne();
        assertThat(Files.readString(errors)).doesNotContain("internal error");
        assertThat(counter("notSentRecords")).isPositive();
    }

    @Test
    void sighupHasCollectGoOnInANewFile() throws IOException {
        Path some = folder.resolve("some.ipfix");
        Weir.run("synth", "--packets", 100, "--to", some).succeeded();
        Path out = folder.resolve("out.ipfix");
        Path old = folder.resolve("out.ipfix.1");
        Path series = folder.resolve("series");
        try (Collecting collect = new Collecting("--to", out, "--to", series + "/%Y.ipfix?rotate=365d")) {
            collect.send(some);
            Await.until("the first records", () -> Collecting.holds(out, 100));
            Files.move(out, old);

            Program.run("sh", "-c", "kill -HUP $0", collect.program().process().pid())
                    .succeeded();
            Await.until("a new file", () -> Files.exists(out));
            Await.until("a complete file", () -> Collecting.wholeFiles(series).size() == 1);
            collect.send(some);
            Await.until("more records", () -> Collecting.holds(out, 100));
            collect.program().terminate().succeeded();
        }
        assertThat(Collecting.wholeFiles(series)).hasSize(2).allMatch(file -> Collecting.holds(file, 100));
        assertThat(Delivery.of(old).packets()).isEqualTo(100);
        assertThat(Delivery.of(out).packets()).isEqualTo(100);
    }

    private List<Object> ending() {
        return List.of("--flush-timeout", "500ms", "--stats", stats());
    }

    private Path stats() {
        return folder.resolve("stats.json");
    }

    private long counter(String name) throws IOException {
        return Delivery.counter(stats(), name).get(0);
    }

    /** Leaves its standard input open. */
    private static Program.Result endsSoon(Program weir) {
        assertThat(weir.process().onExit()).succeedsWithin(SOON);
        return weir.await();
    }
}
