package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import io.weir.testing.Weir;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The probe on a veth pair. */
class ProbeTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final List<String> NO_LIBPCAP = List.of("-Dorg.pcap4j.core.pcapLibName=/absent/libpcap.so");

    @AutoClose
    private final Namespace host = new Namespace();

    @TempDir
    private Path folder;

    @BeforeEach
    void link() {
        host.link("eth0", host, "eth1");
    }

    @ParameterizedTest
    @CsvSource({"afpacket, 1", "afpacket, 3", "pcap, 1"})
    void sigtermExportsExactlyWhatWasSent(String backEnd, int threads) throws IOException {
        Path stats = folder.resolve("stats");
        try (Program probe = probe("--capture", backEnd, "--threads", threads, "--stats", stats)) {
            Trace.Totals sent = send(20_000);
            Program.Result result = probe.terminate().succeeded();

            List<JsonNode> flows = flows(result.out());
            assertThat(sum(flows, "packetDeltaCount")).isEqualTo(sent.packets());
            assertThat(sum(flows, "octetDeltaCount")).isEqualTo(sent.octets());
            assertThat((long) flows.size()).isEqualTo(sent.flowKeys()).isGreaterThan(3000);
            int index = Integer.parseInt(
                    host.shell("cat /sys/class/net/eth0/ifindex").strip());
            assertThat(flows)
                    .allMatch(flow -> flow.get("ingressInterface").asInt() == index)
                    .allMatch(flow -> flow.get("flowDirection").asInt() == 0)
                    .anyMatch(flow -> flow.get("vlanId").asInt() > 0);
            assertThat(result.out()).contains("\"eth0\"");
            assertThat(result.err())
                    .startsWith("capturing on eth0 with " + backEnd)
                    .doesNotContain("SLF4J", "WARNING");
            assertThat(JSON.readTree(stats.toFile()).get("frames").asLong()).isEqualTo(sent.packets());
        }
    }

    @Test
    void sighupHasItGoOnInANewFile() throws IOException {
        Path out = folder.resolve("out.ipfix");
        Path old = folder.resolve("out.ipfix.1");
        try (Program probe = probe("--idle-timeout", "300ms", "--json=false", "--to", out)) {
            Trace.Totals before = send(50);
            Await.until("the first flows", () -> Collecting.holds(out, before.packets()));
            Files.move(out, old);

            Program.run("sh", "-c", "kill -HUP $0", probe.process().pid()).succeeded();
            Await.until("a new file", () -> Files.exists(out));
            Trace.Totals after = send(70);
            probe.terminate().succeeded();

            assertThat(Delivery.of(old).packets()).isEqualTo(before.packets());
            assertThat(Delivery.of(out).packets()).isEqualTo(after.packets());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"afpacket", "pcap"})
    void idleFlowsAreExportedWhileTheLinkIsSilent(String backEnd) throws IOException {
        try (Program probe = probe("--capture", backEnd, "--idle-timeout", "300ms")) {
            Trace.Totals sent = send(50);

            Await.until("the idle flows", () -> sum(flows(probe.out()), "packetDeltaCount") == sent.packets());

            assertThat(flows(probe.terminate().succeeded().out()))
                    .isNotEmpty()
                    .allMatch(flow -> flow.get("flowEndReason").asInt() == 1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"afpacket", "pcap"})
    void whatTheKernelDropsIsReported(String backEnd) throws IOException {
        Path stats = folder.resolve("stats");
        try (Program probe = probe("--capture", backEnd, "--buffer", "1M", "--stats", stats)) {
            host.shell("kill -STOP " + probe.process().pid());
            Trace.Totals sent = send(20_000);
            host.shell("kill -CONT " + probe.process().pid());
            probe.terminate().succeeded();

            JsonNode counters = JSON.readTree(stats.toFile());
            assertThat(counters.get("kernelDrops").asLong())
                    .isPositive()
                    .isEqualTo(sent.packets() - counters.get("frames").asLong());
        }
    }

    @Test
    void aMissingInterfaceGetsTheNamesOfTheOthers() {
        assertFails(Weir.command("probe", "-i", "eth7"), "no interface named eth7", "eth0", "eth1");
    }

    @Test
    void onlyFiltersAndThePcapBackEndNeedLibpcap() {
        String remedy = "apt install libpcap0.8";
        Path capture = Needs.root().resolve("src-test-pcaps/office.pcap");

        assertFails(Weir.commandWith(NO_LIBPCAP, "probe", "-i", "eth0", "--capture", "pcap"), remedy);
        assertFails(Weir.commandWith(NO_LIBPCAP, "replay", capture, "--filter", "udp"), remedy);
        Program.run(host.command(Weir.commandWith(NO_LIBPCAP, "probe", "-i", "eth0", "--duration", "100ms")))
                .succeeded();
        Program.run(Weir.commandWith(NO_LIBPCAP, "replay", capture)).succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"afpacket", "pcap"})
    void oneCapabilityIsEnoughAndItsLackGetsTheRemedy(String backEnd) throws IOException {
        List<String> nobody = List.of(Needs.tool("setpriv"), "--reuid=65534", "--regid=65534", "--clear-groups");
        List<String> command = readableByAll(
                Weir.command("probe", "-i", "eth0", "--json", "--capture", backEnd, "--filter", "len > 0"));

        assertFails(Program.words(nobody, command), "no permission to capture on eth0", "root", "CAP_NET_RAW");

        try (Program probe =
                Program.start(host.command(nobody, "--inh-caps=+net_raw", "--ambient-caps=+net_raw", command))) {
            probe.awaitOutput("capturing on");
            assertThat(Files.readString(Path.of("/proc/" + probe.process().pid() + "/status")))
                    .contains("Uid:\t65534\t65534", "CapEff:\t0000000000002000");
            assertThat(host.shell("ip -d link show eth0")).doesNotContain("promiscuity 0");
            Trace.Totals sent = send(100);

            assertThat(sum(flows(probe.terminate().succeeded().out()), "octetDeltaCount"))
                    .isEqualTo(sent.octets());
        }
    }

    private Program probe(Object... options) {
        return Program.start(host.command(Weir.command("probe", "-i", "eth0", "--json", options)))
                .awaitOutput("capturing on");
    }

    private Trace.Totals send(int packets) throws IOException {
        Path trace = folder.resolve("trace.pcap");
        Trace.Totals totals = Trace.write("mixed", packets, trace);
        Program.run(host.command(Needs.tool("tcpreplay"), "--topspeed", "-i", "eth1", trace))
                .succeeded();
        return totals;
    }

    private void assertFails(List<String> command, String... message) {
        Program.Result result = Program.run(host.command(command));

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains(message);
        assertThat(result.err().lines()).hasSizeBetween(1, 2);
    }

    /** The class path may lie in root's home. */
    private List<String> readableByAll(List<String> command) {
        List<String> changed = new ArrayList<>(command);
        int classPath = command.indexOf("-cp") + 1;
        List<String> copies = new ArrayList<>();
        StringBuilder script = new StringBuilder();
        for (String entry : command.get(classPath).split(File.pathSeparator, -1)) {
            if (!entry.isEmpty() && Files.exists(Path.of(entry))) {
                Path copy = folder.resolve(copies.size() + "-" + Path.of(entry).getFileName());
                script.append("cp -r '" + entry + "' '" + copy + "'; ");
                copies.add(copy.toString());
            }
        }
        host.shell(script + "chmod -R a+rX '" + folder + "'");
        changed.set(classPath, String.join(File.pathSeparator, copies));
        return changed;
    }

    private static List<JsonNode> flows(String output) throws IOException {
        List<JsonNode> flows = new ArrayList<>();
        for (String line :
                output.substring(0, output.lastIndexOf('\n') + 1).lines().toList()) {
            if (line.contains("\"packetDeltaCount\"")) {
                flows.add(JSON.readTree(line));
            }
        }
        return flows;
    }

    private static long sum(List<JsonNode> flows, String element) {
        return flows.stream().mapToLong(flow -> flow.get(element).asLong()).sum();
    }
}
