package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.testing.Journeys;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DelayCommandTest {
    /** Long enough for each flow to have several records, which leave out of order. */
    private static final int PACKETS = 12_000;

    private static final int GAP_MICROS = 12_000;
    private static final int FLOWS = 4;

    @TempDir
    static Path folder;

    private static Path first;
    private static Path second;
    private static int[] delays;

    /** Flows 0 and 2 go forward and 1 and 3 answer them; 0 and 1 are IPv4, 2 and 3 IPv6. */
    private record Sighting(long micros, int packet) {}

    @BeforeAll
    static void generateCaptures() throws IOException {
        delays = new Random(4).ints(PACKETS, 1000, 9000).toArray();
        List<List<Sighting>> points = List.of(new ArrayList<>(), new ArrayList<>());
        for (int n = 0; n < PACKETS; n++) {
            points.get(n % 2).add(new Sighting((long) n * GAP_MICROS, n));
            if (!isLost(n)) {
                points.get(1 - n % 2).add(new Sighting((long) n * GAP_MICROS + delays[n], n));
            }
        }
        first = capture("first.pcap", points.get(0), 128);
        second = capture("second.pcap", points.get(1), 128);
        capture("short.pcap", points.get(1), 30);
    }

    @Test
    void aFewRewrittenPacketsThatAreAllOfTheLossAreWarnedOf(@TempDir Path here) throws IOException {
        Journeys link = new Journeys();
        for (int n = 0; n < 500; n++) {
            link.see("a", n * 10_000L, Journeys.udp("192.0.2.1", "192.0.2.2", 4000, n, 12));
            link.see("b", n * 10_000L + 500, Journeys.udp("192.0.2.1", "192.0.2.2", 4000, n == 250 ? 999 : n, 12));
        }

        assertThat(Weir.run("delay", link.write(here), "--digest", "input=rfc5475")
                        .succeeded()
                        .err())
                .contains("some of the loss may be false", "MSS clamping");
    }

    @Test
    void capturesGiveTheKnownDelayAndLossToTheMicrosecond() throws IOException {
        assertExact(Weir.run("delay", first, second, "--json"));
    }

    @Test
    void exportsSplitAt484OctetsGiveTheSameAlsoAsACompressedBiflow() throws IOException {
        Path a = export(first, "a.ipfix");
        Path b = export(second, "b.ipfix");
        Path biflow = export(second, "biflow.ipfix.gz", "--biflow");

        assertExact(Weir.run("delay", a, b, "--json"));
        assertExact(Weir.shell("cat $1 | weir delay - <(cat $2) --json", first, biflow));
    }

    @Test
    void aNegativeOffsetIsTakenAndTheWrongOneIsQuestioned() {
        Program.Result result =
                Weir.run("delay", first, second, "--offset", "-50ms").succeeded();

        assertThat(result.err()).contains("clock offset").containsPattern("--offset=-?\\d+us");
    }

    @Test
    void aCaptureTakesTheDigestOfTheExportBesideItAndOtherSettingsAreNamed() throws IOException {
        Path export = export(second, "other.ipfix", "--digest", "size=16");

        assertExact(Weir.run("delay", first, export, "--json"));
        assertThat(Weir.run("delay", first, export, "--digest", "size=32")
                        .succeeded()
                        .err())
                .contains("nothing matched: the digest settings differ", "size=32", "size=16");
    }

    @Test
    void aSampleOfPacketsMustBeTheSameAtBothPoints() throws IOException {
        Path byHash = export(second, "hash.ipfix", "--select", "hash:1/4");

        JsonNode alike = json(Weir.run("delay", first, byHash, "--select", "hash:1/4", "--json"));

        assertThat(alike.get("warnings")).isEmpty();
        assertThat(alike.at("/forward/matched").asInt()).isBetween(PACKETS / 10, PACKETS / 6);
        assertThat(Weir.run("delay", first, byHash).err()).contains("do not select the same packets");
    }

    @Test
    void anotherSnapLengthIsNamed() {
        assertThat(Weir.run("delay", first, folder.resolve("short.pcap"))
                        .succeeded()
                        .err())
                .contains("nothing matched", "different snap lengths");
    }

    @Test
    void aCutOffCaptureIsReportedAsFarAsItGoesAndFails() throws IOException {
        Path cut = Files.write(folder.resolve("cut.pcap"), Arrays.copyOf(Files.readAllBytes(second), 50_001));

        Program.Result result = Weir.run("delay", first, cut);

        assertThat(result.status()).isOne();
        assertThat(result.out()).containsPattern("forward +2\\d\\d ");
        assertThat(result.err()).contains(cut.toString(), "cut off");
    }

    @Test
    void thePageMayNotOverwriteAnInput() {
        assertThat(Weir.run("delay", first, second, "--html", second).status()).isEqualTo(2);
    }

    @Test
    void realCapturesLoseWhatTcpdumpCountsAndMakeAPage() throws IOException {
        Path a = Needs.root().resolve("src-test-pcaps/delay-first.pcap");
        Path b = Needs.root().resolve("src-test-pcaps/delay-second.pcap");
        Path page = folder.resolve("delay.html");
        String back = "src 198.51.100.2 or src 2001:db8:1::2";
        long sent = Program.run(Needs.tool("tcpdump"), "-nr", b, back)
                .succeeded()
                .out()
                .lines()
                .count();
        long arrived = Program.run(Needs.tool("tcpdump"), "-nr", a, back)
                .succeeded()
                .out()
                .lines()
                .count();

        JsonNode report = json(Weir.run("delay", a, b, "--json", "--html", page));

        assertThat(report.at("/reverse/matched").asLong()).isEqualTo(arrived);
        assertThat(report.at("/reverse/lost").asLong()).isPositive().isEqualTo(sent - arrived);
        assertThat(page).content().startsWith("<!DOCTYPE html>").contains("uPlot", "delay-first.pcap");
    }

    @Test
    void memoryFollowsTheWindowAndNotThePacketsOrTheFlows() throws IOException {
        // Two million samples take 48 MB as sorted rows alone.
        Path export = folder.resolve("large.ipfix");
        Weir.run("synth", "--packets", 1_000_000, "--with", "delay", "--to", export)
                .succeeded();

        Program.Result result =
                Program.run(Weir.commandWith(List.of("-Xmx48m"), "delay", export, export, "--window=1ms"));

        assertThat(result.succeeded().out()).containsPattern("forward +(99\\d{4}|1000000) +0 ");
    }

    private static void assertExact(Program.Result result) throws IOException {
        JsonNode report = json(result);
        assertThat(report.get("warnings")).isEmpty();
        assertSummary(
                report.get("forward"),
                IntStream.range(0, PACKETS).filter(n -> n % 2 == 0).toArray());
        assertSummary(
                report.get("reverse"),
                IntStream.range(0, PACKETS).filter(n -> n % 2 == 1).toArray());
        assertThat(report.get("flows")).hasSize(FLOWS);
        for (JsonNode flow : report.get("flows")) {
            int number = flow.get("sourceTransportPort").asInt() - 5000;
            assertThat(flow.get("direction").asText()).isEqualTo(number % 2 == 0 ? "forward" : "reverse");
            assertSummary(
                    flow,
                    IntStream.range(0, PACKETS).filter(n -> n % FLOWS == number).toArray());
        }
    }

    private static void assertSummary(JsonNode summary, int[] packets) {
        int[] sorted = Arrays.stream(packets)
                .filter(n -> !isLost(n))
                .map(n -> delays[n])
                .sorted()
                .toArray();
        int count = sorted.length;
        assertThat(List.of(
                        "matched",
                        "lost",
                        "ambiguous",
                        "reordered",
                        "minMicros",
                        "medianMicros",
                        "p99Micros",
                        "maxMicros"))
                .map(key -> summary.get(key).asInt())
                .containsExactly(
                        count,
                        packets.length - count,
                        0,
                        0,
                        sorted[0],
                        sorted[(count - 1) / 2],
                        sorted[(int) Math.ceil(count * 99 / 100.0) - 1],
                        sorted[count - 1]);
    }

    private static boolean isLost(int packet) {
        return packet % 97 == 50;
    }

    private static JsonNode json(Program.Result result) throws IOException {
        return new ObjectMapper().readTree(result.succeeded().out());
    }

    private static Path export(Path capture, String name, String... options) {
        Path file = folder.resolve(name);
        Weir.run("replay", capture, "--with", "delay", options, "--to", file + "?max-message=484")
                .succeeded();
        return file;
    }

    /** A big-endian pcap of raw IP. */
    private static Path capture(String name, List<Sighting> sightings, int snapLength) throws IOException {
        Path file = folder.resolve(name);
        sightings.sort(Comparator.comparingLong(Sighting::micros));
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (int word : new int[] {0xa1b2c3d4, 0x00020004, 0, 0, snapLength, 101}) {
                out.writeInt(word);
            }
            for (Sighting seen : sightings) {
                byte[] packet = packet(seen.packet, name.hashCode());
                out.writeInt((int) (1_700_000_000 + seen.micros / 1_000_000));
                out.writeInt((int) (seen.micros % 1_000_000));
                out.writeInt(Math.min(packet.length, snapLength));
                out.writeInt(packet.length);
                out.write(packet, 0, Math.min(packet.length, snapLength));
            }
        }
        return file;
    }

    /** The hop limit and the checksums differ from point to point, as forwarding and offload make them. */
    private static byte[] packet(int number, int point) {
        int flow = number % FLOWS;
        ByteBuffer packet = ByteBuffer.allocate(flow < 2 ? 60 : 80);
        if (flow < 2) {
            packet.putInt(0x4500003c).putInt(0).put((byte) point).put((byte) 17).putShort((short) point);
            packet.putInt(0xc0000201 + flow).putInt(0xc0000202 - flow);
        } else {
            packet.putInt(0x60000000).putShort((short) 40).put((byte) 17).put((byte) point);
            packet.putLong(0x20010db8L << 32)
                    .putLong(flow)
                    .putLong(0x20010db8L << 32)
                    .putLong(flow ^ 1);
        }
        packet.putShort((short) (5000 + flow)).putShort((short) (5000 + (flow ^ 1)));
        return packet.putShort((short) 40)
                .putShort((short) point)
                .putInt(number)
                .array();
    }
}
