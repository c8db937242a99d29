package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayedEgressTest {
    private static final Path BRIDGE = Needs.root().resolve("src-test-pcaps/multicast-bridge.pcap");
    private static final byte[] FRAME = HexFormat.of()
            .parseHex("01005e7c0001020000000001" + "0800" + "4500001e0000400008110000c0000201e9fc0001"
                    + "0fa01388000a0000" + "abcd");

    @TempDir
    Path folder;

    @Test
    void cookedCaptureGivesTheCountsThatTsharkSees() throws IOException {
        List<String> types = Program.run(
                        Needs.tool("tshark"), "-r", BRIDGE, "-Y", "udp", "-T", "fields", "-e", "sll.pkttype")
                .succeeded()
                .out()
                .lines()
                .toList();
        long outgoing = types.stream().filter("4"::equals).count();
        List<JsonNode> flows = flows(BRIDGE).stream()
                .filter(flow -> flow.get("protocolIdentifier").asInt() == 17)
                .toList();

        assertThat(outgoing).isPositive();
        assertThat(sum(flows, "packetDeltaCount")).isEqualTo(types.size() - outgoing);
        assertThat(sum(flows, "postMCastPacketDeltaCount") + sum(flows, "postPacketDeltaCount"))
                .isEqualTo(outgoing);
        assertThat(flows)
                .anyMatch(flow -> flow.at("/basicList/semantic").asText().equals("allOf"));
    }

    @Test
    void pcapngWithDirectionFlagsMayHoldEachPortInABatch() throws IOException {
        ByteBuffer file = ByteBuffer.allocate(1 << 16);
        file.putInt(0x0a0d0d0a)
                .putInt(28)
                .putInt(0x1a2b3c4d)
                .putInt(1 << 16)
                .putLong(-1)
                .putInt(28);
        for (int port = 0; port < 3; port++) {
            file.putInt(1).putInt(20).putInt(1 << 16).putInt(0).putInt(20);
        }
        for (int port = 2; port >= 0; port--) {
            for (int i = 0; i < 100; i++) {
                file.putInt(6).putInt(88).putInt(port).putLong(1_700_000_000_000_000L + i * 1000L + port);
                file.putInt(FRAME.length).putInt(FRAME.length).put(FRAME);
                // The option epb_flags says inbound or outbound.
                file.putInt(0x0002_0004).putInt(port == 0 ? 1 : 2).putInt(0).putInt(88);
            }
        }
        Path capture = Files.write(folder.resolve("ports.pcapng"), Arrays.copyOf(file.array(), file.position()));

        assertThat(flows(capture)).singleElement().satisfies(flow -> {
            assertThat(flow.get("ingressInterface").asInt()).isEqualTo(1);
            assertThat(flow.get("packetDeltaCount").asInt()).isEqualTo(100);
            assertThat(flow.get("postMCastOctetDeltaCount").asInt()).isEqualTo(200 * 30);
            assertThat(flow.get("basicList"))
                    .hasToString("{\"semantic\":\"allOf\",\"element\":\"egressInterface\",\"values\":[2,3]}");
        });
    }

    @Test
    void matchingFitsASmallHeapWhateverTheRate() throws IOException {
        Path capture = folder.resolve("burst.pcap");
        ByteBuffer file = ByteBuffer.allocate(24 + 300_000 * 66);
        file.putInt(0xa1b2c3d4).putInt(0x0002_0004).putLong(0).putInt(65535).putInt(276);
        for (int i = 0; i < 300_000; i++) {
            int port = 1 + i % 2;
            file.putInt(1_700_000_000).putInt(i).putInt(50).putInt(50);
            file.putInt(0x0800_0000)
                    .putInt(port)
                    .putInt(port == 1 ? 0x0001_0206 : 0x0001_0406)
                    .putLong(0);
            file.put(FRAME, 14, 30).putShort(file.position() - 2, (short) (i / 2));
        }
        Files.write(capture, file.array());

        assertThat(Program.run(Weir.commandWith(List.of("-Xmx48m"), "replay", capture, "--with", "egress"))
                        .succeeded()
                        .err())
                .contains("150,000 metered, 150,000 copies");
    }

    @Test
    void mergedPacketsBringOneWarningWithTheRemedy() {
        Path merged = Needs.shared("captures/ipv4-tso.pcap");
        for (String extensions : List.of("egress", "delay", "egress,delay")) {
            assertThat(Weir.run("replay", merged, merged, "--with", extensions, "--threads", "2")
                            .succeeded()
                            .err())
                    .containsOnlyOnce("ethtool -K");
        }
        assertThat(Weir.run("replay", merged).succeeded().err()).doesNotContain("ethtool");
        assertThat(Weir.run("replay", BRIDGE, "--with", "egress,delay")
                        .succeeded()
                        .err())
                .doesNotContain("ethtool", "snap length");
    }

    @Test
    void digestThatTheSnapLengthCutsBringsOneWarning() {
        Path cut = Needs.root().resolve("src-test-pcaps/delay-first.pcap");

        assertThat(Weir.run("replay", cut, "--with", "delay", "--digest", "size=128")
                        .succeeded()
                        .err())
                .containsOnlyOnce("the snap length cuts the 128 octets");
    }

    private static List<JsonNode> flows(Path capture) throws IOException {
        String json = Weir.run("replay", capture, "--with", "egress", "--json")
                .succeeded()
                .out();
        return new ObjectMapper()
                .readerFor(JsonNode.class).<JsonNode>readValues(json).readAll().stream()
                        .filter(record -> record.has("packetDeltaCount"))
                        .toList();
    }

    private static long sum(List<JsonNode> flows, String element) {
        return flows.stream().mapToLong(flow -> flow.path(element).asLong()).sum();
    }
}
