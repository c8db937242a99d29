package io.weir.cli.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What nfcapd, nfacctd and FastNetMon show of each flow is what tshark finds in the capture. */
class NetflowSchoolTest {
    private static final Path CAPTURE = Needs.root().resolve("src-test-pcaps/office.pcap");
    private static final String EXTENSIONS = "egress,delay,volume,tcp,tunnels,app";
    private static final List<String> FORMATS = List.of("profile=classic", "version=9", "version=5");

    private static List<Sighting> packets;

    @TempDir
    Path folder;

    private final List<Target> targets = new ArrayList<>();

    private record Target(String name, String format, StockCollector collector) {}

    @BeforeAll
    static void readCapture() {
        packets = tshark(
                        CAPTURE,
                        List.of("-Y", "ip || ipv6", "-E", "occurrence=f"),
                        "frame.time_epoch ip.src ipv6.src ip.dst ipv6.dst ip.proto ipv6.nxt",
                        "tcp.srcport udp.srcport tcp.dstport udp.dstport ip.len ipv6.plen")
                .stream()
                .map(line -> packet(line.split("\t", -1)))
                .toList();
    }

    private static Sighting packet(String[] row) {
        long time = StockCollector.millis(row[0]);
        return new Sighting(
                Sighting.endpoint(row[1] + row[2], row[5] + row[6], row[7] + row[8]),
                Sighting.endpoint(row[3] + row[4], row[5] + row[6], row[9] + row[10]),
                1,
                row[11].isEmpty() ? 40 + Long.parseLong(row[12]) : Long.parseLong(row[11]),
                time,
                time);
    }

