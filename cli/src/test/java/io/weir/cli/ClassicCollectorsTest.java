package io.weir.cli;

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
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Aggregates and biflows, as other people's collectors see them. */
class ClassicCollectorsTest {
    /** Every kind of pattern, in a chain that counts each flow once. */
    private static final String RULES = """
            [[rule]]
            name = "media"
            match = { sourceIPv4Address = "10.0.0.0/9", protocolIdentifier = "udp" }
            mask = { destinationIPv4Address = 16 }
            aggregate = ["packetDeltaCount", "octetDeltaCount", "egressInterface"]

            [[rule]]
            name = "web"
            after = "media"
            match = { destinationTransportPort = "80,8000-8999", protocolIdentifier = "6,17" }
            keep = ["destinationTransportPort"]
            mask = { destinationIPv4Address = 20 }
            aggregate = ["packetDeltaCount", "octetDeltaCount", "flowStartMilliseconds", "flowEndMilliseconds"]

            [[rule]]
            name = "ipv6"
            after = "web"
            mask = { sourceIPv6Address = 48 }
            aggregate = ["packetDeltaCount", "octetDeltaCount"]

            [[rule]]
            name = "rest"
            after = "ipv6"
            mask = { sourceIPv4Address = 0 } # nfacctd ignores a record without an address.
            aggregate = ["packetDeltaCount", "octetDeltaCount"]
            """;

    private static final String FLAT = "udp://127.0.0.1:4739?profile=flat";

    private static Trace.Totals totals;
    private static List<String> replay;

    @TempDir
    Path folder;

    @BeforeAll
    static void writeInput(@TempDir Path inputs) throws IOException {
        totals = Trace.write("mixed", 20_000, inputs.resolve("mixed.pcap"));
        Path rules = Files.writeString(inputs.resolve("rules.toml"), RULES);
        replay = Weir.command("replay", inputs.resolve("mixed.pcap"), "--with", "egress", "--rules", rules);
    }

    @Test
    void nfcapdGetsTheTotalsAndNetworksOfFlatAggregates() {
        try (Namespace space = new Namespace();
                Program nfcapd = Program.start(space.command(Needs.tool("nfcapd"), "-p", 4739, "-w", folder))) {
            send(space);
            Await.until(
                    "nfcapd to read all",
                    () -> space.shell("ss -Hlun sport = 4739").matches("(?s)UNCONN +0 .*"));
            nfcapd.terminate();
        }

        List<String> nfdump = Program.words(Needs.tool("nfdump"), "-R", folder);
        assertThat(Program.run(nfdump, "-I").succeeded().out())
                .contains("Packets: " + totals.packets() + "\n", "Bytes: " + totals.octets() + "\n");
        assertThat(Program.run(nfdump, "-q", "-6", "-o", "fmt:%sa/%smk/%da/%dmk/%dp")
                        .out()
                        .replace(" ", ""))
                .contains("/198.19.0.0/16/0", "/198.18.16.0/20/8443", "2001:db8:1::/48/");
    }

    @Test
    void nfacctdGetsTheTotalsAndNetworksOfFlatAggregates() throws IOException {
        Path csv = folder.resolve("totals.csv");
        Path settings = Files.writeString(folder.resolve("nfacctd.conf"), """
                nfacctd_ip: 127.0.0.1
                nfacctd_port: 4739
                nfacctd_time_new: true
                plugins: print
                aggregate: src_host, dst_host, src_mask, dst_mask
                print_refresh_time: 1
                print_output: csv
                print_output_file_append: true
                print_output_file:\s""" + csv + "\n");
        try (Namespace space = new Namespace();
                Program nfacctd = Program.start(space.command(Needs.tool("nfacctd"), "-f", settings))) {
            nfacctd.awaitOutput("waiting for NetFlow");
            send(space);
            Await.until(
                    "nfacctd to print all", () -> Files.exists(csv) && sum(csv, ",(\\d+),\\d+\n") >= totals.packets());
        }

        assertThat(sum(csv, ",(\\d+),\\d+\n")).isEqualTo(totals.packets());
        assertThat(sum(csv, ",(\\d+)\n")).isEqualTo(totals.octets());
        assertThat(csv).content().contains(",198.18.16.0,0,20,", "2001:db8:1::,,48,0,");
    }

    @Test
    void ipfixDumpReadsAnonymousAggregatesInTheStandardProfile() throws IOException {
        Path export = folder.resolve("aggregates.ipfix");
        Path key = Files.writeString(folder.resolve("key"), "ab".repeat(32));
        Program.run(replay, "--anonymize", key, "--to", export).succeeded();

        String dump = dumpWithoutWarning(export);

        assertThat(dump).contains("ruleName : (len: 5) media", "commonPropertiesId", "anonymizationTechnique : 6");
        assertThat(sum(dump, " packetDeltaCount : (\\d+)")).isEqualTo(totals.packets());
        assertThat(sum(dump, " octetDeltaCount : (\\d+)")).isEqualTo(totals.octets());
    }

    @Test
    void ipfixDumpReadsBiflowsAndTheirAggregates() throws IOException {
        Path capture = Needs.shared("captures/mixed-v4-v6.pcap");
        Path flows = folder.resolve("biflows.ipfix");
        Path aggregates = folder.resolve("aggregates.ipfix");
        Path rules = Files.writeString(folder.resolve("rules.toml"), """
                [[rule]]
                keep = ["destinationTransportPort"]
                aggregate = ["packetDeltaCount", "reversePacketDeltaCount"]
                """);
        Weir.run("replay", capture, "--biflow", "--to", flows).succeeded();
        Weir.run("aggregate", flows, "--rules", rules, "--to", aggregates).succeeded();
        long packets = Files.readAllLines(capture.resolveSibling("MANIFEST.tsv")).stream()
                .filter(line -> line.startsWith("mixed-v4-v6.pcap\t"))
                .mapToLong(line -> Long.parseLong(line.split("\t", -1)[6]))
                .sum();

        for (Path export : List.of(flows, aggregates)) {
            String dump = dumpWithoutWarning(export);
            long reverse = sum(dump, " reversePacketDeltaCount : (\\d+)");
            assertThat(reverse).isPositive();
            assertThat(sum(dump, " packetDeltaCount : (\\d+)") + reverse).isEqualTo(packets);
        }
    }

    private static void send(Namespace space) {
        Await.until(
                "the collector to listen",
                () -> !space.shell("ss -Hlun sport = 4739").isEmpty());
        Program.run(space.command(replay, "--to", FLAT)).succeeded();
    }

    private static String dumpWithoutWarning(Path export) {
        Program.Result dump = Program.run(Needs.tool("ipfixDump"), "--rfc5610", "--in", export)
                .succeeded();
        assertThat(dump.err()).isEmpty();
        return dump.out();
    }

    private static long sum(Path file, String pattern) throws IOException {
        return sum(Files.readString(file), pattern);
    }

    private static long sum(String text, String pattern) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
    }
}
