package io.weir.metering.source;

import static io.weir.metering.source.Packets.tagged;
import static io.weir.metering.source.Packets.udp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.weir.metering.Direction;
import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.source.SyntheticFeed.Scenario;
import io.weir.testing.Allocation;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureFilterTest {
    private static Frame frame(String hex) {
        byte[] octets = Packets.octets("ffff" + hex + "ffff");
        return new Frame().wrap(octets, 2, octets.length - 4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            mixed-v4-v6.pcap; ip6 and not udp
            mixed-office.pcap; tcp[tcpflags] & (tcp-syn|tcp-fin) != 0
            mixed-office.pcap; (ip[2:2] - ((ip[0] & 0xf) << 2) - ((tcp[12] & 0xf0) >> 2)) != 0
            mixed-office.pcap; (ip[4:2] * 3 + ip[8]) / 7 % 5 ^ 1 > 2 and -ip[8] & 1 = 0
            mixed-office.pcap; ip[12:4] >= 0x80000000 and greater 200
            mixed-office.pcap; ip[4:2] / (ip[5] & 3) > 9000 or ip[4:2] << (ip[5] & 63) = 0
            mixed-afs-fragments.pcap; udp portrange 7000-7001
            ipv6-extension-headers.pcapng; ip6 protochain 58
            mixed-eapol-lan.pcap; not ip broadcast
            mixed-eapol-lan.pcap; ip broadcast
            vlan-qinq.pcap; vlan 118 and vlan and icmp
            mpls-ethernet.pcap; mpls and greater 80
            link-sll.pcap; tcp and outbound
            link-sll2.pcap; ifindex 1 or less 90
            link-raw.pcap; greater 100 and ip
            link-null.pcap; ip6 and greater 100
            link-cisco-hdlc.pcap; icmp
            gzip-sll-snaplen.pcap.gz; greater 100
            """)
    void asManyFramesPassAsInTcpdump(String name, String expression) throws IOException {
        Path capture = Needs.shared("captures/" + name);
        String script = "gzip -dcf \"$1\" | " + Needs.tool("tcpdump") + " --count -r - \"$2\"";
        String expected = Program.run("sh", "-c", script, "sh", capture, expression)
                .succeeded()
                .out();

        int passed = new Recorder()
                .drain(CaptureFilter.compile(expression).applyTo(Captures.of(capture)))
                .frames
                .size();

        assertThat(expected).startsWith(passed + " packet");
        assertThat(passed).isPositive();
    }

    @Test
    void oneFilterServesEveryLinkType() throws IOException {
        CaptureFilter filter = CaptureFilter.compile("ip6 and udp dst port 53 or (vlan 7 and udp)");
        String[][] links = {
            {"1", Packets.MACS + "86dd"},
            {"0", "1e000000"},
            {"0", "0000001c"},
            {"108", "00000018"},
            {"9", "ff030057"},
            {"12", ""},
            {"14", ""},
            {"101", ""},
            {"229", ""},
            {"104", "0f0086dd"},
            {"113", "00".repeat(14) + "86dd"},
            {"276", "86dd" + "00".repeat(18)},
            {"242", "00".repeat(40) + "86dd0000"},
            {"281", Packets.MACS + "00002001 86dd"},
            {"282", "00002001" + Packets.MACS + "86dd"},
            {"284", Packets.MACS + "c00a0000 86dd"},
            {"285", Packets.MACS + "dada0000 c00a0000 86dd"},
            {"178", "4d4743 81 0006 0104 05000000" + Packets.MACS + "86dd"},
            {"197", "00".repeat(8) + "02 05 0040 0000 002e 0000" + Packets.MACS + "86dd"},
            {"197", "00".repeat(8) + "01 05 0040 0000 002e 0f0086dd"},
            {"258", "6c000000 01000000 00000000" + "00".repeat(96) + "1e000000"},
        };
        for (String[] link : links) {
            for (int port = 53; port <= 54; port++) {
                Frame frame = frame(link[1] + Packets.ipv6(1, 2, Packets.udpHeader(1, port, 0)));

                assertThat(filter.matches(frame.linkType(Integer.parseInt(link[0]))))
                        .as("link type %s, port %d", link[0], port)
                        .isEqualTo(port == 53);
            }
        }
    }

    @Test
    void aTagBehindACookedHeaderIsSeen() throws IOException {
        CaptureFilter filter = CaptureFilter.compile("outbound and vlan 7 and udp port 53");
        String packet = "0800" + Packets.ipv4(1, 2, 0, Packets.udpHeader(1, 53, 0));
        String sll2 = "8100 0000 00000003 0001 %s 06 0200000000010000 %s" + packet;

        assertThat(filter.matches(frame(sll2.formatted("04", "0007")).linkType(276)))
                .isTrue();
        assertThat(filter.matches(frame(sll2.formatted("04", "0008")).linkType(276)))
                .isFalse();
        assertThat(filter.matches(frame(sll2.formatted("00", "0007")).linkType(276)))
                .isFalse();
        assertThat(filter.matches(frame("0004 0001 0006 0200000000010000 8100 0007" + packet)
                        .linkType(113)))
                .isTrue();
    }

    /** Each %s is a list of 140 values, so that the expression is compiled in pieces. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            udp dst port %s; ' or '
            not udp dst port %s; ' and not '
            ip and not (udp dst port %s) and greater 45 or udp dst port 3; ' || udp dst port '
            udp dst port (%s) and not 100 and (udp[0:2] & 1) = 0; ' or '
            """)
    void aLongExpressionMeansWhatItDoesInTcpdump(String form, String joint, @TempDir Path folder) throws IOException {
        String expression = form.formatted(
                IntStream.range(0, 140).mapToObj(i -> Integer.toString(2 * i)).collect(Collectors.joining(joint)));
        CaptureFilter filter = CaptureFilter.compile(expression);
        StringBuilder capture = new StringBuilder("a1b2c3d4 0002 0004 00000000 00000000 0000ffff 00000001");
        List<String> passed = new ArrayList<>();
        for (int port = 1; port < 300; port++) {
            String frame = udp(port, port % 7);
            capture.append("%08x 00000000 %08x %<08x %s".formatted(port, frame.length() / 2, frame));
            if (filter.matches(frame(frame))) {
                passed.add(Integer.toString(port));
            }
        }
        Path file = Files.write(folder.resolve("ports.pcap"), Packets.octets(capture.toString()));

        String expected = Program.run(Needs.tool("tcpdump"), "-Onqttr", file, expression)
                .succeeded()
                .out();

        assertThat(passed)
                .isNotEmpty()
                .isEqualTo(expected.lines().map(line -> line.split("\\.", 2)[0]).toList());
    }

    @Test
    void thousandsOfHostsAreCompiledOrRefusedWithTheLimit() throws IOException {
        String hosts = IntStream.range(2, 1502)
                .mapToObj(i -> "host 10.0." + i / 256 + "." + i % 256)
                .collect(Collectors.joining(" or "));
        CaptureFilter filter = CaptureFilter.compile(hosts);

        assertThat(filter.matches(frame(Packets.MACS + "0800" + Packets.ipv4(1, 1501, 0, ""))))
                .isTrue();
        assertThat(filter.matches(frame(Packets.MACS + "0800" + Packets.ipv4(1, 1502, 0, ""))))
                .isFalse();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CaptureFilter.compile("vlan and (" + hosts + ")"))
                .withMessageContaining("1501 terms, and can have 500");
    }

    @Test
    void aStrippedTagCountsAsIfItWereThere() throws IOException {
        CaptureFilter filter = CaptureFilter.compile("ether src 2:0:0:0:0:1 and vlan 7 and udp port 53 and len = 46");

        assertThat(filter.matches(frame(tagged(7, udp(53, 0))))).isTrue();
        assertThat(filter.matches(frame(udp(53, 0)).strippedVlan(0x2007))).isTrue();
        assertThat(filter.matches(frame(udp(53, 0)).strippedVlan(8))).isFalse();
        assertThat(filter.matches(frame(udp(53, 0)))).isFalse();
    }

    @Test
    void directionAndInterfaceComeFromTheFrame() throws IOException {
        CaptureFilter filter = CaptureFilter.compile("inbound and ifindex 4");

        assertThat(filter.matches(frame(udp(53, 0)).observedOn(4, Direction.INGRESS)))
                .isTrue();
        assertThat(filter.matches(frame(udp(53, 0)).observedOn(4, Direction.EGRESS)))
                .isFalse();
        assertThat(filter.matches(frame(udp(53, 0)).observedOn(4, Direction.UNKNOWN)))
                .isFalse();
        assertThat(filter.matches(frame(udp(53, 0)).observedOn(5, Direction.INGRESS)))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "178, 4d4743 01 %s 0800, inbound, outbound",
        "178, 4d4743 02 02000000, outbound, inbound",
        "284, %s c00a0000 0800, inbound and ifindex 1, ifindex 2",
        "285, %s dada0000 40100000 0800, outbound and ifindex 2, inbound",
        "281, %s 2c000080 0800, outbound and ifindex 7, inbound",
        "197, 0000000000000000 16 06 0040 0000 001c, ifindex 3, ifindex 1"
    })
    void directionAndInterfaceMayComeFromTheLinkHeader(int linkType, String header, String passes, String fails)
            throws IOException {
        Frame frame = frame(header.formatted(Packets.MACS) + Packets.ipv4(1, 2, 0, Packets.udpHeader(1, 53, 0)))
                .linkType(linkType);

        assertThat(CaptureFilter.compile(passes + " and udp").matches(frame)).isTrue();
        assertThat(CaptureFilter.compile(fails + " and udp").matches(frame)).isFalse();
    }

    @Test
    void nothingIsReadPastTheCapturedOctets() throws IOException {
        CaptureFilter filter = CaptureFilter.compile("ether[2] = 0xff");

        assertThat(filter.matches(frame("0000ff"))).isTrue();
        assertThat(filter.matches(frame("0000").wireLength(60))).isFalse();
    }

    @Test
    void aFilterWithNoMeaningOnALinkPassesNothingThere() throws IOException {
        Frame raw = frame(Packets.ipv4(1, 2, 0, "")).linkType(101);

        assertThat(CaptureFilter.compile("vlan").matches(raw)).isFalse();
        assertThat(CaptureFilter.compile("arp").matches(raw)).isFalse();
        assertThat(CaptureFilter.compile("").matches(raw)).isTrue();
    }

    @Test
    void aBadExpressionIsRefusedAtOnceWithTheReason() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CaptureFilter.compile("port 99999"))
                .withMessageContainingAll("'port 99999'", "illegal port number", "man pcap-filter");
    }

    @Test
    void nothingIsAllocatedPerFrame() throws IOException {
        int[] passed = {0};
        FrameHandler counter = frame -> passed[0]++;
        PacketSource source =
                CaptureFilter.compile("tcp port 443").applyTo(SyntheticFeed.of(Scenario.MIXED, 100_000, 1));
        source.poll(counter);
        long before = Allocation.ofThisThread();
        while (source.poll(counter) != PacketSource.END) {
            // The counter does the work.
        }
        assertThat(Allocation.ofThisThread() - before).isLessThan(50_000);
        assertThat(passed[0]).isBetween(10_000, 90_000);
    }
}
