package io.weir.metering;

import static io.weir.metering.Frames.MACS;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** One UDP packet behind every header that the parser steps over. tshark vouches for the headers. */
class LinksTest {
    private static final String V4 = Frames.ipv4(1, 2, 17, Frames.udp(1000, 2000));
    private static final String V6 = Frames.ipv6(1, 2, 17, Frames.udp(1000, 2000));
    private static final String SNAP = "aaaa03 000000 0800" + V4;
    private static final String SLL2 = "0000 00000002 0001 00 06 0200000000010000";
    private static final String STATIONS = "0000 020000000001 020000000002 020000000003 0000";

    record Link(String name, int type, String hex) {
        @Override
        public String toString() {
            return name;
        }
    }

    static final List<Link> LINKS = List.of(
            new Link("Ethernet", 1, MACS + "86dd" + V6),
            new Link("three tags", 1, MACS + "88a8 0001 9100 0002 8100 0003 0800" + V4),
            new Link("LLC and SNAP", 1, MACS + "0028" + SNAP),
            new Link("tagged LLC and SNAP", 1, MACS + "8100 0001 0028" + SNAP),
            new Link("LLC with the IP access point", 1, MACS + "0023 060603" + V4),
            new Link("PPPoE", 1, MACS + "8864 1100 0001 0036 0057" + V6),
            new Link("PPPoE with a short protocol", 1, MACS + "8864 1100 0001 0021 21" + V4),
            new Link("MPLS", 1, MACS + "8847 00010040 00020140" + V6),
            new Link("multicast MPLS", 1, MACS + "8848 00020140" + V4),
            new Link("Ethernet pseudowire", 1, MACS + "8847 00020140 00000000 02ffffffff02 02ffffffff01 0800" + V4),
            new Link("associated channel", 1, MACS + "8847 00020140 10000021" + V4),
            new Link("provider backbone", 1, MACS + "88e7 00000001" + MACS + "0800" + V4),
            new Link("port extension", 1, MACS + "893f 000000010000 0800" + V4),
            new Link("VN-Tag", 1, MACS + "8926 00010001 0800" + V4),
            new Link("Cisco metadata", 1, MACS + "8909 0101 0001 0005 0800" + V4),
            new Link("FabricPath", 1, MACS + "8903 0060" + MACS + "8100 0005 0800" + V4),
            new Link("Arista, 64 bits", 1, MACS + "d28b 0001 0010 5ceeed57384f59c8 0800" + V4),
            new Link("Arista, 48 bits", 1, MACS + "d28b 0001 0020 ed57384f59c8 86dd" + V6),
            new Link("NSH", 1, MACS + "894f 0006 0101 00030907" + "00".repeat(16) + V4),
            new Link("NSH with Ethernet", 1, MACS + "894f 0fc2 0203 000001ff" + MACS + "86dd" + V6),
            new Link("PKTAP", 258, "6c000000 01000000 01000000" + "00".repeat(96) + MACS + "0800" + V4),
            new Link("IP over InfiniBand", 242, "00".repeat(40) + "86dd 0000" + V6),
            new Link("Juniper", 178, "4d4743 81 0006 0104 05000000" + MACS + "0800" + V4),
            new Link("Juniper without a link header", 178, "4d4743 02 02000000" + V4),
            new Link("NULL, little-endian", 0, "1e000000" + V6),
            new Link("NULL, big-endian", 0, "00000002" + V4),
            new Link("LOOP", 108, "00000002" + V4),
            new Link("LOOP with IPv6", 108, "00000018" + V6),
            new Link("PPP", 9, "ff03 0021" + V4),
            new Link("PPP without address", 9, "0057" + V6),
            new Link("PPP in HDLC", 50, "ff03 0021" + V4),
            new Link("PPPoE without Ethernet", 51, "1100 0001 0022 0021" + V4),
            new Link("PPP with direction", 204, "01 ff03 0021" + V4),
            new Link("Cisco HDLC", 104, "0f00 86dd" + V6),
            new Link("raw", 101, V6),
            new Link("SLL", 113, "0000 0001 0006 0200000000010000 8100 0007 0800" + V4),
            new Link("SLL with LLC", 113, "0000 0001 0006 0200000000010000 0004" + SNAP),
            new Link("SLL2", 276, "86dd 0000 00000003 0001 04 06 0200000000010000" + V6),
            new Link("FDDI", 10, "50" + MACS + SNAP),
            new Link("ATM", 100, SNAP),
            new Link("Frame Relay", 107, "1841 03cc" + V4),
            new Link("Frame Relay, Cisco's form", 107, "1841 0800" + V4),
            new Link("enc", 109, "02000000 00000001 00000000" + V4),
            new Link("pflog", 117, "3d020000" + "00".repeat(60) + V4),
            new Link("NFLOG", 239, "02000000 0800 0100 08000000 2400 0900" + V4),
            new Link("802.11", 105, "0801" + STATIONS + SNAP),
            new Link("radiotap with QoS", 127, "0000 0800 00000000 8801" + STATIONS + "0000" + SNAP),
            new Link("PPI", 192, "0000 0800 69000000 0801" + STATIONS + SNAP));

