package io.weir.cli.chain;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.collector.IpfixReader;
import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that take a kernel to make: a host that vanishes, a narrow link, a full disk. */
class NetworkFaultTest {
    /** Saves what comes over UDP. */
    private static final String DATAGRAMS = """
            import socket, sys
            collector = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            collector.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
            collector.bind(("", 4739))
            while True:
                sys.stdout.buffer.write(collector.recv(65535))
                sys.stdout.flush()
            """;

    @TempDir
    Path folder;

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aHostThatVanishesIsReportedAndGetsEverythingOnceWhenItIsBack() throws IOException {
        try (Namespace probe = new Namespace();
                Namespace router = new Namespace();
                Namespace host = new Namespace()) {
            route(probe, router, host);
            String url = "tcp://10.0.2.2?timeout=1s&retry=100ms&spool=" + folder.resolve("spool");
            try (Program collector = Program.start(host.command(Weir.command("collect", "tcp://:4739", "--json")));
                    Program ticker = Program.start(probe.command(Ticker.command(url)))) {
                collector.awaitOutput("flowId");
                router.shell("ip route add blackhole 10.0.2.2/32; ip route add blackhole 10.0.1.2/32");
                ticker.awaitOutput("stopped reading");
                Await.until("connected to be false", () -> ticker.out().endsWith("down\n"));
                router.shell("ip route del blackhole 10.0.2.2/32; ip route del blackhole 10.0.1.2/32");
                Await.until("connected to be true", () -> ticker.out().endsWith("up\n"));
                ticker.process().getOutputStream().write('\n');
                String report = ticker.await().succeeded().out();
                assertThat(report).contains("not sent 0");
                long records = Long.parseLong(report.replaceAll("(?s).*records (\\d+).*", "$1"));
                Await.until("all records", () -> numbers(collector.out()).size() >= records);
                assertThat(numbers(collector.terminate().out())).isEqualTo(Numbered.range(0, records));
            }
        }
    }

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @ValueSource(strings = {"udp", "dtls"})
    void aNarrowPathCostsAFewMessagesAndOneWarning(String scheme) throws IOException {
        Path received = folder.resolve("received.ipfix");
        boolean secure = scheme.equals("dtls");
        List<String> server = secure ? dtlsServer() : List.of(Needs.tool("python3"), "-c", DATAGRAMS);
        String url = scheme + "://10.0.2.2:4739?rate=200" + (secure ? "&ca=" + folder.resolve("cert") : "");
        try (Namespace probe = new Namespace();
                Namespace router = new Namespace();
                Namespace host = new Namespace()) {
            route(probe, router, host);
            router.shell("ip link set out mtu 1400");
            host.shell("ip link set in mtu 1400");
            try (Program collector =
                    Program.start(host.command("sh", "-c", "exec \"$@\" > \"$0\"", received, server))) {
                Await.until("the collector", () -> host.shell("ss -Hlun").contains(":4739"));
                Path stats = folder.resolve("stats.json");
                Program.Result synth = Program.run(probe.command(
                                Weir.command("synth", "--packets", 20_000, "--stats", stats, "--to", url)))
                        .succeeded();
                assertThat(synth.err()).containsOnlyOnce("MTU").doesNotContain("trying again", "nothing listens");
                long sent = Long.parseLong(Files.readString(stats).replaceAll("(?s).*\"sentRecords\":(\\d+).*", "$1"));
                assertThat(sent).isGreaterThan(500);
                // A message holds some 25 records.
                Await.until("all but four messages of " + sent, () -> flows(received) >= sent - 100);
                assertThat(collector.process().isAlive()).isTrue();
            }
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aSpoolOnAFullDiskDoesNotStopTheExport() throws IOException {
        Needs.superuser();
        Needs.that(Program.run(Needs.tool("unshare"), "--mount", "true").status() == 0, "needs mount namespaces");
        AtomicLong packets = new AtomicLong();
        try (Listening collector = Listening.tcp(0, record -> {
            int field = record.indexOf(Iana.PACKET_DELTA_COUNT);
            packets.addAndGet(field < 0 ? 0 : record.unsigned(field));
            return true;
        })) {
            String fill =
                    "mount -t tmpfs -o size=64k tmpfs \"$0\"; head -c 64k /dev/zero > \"$0/ballast\"; exec \"$@\"";
            String url = "tcp://127.0.0.1:" + collector.port() + "?spool=" + folder.resolve("spool");
            Program.Result synth = Program.run(
                            List.of("unshare", "--mount", "sh", "-ec", fill, folder),
                            Weir.command("synth", "--packets", 200_000, "--to", url))
                    .succeeded();
            assertThat(synth.err()).containsOnlyOnce("records wait in memory");
        }
        assertThat(packets).hasValue(200_000);
    }

    /** The probe is 10.0.1.2, and the collector's host 10.0.2.2. */
    private static void route(Namespace probe, Namespace router, Namespace host) {
        probe.link("out", router, "in");
        router.link("out", host, "in");
        router.shell("ip addr add 10.0.1.1/24 dev in; ip addr add 10.0.2.1/24 dev out;"
                + " echo 1 > /proc/sys/net/ipv4/ip_forward");
        probe.shell("ip addr add 10.0.1.2/24 dev out; ip route add default via 10.0.1.1");
        host.shell("ip addr add 10.0.2.2/24 dev in; ip route add default via 10.0.2.1");
    }

    private List<String> dtlsServer() {
        Certificate certificate = Certificate.make(folder, "10.0.2.2");
        return Program.words(
                List.of(Needs.tool("openssl"), "s_server", "-quiet", "-dtls1_2", "-accept", "10.0.2.2:4739"),
                List.of("-cert", certificate.file(), "-key", certificate.key()));
    }

    private static long flows(Path session) throws IOException {
        AtomicLong flows = new AtomicLong();
        try (IpfixReader reader = IpfixReader.builder().onProblem(gap -> {}).build(record -> {
            flows.addAndGet(record.template().scopeCount() == 0 ? 1 : 0);
            return true;
        })) {
            reader.read(Files.readAllBytes(session));
        }
        return flows.get();
    }

    private static List<Long> numbers(String json) {
        return Pattern.compile("\"flowId\":(\\d+),")
                .matcher(json)
                .results()
                .map(found -> Long.parseLong(found.group(1)))
                .sorted()
                .toList();
    }
}
