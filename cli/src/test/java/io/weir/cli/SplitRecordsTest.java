package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.RecordList;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.FlowMeter;
import io.weir.metering.extension.App;
import io.weir.metering.extension.Delay;
import io.weir.metering.extension.Tcp;
import io.weir.metering.extension.Tunnels;
import io.weir.metering.extension.Volume;
import io.weir.metering.source.Captures;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The extensions together cost no flow its record, however small the messages. */
class SplitRecordsTest {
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
    void delayVolumeTcpAndAppTogetherChangeNoTotal(int maxMessage, boolean biflow) throws IOException {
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

    @Test
    void ipfixDumpShowsEveryFieldByName() throws IOException {
        Path file = folder.resolve("all.ipfix");
        Weir.run(
                        "replay",
                        captures(),
                        "--biflow",
                        "--with",
                        "delay,volume,tcp,tunnels,app",
                        "--to",
                        file + "?max-message=1472")
                .succeeded();

        Program.Result dump = Program.run(Needs.tool("ipfixDump"), "--rfc5610", "--data", "--in", file)
                .succeeded();

        assertThat(dump.err()).isEmpty();
        // IANA's gtpuTEid is younger than ipfixDump 2.4, which is why tunnelId repeats it.
        assertThat(dump.out()
                        .lines()
                        .filter(line -> line.contains("_alienInformationElement") && !line.contains("(507)"))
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
                        "httpUserAgent"))
                .allMatch(name -> dump.out().contains(" " + name + " : "));
    }

    private Sums export(FlowMeter.Builder builder, Path capture, int maxMessage) throws IOException {
        Path file = Files.createTempDirectory(folder, "run").resolve("flows.ipfix");
        IpfixExporter exporter = IpfixExporter.to(Transports.open(file + "?max-message=" + maxMessage));
        builder.with(Delay::new).with(Volume::new).with(Tcp::new).with(App::new);
        try (FlowMeter meter = builder.build(exporter)) {
            meter.run(Captures.of(capture));
        }
        assertThat(exporter.counters().notSentRecords())
                .as("lost from %s", capture)
                .isZero();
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
