package io.weir.cli.top;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopTest {
    private static final Path OFFICE = Needs.root().resolve("src-test-pcaps/office.pcap");
    private static final Template FLOW = Template.builder()
            .field(Iana.SOURCE_IPV4_ADDRESS)
            .field(Iana.PACKET_DELTA_COUNT)
            .field(Iana.OCTET_DELTA_COUNT)
            .build();
    private static final Template RATE = Template.builder()
            .scope(Iana.OBSERVATION_DOMAIN_ID)
            .field(Iana.SAMPLING_INTERVAL)
            .build();
    private static final List<String> TERMINAL = List.of("-Dweir.terminals=1");

    @TempDir
    Path folder;

    @Test
    void aSampleIsCalledOneAndDifferentRatesAreNeverAddedAsTheyAre() throws IOException {
        Path whole = export(
                "whole",
                out -> out.begin(FLOW).ipv4(1).unsigned(5).unsigned(500).commit());
        Path sampled = export("sampled", out -> {
            out.begin(RATE).unsigned(1).unsigned(100).commit();
            out.begin(FLOW).ipv4(1).unsigned(2).unsigned(300).commit();
        });

        Program.Result sample = Weir.run("top", sampled, "--csv").succeeded();
        Program.Result both = Weir.run("top", sampled, whole, "--csv").succeeded();

        assertThat(sample.out()).isEqualTo("source,flows,packets,octets\r\n0.0.0.1,1,2,300\r\n");
        assertThat(sample.err()).contains("sampled 1 in 100, and the counts are those of the sample");
        assertThat(Weir.run("top", sampled, "--csv", "--scale").out()).endsWith("0.0.0.1,1,200,30000\r\n");
        assertThat(both.out()).endsWith("0.0.0.1,2,205,30500\r\n");
        assertThat(both.err()).contains("different rates, from 1 in 1 to 1 in 100");
    }

    @Test
    void aSampleAtAFractionalRateKeepsItsExactCounts() {
        Program.Result result = Weir.run("top", OFFICE, "--select", "count:2/3", "--by", "vlanId", "--csv");

        assertThat(result.out()).matches("(?s).*\n0,\\d+,86,\\d+\r\n");
        assertThat(result.err()).contains("86 metered", "sampled 1 in 1.5,");
    }

    @Test
    void aRecordWithPacketsIsAFlowAlthoughItsFlowCountIsZero() throws IOException {
        Template counted = Template.builder()
                .field(Iana.SOURCE_IPV4_ADDRESS)
                .field(Iana.PACKET_DELTA_COUNT)
                .field(Iana.DELTA_FLOW_COUNT)
                .build();
        Path file = export("counted", out -> {
            out.begin(counted).ipv4(1).unsigned(5).unsigned(0).commit();
            out.begin(counted).ipv4(1).unsigned(6).unsigned(3).commit();
        });
        Path rules = Files.writeString(folder.resolve("rules.toml"), "[[rule]]\naggregate = ['deltaFlowCount']\n");

        assertThat(Weir.run("top", file, "--csv").succeeded().out()).contains("0.0.0.1,4,11,");
        assertThat(Weir.run("aggregate", file, "--rules", rules, "--json")
                        .succeeded()
                        .out())
                .contains("\"deltaFlowCount\":4}");
    }

    @Test
    void filesOfDifferentTimesAreNoStepOfAClock() throws IOException {
        Path old = folder.resolve("old.ipfix");
        Path recent = folder.resolve("recent.ipfix");
        Weir.run("synth", "--packets", 500, "--to", old + "?max-message=512").succeeded();
        Weir.run("replay", OFFICE, "--to", recent + "?max-message=512").succeeded();

        assertThat(Weir.run("top", recent, old, recent).succeeded().err()).doesNotContain("warning");
    }

    @Test
    void runningTotalsCountOnce() throws IOException {
        Template totals = Template.builder()
                .field(Iana.SOURCE_IPV4_ADDRESS)
                .field(Iana.FLOW_START_SECONDS)
                .field(Iana.FLOW_END_SECONDS)
                .field(Iana.PACKET_TOTAL_COUNT)
                .field(Iana.OCTET_TOTAL_COUNT)
                .build();
        Path file = export("totals", out -> {
            for (int minute = 1; minute <= 3; minute++) {
                out.begin(totals)
                        .ipv4(1)
                        .epochMillis(60_000)
                        .epochMillis(60_000L + 60_000L * minute)
                        .unsigned(10L * minute)
                        .unsigned(1000L * minute)
                        .commit();
            }
        });

        assertThat(Weir.run("top", file, "--json").succeeded().out())
                .isEqualTo("{\"source\":\"0.0.0.1\",\"flows\":3,\"packets\":30,\"octets\":3000}\n");
    }

    @Test
    void moreKeysThanTheHeapHoldsAreSummedExactly() throws IOException {
        int sources = 600_000;
        Path file = export("many", out -> {
            for (int i = 0; i < 2 * sources; i++) {
                out.begin(FLOW)
                        .ipv4(i % sources)
                        .unsigned(1)
                        .unsigned(i % sources)
                        .commit();
            }
        });

        Program.Result result = Program.run(Weir.commandWith(List.of("-Xmx32m"), "top", file, "--csv", "-n", 2))
                .succeeded();

        assertThat(result.out()).endsWith("octets\r\n0.9.39.191,2,2,1199998\r\n0.9.39.190,2,2,1199996\r\n");
        assertThat(result.err()).contains("2 of 600,000 rows");
    }

    @Test
    void aPipeMayHoldPacketsOrFlows() {
        String script = "cat $1 | weir top - -n 1 --csv; weir replay $1 --to - | gzip | weir top - -n 1 --csv";

        assertThat(Weir.shell(script, OFFICE).succeeded().out())
                .isEqualTo("source,flows,packets,octets\r\n192.0.2.80,3,48,45367\r\n".repeat(2));
    }

    @Test
    void mistakesAreWrongCallsAndAColumnThatNoFlowHasIsNamed() throws IOException {
        Path file = export(
                "one", out -> out.begin(FLOW).ipv4(1).unsigned(5).unsigned(500).commit());

        assertThat(List.of(
                        Weir.run("top", OFFICE, "--by", "source,destinatoin"),
                        Weir.run("top", OFFICE, file),
                        Weir.run("top", file, "--with", "app"),
                        Weir.run("top")))
                .allMatch(result -> result.status() == 2 && result.out().isEmpty())
                .map(Program.Result::err)
                .zipSatisfy(
                        List.of(
                                "at character 8: there is no column 'destinatoin'; did you mean 'destination'?",
                                "give one kind",
                                "nothing is metered",
                                "name an input"),
                        (error, advice) -> assertThat(error).contains(advice));
        assertThat(Weir.run("top", OFFICE, "--by", "sslServerName").succeeded().err())
                .contains("no flow had sslServerName");
    }

    @Test
    void onATerminalAnInterfaceIsShownWhileItsFlowsGoOn() {
        try (Namespace space = new Namespace();
                Program top = Program.start(space.command(
                        Weir.commandWith(TERMINAL, "top", "-i", "lo", "--by", "destination", "--where", "icmp")))) {
            top.awaitOutput("\033[H");
            space.shell("ping -q -c 12 -i 0.2 -I 127.0.0.1 127.0.0.2");
            top.awaitOutput("24 packets");

            Program.Result result = top.terminate().succeeded();

            String afterTheScreen = result.out().substring(result.out().lastIndexOf("\033[?1049l"));
            assertThat(afterTheScreen).containsPattern("127.0.0.1 +1 +12 +1008\n127.0.0.2 +1 +12 +1008\n");
        }
    }

    @Test
    void aListenerGivesItsSumsWhenItIsStopped() {
        try (Program top = Program.start(Weir.command("top", "tcp://127.0.0.1:0", "-n", 1, "--csv"))) {
            String url = top.awaitOutput("listening on").err().replaceFirst("(?s).*listening on (\\S+).*", "$1");
            Weir.run("replay", OFFICE, "--to", url).succeeded();

            assertThat(top.terminate().succeeded().out()).endsWith("192.0.2.80,3,48,45367\r\n");
        }
    }

    private Path export(String name, Consumer<RecordWriter> records) throws IOException {
        Path file = folder.resolve(name + ".ipfix");
        try (Exporter exporter = IpfixExporter.to(Transports.open(file.toString()))) {
            records.accept(exporter.newWriter().domain(1));
        }
        return file;
    }
}
