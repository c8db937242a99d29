package io.weir.cli.top;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Asks Weir and nfdump the same questions about flows that one replay gave to both. */
class NfdumpAgreementTest {
    @TempDir
    static Path folder;

    private static Path capture;
    private static Path export;
    private static Path stored;

    @BeforeAll
    static void replayToBoth() throws IOException {
        capture = folder.resolve("mixed.pcap");
        export = folder.resolve("flows.ipfix");
        stored = Files.createDirectory(folder.resolve("nfcapd"));
        Trace.write("mixed", 30_000, capture);
        try (Namespace space = new Namespace();
                Program nfcapd = Program.start(space.command(
                        Needs.tool("nfcapd"), "-b", "127.0.0.1", "-p", 4739, "-B", 1 << 22, "-w", stored))) {
            Await.until("nfcapd", () -> !space.shell("ss -Hlun").isEmpty());
            Program.run(space.command(
                            Weir.command("replay", capture, "--to", export, "--to", "udp://127.0.0.1:4739?rate=300")))
                    .succeeded();
            Await.until("nfcapd to read all", () -> space.shell("ss -Hlun").matches("(?s)UNCONN +0 .*"));
            nfcapd.terminate();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            packets > 0                                    | packets > 0
            udp and dst port 53 or tcp and octets > 2k     | proto udp and dst port 53 or proto tcp and bytes > 2k
            not (port 443 or src net 10.0.0.0/9) and ipv4  | not (port 443 or src net 10.0.0.0/9) and ipv4
            ipv6 and src port < 50000 and packets >= 2     | ipv6 and src port < 50000 and packets > 1
            """)
    void whereAndCsvGiveNfdumpsFlows(String ours, String theirs) {
        List<String> expected = nfdump("-o", "fmt:%ts,%te,%pr,%sa,%sp,%da,%dp,%pkt,%byt", theirs).stream()
                .map(line -> line.replaceAll("(\\d+-\\d+-\\d+)(\\d\\d:[\\d:.]+)", "$1T$2Z"))
                // nfdump shows ICMP's type and code as the destination port.
                .map(line -> line.replaceFirst(",\\d+\\.\\d+(,\\d+,\\d+)$", ",0$1"))
                .sorted()
                .toList();

        List<String> lines = Weir.run("dump", export, "--csv", "--where", ours)
                .succeeded()
                .out()
                .lines()
                .toList();

        assertThat(lines.get(0))
                .isEqualTo("start,end,protocol,source,sourcePort,destination,destinationPort,packets,octets");
        assertThat(expected).hasSizeGreaterThan(20);
        assertThat(lines.stream().skip(1).sorted()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            source                   | srcip            | %sa        | packets > 0
            protocol,sourcePort      | proto,srcport    | %pr,%sp    | proto tcp or proto udp
            destination/24           | dstip4/24        | %da        | ipv4
            """)
    void topGivesNfdumpsSums(String by, String aggregation, String keys, String filter) {
        List<String> expected = nfdump("-A", aggregation, "-o", "fmt:" + keys + ",%fl,%pkt,%byt", filter);

        List<String> rows = top(export, "--by", by, "--where", filter, "-n", 0).stream()
                .map(row -> row.replace("/24", ""))
                .toList();

        assertThat(expected).hasSizeGreaterThan(3);
        assertThat(rows.stream().sorted()).isEqualTo(expected.stream().sorted().toList());
        assertThat(rows.stream()
                        .map(row -> -Long.parseLong(row.replaceFirst(".*,", "")))
                        .toList())
                .isSorted();
    }

    @Test
    void theTopTenOfTheCaptureAndOfItsBiflowsAreNfdumpsStatistic() {
        List<String> expected = nfdump("-s", "srcip/packets", "-o", "csv").stream()
                .map(line -> line.split(",", -1))
                .filter(row -> row.length > 10 && !row[0].equals("ts"))
                .map(row -> String.join(",", row[4], row[5], row[7], row[9]))
                .toList();

        assertThat(top(capture, "--sort", "packets")).hasSize(10).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(top(capture, "--sort", "packets", "--biflow")).containsExactlyInAnyOrderElementsOf(expected);
    }

    private static List<String> top(Object... words) {
        return Weir.run("top", "--csv", words).succeeded().out().lines().skip(1).toList();
    }

    private static List<String> nfdump(Object... words) {
        return Program.run("env", "TZ=UTC", Needs.tool("nfdump"), "-R", stored, "-q", "-N", "-6", words)
                .succeeded()
                .out()
                .lines()
                .map(line -> line.replace(" ", ""))
                .filter(line -> !line.isEmpty())
                .toList();
    }
}
