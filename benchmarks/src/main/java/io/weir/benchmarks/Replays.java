package io.weir.benchmarks;

import static io.weir.benchmarks.Bench.atMost;
import static io.weir.benchmarks.Bench.print;

import io.weir.benchmarks.Bench.Capture;
import io.weir.benchmarks.Bench.Contender;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Whole processes that meter files. */
final class Replays {
    private static final int MIXED_PACKETS = 20_000_000;

    /** One rule, written for each IP version, so that every flow matches and the totals can be checked. */
    private static final String RULE = """
            [[rule]]
            keep = ["destinationTransportPort"]
            mask = { sourceIPv4Address = 16 }
            aggregate = ["packetDeltaCount", "octetDeltaCount"]

            [[rule]]
            keep = ["destinationTransportPort"]
            mask = { sourceIPv6Address = 48 }
            aggregate = ["packetDeltaCount", "octetDeltaCount"]
            """;

    private final Bench bench;

    Replays(Bench bench) {
        this.bench = bench;
    }

    void againstPeers() throws IOException {
        print("%-7s %-10s %8s %8s %8s %14s", "Replay", "Meter", "seconds", "CPU s", "peak MB", "Weir's speed");
        againstPeers(bench.capture("mixed", MIXED_PACKETS), 150);
        againstPeers(bench.capture("few", 20_000_000), 100);
        againstPeers(bench.capture("churn", 5_000_000), 500);
        againstPeers(bench.capture("varied", 3_000_000), 150);
    }

    private void againstPeers(Capture capture, double memoryTarget) throws IOException {
        try (DatagramSocket sink = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Map<String, Contender> meters = new LinkedHashMap<>();
            meters.put("Weir", bench.replay(capture));
            String other = System.getenv("WEIR_BENCHMARK_OTHER");
            if (other != null) {
                meters.put("other Weir", bench.replayBy(other, capture));
            }
            meters.put("nfpcapd", () -> nfpcapd(capture));
            if (Bench.isInstalled("softflowd")) {
                meters.put(
                        "softflowd",
                        () -> Cost.measure(
                                Peers.softflowd(bench.emptyFolder(), sink.getLocalPort(), "-r", capture.file())));
            }
            if (Bench.isInstalled("yaf")) {
                meters.put("yaf", () -> Cost.measure(Peers.yaf(bench.emptyFolder(), "--in", capture.file())));
            }
            List<Cost> costs = Bench.race(List.copyOf(meters.values()));
            List<String> names = List.copyOf(meters.keySet());
            for (int i = 0; i < costs.size(); i++) {
                Cost cost = costs.get(i);
                double ratio = cost.seconds() / costs.get(0).seconds();
                String target = i == 0 ? "MB " + atMost(cost.megabytes(), memoryTarget) : "";
                print(
                        "%-7s %-10s %8.2f %8.2f %8.0f %13.1fx  %s",
                        capture.kind(),
                        names.get(i),
                        cost.seconds(),
                        cost.cpuSeconds(),
                        cost.megabytes(),
                        ratio,
                        target);
            }
        }
    }

    private Cost nfpcapd(Capture capture) throws IOException {
        Path folder = bench.emptyFolder();
        Cost cost = Cost.measure(Peers.nfpcapd(folder, "-r", capture.file()));
        long packets = Peers.nfpcapdPackets(folder);
        if (packets != capture.packets()) {
            print("(nfpcapd counted %,d of %,d packets)", packets, capture.packets());
        }
        return cost;
    }

    /** What each option adds to the time of {@code mixed}. */
    void options() throws IOException {
        Capture mixed = bench.capture("mixed", MIXED_PACKETS);
        Path pcapng = bench.folder.resolve("mixed.pcapng");
        if (!Files.exists(pcapng)) {
            Program.run("editcap", "-F", "pcapng", mixed.file(), pcapng).succeeded();
            Program.run("sync", pcapng).succeeded();
        }
        Map<String, Contender> runs = new LinkedHashMap<>();
        runs.put("plain", bench.replay(mixed));
        runs.put("pcapng", bench.replay(new Capture("mixed", pcapng, mixed.packets(), mixed.octets())));
        runs.put(
                "one rule", bench.replay(mixed, "--rules", Files.writeString(bench.folder.resolve("rule.toml"), RULE)));
        runs.put("--biflow", bench.replay(mixed, "--biflow"));
        for (String extension :
                List.of("egress", "delay", "volume", "tcp", "tunnels", "app", "link", "id", "sequence", "media")) {
            runs.put("--with " + extension, bench.replay(mixed, "--with", extension));
        }
        runs.put("--with selectors", bench.replay(mixed, "--with", "selectors", "--select", "count:1/1"));
        runs.put(
                "--anonymize",
                bench.replay(mixed, "--anonymize", Files.writeString(bench.folder.resolve("key"), "5a17".repeat(16))));
        runs.put("--threads 1", bench.replay(mixed, "--threads", 1));
        runs.put("--threads 2", bench.replay(mixed, "--threads", 2));
        Map<String, Double> targets = Map.of("pcapng", 1.2, "one rule", 1.25);
        compare("mixed", runs, targets);
    }

