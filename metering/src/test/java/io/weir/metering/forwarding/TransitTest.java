package io.weir.metering.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.DropReason;
import io.weir.metering.ExtensionCatalog;
import io.weir.metering.FlowMeter;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransitTest {
    private static final Datagram PACKET = Datagram.udp("192.0.2.1", "198.51.100.1", 0);

    private final Device device = new Device(meter());

    private static FlowMeter.Builder meter() {
        return ExtensionCatalog.load().addTo(FlowMeter.builder(), List.of("transit"), Map.of());
    }

    private static Datagram packet(int number) {
        return PACKET.numbered(number);
    }

    /** The fields of this extension, with the values alone inside its lists. */
    private static List<String> transit(Device device) throws IOException {
        return device.flows().stream()
                .map(flow -> Device.text(flow)
                        .replaceAll("^.*?(subTemplateList=|$)", "")
                        .replaceAll(" packetDeltaCount=\\d+ octetDeltaCount=\\d+$", "")
                        .replaceAll("\\w+=(?=[^{]*})", ""))
                .toList();
    }

    @Test
    void eachPortHasItsCountsAndTimesAndTheRestLeftNowhere() throws IOException {
        for (int i = 0; i < 10; i++) {
            device.in(i * 10_000L, 1, packet(i));
            if (i < 7) {
                device.out(i * 10_000L + 20, packet(i).routed(), 2);
            }
            if (i < 3) {
                device.out(i * 10_000L + 1000L * (i + 1) * (i + 1), packet(i).routed(), 3);
            }
        }

        assertThat(transit(device))
                .containsExactly(
                        "allOf{2 7 896 20000 20000 20000}{3 3 384 1000000 4666666 9000000} unforwardedPacketDeltaCount=3 forwardingStatus=64");
    }

    @Test
    void whatLeftNowhereIsNotCalledDropped() throws IOException {
        assertThat(transit(device.in(0, 1, PACKET)))
                .containsExactly("allOf unforwardedPacketDeltaCount=1 forwardingStatus=0");
    }

    @Test
    void nothingIsSaidOfWhatTheHostSentOrOfFramesWithoutADirection() throws IOException {
        assertThat(transit(device.out(0, packet(1), 2).pass(1, packet(2)))).containsExactly("", "");
    }

    @Test
    void identicalPacketsInAQueueAreCountedButNotTimed() throws IOException {
        for (int i = 0; i < 20; i++) {
            if (i < 10) {
                device.in(i, 1, PACKET);
            } else {
                device.out(i * 1000L, PACKET, 2);
            }
        }

        assertThat(transit(device))
                .containsExactly("allOf{2 10 1280} unforwardedPacketDeltaCount=0 forwardingStatus=64");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTranslatedPacketIsACopyWhicheverIsReadFirst(boolean copyFirst) throws IOException {
        Datagram translated =
                packet(7).routed().with(12, 203, 0, 113, 1).with(20, 0x10, 0x00).with(26, 0xab);
        if (copyFirst) {
            device.out(30, translated, 2).in(0, 1, packet(7));
        } else {
            device.in(0, 1, packet(7)).out(30, translated, 2);
        }

        assertThat(transit(device))
                .containsExactly("allOf{2 1 128 30000 30000 30000} unforwardedPacketDeltaCount=0 forwardingStatus=64"
                        + " postNATSourceIPv4Address=203.0.113.1 postNATDestinationIPv4Address=198.51.100.1"
                        + " postNAPTSourceTransportPort=4096 postNAPTDestinationTransportPort=5000");
    }

    @Test
    void soIsOneThatWasAlsoFragmented() throws IOException {
        Datagram translated = packet(7).routed().with(16, 203, 0, 113, 9);
        device.in(0, 1, packet(7)).out(10, translated.fragment(0, 64), 2).out(20, translated.fragment(64, 108), 2);

        assertThat(transit(device))
                .singleElement()
                .asString()
                .startsWith("allOf{2 2 148 10000 15000 20000} unforwardedPacketDeltaCount=0 forwardingStatus=65")
                .contains("postNATDestinationIPv4Address=203.0.113.9");
    }

    @Test
    void equalPacketsOfTwoHostsLeaveNatInOrderAndTheDoubtIsCounted() throws IOException {
        Datagram outside = packet(0).routed().with(12, 203, 0, 113, 1);
        device.in(0, 1, packet(0)).in(10, 1, packet(0).with(15, 2));
        device.out(1000, outside.with(20, 0, 1), 2).out(1010, outside.with(20, 0, 2), 2);

        assertThat(device.flows())
                .anyMatch(flow -> flow.toString().matches(".*=192.0.2.1,.*postNAPTSourceTransportPort=1,.*"))
                .anyMatch(flow -> flow.toString().matches(".*=192.0.2.2,.*postNAPTSourceTransportPort=2,.*"));
        assertThat(device.meter.uncertainMatches()).isOne();
    }

    @Test
    void anEchoOfTheSamePayloadIsNoTranslation() throws IOException {
        Datagram question = Datagram.udp("2001:db8::1", "2001:db8::2", 5);
        device.in(0, 1, question).out(50, question.reversed(), 1);

        assertThat(transit(device))
                .containsExactlyInAnyOrder("allOf unforwardedPacketDeltaCount=1 forwardingStatus=0", "");
    }

    @Test
    void eachDirectionOfABiflowHasItsOwnFields() throws IOException {
        Device both = new Device(meter().biflow(true));
        both.in(0, 1, PACKET).out(5, PACKET.routed(), 2).in(100, 2, PACKET.reversed());

        assertThat(transit(both))
                .containsExactly("allOf{2 1 128 5000 5000 5000} unforwardedPacketDeltaCount=0 forwardingStatus=64"
                        + " subTemplateList=allOf reverseUnforwardedPacketDeltaCount=1 reverseForwardingStatus=0");
    }

    @Test
    void aDeviceCanStateItsDropsAndTimes() throws IOException {
        byte[] other = Datagram.udp("192.0.2.2", "198.51.100.1", 0).ethernet();
        device.meter.onFrame(device.wrap(0, other).dropped(DropReason.UNROUTABLE));
        device.meter.onFrame(device.wrap(1, PACKET.ethernet()).forwardedTo(4, 700));
        device.meter.onFrame(device.wrap(2, PACKET.ethernet()).dropped(DropReason.POLICER));

        assertThat(transit(device))
                .containsExactly(
                        "allOf unforwardedPacketDeltaCount=1 forwardingStatus=131 droppedPacketDeltaCount=1 subTemplateList=allOf{131 1}",
                        "allOf{4 1 128 700 700 700} unforwardedPacketDeltaCount=1 forwardingStatus=64 droppedPacketDeltaCount=1 subTemplateList=allOf{138 1}");
    }
}
