package io.weir.benchmarks;

import static io.weir.benchmarks.Bench.atMost;
import static io.weir.benchmarks.Bench.print;
import static io.weir.testing.MrtDump.attribute;
import static io.weir.testing.MrtDump.join;
import static io.weir.testing.MrtDump.numbers;

import io.weir.testing.MrtDump;
import io.weir.testing.Needs;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** What {@code --routes} takes to load a table of the Internet's size, beside bgpdump, and to look flows up in it. */
final class FullTable {
    private static final int IPV4_PREFIXES = 1_000_000;
    private static final int IPV6_PREFIXES = 200_000;
    private static final int DIFFERENT_ROUTES = 400_000;

    private FullTable() {}

    static void measure(Bench bench) throws IOException {
        Path table = write(bench.folder.resolve("full-table.mrt"));
        Path tiny = Needs.root().resolve("src-test-pcaps/office.pcap");
        Bench.Capture mixed = bench.capture("mixed", 20_000_000);
        List<Cost> costs = Bench.race(List.of(
                () -> Cost.measure(bench.weir, "replay", tiny, "--routes", table, "--to", bench.output),
                () -> Cost.measure("bgpdump", "-m", "-O", "/dev/null", table),
                bench.replay(mixed),
                bench.replay(mixed, "--routes", table)));
        List<String> names = List.of("Weir loads them", "bgpdump prints them", "mixed", "mixed with --routes");
        print("%-26s %8s %8s %8s", "1.2 M prefixes", "seconds", "CPU s", "peak MB");
        for (int i = 0; i < costs.size(); i++) {
            Cost cost = costs.get(i);
            String target =
                    i > 0 ? "" : "seconds " + atMost(cost.seconds(), 10) + ", MB " + atMost(cost.megabytes(), 300);
            print(
                    "%-26s %8.2f %8.2f %8.0f  %s",
                    names.get(i), cost.seconds(), cost.cpuSeconds(), cost.megabytes(), target);
        }
    }

    /** In no order, as BIRD dumps them. An odd factor gives each number a prefix of its own. */
    private static Path write(Path file) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            out.write(MrtDump.peerIndex(0));
            for (long i = 0; i < IPV4_PREFIXES + IPV6_PREFIXES; i++) {
                boolean ipv4 = i < IPV4_PREFIXES;
                long scattered = (i * 0x9e3779b1L) & 0xff_ffff;
                byte[] network = ipv4
                        ? numbers(4, scattered << 8)
                        : Arrays.copyOf(join(numbers(3, 0x20010d), numbers(3, scattered)), 16);
                int length = (ipv4 ? 24 : 48) - (i % 1000 == 0 ? 10 : 0);
                byte[] nextHop = MrtDump.nextHop(ipv4 ? "192.0.2.1" : "2001:db8::1");
                out.write(MrtDump.rib(network, length, false, join(route(random.nextInt(DIFFERENT_ROUTES)), nextHop)));
            }
        }
        return file;
    }

    private static byte[] route(int number) {
        SplittableRandom random = new SplittableRandom(number);
        return join(
                attribute(1, new byte[1]),
                MrtDump.path(random.longs(random.nextInt(2, 9), 1, 400_000).toArray()),
                attribute(8, numbers(4, random.longs(random.nextInt(1, 20)).toArray())));
    }
}
