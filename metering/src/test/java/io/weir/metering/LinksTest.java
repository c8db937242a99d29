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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** One UDP packet behind every header that the parser steps over. tshark vouches for the headers. */
class LinksTest {
    private static final String V4 = Frames.ipv4(1, 2, 17, Frames.udp(1000, 2000));
    private static final String V6 = Frames.ipv6(1, 2, 17, Frames.udp(1000, 2000));
    private static final String SNAP = "aaaa03 000000 0800" + V4;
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

    @ParameterizedTest
    @FieldSource("LINKS")
    void thePacketIsFound(Link link) {
        Metered metered = Metered.of(Frames.frame(link.type, 0, link.hex));

        assertThat(metered.each(Iana.DESTINATION_TRANSPORT_PORT)).containsExactly(2000L);
        assertThat(metered.each(Iana.OCTET_DELTA_COUNT)).containsExactly(link.hex.endsWith(V6) ? 52L : 32L);
    }

    @Test
    void aFrameThatIsCutAnywhereEndsInExactlyOneCounter() {
        for (Link link : LINKS) {
            byte[] octets = Frames.octets(link.hex);
            MeterCounters counters = Metered.by(FlowMeter.builder(), meter -> {
                        for (int length = 0; length < octets.length; length++) {
                            byte[] cut = Arrays.copyOf(octets, length);
                            meter.onFrame(new Frame().wrap(cut, 0, length).linkType(link.type));
                        }
                    })
                    .counters();

            assertThat(counters.frames()).as(link.name).isEqualTo(octets.length);
            assertThat(counters.metered())
                    .as("cut behind the IP header: " + link)
                    .isEqualTo(12);
        }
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
