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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole way from packets to other people's programs. */
class RealCollectorsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"mixed", "multicast", "delay"})
    void ipfixDumpDecodesTheListsWithoutAWarning(String scenario) {
        Program.Result dump = Program.run(Needs.tool("ipfixDump"), "--rfc5610", "--in", exportLists(scenario))
                .succeeded();

        assertThat(dump.err()).isEmpty();
        assertThat(dump.out()).contains("basicList", "egressInterface", "subTemplateList");
        // One item of the series for each packet, beside the field's mention in its template.
        assertThat(Pattern.compile("digestHashValue : ").matcher(dump.out()).results())
                .hasSize(2000);
    }

    @Test
    void ipfixDumpDecodesTheLabelStack() {
        Path export = folder.resolve("mpls.ipfix");
        Weir.run("replay", Needs.shared("captures/mpls-ethernet.pcap"), "--to", export)
                .succeeded();
        Program.Result dump =
                Program.run(Needs.tool("ipfixDump"), "--in", export).succeeded();

        assertThat(dump.err()).isEmpty();
        assertThat(dump.out()).contains("ordered", "mplsTopLabelStackSection");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mixed", "multicast"})
    void tsharkFindsNothingMalformed(String scenario) {
        List<String> tshark = Program.words(Needs.tool("tshark"), "-r", exportLists(scenario));

        assertThat(Program.run(tshark, "-Y", "_ws.malformed || _ws.expert.severity >= warning")
                        .succeeded()
                        .out())
                .isEmpty();
        String counts =
                Program.run(tshark, "-T", "fields", "-e", "cflow.packets").out();
        assertThat(Pattern.compile("\\d+")
                        .matcher(counts)
                        .results()
                        .mapToLong(count -> Long.parseLong(count.group()))
                        .sum())
                .isEqualTo(2000);
    }

    @Test
    void stockNfcapdGetsExactlyTheTotalsOfAMillionPacketsOverUdp() throws IOException {
        Path trace = folder.resolve("mixed.pcap");
        Trace.Totals totals = Trace.write("mixed", 1_000_000, trace);
        Path flows = Files.createDirectory(folder.resolve("flows"));
        try (Namespace space = new Namespace();
                Program nfcapd = Program.start(space.command(Needs.tool("nfcapd"), "-p", 4739, "-w", flows))) {
            Await.until(
                    "nfcapd to listen",
                    () -> !space.shell("ss -Hlun sport = 4739").isEmpty());
            Program.run(space.command(Weir.command("replay", trace, "--to", "udp://127.0.0.1:4739")))
                    .succeeded();
            Await.until(
                    "nfcapd to read all",
                    () -> space.shell("ss -Hlun sport = 4739").matches("(?s)UNCONN +0 .*"));
            nfcapd.terminate();
        }
        assertThat(Program.run(Needs.tool("nfdump"), "-R", flows, "-I")
                        .succeeded()
                        .out())
                .contains("Packets: " + totals.packets() + "\n", "Bytes: " + totals.octets() + "\n")
                .contains("Sequence failures: 0");
    }

    private Path exportLists(String scenario) {
        Path export = folder.resolve("lists.ipfix");
        Weir.run("synth", "--scenario", scenario, "--packets", 2000, "--with", "egress,delay", "--to", export)
                .succeeded();
        return export;
    }
}
