package io.weir.cli.paths;

import static io.weir.testing.Journeys.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.weir.testing.Await;
import io.weir.testing.Journeys;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PathsCommandTest {
    @TempDir
    Path folder;

    @Test
    void aChainOfFivePointsIsExactAndTheSameFromCapturesExportsAndAListener() throws IOException {
        Journeys chain = Journeys.chain(20_000, 1500);
        List<Path> captures = chain.write(folder);
        List<Path> exports = new ArrayList<>();
        for (Path capture : captures) {
            exports.add(folder.resolve(exports.size() + ".ipfix"));
            Weir.run("replay", capture, "--with", "delay", "--to", exports.get(exports.size() - 1))
                    .succeeded();
        }

        Program.Result direct = Weir.run("paths", captures, "--json").succeeded();

        assertThat(HopSums.of(direct.out())).isEqualTo(chain.truth());
        assertThat(direct.err()).doesNotContain("warning");
        assertThat(HopSums.lines(direct.out()).get(0).get("start").asText()).isEqualTo("2023-11-14T22:13:20.000Z");
        assertThat(Weir.run("paths", exports, "--json").succeeded().out()).isEqualTo(direct.out());
        try (Program listener = Weir.start("paths", "tcp://127.0.0.1:0", "--json", "--expect", "a,b,c,d,e")) {
            Matcher port = Pattern.compile("listening on .*:(\\d+)")
                    .matcher(listener.awaitOutput("listening on").err());
            assertThat(port.find()).isTrue();
            for (Path export : exports) {
                try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(port.group(1)));
                        OutputStream out = socket.getOutputStream()) {
                    Files.copy(export, out);
                }
            }
            Await.until(
                    "all intervals",
                    () -> listener.out().length() >= direct.out().length());
            assertThat(listener.terminate().succeeded().out()).isEqualTo(direct.out());
        }
    }

    @Test
    void aClockOffsetThatTurnsOneDirectionRoundIsWarnedOf() throws IOException {
        Journeys link = new Journeys();
        for (int n = 0; n < 100; n++) {
            // The delay is 20 ms, and the clock of b is 30 ms behind.
            byte[] there = Journeys.udp("192.0.2.1", "192.0.2.2", 4000, n, 12);
            byte[] back = Journeys.udp("192.0.2.2", "192.0.2.1", 4000, n, 12);
            long sent = SECOND + n * 100_000L;
            link.see("a", sent, there);
            link.see("b", sent - 10_000, there);
            link.see("b", sent - 30_000, back);
            link.see("a", sent + 20_000, back);
        }

        assertThat(Weir.run("paths", link.write(folder)).succeeded().err())
                .contains("both directions reaches b before a, which suggests a clock offset");
    }

    @Test
    void aFlowThatAHopDropsWholeAndDriftInOneDirectionAreWarnedOf() throws IOException {
        Journeys chain = new Journeys();
        for (int n = 0; n < 400; n++) {
            boolean blocked = n % 100 == 50;
            byte[] packet = Journeys.udp(blocked ? "192.0.2.9" : "192.0.2.1", "192.0.2.2", 4000, n, 12);
            long sent = n * 200_000L;
            chain.see("a", sent, packet);
            chain.see("b", sent + 1000, packet);
            if (!blocked) {
                chain.see("c", sent + 20_000 + n * 10L, packet);
            }
        }

        assertThat(Weir.run("paths", chain.write(folder)).succeeded().err())
                .contains(
                        "some flows end at b, though others to the same host go on to c, such as the flow from 192.0.2.9")
                .contains("the least delay between b and c changes steadily")
                .doesNotContain("end at a", "end at c", "between a and b");
    }

    @Test
    void anonymizedExportsAreWarnedOf() throws IOException {
        Path key = Files.writeString(folder.resolve("key"), "5a".repeat(16) + "c3".repeat(16));
        List<Path> exports = new ArrayList<>();
        for (Path capture : Journeys.chain(100, 1500).write(folder).subList(0, 2)) {
            Path export = folder.resolve(exports.size() + ".ipfix");
            Weir.run("replay", capture, "--with", "delay", "--anonymize", key, "--to", export)
                    .succeeded();
            exports.add(export);
        }

        assertThat(Weir.run("paths", exports).succeeded().err()).contains("multicast cannot be told from unicast");
    }

    @Test
    void aReceiverThatJoinsCountsTheSameInAListenersWindowAndInThatOfFiles() throws IOException {
        Journeys tree = new Journeys();
        for (int n = 0; n < 100; n++) {
            byte[] packet = Journeys.udp("192.0.2.1", "232.1.1.1", 4000, n, 12);
            tree.see("source", n * 100_000L, packet);
            if (n >= 70) {
                tree.see("receiver", n * 100_000L + 500, packet);
            }
        }
        List<Path> captures = tree.write(folder);

        assertThat(Weir.run("paths", captures, "--json").succeeded().out())
                .contains("\"matched\":30,\"lost\":0", "\"unmatched\":14")
                .isEqualTo(Weir.run("paths", captures, "--json", "--window=2s")
                        .succeeded()
                        .out());
    }

    @Test
    void aPointThatSeesPacketsComeAndLeaveIsWarnedOf() throws IOException {
        Journeys link = new Journeys();
        for (int n = 0; n < 50; n++) {
            byte[] packet = Journeys.udp("192.0.2.1", "192.0.2.2", 4000, n, 12);
            link.see("host", n * 100_000L, packet);
            link.see("router", n * 100_000L + 500, packet);
            link.see("router", n * 100_000L + 520, packet);
        }

        assertThat(Weir.run("paths", link.write(folder)).succeeded().err())
                .contains("between host and router are seen more than once");
    }

    @Test
    void quantilesAreExactAndTheRecordsHoldWhatTheLinesDo() throws IOException {
        Journeys chain = Journeys.chain(4000, 1500);
        Path records = folder.resolve("hops.ipfix");

        List<JsonNode> lines = HopSums.lines(
                Weir.run("paths", chain.write(folder), "--json", "--flows", "--interval=1h", "--to", records)
                        .succeeded()
                        .out());
        List<JsonNode> read = HopSums.lines(
                        Weir.run("dump", records, "--json").succeeded().out())
                .stream()
                .filter(record -> record.has("from"))
                .toList();

        List<Integer> delays = chain.delays("a>b");
        assertThat(lines).hasSize(8 * (1 + 4)).hasSameSizeAs(read);
        assertThat(lines.get(0).get("medianMicros").asInt()).isEqualTo(delays.get((delays.size() - 1) / 2));
        assertThat(lines.get(0).get("p99Micros").asInt()).isEqualTo(delays.get((delays.size() * 99 + 99) / 100 - 1));
        for (int i = 0; i < lines.size(); i++) {
            JsonNode record = read.get(i);
            lines.get(i)
                    .properties()
                    .forEach(field -> assertThat(record.get(field.getKey()
                                    .replaceFirst("^start$", "flowStartMilliseconds")
                                    .replaceFirst("^end$", "flowEndMilliseconds")))
                            .as(field.getKey())
                            .isEqualTo(field.getValue()));
        }
    }

    @Test
    void aStatedTreeLosesEachPacketOnceAndReceiversMayJoinAndLeave() throws IOException {
        Journeys tree = new Journeys();
        Random random = new Random(2);
        for (int n = 0; n < 3000; n++) {
            byte[] packet = Journeys.udp("192.0.2.1", "232.1.1.1", 4000, n, 12);
            boolean inner = n % 1000 > 20 && n % 1000 < 980;
            tree.see("source", n * 10_000L, packet);
            long atRouter = tree.travel("source", "router", n * 10_000L, inner && n % 50 == 0 ? -1 : 500, packet);
            if (atRouter >= 0) {
                tree.travel(
                        "router", "steady", atRouter, inner && n % 7 == 0 ? -1 : 2000 + random.nextInt(900), packet);
                if (n / 1000 != 1) {
                    tree.travel("router", "away", atRouter, inner && n % 31 == 0 ? -1 : 100, packet);
                }
                if (n / 1000 == 1) {
                    tree.travel("router", "guest", atRouter, 300, packet);
                }
            }
        }
        List<Path> captures = tree.write(folder);
        List<String> hops =
                List.of("--hop=source:router", "--hop=router:steady", "--hop=router:away", "--hop=router:guest");

        String star = Weir.run("paths", captures, "--json").succeeded().out();

        assertThat(HopSums.of(
                        Weir.run("paths", captures, "--json", hops).succeeded().out()))
                .isEqualTo(tree.truth());
        assertThat(HopSums.of(star)).containsOnlyKeys("source>router", "source>steady", "source>away", "source>guest");
        assertThat(HopSums.sum(star, "source>steady", "lost"))
                .isEqualTo(tree.truth().get("source>router").get(1)
                        + tree.truth().get("router>steady").get(1));
    }

    @Test
    void aReceiverWhoseParentHasBeenSilentForAMinuteIsComparedWithThePointAboveThat() throws IOException {
        Journeys tree = new Journeys();
        for (int n = 0; n < 1200; n++) {
            byte[] packet = Journeys.udp("192.0.2.1", "232.1.1.1", 4000, n, 12);
            tree.see("source", n * SECOND / 10, packet);
            if (n < 100) {
                tree.see("router", n * SECOND / 10 + 500, packet);
            }
            if (n != 300 && n != 900) {
                tree.see("receiver", n * SECOND / 10 + 900, packet);
            }
        }

        String out = Weir.run("paths", tree.write(folder), "--json", "--hop=source:router", "--hop=router:receiver")
                .succeeded()
                .out();

        assertThat(HopSums.sum(out, "source>receiver", "lost")).isOne();
        assertThat(HopSums.sum(out, "source>router", "lost") + HopSums.sum(out, "router>receiver", "lost"))
                .isZero();
    }

    @Test
    void flowsOnOtherRoutesAndRoutesThatChangeAreNoLoss() throws IOException {
        Journeys mesh = new Journeys();
        for (int n = 0; n < 6000; n++) {
            int flow = n % 4;
            byte[] packet = Journeys.udp("192.0.2.1", "198.51.100.1", 4000 + flow, n, 12);
            String via = flow == 0 || (flow == 2 && n < 3000) ? "left" : "right";
            mesh.see("in", n * 5000L, packet);
            if (flow < 3) {
                long time = mesh.travel("in", via, n * 5000L, 700, packet);
                mesh.travel(via, "out", time, flow == 1 && n % 100 == 41 ? -1 : 900, packet);
            }
        }

        Program.Result result = Weir.run("paths", mesh.write(folder), "--json", "--expect", "ghost")
                .succeeded();

        assertThat(HopSums.of(result.out())).isEqualTo(mesh.truth());
        assertThat(result.err()).contains("point ghost is silent", "1,500 in flows that only one point saw");
    }

    @Test
    void aFlowIsMatchedAcrossNatAndShownByBothKeys() throws IOException {
        Journeys nat = new Journeys();
        for (int n = 0; n < 400; n += 2) {
            nat.see("inside", n * 10_000L, Journeys.udp("10.0.0.2", "198.51.100.1", 4000, n, 12));
            nat.travel(
                    "inside",
                    "outside",
                    n * 10_000L,
                    n == 100 ? -1 : 800,
                    Journeys.udp("203.0.113.1", "198.51.100.1", 61_000, n, 12));
            nat.see("outside", n * 10_000L + 5000, Journeys.udp("198.51.100.1", "203.0.113.1", 53, n + 1, 12));
            nat.travel(
                    "outside",
                    "inside",
                    n * 10_000L + 5000,
                    n % 100 == 50 ? -1 : 900,
                    Journeys.udp("198.51.100.1", "10.0.0.2", 53, n + 1, 12));
        }
        List<Path> captures = nat.write(folder);

        JsonNode report = HopSums.parse(Weir.run("delay", captures, "--digest=nat=yes", "--json")
                .succeeded()
                .out());

        assertThat(report.get("flows"))
                .map(flow -> String.join(
                        " ",
                        List.of(
                                        "sourceIPv4Address",
                                        "destinationIPv4Address",
                                        "postNATSourceIPv4Address",
                                        "postNATDestinationIPv4Address",
                                        "postNAPTSourceTransportPort",
                                        "matched",
                                        "lost")
                                .stream()
                                .map(key -> flow.get(key).asText())
                                .toList()))
                .containsExactly(
                        "198.51.100.1 203.0.113.1 198.51.100.1 10.0.0.2 53 196 4",
                        "10.0.0.2 198.51.100.1 203.0.113.1 198.51.100.1 61000 199 1");
        assertThat(HopSums.of(Weir.run("paths", captures, "--digest=nat=yes", "--json")
                        .succeeded()
                        .out()))
                .isEqualTo(nat.truth());
        assertThat(Weir.run("delay", captures).succeeded().err()).contains("nothing matched", "nat=yes");
    }

    @Test
    void aTunnelOnOneSideIsLookedInto() throws IOException {
        Journeys path = new Journeys();
        for (int n = 0; n < 100; n++) {
            byte[] inner = Journeys.udp("192.0.2.1", "198.51.100.1", 4000, n, 40);
            ByteBuffer gre = ByteBuffer.allocate(24 + inner.length);
            gre.putInt(0x4500_0000 | gre.capacity())
                    .putInt(0)
                    .putInt(0x402f_0000)
                    .putLong(0xcb007101_cb007102L)
                    .putInt(0x0800);
            path.see("plain", n * 10_000L, inner);
            path.travel(
                    "plain",
                    "wrapped",
                    n * 10_000L,
                    n == 50 ? -1 : 800,
                    gre.put(inner).array());
        }

        assertThat(Weir.run("delay", path.write(folder), "--with", "tunnels")
                        .succeeded()
                        .out())
                .containsPattern("forward +99 +1 +0 ");
    }

    @Test
    void oneFlowsWholeWindowFitsInFortyOctetsASample() throws IOException {
        Journeys burst = new Journeys();
        byte[] packet = Journeys.udp("192.0.2.1", "198.51.100.1", 4000, 0, 4);
        for (int n = 0; n < 750_000; n++) {
            burst.see("only", n, ByteBuffer.wrap(packet.clone()).putInt(28, n).array());
        }
        Path capture = burst.write(folder).get(0);

        Program.Result result = Program.run(Weir.commandWith(List.of("-Xmx64m"), "delay", capture, capture, "--json"));

        JsonNode forward = HopSums.parse(result.succeeded().out()).get("forward");
        assertThat(forward.get("matched").asLong() + forward.get("ambiguous").asLong())
                .isEqualTo(750_000);
    }
}