    /** Headers that tshark reads only with a trailer, in a file of their own, or not at all. Public captures have them. */
    static final List<Link> OTHERS = List.of(
            new Link("MACsec", 1, MACS + "88e5 0000 00000001 0800" + V4),
            new Link("MACsec with a channel", 1, MACS + "88e5 2000 00000001 0200000000010001 86dd" + V6),
            new Link("PKTAP of macOS", 149, "6c000000 01000000 0c000000" + "00".repeat(96) + V6),
            new Link("Juniper without a link header or protocol", 178, "4d4743 03 00000000" + V6),
            new Link("ERF", 197, "0047 2f00 81d7 4841 02 05 0040 0000 002e 0000" + MACS + "0800" + V4),
            new Link(
                    "ERF, extended",
                    197,
                    "0047 2f00 81d7 4841 96 05 0040 0000 0020 9100000000000000 1100000000000000" + V4),
            new Link("ERF over SONET", 197, "0047 2f00 81d7 4841 01 04 0034 0000 0024 0f00 0800" + V4),
            new Link("SLL, inner tag", 113, "0000 0001 0006 0200000000010000 88a8 0005 0800 0006 0800" + V4),
            new Link("SLL2, inner tags", 276, "86dd" + SLL2 + "0006 8100 0007 86dd" + V6),
            new Link("SLL2, inner tag that starts like IPv4", 276, "0800" + SLL2 + "4506 0800" + V4),
            new Link("SLL2, inner tag that starts like IPv6", 276, "86dd" + SLL2 + "6006 86dd" + V6),
            new Link("DSA", 284, MACS + "c00a0000 0800" + V4),
            new Link("EtherType DSA", 285, MACS + "dada0000 c0000000 86dd" + V6),
            new Link("Broadcom", 281, MACS + "00002001 0800" + V4),
            new Link("Broadcom in front", 282, "00002001" + MACS + "0800" + V4));

    static final List<Link> ALL = Stream.concat(LINKS.stream(), OTHERS.stream()).toList();

    @ParameterizedTest
    @FieldSource("ALL")
    void thePacketIsFound(Link link) {
        Metered metered = Metered.of(Frames.frame(link.type, 0, link.hex));

        assertThat(metered.each(Iana.DESTINATION_TRANSPORT_PORT)).containsExactly(2000L);
        assertThat(metered.each(Iana.OCTET_DELTA_COUNT)).containsExactly(link.hex.endsWith(V6) ? 52L : 32L);
    }

