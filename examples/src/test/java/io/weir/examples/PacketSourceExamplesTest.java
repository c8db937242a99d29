package io.weir.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PacketSourceExamplesTest {
    @TempDir
    private Path folder;

    @Test
    void aReplayExportsEveryOctet() throws IOException {
        Path capture = folder.resolve("trace.pcap");
        Path export = folder.resolve("flows.ipfix");
        Trace.Totals totals = Trace.write("mixed", 500, capture);

        ReplayCapture.main(new String[] {capture.toString(), export.toString()});

        assertThat(octets(export)).isEqualTo(totals.octets());
    }

    @Test
    void aProbeExportsItsOpenFlowsWhenItIsTerminated() throws IOException {
        Path capture = folder.resolve("trace.pcap");
        Path export = folder.resolve("flows.ipfix");
        Trace.Totals totals = Trace.write("mixed", 500, capture);

        try (Namespace host = new Namespace()) {
            host.link("eth0", host, "eth1");
            try (Program probe = Program.start(host.command(java(ProbeInterface.class), "eth0", export))) {
                probe.awaitOutput("capturing on [eth0]");
                Program.run(host.command(Needs.tool("tcpreplay"), "-ti", "eth1", capture))
                        .succeeded();
                probe.terminate();
            }
        }

        assertThat(octets(export)).isEqualTo(totals.octets());
    }

    @Test
    void pushedFramesMakeAFlowThatEndsAsIdle() {
        assertThat(Program.run(java(PushFrames.class)).succeeded().out())
                .contains(
                        "\"interfaceName\":\"uplink\"",
                        "\"ingressInterface\":3",
                        "\"packetDeltaCount\":5",
                        "\"octetDeltaCount\":160",
                        "\"flowEndReason\":1");
    }

    private static List<String> java(Class<?> example) {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        return Program.words(java, "-cp", System.getProperty("java.class.path"), example.getName());
    }

    private static long octets(Path export) {
        String dump = Program.run(Needs.tool("ipfixDump"), "--in", export, "--data")
                .succeeded()
                .out();
        return Pattern.compile("octetDeltaCount : (\\d+)")
                .matcher(dump)
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
    }
}
