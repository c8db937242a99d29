package io.weir.cli.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Behind {@code collect --to} and {@code aggregate}, nfcapd shows what it shows when exporters send to it directly. */
class MediatorTest {
    private static final int DIRECT = 2055;
    private static final int COLLECT = 3000;
    private static final int AGGREGATE = 3001;
    private static final long EXPORT_MILLIS = 1_700_000_000_000L;

    /** Its arguments are a port, and then the source address and the hex of each datagram. */
    private static final String SEND = """
            import socket, sys
            for source, datagram in zip(sys.argv[2::2], sys.argv[3::2]):
                with socket.socket(type=socket.SOCK_DGRAM) as out:
                    out.bind((source, 50000))
                    out.sendto(bytes.fromhex(datagram), ('127.0.0.1', int(sys.argv[1])))
            """;

    private static final String RULE = """
            [[rule]]
            keep = ["sourceIPv4Address", "destinationIPv4Address", "protocolIdentifier"]
            aggregate = ["packetDeltaCount", "octetDeltaCount", "flowStartMilliseconds", "flowEndMilliseconds"]
            """;

    @TempDir
    Path folder;

    private Namespace space;
    private final List<AutoCloseable> running = new ArrayList<>();

    @BeforeEach
    void isolate() {
        space = new Namespace();
        running.add(space);
    }

    @AfterEach
    void stopAll() throws Exception {
        for (int i = running.size() - 1; i >= 0; i--) {
            running.get(i).close();
        }
    }

    @Test
    void exportersOfOneDomainKeepTheirRatesAndBootTimes() throws Exception {
        List<String> datagrams = new ArrayList<>();
        for (int round = 0; round < 3; round++) {
            for (int exporter = 1; exporter <= 3; exporter++) {
                datagrams.addAll(List.of("127.0.0." + exporter, round == 0 ? hello(exporter) : flow(exporter, round)));
            }
            datagrams.addAll(List.of("127.0.0.4", version5(round)));
        }

        Map<String, Sighting> direct = compare(port -> send(port, datagrams), flow -> flow);

        assertThat(direct.values()).extracting(Sighting::packets).containsExactly(10L, 100L, 1000L, 15_000L);
        assertThat(direct.values()).extracting(Sighting::start).containsOnly(EXPORT_MILLIS - 9000);
    }

    @Test
    void softflowdsVersions5And9KeepTheirTotals() throws Exception {
        Path capture = Needs.root().resolve("src-test-pcaps/office.pcap");
        List<String> recorded = new ArrayList<>();
        for (List<String> options : List.of(List.of("-v5"), List.of("-v9"), List.of("-v5", "-s10"))) {
            Path pid = folder.resolve("pid");
            try (Program listener = Program.start(space.command(Needs.tool("python3"), "-uc", """
                    import socket
                    port = socket.socket(type=socket.SOCK_DGRAM)
                    port.bind(('127.0.0.1', 9))
                    print('ready')
                    while (datagram := port.recv(65535)) != b'end':
                        print(datagram.hex())
                    """))) {
                listener.awaitOutput("ready");
                Program.run(space.command(
                                Needs.tool("softflowd"),
                                "-d",
                                options,
                                "-cnone",
                                "-p",
                                pid,
                                "-r",
                                capture,
                                "-n",
                                "127.0.0.1:9"))
                        .succeeded();
                send(9, List.of("127.0.0.1", "656e64"));
                String source = "127.0.1." + (1 + recorded.size());
                listener.await().out().lines().skip(1).forEach(hex -> recorded.addAll(List.of(source, hex)));
            }
        }

        // From a file, softflowd gives uptimes that lie before its start, and collectors guess differently at those.
        Map<String, Sighting> direct = compare(port -> send(port, recorded), Sighting::withoutTimes);

        assertThat(direct.values().stream().mapToLong(Sighting::packets).sum()).isGreaterThan(250);
    }

    @Test
    void eachRotatedFileHasEveryExportersRate() throws Exception {
        Path series = Files.createDirectory(folder.resolve("series"));
        Program collect = weir("collect", url(COLLECT), "--to", series + "/%s.ipfix?rotate=1s");
        send(COLLECT, List.of("127.0.0.2", hello(2), "127.0.0.3", hello(3), "127.0.0.2", flow(2, 1)));
        Await.until("a whole file", () -> !wholeFiles(series).isEmpty());
        send(COLLECT, List.of("127.0.0.3", flow(3, 1)));
        collect.terminate().succeeded();

        List<Path> files = wholeFiles(series);
        assertThat(files).hasSizeGreaterThan(1);
        assertThat(Program.run(Needs.tool("ipfixDump"), "--in", files.get(files.size() - 1))
                        .out())
                .contains("samplingInterval : 10\n", "samplingInterval : 100\n", "interfaceName : (len: 4) eth3")
                .contains("originalExporterIPv4Address : 127.0.0.3", "originalObservationDomainId : 0");
    }