    @AfterEach
    void stopCollectors() {
        targets.forEach(target -> target.collector.close());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1  | --ingress-interface 3
            10 | --select count:1/10
            1  | --biflow
            3  | --select count:1/3 --biflow --with selectors,""" + EXTENSIONS)
    void collectorsShowExactCountsTimesAndRates(int rate, String options) throws Exception {
        List<Sighting> selected = IntStream.range(0, packets.size())
                .filter(i -> i % rate == 0)
                .mapToObj(i -> packets.get(i).times(rate))
                .toList();
        try (Namespace space = new Namespace()) {
            startCollectors(space, options.contains("--biflow"));
            List<String> destinations = new ArrayList<>();
            for (Target target : targets) {
                destinations.addAll(List.of("--to", target.collector.awaitAddress() + "?" + target.format));
            }
            Program.Result replay =
                    Program.run(space.command(Weir.command("replay", CAPTURE, options.split(" ", -1), destinations)));

            assertThat(replay.err()).contains("NetFlow version 5 has no IPv6", "could not be sent");
            for (Target target : targets) {
                boolean ipv4Only = target.format.equals("version=5");
                compare(
                        target,
                        selected.stream()
                                .filter(one -> !ipv4Only || !one.isIpv6())
                                .toList(),
                        options);
            }
        }
    }

    private void startCollectors(Namespace space, boolean biflow) throws IOException {
        for (String format : FORMATS) {
            targets.add(new Target("nfcapd", format, StockCollector.nfcapd(space, nextPort(), nextFolder())));
            targets.add(new Target("nfacctd", format, StockCollector.nfacctd(space, nextPort(), nextFolder())));
            targets.add(new Target("FastNetMon", format, StockCollector.fastNetMon(space, nextPort(), nextFolder())));
        }
        if (!biflow) {
            String format = "profile=standard";
            targets.add(new Target("FastNetMon", format, StockCollector.fastNetMon(space, nextPort(), nextFolder())));
        }
    }

    private int nextPort() {
        return 2055 + targets.size();
    }

    private Path nextFolder() throws IOException {
        return Files.createDirectory(folder.resolve("collector" + targets.size()));
    }

    private static void compare(Target target, List<Sighting> expected, String options) throws Exception {
        List<Sighting> shown = target.collector.awaitFlows(
                expected.stream().mapToLong(Sighting::packets).sum());
        assertThat(counts(shown)).as("%s", target).isEqualTo(counts(expected));
        if (!target.name.equals("FastNetMon")) {
            // A biflow has one start and one end. Of NetFlow's times, nfacctd keeps the next whole second.
            Function<Sighting, String> key =
                    options.contains("--biflow") ? Sighting::conversation : Sighting::direction;
            int unit = target.name.equals("nfacctd") && target.format.startsWith("version") ? 1000 : 1;
            assertThat(times(shown, key, 1)).as("%s", target).isEqualTo(times(expected, key, unit));
        }
    }

    private static Map<String, List<Long>> counts(List<Sighting> all) {
        Map<String, List<Long>> counts = new TreeMap<>();
        Sighting.sum(all, Sighting::direction)
                .forEach((key, sum) -> counts.put(key, List.of(sum.packets(), sum.octets())));
        return counts;
    }

    private static Map<String, List<Long>> times(List<Sighting> all, Function<Sighting, String> by, int unit) {
        Map<String, List<Long>> times = new TreeMap<>();
        Sighting.sum(all, by)
                .forEach((key, sum) -> times.put(key, List.of(roundUp(sum.start(), unit), roundUp(sum.end(), unit))));
        return times;
    }

    private static long roundUp(long millis, int unit) {
        return (millis + unit - 1) / unit * unit;
    }

    @Test
    void tsharkDecodesEveryDatagramWithoutComplaint() throws IOException {
        Path exports = folder.resolve("exports.pcap");
        try (Namespace space = new Namespace();
                Program tcpdump = Program.start(space.command(
                        Needs.tool("tcpdump"),
                        "-i",
                        "lo",
                        "-U",
                        "--immediate-mode",
                        "-Z",
                        "root",
                        "-w",
                        exports,
                        "udp"))) {
            List<String> replay =
                    Weir.command("replay", CAPTURE, "--biflow", "--with", EXTENSIONS, "--ingress-interface", 3);
            for (String format : FORMATS) {
                targets.add(new Target("nfcapd", format, StockCollector.nfcapd(space, nextPort(), nextFolder())));
                String address = targets.get(targets.size() - 1).collector.awaitAddress();
                replay = Program.words(replay, "--to", address + "?max-message=400&" + format);
            }
            tcpdump.awaitOutput("listening on");
            Program.run(space.command(replay));
            space.shell("bash -c 'echo the last datagram > /dev/udp/127.0.0.1/9'");
            Await.until(
                    "tcpdump to write all",
                    () -> Files.readString(exports, StandardCharsets.ISO_8859_1).contains("the last datagram"));
        }

        Map<String, Long> packetsByVersion = new TreeMap<>();
        List<String> options = List.of("-d", "udp.port==2055-2057,cflow", "-Y", "udp.dstport != 9");
        for (String line : tshark(exports, options, "cflow.version cflow.packets _ws.malformed _ws.expert.message")) {
            String[] row = line.split("\t", -1);
            assertThat(row[2] + row[3]).isEmpty();
            for (String count : row[1].split(",", -1)) {
                packetsByVersion.merge(row[0], count.isEmpty() ? 0 : Long.parseLong(count), Long::sum);
            }
        }
        long all = packets.size();
        long ipv4 = packets.stream().filter(one -> !one.isIpv6()).count();
        assertThat(packetsByVersion).isEqualTo(Map.of("10", all, "9", all, "5", ipv4));
    }

    private static List<String> tshark(Path capture, List<String> options, String... fields) {
        List<String> command = Program.words(Needs.tool("tshark"), "-n", "-r", capture, options, "-T", "fields");
        for (String field : String.join(" ", fields).split(" ", -1)) {
            command.addAll(List.of("-e", field));
        }
        return Program.run(command).succeeded().out().lines().toList();
    }
}
