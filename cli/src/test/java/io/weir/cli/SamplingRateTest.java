package io.weir.cli;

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
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real collectors scale sampled flows back up. Each rate here takes an exact share of the 20,000 packets. */
class SamplingRateTest {
    private static final int PACKETS = 20_000;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"count:1/100", "random:10/100 count:1/4"})
    void nfcapdScalesByTheRateWithStockSettings(String selectors) {
        try (Namespace space = new Namespace();
                Program nfcapd = Program.start(space.command(Needs.tool("nfcapd"), "-p", 4739, "-w", folder))) {
            export(space, selectors);
            nfcapd.terminate();
        }

        assertThat(Program.run(Needs.tool("nfdump"), "-R", folder, "-I")
                        .succeeded()
                        .out())
                .contains("Packets: " + PACKETS + "\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"count:1/100", "random:10/100 count:1/4"})
    void nfacctdScalesByTheRateWhenToldToRenormalize(String selectors) throws IOException {
        Path totals = folder.resolve("totals.csv");
        Path config = Files.writeString(folder.resolve("nfacctd.conf"), """
                nfacctd_port: 4739
                nfacctd_renormalize: true
                plugins: print
                aggregate: peer_src_ip
                print_output: csv
                print_output_file: %s
                print_output_file_append: true
                print_refresh_time: 1
                """.formatted(totals));
        try (Namespace space = new Namespace();
                Program nfacctd = Program.start(space.command(Needs.tool("nfacctd"), "-f", config))) {
            nfacctd.awaitOutput("cache entries");
            export(space, selectors);
            Await.until("nfacctd to count all", () -> Files.exists(totals) && packetsIn(totals) >= PACKETS);
        }

        assertThat(packetsIn(totals)).isEqualTo(PACKETS);
    }

    @Test
    void ipfixDumpDecodesTheReportsAndListsOfEverySelector() {
        Path export = folder.resolve("selected.ipfix");
        Weir.run(
                        List.of("replay", Needs.root().resolve("src-test-pcaps/multicast-bridge.pcap")),
                        select("match:ipVersion=4 count:9/10 time:9ms/10ms random:9/10 probability:0.9 hash:9/10"),
                        List.of("--with", "selectors,delay,egress", "--biflow", "--to", export + "?max-message=484"))
                .succeeded();
        Program.Result dump =
                Program.run(Needs.tool("ipfixDump"), "--in", export).succeeded();

        assertThat(dump.err()).isEmpty();
        assertThat(dump.out())
                .contains("selectorIdTotalPktsSelected : ", "samplingProbability : 0.9", "packetTotalCount : ")
                .containsPattern("(?s)selectionSequenceId : 1\\s+\\(293\\) +subTemplateMultiList.*ingressInterface");
    }

    private static void export(Namespace space, String selectors) {
        Await.until("the collector to listen", () -> !socket(space).isEmpty());
        List<String> synth = Weir.command("synth", "--packets", PACKETS, select(selectors));
        Program.run(space.command(synth, "--to", "udp://127.0.0.1:4739")).succeeded();
        Await.until("the collector to read all", () -> socket(space).matches("(?s)UNCONN +0 .*"));
    }

    private static String socket(Namespace space) {
        return space.shell("ss -Hlun sport = 4739");
    }

    private static List<String> select(String selectors) {
        List<String> options = new ArrayList<>();
        for (String selector : selectors.split(" ", -1)) {
            options.addAll(List.of("--select", selector));
        }
        return options;
    }

    private static long packetsIn(Path totals) throws IOException {
        return Files.readAllLines(totals).stream()
                .filter(line -> line.matches(".*,\\d+,\\d+"))
                .mapToLong(line -> Long.parseLong(line.split(",", -1)[1]))
                .sum();
    }
}