    @Test
    void classicReadsNumbersThatAreWiderThanTheirTypeAndPortsNamedByProtocol() throws IOException {
        String flow = "c0000201 c6336401 0011 0035 0401 00000005";
        String rows = asClassic(
                set(2, "0100 0007 0008 0004 000c 0004 0004 0002 00b4 0002 00b5 0002 0002 0004 0030 0002"),
                set(3, "0101 0002 0001 0030 0004 0032 0004"),
                set(257, "00000001 00000064", "00000101 000003e8"),
                set(256, flow + "0001", flow + "0101"));

        assertThat(rows.lines().skip(1)).containsExactly("17,53,1025,5,100", "17,53,1025,5000,1");
    }

    @Test
    void classicStatesARateThatWasGivenForATemplate() throws IOException {
        String rows = asClassic(
                set(2, "0100 0002 0008 0004 0002 0004"),
                set(3, "0101 0002 0001 0091 0002 0022 0004"),
                set(257, "0100 00000064"),
                set(256, "c0000201 00000005"));

        assertThat(rows.lines().skip(1)).containsExactly("0,0,0,5,100");
    }

    @Test
    void classicWarnsOfASamplerWhoseRateNeverCame() throws IOException {
        Program collect = weir("collect", url(COLLECT), "--to", folder.resolve("out.ipfix") + "?profile=classic");
        String template = set(2, "0100 0003 0008 0004 0002 0004 0030 0001");
        send(COLLECT, List.of("127.0.0.2", message(0, template, set(256, "c0000201 00000005 07"))));

        assertThat(collect.terminate().succeeded().err()).contains("has not said which sampling rate holds");
    }

    @Test
    void uptimesFollowTheExportersClockBehindStages() throws IOException {
        Path key = Files.writeString(folder.resolve("key"), "0123456789abcdef".repeat(4));
        // The peers of an MRT dump: one, of AS 64500. Then its route to 192.0.2.0/24.
        String table = "00000000 000d 0001 00000015 00000000 0000 0001 02 00000000 00000000 0000fbf4"
                + "00000000 000d 0002 0000001b 00000000 18 c00002 0001 0000 00000000 0009 400206 0201 0000fbf4";
        Path routes = Files.write(folder.resolve("routes.mrt"), HexFormat.of().parseHex(table.replace(" ", "")));
        Program collect = weir(
                "collect",
                url(COLLECT),
                "--routes",
                routes,
                "--anonymize",
                key,
                "--csv",
                "--fields",
                "start,bgpSourceAsNumber");
        send(COLLECT, List.of("127.0.0.2", hello(2), "127.0.0.2", flow(2, 1)));

        assertThat(collect.terminate().succeeded().out()).contains("2023-11-14T22:13:11.000Z,");
    }

    @Test
    void forwardingTheUptimesOfAClockThatIsFarOffBringsOneWarning() {
        Program collect = weir("collect", url(COLLECT), "--to", folder.resolve("out.ipfix"));
        send(COLLECT, List.of("127.0.0.2", hello(2), "127.0.0.3", hello(3)));

        assertThat(collect.terminate().succeeded().err()).containsOnlyOnce("multiples of 49 days");
    }

    /** The flows of one message once they have passed the classic profile. */
    private String asClassic(String... sets) throws IOException {
        Path out = folder.resolve("classic.ipfix");
        Program collect = weir("collect", url(COLLECT), "--to", out + "?profile=classic");
        send(COLLECT, List.of("127.0.0.2", message(0, sets)));
        collect.terminate().succeeded();
        return Weir.run(
                        "dump",
                        out,
                        "--csv",
                        "--fields",
                        "protocol,sourcePort,destinationPort,packets,samplingInterval")
                .succeeded()
                .out();
    }

    private static List<Path> wholeFiles(Path series) throws IOException {
        try (var files = Files.list(series)) {
            return files.filter(file -> file.toString().endsWith(".ipfix"))
                    .sorted()
                    .toList();
        }
    }

