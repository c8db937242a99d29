package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.MessageSink;
import io.weir.api.Spool;
import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Collectors that are late, hang up, stall or are not there at all, and the spool that bridges them. */
class TcpExportTest {
    /** Never reads on port 4739. Saves what comes on 4741, and tells of the marker's source address. */
    private static final String TWO_COLLECTORS = """
            import socket, sys
            stalled = socket.create_server(("127.0.0.1", 4739))
            healthy = socket.create_server(("127.0.0.1", 4741))
            print("ready", flush=True)
            peer = healthy.accept()[0]
            with open(sys.argv[1], "wb") as file:
                tail = b""
                while part := peer.recv(1 << 20):
                    file.write(part)
                    if bytes([203, 0, 113, 77, 203, 0, 113, 78]) in tail + part:
                        print("marker", flush=True)
                    tail = part[-8:]
            print("saved", flush=True)
            peer.close()
            input()
            """;

    private static final String MARKER = """
            import socket
            link = socket.socket(socket.AF_PACKET, socket.SOCK_RAW)
            link.bind(("out", 0))
            link.send(bytes(12) + bytes.fromhex("0800 4500001c 00000000 40110000 cb00714d cb00714e 00090009 00080000"))
            """;

    @TempDir
    Path folder;

    private Path capture;
    private Path stats;
    private Trace.Totals totals;
    private int port;

    @BeforeEach
    void prepare() throws IOException {
        capture = folder.resolve("mixed.pcap");
        stats = folder.resolve("stats.json");
        totals = Trace.write("mixed", 5000, capture);
        try (ServerSocket free = listen()) {
            port = free.getLocalPort();
        }
    }

    @Test
    void withoutRetryAReplayFailsAtOnce() {
        Program.Result replay = Weir.run("replay", capture, "--to", url(""));
        assertThat(replay.status()).isOne();
        assertThat(replay.err()).contains("connection refused").doesNotContain("trying again");
    }

    @Test
    void aCollectorThatStartsLateGetsEveryRecordAndTheOutageIsLoggedOnce() throws Exception {
        try (Program replay = Weir.start("replay", capture, "--to", url("?retry=20ms"))) {
            replay.awaitOutput("connection refused");
            Thread.sleep(300); // For more attempts to fail.
            try (ServerSocket late = listen()) {
                assertWhole(receive(late));
            }
            assertThat(replay.await().succeeded().err()).containsOnlyOnce("connection refused");
        }
    }

    @Test
    void aCollectorThatHangsUpIsGivenAFreshSessionAndLosesNothingIfItReadsToTheEnd() throws IOException {
        totals = Trace.write("churn", 30_000, capture);
        try (ServerSocket server = listen();
                Program replay =
                        Weir.start("replay", capture, "--with", "tcp", "--to", url("?retry=20ms&max-message=2000"))) {
            Delivery first;
            try (Socket peer = server.accept()) {
                Await.until("data", () -> peer.getInputStream().available() > 0);
                peer.shutdownOutput();
                first = Delivery.of(peer.getInputStream().readAllBytes(), folder);
            }
            Delivery second = receive(server);
            replay.await().succeeded();
            assertThat(second.dump()).as("type records").contains("informationElementName :");
            assertThat(first.packets() + second.packets()).isEqualTo(totals.packets());
            assertThat(first.octets() + second.octets()).isEqualTo(totals.octets());
        }
    }

    @Test
    void aNameIsResolvedAgainForEachAttempt() throws IOException {
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.2 collector.test");
        List<String> ownResolver = List.of(
                "-Djdk.net.hosts.file=" + hosts, "-Dsun.net.inetaddr.ttl=0", "-Dsun.net.inetaddr.negative.ttl=0");
        String url = "tcp://collector.test:" + port + "?retry=20ms";
        try (ServerSocket server = listen();
                Program replay = Program.start(Weir.commandWith(ownResolver, "replay", capture, "--to", url))) {
            replay.awaitOutput("connection refused");
            Files.writeString(hosts, "127.0.0.1 collector.test");
            assertWhole(receive(server));
        }
    }

    @Test
    void eachDestinationHasItsOwnLimitProfileAndSession() throws IOException {
        try (ServerSocket server = listen();
                ServerSocket ipv6 = new ServerSocket(0, 1, InetAddress.getAllByName("::1")[0]);
                Program replay = Weir.start(
                        List.of("replay", capture, "--with", "volume", "--to", url("")),
                        List.of("--to", "tcp://[::1]:" + ipv6.getLocalPort() + "?profile=flat&max-message=500"))) {
            ipv6.setSoTimeout(90_000);
            Delivery standard = receive(server);
            Delivery flat = receive(ipv6);
            replay.await().succeeded();
            assertThat(standard.dump()).contains("subTemplateList");
            assertThat(Delivery.numbers(standard.dump(), "message length: ")).anyMatch(length -> length > 60_000);
            assertThat(flat.dump()).doesNotContain("subTemplateList");
            assertThat(Delivery.numbers(flat.dump(), "message length: ")).allMatch(length -> length <= 500);
            assertWhole(flat);
        }
    }

    @Test
    void aCollectorThatStopsReadingIsLeftForAFreshSession() throws IOException {
        Trace.write("churn", 30_000, capture);
        try (ServerSocket server = listen();
                Program replay = Weir.start("replay", capture, "--to", url("?retry=2s&timeout=500ms"));
                Socket stalled = server.accept()) {
            replay.awaitOutput("stopped reading");
            assertThat(stalled.getInputStream().available()).isPositive();
            assertThat(receive(server).flows()).isPositive();
        }
    }

