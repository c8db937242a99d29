package io.weir.metering;

import static io.weir.metering.Frames.MACS;
import static io.weir.metering.Frames.ipv4;
import static io.weir.metering.Frames.udp;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.metering.extension.Tunnels;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Mirror ports tag one direction, and show packets twice. */
class MirrorPortTest {
    private static final String PLAIN = "0800";
    private static final String TAGGED = "8100 000a 0800";
    private static final String LABELLED = "8847 00064140";

    /** A hundred questions without tags, and their answers behind these headers. */
    private static Metered conversations(FlowMeter.Builder meter, String headers) {
        return Metered.by(meter.biflow(true), pushed -> {
            for (int port = 2000; port < 2100; port++) {
                pushed.onFrame(Frames.ethernet(PLAIN + ipv4(1, 2, 17, udp(port, 53))));
                pushed.onFrame(Frames.ethernet(headers + ipv4(2, 1, 17, udp(53, port))));
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"VLAN, " + TAGGED, "VLAN, 88a8 0001 8100 0002 8100 0003 0800", "MPLS, " + LABELLED})
    void directionsPairOnceWhatSetsThemApartIsIgnored(KeyPart part, String headers) {
        try (Warned warned = new Warned()) {
            Metered metered = conversations(FlowMeter.builder().ignore(part).threads(3), headers);

            assertThat(metered.each(Iana.PACKET_DELTA_COUNT.reverse()))
                    .hasSize(100)
                    .containsOnly(1L);
            assertThat(metered.each(Iana.VLAN_ID)).containsOnly(0L);
            assertThat(warned.messages).isEmpty();

            assertThat(conversations(FlowMeter.builder(), headers).flows()).hasSize(200);
            assertThat(warned.messages)
                    .singleElement()
                    .asString()
                    .contains("--ignore " + part.name().toLowerCase(Locale.ROOT) + " pairs");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRecordWithoutTheLabelInItsKeyListsThoseOfItsFirstLabelledPacket(boolean extended) {
        FlowMeter.Builder meter = FlowMeter.builder().ignore(KeyPart.MPLS);
        String packet = ipv4(1, 2, 17, udp(2000, 53));
        Metered metered = Metered.by(extended ? meter.with(Tunnels::new) : meter, pushed -> {
            for (int i = 0; i < 1000; i++) {
                pushed.onFrame(Frames.ethernet(PLAIN + packet));
            }
            pushed.onFrame(Frames.ethernet(LABELLED + packet));
            pushed.onFrame(Frames.ethernet("8847 00065140" + packet));
        });

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(1002L);
        DataRecord flow = metered.flows().get(0);
        assertThat(flow.indexOf(Iana.BASIC_LIST)).isNotNegative();
        assertThat(flow.octets(flow.indexOf(Iana.BASIC_LIST))).endsWith(Frames.octets("000641"));
    }

    @Test
    void aRecordWithoutTheInterfaceInItsKeyNamesThatOfItsFirstPacket() {
        Metered metered = Metered.of(
                FlowMeter.builder().ignore(KeyPart.INTERFACE),
                Frames.datagram(0, 1).observedOn(3, Direction.INGRESS),
                Frames.datagram(1, 1).observedOn(4, Direction.INGRESS));

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(2L);
        assertThat(metered.each(Iana.INGRESS_INTERFACE)).containsExactly(3L);
    }

    private static Frame shown(long millis, String headers, String checksum) {
        return Frames.frame(
                LinkType.ETHERNET, millis, MACS + headers + ipv4(1, 2, 17, "07d0 0035 000c" + checksum + "64617461"));
    }

    @Test
    void aPacketThatIsShownAgainCountsOnceButOneThatIsSentAgainDoesNot() {
        Metered metered = Metered.of(
                FlowMeter.builder().dedup(true),
                shown(0, PLAIN, "1111"),
                shown(0, PLAIN, "2222"),
                shown(1, PLAIN, "1111"),
                shown(9, TAGGED, "1111"),
                shown(200, PLAIN, "1111"));

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(3L);
        assertThat(metered.counters().copies()).isEqualTo(2);
    }

    @Test
    void identicalPacketsEachCountWhereTheirViewsDiffer() {
        Metered metered = Metered.by(FlowMeter.builder().dedup(true), meter -> {
            for (int i = 0; i < 50; i++) {
                meter.onFrame(shown(0, PLAIN, "1111"));
                meter.onFrame(shown(0, TAGGED, "1111"));
            }
        });

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(50L);
    }

    @Test
    void fragmentsOfIpv6WithTheSameOctetsAreNoRepeats() {
        Metered metered = Metered.by(FlowMeter.builder().dedup(true), meter -> {
            for (String header : List.of("0001 00000001", "0021 00000001", "0041 00000001", "0001 00000002")) {
                String fragment = Frames.ipv6(1, 2, 44, "11 00" + header + udp(7, 9) + "00".repeat(24));
                meter.onFrame(Frames.raw(0, fragment));
                meter.onFrame(Frames.raw(0, fragment));
            }
        });

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(4L);
    }

    /** Switches send VXLAN with no checksum and the identification 0, so only the inner packets differ. */
    @ParameterizedTest
    @CsvSource({"1000, 1", "1000, 2", "128, 1", "128, 2", "100, 2"})
    void tunnelledPacketsWithoutAChecksumAreNoRepeats(int snapLength, int views) {
        Metered metered = Metered.by(FlowMeter.builder().dedup(true), meter -> {
            for (int id = 0; id < 20; id++) {
                String inner = MACS + PLAIN + ipv4(3, 4, 17, id, 0, udp(7, 9) + "ab".repeat(200));
                String outer = ipv4(1, 2, 17, 0, 0x4000, "c000 12b5 0102 0000 08000000 00000100" + inner);
                for (String link : List.of(PLAIN, TAGGED).subList(0, views)) {
                    Frame frame = Frames.ethernet(link + outer);
                    int length = frame.capturedLength();
                    meter.onFrame(frame.wrap(frame.buffer(), frame.offset(), Math.min(length, snapLength))
                            .wireLength(length));
                }
            }
        });

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(20L);
    }
}