    /** Sends the same exports along each way, and returns what came directly, by pair of hosts. */
    private Map<String, Sighting> compare(IntConsumer exporters, UnaryOperator<Sighting> compared) throws Exception {
        StockCollector direct = nfcapd(DIRECT);
        List<String> formats = List.of("profile=standard", "version=9");
        List<StockCollector> behind = new ArrayList<>();
        List<String> forwards = new ArrayList<>();
        for (int i = 0; i < 2 * formats.size(); i++) {
            behind.add(nfcapd(DIRECT + 1 + i));
            forwards.addAll(List.of("--to", url(DIRECT + 1 + i) + "?" + formats.get(i % 2)));
        }
        Path rules = Files.writeString(folder.resolve("rules.toml"), RULE + RULE.replace("IPv4", "IPv6"));
        Program collect = weir("collect", url(COLLECT), forwards.subList(0, 4));
        Program aggregate = weir("aggregate", "--rules", rules, url(AGGREGATE), forwards.subList(4, 8));
        List.of(DIRECT, COLLECT, AGGREGATE).forEach(exporters::accept);
        collect.terminate().succeeded();
        aggregate.terminate().succeeded();

        Map<String, Sighting> expected = byHosts(direct, compared);
        for (int i = 0; i < behind.size(); i++) {
            assertThat(byHosts(behind.get(i), compared))
                    .as("%s with %s", i < 2 ? "collect" : "aggregate", formats.get(i % 2))
                    .isEqualTo(expected);
        }
        return expected;
    }

    private static Map<String, Sighting> byHosts(StockCollector collector, UnaryOperator<Sighting> compared)
            throws Exception {
        return Sighting.sum(
                collector.awaitFlows(0).stream()
                        .map(Sighting::withoutPorts)
                        .map(compared)
                        .toList(),
                Sighting::direction);
    }

    private StockCollector nfcapd(int port) throws IOException {
        StockCollector nfcapd = StockCollector.nfcapd(space, port, Files.createDirectory(folder.resolve("" + port)));
        running.add(nfcapd);
        nfcapd.awaitAddress();
        return nfcapd;
    }

    private Program weir(Object... words) {
        Program program = Program.start(space.command(Weir.command(words)));
        running.add(program);
        return program.awaitOutput("listening on");
    }

    private static String url(int port) {
        return "udp://127.0.0.1:" + port;
    }

    private void send(int port, List<String> datagrams) {
        Program.run(space.command(Needs.tool("python3"), "-c", SEND, port, datagrams))
                .succeeded();
    }

    /** Exporter N samples 1 in 10 to the power of N - 1, and booted N hours ago. */
    private static String hello(int exporter) {
        return message(
                0,
                set(2, "0100 0007 0008 0004 000c 0004 0004 0001 0002 0004 0001 0004 0016 0004 0015 0004"),
                set(3, "0101 0003 0001 008f 0004 00a0 0008 0022 0004", "0102 0002 0001 000a 0004 0052 0004"),
                set(257, "00000001 %016x %08x".formatted(EXPORT_MILLIS - uptime(exporter), (int)
                                Math.pow(10, exporter - 1))),
                set(258, "00000001 6574683" + exporter));
    }

    private static long uptime(int exporter) {
        return exporter * 3_600_000L;
    }

    /** It ends when it starts, as nfcapd 1.7.1 swaps the two uptimes. */
    private static String flow(int exporter, int round) {
        long start = uptime(exporter) - 10_000 + round * 1000L;
        return message(
                1 + round,
                set(256, "c000020%d c6336401 2f 00000005 000001f4 %08x %08x".formatted(exporter, start, start)));
    }

    /** One in 1,000. */
    private static String version5(int round) {
        return "0005 0001 00002710 6553f100 00000000 %08x 0000 43e8".formatted(round)
                + "c0000204 c6336401 00000000 0000 0000 00000005 000001f4 000003e8 000007d0"
                + "0000 0000 00 00 2f 00 0000 0000 00 00 0000";
    }

    private static String message(int sequence, String... sets) {
        return "000a %04x 6553f100 %08x 00000000".formatted(16 + length(sets), sequence) + String.join("", sets);
    }

    private static String set(int id, String... content) {
        return "%04x %04x".formatted(id, 4 + length(content)) + String.join("", content);
    }

    private static int length(String... hex) {
        return HexFormat.of().parseHex(String.join("", hex).replace(" ", "")).length;
    }
}
