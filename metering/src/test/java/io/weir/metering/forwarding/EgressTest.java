package io.weir.metering.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.metering.FlowMeter;
import io.weir.metering.extension.Egress;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lists of the interfaces that a source states. */
class EgressTest {
    private static final Datagram PACKET = Datagram.udp("192.0.2.1", "198.51.100.1", 0);

    private static Device device() {
        return new Device(FlowMeter.builder().with(Egress::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    8 1 4, 4 8 1 | 6 copies, allOf [1, 4, 8]
                    1 4, -, 1 4  | 4 copies, allOf [1, 4]
                    4, 1, -, 4   | 3 copies, exactlyOneOf [1, 4]
                    4 4, 1       | 3 copies, exactlyOneOf [1, 4]
                    1 4, 1       | 3 copies, oneOrMoreOf [1, 4]
                    1 4, 1 8     | 4 copies, oneOrMoreOf [1, 4, 8]
                    1 4, 1 1     | 4 copies, oneOrMoreOf [1, 4]
                    4, 4         | 2 copies, undefined [4]
                    -            | 0 copies, undefined []
                    -2 1         | 2 copies, allOf [1, 4294967294]
                    """)
    void semanticIsWhatTheForwardedPacketsShowed(String packets, String expected) throws IOException {
        Device device = device();
        for (String ports : packets.split(", ", -1)) {
            List<String> words = ports.equals("-") ? List.of() : List.of(ports.split(" "));
            device.pass(0, PACKET, words.stream().mapToInt(Integer::parseInt).toArray());
        }

        assertThat(device.egress()).singleElement().asString().endsWith(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 233.252.0.1, postMCast",
        "2001:db8::1, ff3e::1, postMCast",
        "192.0.2.1, 255.255.255.255, post",
        "2001:db8::1, 2001:db8::e000:1, post"
    })
    void multicastHasCountersOfItsOwn(String source, String destination, String prefix) throws IOException {
        Device device = device().pass(0, Datagram.udp(source, destination, 0), 1, 2, 3);

        assertThat(Device.text(device.flows().get(0)))
                .contains(" packetDeltaCount=1 octetDeltaCount=128")
                .contains(prefix + "PacketDeltaCount=3 " + prefix + "OctetDeltaCount=384");
    }

    @Test
    void biflowHasAListForEachDirectionForwardFirst() throws IOException {
        Device device = new Device(FlowMeter.builder().biflow(true).with(Egress::new));
        device.in(0, 1, PACKET).out(10, PACKET, 2, 3);
        device.in(100, 2, PACKET.reversed()).out(110, PACKET.reversed(), 1);

        assertThat(device.flows())
                .singleElement()
                .extracting(Device::text)
                .asString()
                .endsWith("basicList=allOf{egressInterface=2}{egressInterface=3} postPacketDeltaCount=2"
                        + " postOctetDeltaCount=256 basicList=undefined{egressInterface=1}"
                        + " reversePostPacketDeltaCount=1 reversePostOctetDeltaCount=128"
                        + " packetDeltaCount=1 octetDeltaCount=128");
    }

    @Test
    void onlyALongListIsSplittableAndBringsAFlowId() throws IOException {
        Device device = device().pass(0, PACKET, 1, 2);
        device.pass(1, PACKET.reversed(), IntStream.rangeClosed(1, 1000).toArray());

        assertThat(device.flows()).hasSize(2).allSatisfy(flow -> {
            boolean isLong = Device.value(flow, Iana.POST_PACKET_DELTA_COUNT) == 1000;
            assertThat(flow.template()
                            .fields()
                            .get(flow.indexOf(Iana.BASIC_LIST))
                            .isSplittable())
                    .isEqualTo(isLong);
            assertThat(flow.indexOf(Iana.FLOW_ID) >= 0).isEqualTo(isLong);
        });
    }

    @Test
    void fullListIsExportedAndContinued() throws IOException {
        Device device = device();
        for (int port = 1; port <= 20_000; port++) {
            device.pass(port, PACKET, port);
        }

        long listed = 0;
        for (DataRecord flow : device.flows()) {
            listed += Device.ports(flow.list(flow.indexOf(Iana.BASIC_LIST))).split(",", -1).length;
        }
        assertThat(listed).isEqualTo(20_000);
    }
}
