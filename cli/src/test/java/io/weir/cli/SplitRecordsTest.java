package io.weir.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.RecordList;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.Direction;
import io.weir.metering.ExtensionCatalog;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.Selector;
import io.weir.metering.extension.App;
import io.weir.metering.extension.Delay;
import io.weir.metering.extension.Egress;
import io.weir.metering.extension.Selectors;
import io.weir.metering.extension.Tcp;
import io.weir.metering.extension.Tunnels;
import io.weir.metering.extension.Volume;
import io.weir.metering.source.Captures;
import io.weir.testing.MrtDump;
import io.weir.testing.Multiplex;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.StreamCapture;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The extensions together cost no flow its record, however small the messages. */
class SplitRecordsTest {
    private static final HexFormat HEX = HexFormat.of();

    @TempDir
    Path folder;

    /** The manifest's rows: a capture's name first, its IP packets and octets seventh and eighth. */
    private static List<String[]> manifest() throws IOException {
        return Files.readAllLines(Needs.shared("captures/MANIFEST.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t"))
                .toList();
    }

    static List<Path> captures() throws IOException {
        return manifest().stream()
                .map(row -> Needs.shared("captures/" + row[0]))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"1472, false", "1472, true", "484, false", "484, true"})
    void theExtensionsTogetherChangeNoTotal(int maxMessage, boolean biflow) throws IOException {
        for (String[] row : manifest()) {
            Sums sums = export(FlowMeter.builder().biflow(biflow), Needs.shared("captures/" + row[0]), maxMessage);
            assertThat(List.of(sums.both("PacketDeltaCount"), sums.of("listed packetDeltaCount")))
                    .as(row[0])
                    .containsOnly(Long.parseLong(row[6]));
            assertThat(List.of(sums.both("OctetDeltaCount"), sums.of("listed octetDeltaCount")))
                    .as(row[0])
                    .containsOnly(Long.parseLong(row[7]));
        }
    }

    @Test
    void withTunnelsTooTheSmallestMessagesCarryTheSameSums() throws IOException {
        for (Path capture : captures()) {
            Sums whole = export(FlowMeter.builder().biflow(true).with(Tunnels::new), capture, 65535);
            Sums split = export(FlowMeter.builder().biflow(true).with(Tunnels::new), capture, 484);
            for (String name : List.of("PacketDeltaCount", "OctetDeltaCount", "RetransmittedPackets")) {
                assertThat(split.both(name)).as("%s of %s", name, capture).isEqualTo(whole.both(name));
            }
            assertThat(split.of("listed dnsID")).isEqualTo(whole.of("listed dnsID"));
        }
    }

    @ParameterizedTest
    @CsvSource({"484, 0", "484, 1", "484, 8", "1472, 1"})
    void theLargestRecordWithTheLongestTextStillFits(int maxMessage, int tunnels) throws IOException {
        byte[] request = "GET /%1$s HTTP/1.1\r\nHost: %1$s\r\nUser-Agent: %1$s\r\n\r\n"
                .formatted("x".repeat(1200))
                .getBytes(US_ASCII);
        byte[] name = ("?" + "n".repeat(63)).repeat(3).getBytes(US_ASCII);
        ByteBuffer answer =
                ByteBuffer.allocate(2 + 12 + (2 * name.length) + 18).putShort((short) (30 + (2 * name.length)));
        answer.put(HEX.parseHex("000180000000000100000000")).put(name).put(HEX.parseHex("00002100010000003c00c7"));
        answer.put(new byte[6]).put(name);

        IpfixExporter exporter =
                IpfixExporter.to(Transports.open(folder.resolve("out") + "?max-message=" + maxMessage));
        FlowMeter.Builder builder = FlowMeter.builder().biflow(true).select(Selector.parse("count:1/1"));
        builder.with(Egress::new).with(Delay::new).with(Volume::new).with(Selectors::new);
        try (FlowMeter meter =
                builder.with(Tcp::new).with(Tunnels::new).with(App::new).build(exporter)) {
            meter.onFrame(frame(true, tunnels, 0, 0x02, new byte[0]));
            meter.onFrame(frame(true, tunnels, 1, 0x10, request));
            meter.onFrame(frame(false, tunnels, 1, 0x10, answer.array()));
        }

        Sums sums = read(folder.resolve("out"));
        assertThat(exporter.counters().notSentRecords()).isZero();
        assertThat(sums.both("PacketDeltaCount")).isEqualTo(3);
        assertThat(sums.of("listed dnsTTL")).isEqualTo(60);
    }

    /** TCP to port 53 over IPv6, behind two VLAN tags and an MPLS label, in so many layers of keyed GRE. */
    private static Frame frame(boolean forward, int tunnels, int sequence, int bits, byte[] data) {
        String link = "020000000002020000000001" + "88a80001" + "81000002" + "8847" + "00010140";
        String one = "20010db8000000000000000000000001";
        String other = "20010db8000000000000000000000002";
        String packet = (forward ? "9c400035" : "00359c40")
                + "%08x0000000050%02xffff00000000".formatted(sequence, bits)
                + HEX.formatHex(data);
        for (int layer = 0; layer <= tunnels; layer++) {
            String payload = layer == 0 ? packet : "2000655800000007" + packet;
            String header = "60000000%04x%02x40".formatted(payload.length() / 2, layer == 0 ? 6 : 47);
            packet = link + header + (forward ? one + other : other + one) + payload;
        }
        byte[] octets = HEX.parseHex(packet);
        return new Frame()
                .wrap(octets, 0, octets.length)
                .observedOn(1, Direction.INGRESS)
                .forwardedTo(2);
    }

    @Test
    void ipfixDumpShowsEveryFieldByName() throws IOException {
        Path file = folder.resolve("all.ipfix");
        Path streams = folder.resolve("streams.pcap");
        Multiplex multiplex = new Multiplex(100_000_000);
        try (StreamCapture capture = new StreamCapture(streams)) {
            for (int i = 0; i < 30; i++) {
                capture.add(i * 100_000L, 5004, StreamCapture.rtp(33, i, i * 9000, 7, multiplex.next()));
            }
        }
        byte[] route = MrtDump.join(MrtDump.path(64_500, 64_501), MrtDump.nextHop("192.0.2.1"));
        Path routes = Files.write(
                folder.resolve("mrt"), MrtDump.join(MrtDump.peerIndex(0), MrtDump.rib("10.0.0.0/8", route)));
        // ipfixDump 2.4 is older than these elements, and ignores type records for IANA's.
        Path newest = Files.writeString(
                folder.resolve("newest.xml"),
                Weir.run("elements", "--xml", "srhSegment", "AsPathList", "gtpuTEid")
                        .succeeded()
                        .out());
        Weir.run(
                        "replay",
                        "--in-order",
                        captures(),
                        streams,
                        "--biflow",
                        "--with",
                        "delay,volume,tcp,tunnels,app,link,id,sequence,media",
                        "--routes",
                        routes,
                        "--to",
                        file + "?max-message=1472")
                .succeeded();

        Program.Result dump = Program.run(
                        Needs.tool("ipfixDump"), "--rfc5610", "--element-file", newest, "--data", "--in", file)
                .succeeded();

        assertThat(dump.err()).isEmpty();
        assertThat(dump.out()
                        .lines()
                        .filter(line -> line.contains("_alienInformationElement"))
                        .limit(3))
                .isEmpty();
        assertThat(List.of(
                        "reverseUnionTCPFlags",
                        "tcpHandshakeRttMicroseconds",
                        "retransmittedPackets",
                        "tunnelId",
                        "dnsQName",
                        "dnsRdataIPv6Address",
                        "sslServerName",
                        "quicVersion",
                        "srhSegmentIPv6BasicList",
                        "bgpDestinationAsPathList",
                        "ja4",
                        "reverseSourceMacAddress",
                        "communityId",
                        "packetDirection",
                        "reverseMeanGapMicroseconds",
                        "rtpLostPacketCount",
                        "mpegContinuityErrorCount",
                        "mdiDelayFactorMicroseconds",
                        "httpUserAgent"))
                .allMatch(name -> dump.out().contains(" " + name + " : "));
    }

    private Sums export(FlowMeter.Builder builder, Path capture, int maxMessage) throws IOException {
        Path file = Files.createTempDirectory(folder, "run").resolve("flows.ipfix");
        IpfixExporter exporter = IpfixExporter.to(Transports.open(file + "?max-message=" + maxMessage));
        builder.with(Delay::new).with(Volume::new).with(Tcp::new).with(App::new);
        ExtensionCatalog.load().addTo(builder, List.of("link", "id", "sequence", "media"), Map.of());
        try (FlowMeter meter = builder.build(exporter)) {
            meter.run(Captures.of(capture));
        }
        assertThat(exporter.counters().notSentRecords())
                .as("lost from %s", capture)
                .isZero();
        return read(file);
    }

    private static Sums read(Path file) throws IOException {
        Sums sums = new Sums();
        try (IpfixReader reader = IpfixReader.to(sums)) {
            reader.read(file);
        }
        return sums;
    }

    /** Adds up each unsigned element of the flow records, and apart from those, of their lists. */
    private static final class Sums implements Exporter {
        private final Map<String, Long> sums = new HashMap<>();

        long of(String name) {
            return sums.getOrDefault(name, 0L);
        }

        long both(String name) {
            return of(Character.toLowerCase(name.charAt(0)) + name.substring(1)) + of("reverse" + name);
        }

        @Override
        public boolean export(DataRecord record) {
            if (record.template().scopeCount() == 0) {
                add("", record);
            }
            return true;
        }

        private void add(String prefix, DataRecord record) {
            for (int i = 0; i < record.template().fields().size(); i++) {
                var element = record.template().fields().get(i).element();
                if (element.type().isList()) {
                    for (RecordList list = record.list(i); list.next(); ) {
                        add("listed ", list.item());
                    }
                } else if (element.type().toString().startsWith("unsigned")) {
                    sums.merge(prefix + element.name(), record.unsigned(i), Long::sum);
                }
            }
        }
    }
}
