package io.weir.cli.interop;

import static io.weir.testing.StreamCapture.rtp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.testing.Multiplex;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.StreamCapture;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds what media and id say against tshark. */
class MediaAndIdsTest {
    /** A line of rtp,streams: the source port, SSRC, packets, loss, three deltas and three jitters. */
    private static final Pattern STREAM = Pattern.compile(
            "(\\d+) +\\S+ +\\d+ 0x(\\p{XDigit}{8}) .* (\\d+) +(-?\\d+) \\(.*%\\) +\\S+ +\\S+ +(\\S+) +\\S+ +(\\S+) +([\\d.]+)");

    @TempDir
    Path folder;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Arrival(long micros, int port, byte[] payload) {}

    /** A call, a channel in RTP and one without, with loss, delay, duplicates and reordering. Their numbers wrap. */
    private Path faultyStreams() throws IOException {
        Random random = new Random(4);
        List<Arrival> arrivals = new ArrayList<>();
        Multiplex inRtp = new Multiplex(10_000_000);
        Multiplex inUdp = new Multiplex(10_000_000);
        for (int i = 0; i < 1000; i++) {
            byte[] call = rtp(0, 65_000 + i, i * 80, 0x1111, new byte[80]);
            byte[] channel = rtp(33, 65_300 + i, i * 900, 0x2222, inRtp.next());
            List<byte[]> payloads = List.of(call, channel, inUdp.next());
            for (int stream = 0; stream < payloads.size(); stream++) {
                // tshark miscounts if the first or last packets, or those at a wrap, are out of order.
                int fault = i % 100 < 40 || i > 990 ? -1 : random.nextInt(30);
                long micros = i * 10_000L + random.nextInt(4000) + (fault == 1 ? 25_000 : 0);
                for (int copies = fault == 0 ? 0 : fault == 2 && stream == 0 ? 2 : 1; copies > 0; copies--) {
                    arrivals.add(new Arrival(micros + copies, 5004 + 2 * stream, payloads.get(stream)));
                }
            }
        }
        arrivals.sort(Comparator.comparingLong(Arrival::micros));
        Path file = folder.resolve("streams.pcap");
        try (StreamCapture capture = new StreamCapture(file)) {
            for (Arrival arrival : arrivals) {
                capture.add(arrival.micros, arrival.port, arrival.payload);
            }
        }
        return file;
    }

    private static String tshark(Path capture, Object... words) {
        List<String> asRtp = List.of("-d", "udp.port==5004,rtp", "-d", "udp.port==5006,rtp");
        return Program.run(Needs.tool("tshark"), "-n", "-r", capture, asRtp, words)
                .succeeded()
                .out();
    }

    private static JsonNode replay(Object... words) throws IOException {
        String lines = Weir.run("replay", "--json", words).succeeded().out();
        return new ObjectMapper().readTree("[" + String.join(",", lines.lines().toList()) + "]");
    }

    private static long sum(JsonNode records, String name) {
        return records.findValues(name).stream().mapToLong(JsonNode::asLong).sum();
    }

    /** Returns how many streams were compared. */
    private static int assertStreamsAsTshark(Path capture, JsonNode records) {
        int compared = 0;
        for (Matcher line = STREAM.matcher(tshark(capture, "-q", "-z", "rtp,streams")); line.find(); compared++) {
            long ssrc = Long.parseLong(line.group(2), 16);
            int port = Integer.parseInt(line.group(1));
            JsonNode stream = records.findParents("sourceTransportPort").stream()
                    .filter(flow -> flow.get("sourceTransportPort").asInt() == port)
                    .flatMap(flow -> flow.findParents("rtpSsrc").stream())
                    .filter(item -> item.get("rtpSsrc").asLong() == ssrc)
                    .findFirst()
                    .orElseThrow();
            assertThat(stream.get("rtpPacketCount").asText()).isEqualTo(line.group(3));
            assertThat(stream.get("rtpLostPacketCount").asText()).isEqualTo(line.group(4));
            List<String> times = List.of("rtpMaxGap", "rtpMeanJitter", "rtpMaxJitter");
            for (int i = 0; i < times.size(); i++) {
                assertThat(stream.get(times.get(i) + "Microseconds").asDouble())
                        .as(times.get(i))
                        .isCloseTo(1000 * Double.parseDouble(line.group(5 + i)), within(1.01));
            }
        }
        assertThat(records.findValues("rtpSsrc")).hasSize(compared);
        return compared;
    }

