package io.weir.cli.paths;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A client, a router and a server. Probes face both sides of the router, whose nftables counters are the truth. */
class LivePathsTest {
    private static final String SEND = """
            import socket, sys, time
            port, count, size, pause = map(int, sys.argv[1:])
            s = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            s.setsockopt(socket.IPPROTO_IP, 10, 0)  # No DF, so that the router may fragment.
            for n in range(count):
                s.sendto(n.to_bytes(4, "big").ljust(size, b"."), ("198.51.100.2", port))
                time.sleep(pause / 1e6)
            """;
    private static final String CONNECT = """
            import socket
            for n in range(20):
                socket.socket().connect_ex(("198.51.100.2", 80))
            """;

    @TempDir
    Path folder;

    private final List<AutoCloseable> opened = new ArrayList<>();
    private Namespace client;
    private Namespace router;

    @BeforeEach
    void build() {
        List.of("nft", "python3").forEach(Needs::tool);
        client = keep(new Namespace());
        router = keep(new Namespace());
        Namespace server = keep(new Namespace());
        client.link("eth", router, "in");
        server.link("eth", router, "out");
        client.shell("ip addr add 192.0.2.2/24 dev eth; ip route add default via 192.0.2.1");
        server.shell("""
                ip link set eth address 02:00:00:00:00:02; ip addr add 198.51.100.2/24 dev eth
                ip route add default via 198.51.100.1
                nft 'add table t; add chain t in { type filter hook input priority 0; }; add rule t in ip protocol udp drop'
                """);
        router.shell("""
                ip addr add 192.0.2.1/24 dev in; ip addr add 198.51.100.1/24 dev out; ip link set out mtu 1000
                ip neigh add 198.51.100.2 lladdr 02:00:00:00:00:02 dev out; echo 1 > /proc/sys/net/ipv4/ip_forward
                nft 'add table t; add chain t f { type filter hook forward priority 0; }'
                """);
    }

    @AfterEach
    void tearDown() throws Exception {
        for (int i = opened.size() - 1; i >= 0; i--) {
            opened.get(i).close();
        }
    }

    @Test
    void clampingFragmentingACountedDropAndAPathThatDiesGiveTheExactLoss() {
        router.shell("""
                nft 'add rule t f tcp flags syn tcp option maxseg size set 900'
                nft 'add rule t f udp dport 5001 numgen inc mod 10 3 counter drop'
                nft 'add rule t f udp dport 5002 numgen inc mod 1000 >= 500 counter drop'
                """);

        JsonNode report = measure(List.of(), List.of(), second -> {
            Program.run(client.command("python3", "-c", CONNECT)).succeeded();
            send(5000, 100, 1400, 200);
            send(5001, 300, 100, 200);
            send(5002, 1000, 100, 200);
        });

        assertThat(dropped()).isEqualTo(530);
        assertThat(figures(report, "forward")).containsExactly(20 + 1400 - 530L, 530L, 0L);
        assertThat(figures(report, "reverse")).containsExactly(20L, 0L, 0L);
    }

    @Test
    void acrossNatTheLossIsExactToo() {
        router.shell("""
                nft 'add chain t n { type nat hook postrouting priority 100; }; add rule t n oif out masquerade random'
                nft 'add rule t f udp dport 5001 numgen inc mod 10 3 counter drop'
                """);
        List<String> nat = List.of("--digest", "nat=yes");

        JsonNode report = measure(nat, nat, second -> send(5001, 300, 100, 200));

        assertThat(figures(report, "forward")).containsExactly(270L, dropped(), 0L);
        assertThat(report.at("/flows/0/postNATSourceIPv4Address").asText()).isEqualTo("198.51.100.1");
    }

    /** Before its first report of progress, and after it. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1500})
    void aPausedProbeWhoseBufferOverflowsGivesNoLoss(int before) {
        JsonNode report = measure(List.of(), List.of("--buffer", "1M"), second -> {
            if (before > 0) {
                send(5000, before, 100, 1000);
            }
            signal("STOP", second);
            send(5000, 6000, 900, 50);
            signal("CONT", second);
            send(5000, 100, 100, 200);
        });

        List<Long> forward = figures(report, "forward");
        assertThat(forward.get(1)).isZero();
        assertThat(forward.get(2)).isGreaterThan(1000).isEqualTo(before + 6100 - forward.get(0));
        assertThat(report.get("warnings").toString()).contains("dropped frames");
    }

    @Test
    void aListenerShowsADropAsItHappensAndAKilledProbeAsSilent() {
        Program paths = keep(Program.start(router.command(Weir.command(
                        "paths",
                        "udp://127.0.0.1:4739",
                        "--json",
                        "--interval=1s",
                        "--window=500ms",
                        "--patience=4s",
                        "--expect=in,out"))))
                .awaitOutput("listening on");
        List<String> to = List.of("--to", "udp://127.0.0.1:4739", "--active-timeout", "10m");
        Program first = probe("in", to);
        Program second = probe("out", to);
        List.of(first, second).forEach(probe -> probe.awaitOutput("capturing on"));
        router.shell("nft 'add rule t f udp dport 5001 numgen inc mod 10 3 counter drop'");

        send(5001, 300, 100, 1000);
        Await.until(
                "the drops",
                () -> HopSums.sum(paths.out(), "in>out", "matched") + HopSums.sum(paths.out(), "in>out", "lost")
                        == 300);
        long lost = dropped();
        Program sender = keep(Program.start(client.command("python3", "-c", SEND, 5000, 100_000, 100, 5000)));
        Await.until("a steady flow", () -> HopSums.sum(paths.out(), "in>out", "matched") > 300);
        second.close();
        paths.awaitOutput("point out is silent").awaitOutput("\"toState\":\"silent\"");
        sender.close();

        String out = paths.terminate().succeeded().out();
        assertThat(HopSums.sum(out, "in>out", "lost")).isEqualTo(lost).isEqualTo(30);
        assertThat(HopSums.sum(out, "in>out", "unmatched")).isPositive();
    }

    private JsonNode measure(List<String> atFirst, List<String> atSecond, Consumer<Program> traffic) {
        Path a = folder.resolve("first.ipfix");
        Path b = folder.resolve("second.ipfix");
        Program first = probe("in", Program.words(atFirst, "--to", a));
        Program second = probe("out", Program.words(atSecond, "--to", b));
        List.of(first, second).forEach(probe -> probe.awaitOutput("capturing on"));
        traffic.accept(second);
        first.terminate().succeeded();
        second.terminate().succeeded();
        return HopSums.parse(Weir.run("delay", a, b, "--json").succeeded().out());
    }

    private Program probe(String device, List<String> options) {
        return keep(Program.start(
                router.command(Weir.command("probe", "-i", device, "--with", "delay", "--point", device, options))));
    }

    private void send(int port, int count, int size, int pauseMicros) {
        Program.run(client.command("python3", "-c", SEND, port, count, size, pauseMicros))
                .succeeded();
    }

    private static void signal(String name, Program program) {
        Program.run("kill", "-" + name, program.process().pid()).succeeded();
    }

    private long dropped() {
        Matcher counters = Pattern.compile("packets (\\d+)").matcher(router.shell("nft list chain t f"));
        return counters.results()
                .mapToLong(counter -> Long.parseLong(counter.group(1)))
                .sum();
    }

    private static List<Long> figures(JsonNode report, String direction) {
        return Stream.of("matched", "lost", "unmatched")
                .map(key -> report.get(direction).get(key).asLong())
                .toList();
    }

    private <T extends AutoCloseable> T keep(T resource) {
        opened.add(resource);
        return resource;
    }
}