    @Test
    void aFrameThatIsCutAnywhereEndsInExactlyOneCounter() {
        for (Link link : ALL) {
            byte[] octets = Frames.octets(link.hex);
            MeterCounters counters = Metered.by(FlowMeter.builder(), meter -> {
                        for (int length = 0; length < octets.length; length++) {
                            byte[] cut = Arrays.copyOf(octets, length);
                            meter.onFrame(new Frame()
                                    .wrap(cut, 0, length)
                                    .wireLength(octets.length)
                                    .linkType(link.type));
                        }
                    })
                    .counters();

            assertThat(counters.frames()).as(link.name).isEqualTo(octets.length);
            assertThat(counters.metered())
                    .as("cut behind the IP header: " + link)
                    .isEqualTo(12);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "284, c00a0000, 1, 0, 0", // Forward, port 1
        "284, 60100539, 2, 1, 1337", // From CPU, port 2, tagged
        "284, 01180000, 259, 0, 0", // To CPU, switch 1, port 3
        "284, c0140000, 130, 0, 0", // Forward, trunk 2
        "284, 80200000, 4, 1, 0", // To sniffer, as it left port 4
        "281, 00002005, 5, 0, 0",
        "281, 2c000080, 7, 1, 0"
    })
    void aSwitchPortIsTheInterface(int type, String tag, long port, long direction, long vlan) {
        Metered metered = Metered.of(Frames.frame(type, 0, MACS + tag + "0800" + V4));

        assertThat(metered.each(direction == 0 ? Iana.INGRESS_INTERFACE : Iana.EGRESS_INTERFACE))
                .containsExactly(port);
        assertThat(metered.each(Iana.FLOW_DIRECTION)).containsExactly(direction);
        assertThat(metered.each(Iana.VLAN_ID)).containsExactly(vlan);
    }

    /** The octets are as Linux 6.18 and libpcap 1.10 give them for tags 5 and 6, and label 100. */
    @Test
    void theInnerTagOfACookedFrameIsNoLabel() {
        String cooked = "0003 0001 0006 0200000000010000 88a8 0005 8847 0006 8847 0006413f";
        Metered metered = Metered.of(Frames.frame(113, 0, cooked + V4));

        assertThat(metered.each(Iana.VLAN_ID)).containsExactly(5L);
        assertThat(metered.each(Iana.DOT1Q_CUSTOMER_VLAN_ID)).containsExactly(6L);
    }

    @Test
    void aCookedPacketWhoseLengthReadsAsItsEtherTypeHasNoTag() {
        String header = "4500 0800 4500 0000 4011 0000 0a060001 0a000002";
        Metered metered = Metered.of(Frames.frame(276, 0, "0800" + SLL2 + header + "00".repeat(2028)));

        assertThat(metered.each(Iana.OCTET_DELTA_COUNT)).containsExactly(2048L);
        assertThat(metered.each(Iana.VLAN_ID)).containsExactly(0L);
    }

    @Test
    void eachSkippedFrameHasItsReason() throws IOException {
        FlowMeter meter = FlowMeter.builder().build(record -> true);
        try (meter) {
            for (String frame : List.of("0806 00", "0806 00", "8abc 00", "88e5 2c00" + V4, "0800 45", "0800" + V4)) {
                meter.onFrame(Frames.ethernet(frame));
            }
            meter.onFrame(Frames.frame(149, 0, V4));
        }

        assertThat(meter.skipped())
                .isEqualTo(Map.of(
                        "EtherType 0x0806 (ARP)", 2L,
                        "EtherType 0x8abc", 1L,
                        "encrypted MACsec (EtherType 0x88e5)", 1L,
                        "a header that is cut off or contradicts itself", 1L,
                        "link type 149", 1L));
    }

    @Test
    void tsharkFindsTheSamePacket(@TempDir Path folder) throws IOException {
        ByteBuffer pcapng = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        pcapng.put(Frames.octets("0a0d0d0a 1c000000 4d3c2b1a 01000000 ffffffffffffffff 1c000000"));
        for (int i = 0; i < LINKS.size(); i++) {
            byte[] frame = Frames.octets(LINKS.get(i).hex);
            int padding = -frame.length & 3;
            int length = 32 + frame.length + padding;
            pcapng.putInt(1).putInt(20).putInt(LINKS.get(i).type).putInt(0).putInt(20);
            pcapng.putInt(6)
                    .putInt(length)
                    .putInt(i)
                    .putLong(0)
                    .putInt(frame.length)
                    .putInt(frame.length);
            pcapng.put(frame).put(new byte[padding]).putInt(length);
        }
        Path file = Files.write(folder.resolve("links.pcapng"), Arrays.copyOf(pcapng.array(), pcapng.position()));

        List<String> ports = Program.run(Needs.tool("tshark"), "-n", "-r", file.toString(), "-Tfields", "-eudp.dstport")
                .out()
                .lines()
                .toList();

        assertThat(ports).hasSameSizeAs(LINKS);
        assertThat(LINKS)
                .allSatisfy(link -> assertThat(ports.get(LINKS.indexOf(link))).isEqualTo("2000"));
    }
}
