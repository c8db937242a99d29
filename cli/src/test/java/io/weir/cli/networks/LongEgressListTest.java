package io.weir.cli.networks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.ExtensionCatalog;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A list that cannot be split, in messages of the size that UDP allows. */
class LongEgressListTest {
    private static final byte[] PACKET =
            HexFormat.of().parseHex("4500001e0000400008110000c0000201e9fc00010fa01388000a0000abcd");

    @TempDir
    Path folder;

    /** Two packets, of which the second misses one port. */
    private List<JsonNode> export(int firstPort, int ports, String with, Map<String, String> settings)
            throws IOException {
        Path file = folder.resolve("flows.ipfix");
        FlowMeter.Builder builder = ExtensionCatalog.load().addTo(FlowMeter.builder(), List.of(with), settings);
        try (FlowMeter meter = builder.build(IpfixExporter.to(Transports.open(file + "?max-message=1472")))) {
            for (int missed = 0; missed < 2; missed++) {
                Frame frame = new Frame()
                        .wrap(PACKET, 0, PACKET.length)
                        .linkType(LinkType.RAW)
                        .timeNanos(1L << 60);
                for (int port = firstPort + missed; port < firstPort + ports; port++) {
                    meter.onInterface(port, "port" + port);
                    frame.forwardedTo(port);
                }
                meter.onFrame(frame);
            }
        }
        return Probed.flows(Weir.run("dump", file, "--json"));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 400, egress, oneOrMoreOf",
        "70000, 400, egress, undefined",
        "1, 1000, egress, undefined",
        "1, 400, transit, oneOrMoreOf"
    })
    void theCountersAndEveryPortArrive(int firstPort, int ports, String with, String semantic) throws IOException {
        List<JsonNode> parts = export(firstPort, ports, with, Map.of());

        assertThat(parts.stream()
                        .mapToInt(part -> part.get("packetDeltaCount").asInt())
                        .sum())
                .isEqualTo(2);
        assertThat(parts.stream()
                        .mapToInt(part -> part.get("postMCastPacketDeltaCount").asInt())
                        .sum())
                .isEqualTo(2 * ports - 1);
        assertThat(parts).map(part -> part.at("/basicList/semantic").asText()).containsOnly(semantic);
        assertThat(parts.stream()
                        .flatMap(part -> part.at("/basicList/values").valueStream())
                        .map(JsonNode::asInt)
                        .distinct())
                .containsExactlyElementsOf(
                        IntStream.range(firstPort, firstPort + ports).boxed().toList());
    }

    @Test
    void theListCanAlsoGoByName() throws IOException {
        Map<String, String> names = Map.of("egress-names", "true");

        assertThat(export(3, 2, "egress", names))
                .singleElement()
                .asString()
                .contains(
                        "{\"semantic\":\"oneOrMoreOf\",\"element\":\"interfaceName\",\"values\":[\"port3\",\"port4\"]}");
        assertThat(export(1, 400, "egress", names).toString()).contains("\"port1\"", "\"port400\"");
    }
}
