package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.ethernet;
import static io.weir.metering.extension.Wire.hex;
import static io.weir.metering.extension.Wire.ipv4;
import static io.weir.metering.extension.Wire.ipv6;
import static io.weir.metering.extension.Wire.join;
import static io.weir.metering.extension.Wire.number;
import static io.weir.metering.extension.Wire.udp;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.FlowExtension;
import io.weir.metering.FlowMeter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TunnelsTest {
    private static final byte[] INNER = ipv4(1, 2, 17, udp(7, 9, new byte[72]));
    private static final byte[] FRAME = ethernet(INNER);
    private static final String V4 = " 10.0.0.8 10.0.0.9";
    private static final String V6 = " 2001:db8:0:0:0:0:0:8 2001:db8:0:0:0:0:0:9";

    private static final String WIRELESS = "0000 020000000001 020000000002 020000000003 0000 aaaa03 000000 0800";

    /** Packets that carry {@link #INNER}, each with the layer that it should be listed under. */
    @SuppressWarnings("ArrayAsKeyOfSetOrMap") // The map is only a list of pairs.
    static Map<byte[], String> samples() {
        Map<byte[], String> samples = new LinkedHashMap<>();
        samples.put(ipv4(8, 9, 4, INNER), "IPIP" + V4);
        samples.put(ipv6(8, 9, 4, INNER), "IPIP" + V6);
        samples.put(ipv4(8, 9, 137, hex("00010140"), INNER), "IPIP" + V4);
        samples.put(
                ipv6(8, 9, 43, hex("04 02 04 00 00000000"), new byte[16], INNER), "SRv6" + V6 + " [0:0:0:0:0:0:0:0]");
        samples.put(
                ipv6(8, 9, 43, hex("8f 02 04 00 00000000"), new byte[16], FRAME), "SRv6" + V6 + " [0:0:0:0:0:0:0:0]");
        samples.put(gre("0000 0800", INNER), "GRE" + V4);
        samples.put(gre("b000 0800 abcd0000 ffffffff 00000001", INNER), "GRE" + V4 + " 4294967295 4294967295");
        samples.put(gre("4000 0800 00000000 0800 00 04 0a000001 0000 00 00", INNER), "GRE" + V4);
        samples.put(gre("2000 6558 00007b00", FRAME), "GRE" + V4 + " 31488 31488");
        samples.put(gre("0000 883e 00000000", INNER), "GRE" + V4);
        samples.put(overUdp(4754, "2000 0800 00000005", INNER), "GRE" + V4 + " 5 5");
        samples.put(gre("3081 880b 0068 0007 00000001 00000001 ff03 0021", INNER), "PPTP" + V4 + " 7");
        samples.put(gre("3001 880b 0065 0007 00000001 21", INNER), "PPTP" + V4 + " 7");
        samples.put(gre("0000 88be", FRAME), "ERSPAN" + V4);
        samples.put(gre("1000 88be 00000001 1001 1c2a 00000000", FRAME), "ERSPAN" + V4 + " 42");
        samples.put(gre("1000 22eb 00000001 2001 002a 00000000 0000 0000", FRAME), "ERSPAN" + V4 + " 42");
        samples.put(
                gre("1000 22eb 00000001 2001 002a 00000000 0000 0801 0c000000 00000000", INNER), "ERSPAN" + V4 + " 42");
        samples.put(vxlan(8, 123, INNER), "VXLAN" + V4 + " 123 " + 0x0100_0000_0000_007bL);
        samples.put(overUdp(4790, "0c000001 00007b00", INNER), "VXLAN-GPE" + V4 + " 123");
        samples.put(overUdp(4790, "0c000004 00007b00 0fc2 0203 000001ff", FRAME), "VXLAN-GPE" + V4 + " 123");
        samples.put(overUdp(6081, "0200 6558 00000a00 0102 8001 00000000", FRAME), "Geneve" + V4 + " 10");
        samples.put(overUdp(2152, "30ff 0064 00000063", INNER), "GTP-U" + V4 + " 99 99");
        samples.put(overUdp(2152, "32ff 0068 00000063 0001 00 85", INNER), "GTP-U" + V4 + " 99 99");
        samples.put(
                overUdp(2152, "34ff 0070 00000063 0000 00 85 01 1001 c0 01 0001 00", INNER), "GTP-U" + V4 + " 99 99");
        samples.put(gre("2000 8909 00000028 0800 0101 0001 0000", INNER), "GRE" + V4 + " 40 40");
        samples.put(ipv4(8, 9, 51, hex("04 04 0000 00000063 00000001"), new byte[12], INNER), "AH" + V4 + " 99");
        samples.put(ipv6(8, 9, 51, hex("04 04 0000 00000063 00000001"), new byte[12], INNER), "AH" + V6 + " 99");
        samples.put(ipv4(8, 9, 103, hex("2100 deff 00000000"), INNER), "PIM" + V4);
        samples.put(overUdp(6635, "00010040 00020140", INNER), "MPLS-in-UDP" + V4);
        samples.put(overUdp(6635, "00000140", INNER), "MPLS-in-UDP" + V4);
        samples.put(overUdp(37008, "01 00 0001 00 0a 01 c4 01", FRAME), "TZSP" + V4);
        samples.put(overUdp(37008, "01 00 0012 01 0801" + WIRELESS, INNER), "TZSP" + V4);
        samples.put(overUdp(1701, "0002 0007 0009 ff03 0021", INNER), "L2TP" + V4 + " 458761");
        samples.put(overUdp(1701, "4a02 0074 0000 0009 0001 0001 0002 0000 0021", INNER), "L2TP" + V4 + " 9");
        samples.put(overUdp(1701, "0003 0000 00000063", FRAME), "L2TPv3" + V4 + " 99");
        samples.put(ipv4(8, 9, 115, hex("00000063 0102030405060708 40000001"), FRAME), "L2TPv3" + V4 + " 99");
        samples.put(overUdp(5247, "00100200 00000000", FRAME), "CAPWAP" + V4);
        samples.put(overUdp(5247, "00100300 00000000 0801" + WIRELESS, INNER), "CAPWAP" + V4);
        samples.put(overUdp(5247, "00200320 00000000 04bf230000000000 0108" + WIRELESS, INNER), "CAPWAP" + V4);
        return samples;
    }

    private static byte[] gre(String header, byte[] payload) {
        return ipv4(8, 9, 47, hex(header), payload);
    }

    private static byte[] overUdp(int port, String header, byte[] payload) {
        return ipv4(8, 9, 17, udp(50000, port, hex(header), payload));
    }

    private static byte[] vxlan(int from, int vni, byte[] packet) {
        return ipv4(from, 17 - from, 17, udp(50000, 4789, hex("08000000"), number(4, vni << 8), ethernet(packet)));
    }

    @Test
    void everyKindOfTunnelIsMeteredAsItsInnerPacket() {
        samples().forEach((packet, layer) -> {
            Rig.Row row = new Rig(Tunnels::new).send(packet).row();
            assertThat(row.lists()).endsWith(List.of(layer));
            assertThat(row.fields())
                    .as(layer)
                    .containsEntry("sourceIPv4Address", "10.0.0.1")
                    .containsEntry("destinationTransportPort", "9")
                    .containsEntry("octetDeltaCount", "100");
        });
    }

    @Test
    void aTunnelCutAnywhereIsStillMetered() {
        for (byte[] packet : samples().keySet()) {
            Rig rig = new Rig(Tunnels::new);
            for (int captured = 72; captured < packet.length; captured++) {
                rig.sendCut(packet, captured);
            }
            assertThat(rig.total("packetDeltaCount")).isEqualTo(packet.length - 72);
        }
    }

    @Test
    void nestedLayersAreListedOutermostFirst() {
        byte[] nested = ipv6(8, 9, 4, gre("0000 0800", overUdp(2152, "30ff 0064 00000063", INNER)));
        assertThat(new Rig(Tunnels::new).send(nested).items())
                .containsExactly("IPIP" + V6, "GRE" + V4, "GTP-U" + V4 + " 99 99");
    }

    @Test
    void beyondEightLayersThePacketAtThatDepthIsMetered() {
        byte[] packet = INNER;
        for (int i = 0; i < 10; i++) {
            packet = ipv4(8, 9, 4, packet);
        }
        Rig.Row row = new Rig(Tunnels::new).send(packet).row();
        assertThat(row.lists().get(0)).hasSize(8);
        assertThat(row.number("octetDeltaCount")).isEqualTo(140);
    }

    @Test
    void tenantsWithTheSameAddressesStayApart() {
        Rig rig = new Rig(Tunnels::new)
                .send(INNER, vxlan(8, 1, INNER), vxlan(8, 2, INNER), gre("2000 0800 00000001", INNER))
                .send(ipv4(8, 9, 4, INNER), ipv4(7, 9, 4, INNER));
        assertThat(rig.rows()).hasSize(6);
    }

    @Test
    void aVirtualNetworkIsOneBetweenAnyEndpoints() {
        Rig rig = new Rig(Tunnels::new).send(vxlan(8, 1, INNER), vxlan(7, 1, INNER));
        assertThat(rig.row().number("packetDeltaCount")).isEqualTo(2);
    }

    @Test
    void aBiflowListsTheLayersOfEachDirection() {
        Rig rig = Rig.biflow(Tunnels::new).send(ipv4(8, 9, 4, INNER), ipv4(9, 8, 4, ipv4(2, 1, 17, udp(9, 7))));
        assertThat(rig.row().lists()).containsExactly(List.of("IPIP" + V4), List.of("IPIP 10.0.0.9 10.0.0.8"));
    }

    @Test
    void aTunnelWithoutIpIsMeteredAsItsOuterFlow() {
        byte[] arp = join(hex("ffffffffffff 020000000001 0806"), new byte[28]);
        for (byte[] packet : List.of(
                overUdp(4789, "08000000 00000100", arp),
                overUdp(2152, "3201 0004 00000000 00010000", INNER),
                gre("3001 880b 0014 0007 00000001 ff03 c021", new byte[16]),
                ipv4(8, 9, 103, hex("2100 9eff 40000000"), INNER), // A null register.
                ipv4(8, 9, 51, hex("06 04 0000 00000063 00000001"), new byte[12], INNER),
                ipv4(8, 9, 115, hex("00000000"), FRAME),
                overUdp(1701, "c802 0074 0007 0009 0000 0000 0021", INNER),
                overUdp(5247, "00100280 00010000", FRAME),
                overUdp(37008, "01 04 0001 01", FRAME),
                // ESP behind a NAT that drew this port. Its sequence number reads as an explicit null.
                overUdp(6635, "c1a2b2d4 00000123 479e3c51 8b07d2f6 11e4a9c3 5d62f08e", new byte[90]),
                ipv4(8, 9, 4, new byte[40]))) {
            Rig.Row row = new Rig(Tunnels::new).send(packet).row();
            assertThat(row.lists()).isEmpty();
            assertThat(row.number("octetDeltaCount")).isEqualTo(packet.length);
        }
    }

    @Test
    void noOctetOfAFragmentedTunnelPacketCountsTwice() {
        byte[] first = Wire.fragment(ipv4(8, 9, 4, INNER), 0, 64);
        byte[] second = Wire.fragment(ipv4(8, 9, 4, INNER), 64, 100);
        assertThat(new Rig(Tunnels::new).send(first, second).rows())
                .map(row -> row.fields().get("sourceIPv4Address") + " " + row.number("octetDeltaCount"))
                .containsExactlyInAnyOrder("10.0.0.1 64", "10.0.0.8 56");
    }

    @Test
    void teredoIsKnownByItsServersPortOrByItsAddresses() {
        byte[] ordinary = ipv6(1, 2, 17, udp(7, 9));
        byte[] teredo = ordinary.clone();
        teredo[10] = 0;
        teredo[11] = 0;
        String indications = "0001 00 00 0102030405060708 00 0000 f12a 3ffffdfe";
        for (byte[] packet : List.of(overUdp(3544, indications, ordinary), overUdp(41000, "", teredo))) {
            Rig rig = new Rig(Tunnels::new).send(packet);
            assertThat(rig.items()).containsExactly("Teredo" + V4);
            assertThat(rig.row().number("octetDeltaCount")).isEqualTo(48);
        }
        assertThat(new Rig(Tunnels::new).send(overUdp(41000, "", ordinary)).items())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"7, ' 7'", "4294967295, ' 4294967295'", "-1, ''", "4611686018427387911, ''"})
    void anotherDecapsulatorsLayersAreListedAsOtherInAnyNesting(long id, String listed) {
        FlowExtension.Factory own = setup -> {
            setup.decapsulates((packet, tunnel) -> {
                if (packet.destinationPort() == 9999) {
                    tunnel.enter(packet.payloadOffset(), 0x0800, id);
                }
            });
            return new Volume(setup);
        };
        byte[] packet = overUdp(9999, "", gre("0000 0800", overUdp(9999, "", vxlan(8, 0, INNER))));

        Rig.Row row = new Rig(FlowMeter.builder().with(Tunnels::new).with(own))
                .send(packet)
                .row();

        assertThat(row.lists().get(0))
                .containsExactly(
                        "other" + V4 + listed, "GRE" + V4, "other" + V4 + listed, "VXLAN" + V4 + " 0 " + (1L << 56));
        assertThat(row.number("octetDeltaCount")).isEqualTo(100);
    }

    @Test
    void vxlanIsFoundOnOtherPortsOnlyWhenAsked() {
        byte[] packet = overUdp(250, "08000000 00000100", FRAME);
        assertThat(new Rig(Tunnels::new).send(packet).items()).isEmpty();
        assertThat(new Rig(Tunnels.withVxlanPorts(250)).send(packet).items()).hasSize(1);
    }

    private static byte[] routed(int next, int segments, byte[] payload) {
        byte[] header =
                join(number(1, next), number(1, 2L * segments), hex("04 01"), number(1, segments - 1), new byte[3]);
        for (int i = 0; i < segments; i++) {
            header = join(header, hex("fc00" + "00".repeat(13)), number(1, i));
        }
        return ipv6(8, 9, 43, header, payload);
    }

    @Test
    void segmentsAreListedInTheHeadersOrderWithOrWithoutAPacketInside() {
        List<String> segments = List.of("fc00:0:0:0:0:0:0:0", "fc00:0:0:0:0:0:0:1");

        assertThat(new Rig(Tunnels::new)
                        .send(routed(4, 2, gre("0000 0800", INNER)))
                        .items())
                .containsExactly("SRv6" + V6 + " " + segments, "GRE" + V4);
        assertThat(new Rig(Tunnels::new).send(routed(17, 2, udp(7, 9))).items()).isEqualTo(segments);
        assertThat(Rig.biflow(Tunnels::new)
                        .send(ipv4(8, 9, 41, routed(17, 2, udp(7, 9))))
                        .row()
                        .lists())
                .containsExactly(List.of("IPIP" + V4), List.of(), segments, List.of());
    }

    @Test
    void aLayerWhoseSegmentsFitNoMessageIsListedWithoutThem() {
        assertThat(new Rig(FlowMeter.builder().with(Tunnels::new), 512)
                        .send(routed(4, 40, INNER))
                        .items())
                .containsExactly("SRv6" + V6);
    }
}