    @Test
    void plantedFaultsGiveTsharksFigures() throws IOException {
        Path capture = faultyStreams();
        JsonNode whole = replay(capture, "--with", "media");
        JsonNode inParts = replay(capture, "--with", "media", "--active-timeout", "1s", "--threads", 2);
        String drops = tshark(capture, "-Y", "mp2t.cc.drop", "-T", "fields", "-e", "mp2t.cc.drop");

        assertThat(assertStreamsAsTshark(capture, whole)).isEqualTo(2);
        assertThat(sum(whole, "mpegContinuityErrorCount"))
                .isGreaterThan(100)
                .isEqualTo(drops.strip().split("[,\n]", -1).length);
        for (String count :
                List.of("rtpPacketCount", "rtpLostPacketCount", "mpegPacketCount", "mpegContinuityErrorCount")) {
            assertThat(sum(inParts, count)).as(count).isEqualTo(sum(whole, count));
        }
    }

    @Test
    void aRecordedStreamGivesTsharksFigures() throws IOException {
        Path capture = Needs.root().resolve("src-test-pcaps/delay-second.pcap");

        assertThat(assertStreamsAsTshark(capture, replay(capture, "--with", "media")))
                .isPositive();
    }

    @ParameterizedTest
    @CsvSource({"96, MPEG transport stream, 2", "50, before the end of an RTP header, 0"})
    void aShortSnapLengthGivesAWarningAndNoFigure(int snapLength, String warning, int rtpStreams) throws IOException {
        Path cut = folder.resolve("cut.pcap");
        Program.run(Needs.tool("editcap"), "-s", snapLength, faultyStreams(), cut)
                .succeeded();

        Program.Result result =
                Weir.run("replay", cut, "--with", "media", "--json").succeeded();

        assertThat(result.err()).containsOnlyOnce(warning).contains("snap length");
        assertThat(result.out()).doesNotContain("mpeg", "mdi");
        assertThat(result.out().lines().filter(line -> line.contains("rtpSsrc")))
                .hasSize(rtpStreams);
    }

    @Test
    void communityIdsAreTsharksAndNoneSurvivesAnonymisation() throws IOException {
        List<Path> captures = Stream.of(
                        "mixed-office.pcap",
                        "mixed-v4-v6.pcap",
                        "icmpv6-nd-mld.pcap",
                        "sctp.pcap",
                        "igmp-multicast.pcap",
                        "app-dns.pcap")
                .map(name -> Needs.shared("captures/" + name))
                .toList();
        Path all = folder.resolve("all.pcapng");
        Program.run(Needs.tool("mergecap"), "-a", "-w", all, captures).succeeded();
        Path key = Files.writeString(folder.resolve("key"), "5a17".repeat(16));
        Set<String> theirs = new TreeSet<>(tshark(
                        all,
                        "--enable-protocol",
                        "communityid",
                        "-Y",
                        "communityid",
                        "-T",
                        "fields",
                        "-e",
                        "communityid")
                .lines()
                .toList());

        JsonNode real = replay(all, "--with", "id,link");
        JsonNode anonymous = replay(all, "--with", "id,link", "--anonymize", key);

        assertThat(new TreeSet<>(real.findValuesAsText("communityId")))
                .hasSizeGreaterThan(100)
                .isEqualTo(theirs);
        for (String name : List.of("communityId", "sourceMacAddress", "destinationMacAddress")) {
            assertThat(anonymous.findValuesAsText(name))
                    .hasSameSizeAs(real.findValues(name))
                    .doesNotContainAnyElementsOf(real.findValuesAsText(name));
        }
    }
}