    /** What {@code media} adds where every packet is part of a stream. */
    void media() throws IOException {
        Capture streams = bench.capture("streams", 2_000_000);
        Map<String, Contender> runs = new LinkedHashMap<>();
        runs.put("plain", bench.replay(streams));
        runs.put("--with media", bench.replay(streams, "--with", "media"));
        compare("streams", runs, Map.of("--with media", 2.0));
    }

    /** Prints each run's cost beside that of the first. */
    private static void compare(String trace, Map<String, Contender> runs, Map<String, Double> targets)
            throws IOException {
        List<Cost> costs = Bench.race(List.copyOf(runs.values()));
        print("%-18s %8s %8s %8s %14s", trace + " with", "seconds", "CPU s", "peak MB", "times plain");
        int i = 0;
        for (String name : runs.keySet()) {
            Cost cost = costs.get(i++);
            double ratio = cost.seconds() / costs.get(0).seconds();
            Double target = targets.get(name);
            print(
                    "%-18s %8.2f %8.2f %8.0f %13.2fx  %s",
                    name,
                    cost.seconds(),
                    cost.cpuSeconds(),
                    cost.megabytes(),
                    ratio,
                    target == null ? "" : atMost(ratio, target));
        }
    }

    void startUp() throws IOException {
        Path tiny = Needs.root().resolve("src-test-pcaps/office.pcap");
        List<List<Cost>> runs = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int round = 0; round < 21; round++) {
            runs.get(0).add(Cost.measure(Bench.JAVA, "-version"));
            runs.get(1).add(Cost.measure(bench.weir, "replay", tiny, "--to", bench.output));
            runs.get(2).add(Cost.measure(bench.weir, "replay", tiny));
        }
        double bare = Cost.median(runs.get(0)).seconds();
        print("%-26s %8s %14s", "Start-up", "seconds", "times the JVM");
        print("%-26s %8.3f", "java -version", bare);
        for (int i = 1; i < runs.size(); i++) {
            double seconds = Cost.median(runs.get(i)).seconds();
            String name = i == 1 ? "a tiny replay to a file" : "a tiny replay, printed";
            print("%-26s %8.3f %13.1fx  %s", name, seconds, seconds / bare, atMost(seconds / bare, 6));
        }
    }

    /** Ten times the packets of the same flows. The writer is slower than Weir, so CPU time is what tells. */
    void scale() throws IOException {
        Cost small = piped(10_000_000);
        Cost large = piped(100_000_000);
        print("%-26s %8s %8s %8s", "few, piped", "seconds", "CPU s", "peak MB");
        print("%-26s %8.2f %8.2f %8.0f", "10 M packets", small.seconds(), small.cpuSeconds(), small.megabytes());
        print("%-26s %8.2f %8.2f %8.0f", "100 M packets", large.seconds(), large.cpuSeconds(), large.megabytes());
        double time = Math.max(large.seconds() / small.seconds(), large.cpuSeconds() / small.cpuSeconds());
        print(
                "%.1f times the time (%s), %.2f times the memory",
                time, atMost(time, 11), large.megabytes() / small.megabytes());
    }

    private Cost piped(int packets) throws IOException {
        long start = System.nanoTime();
        try (Program weir = Program.start(Cost.timed(bench.weir, "replay", "-", "--to", bench.output))) {
            Trace.Totals totals;
            try (OutputStream pipe = weir.process().getOutputStream()) {
                totals = Trace.write("few", packets, Channels.newChannel(pipe));
            }
            Cost cost = Cost.of(weir.await().succeeded(), (System.nanoTime() - start) / 1e9);
            bench.checkOutput(totals.packets(), totals.octets());
            return cost;
        }
    }
}