    @Test
    void aStalledCollectorNeitherDelaysAnotherNorFillsTheHeapOfALiveProbe() throws IOException {
        String python = Needs.tool("python3");
        String tcpreplay = Needs.tool("tcpreplay");
        Trace.write("churn", 100_000, capture);
        Path healthy = folder.resolve("healthy.ipfix");
        try (Namespace host = new Namespace()) {
            host.link("in", host, "out");
            List<String> probeWords = Weir.commandWith(
                    List.of("-Xmx96m"),
                    List.of("probe", "-i", "in", "--idle-timeout", "1s", "--max-flows", 10_000, "--stats", stats),
                    List.of("--to", "tcp://127.0.0.1:4739?timeout=1h", "--to", "tcp://127.0.0.1:4741"),
                    List.of("--flush-timeout", "2s"));
            try (Program collectors = Program.start(host.command(python, "-c", TWO_COLLECTORS, healthy))
                            .awaitOutput("ready");
                    Program probe = Program.start(host.command(probeWords)).awaitOutput("capturing on")) {
                Await.until("the stalled collector's queue to overflow", () -> {
                    Program.run(host.command(tcpreplay, "-i", "out", "--topspeed", capture))
                            .succeeded();
                    return probe.err().contains("4739: the queue is full");
                });
                Await.until("a later flow to reach the other collector", () -> {
                    Program.run(host.command(python, "-c", MARKER)).succeeded();
                    return collectors.out().contains("marker");
                });
                assertThat(probe.terminate().err()).doesNotContain("OutOfMemory");
                collectors.awaitOutput("saved");
            }
        }
        long records = Delivery.counter(stats, "records").get(0);
        List<Long> sent = Delivery.counter(stats, "sentRecords");
        List<Long> notSent = Delivery.counter(stats, "notSentRecords");
        assertThat(sent.get(0) + notSent.get(1)).isEqualTo(records);
        assertThat(notSent.get(2)).isZero();
        String counted = Program.run(Needs.tool("ipfixDump"), "--in", healthy, "--stats")
                .succeeded()
                .out();
        assertThat(Delivery.numbers(counted, "Messages, ").get(0)).isBetween(records, records + 100);
    }

    @Test
    void theNextRunDeliversExactlyWhatAKilledReplayHadSpooled() throws IOException {
        totals = Trace.write("churn", 5000, capture);
        try (Program replay = Weir.start("replay", capture, "--to", spooled(""), "--flush-timeout", "1h")) {
            Await.until("all records to be in the spool", () -> spooledRecords() == totals.flowKeys());
            assertThat(Weir.run("synth", "--to", spooled("")).err()).contains("in use by another process");
            assertThat(replay.process().isAlive()).isTrue();
        }
        assertWhole(nextRun());
        assertThat(folder.resolve("spool").toFile().list()).containsExactly("lock");
    }

    @Test
    void aFullSpoolKeepsTheOldestRecordsAndCountsTheRestInTheStreamToo() throws IOException {
        Program.Result replay = Weir.run(
                List.of("replay", capture, "--to", spooled("&spool-size=32K")),
                List.of("--flush-timeout", "100ms", "--stats", stats));
        assertThat(replay.status()).isOne();
        assertThat(replay.err()).containsOnlyOnce("the spool is full");
        long notSent = Delivery.counter(stats, "notSentRecords").get(1);
        assertThat(notSent).isPositive();

        Delivery kept = nextRun();
        assertThat(kept.flows() + notSent)
                .isEqualTo(Delivery.counter(stats, "records").get(0));
        assertThat(Delivery.numbers(kept.dump(), "notSentFlowTotalCount : ")).endsWith(notSent);
        assertThat(Delivery.numbers(kept.dump(), "notSentPacketTotalCount : "))
                .endsWith(totals.packets() - kept.packets());
    }

    @Test
    void aSpoolLeftByTheFirstReleaseIsDelivered() throws IOException {
        Path spool = Files.createDirectory(folder.resolve("spool"));
        try (InputStream sample = getClass().getResourceAsStream("office-version-1.spool")) {
            Files.copy(sample, spool.resolve("000000000001.spool"));
        }
        totals = new Trace.Totals(129, 62_925, 20); // Of office.pcap, by tshark.
        assertWhole(nextRun());
    }

    /** Asks a copy of the spool, as the replay has the original. */
    private long spooledRecords() throws IOException {
        Path copy = Files.createTempDirectory(folder, "copy");
        Program.run("cp", "-r", folder.resolve("spool") + "/.", copy);
        try (MessageSink sink = Transports.open(url("?spool=" + copy));
                Spool spool = sink.openSpool().orElseThrow()) {
            return spool.records();
        }
    }

    private Delivery nextRun() throws IOException {
        try (ServerSocket server = listen();
                Program replay = Weir.start("synth", "--packets", 0, "--to", spooled(""))) {
            Delivery delivery = receive(server);
            replay.await().succeeded();
            return delivery;
        }
    }

    private void assertWhole(Delivery delivery) {
        assertThat(delivery.packets()).isEqualTo(totals.packets());
        assertThat(delivery.octets()).isEqualTo(totals.octets());
    }

    private String spooled(String settings) {
        return url("?spool=" + folder.resolve("spool") + settings);
    }

    private String url(String settings) {
        return "tcp://127.0.0.1:" + port + settings;
    }

    private ServerSocket listen() throws IOException {
        ServerSocket server = new ServerSocket();
        server.setReceiveBufferSize(16 << 10);
        server.setSoTimeout(90_000);
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        return server;
    }

    private Delivery receive(ServerSocket server) throws IOException {
        byte[] session;
        try (Socket peer = server.accept()) {
            session = peer.getInputStream().readAllBytes();
        }
        return Delivery.of(session, folder);
    }
}
