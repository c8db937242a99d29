package io.weir.benchmarks;

import static io.weir.benchmarks.Bench.atLeast;
import static io.weir.benchmarks.Bench.atMost;
import static io.weir.benchmarks.Bench.print;

import io.weir.benchmarks.Bench.Capture;
import io.weir.testing.Namespace;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Whole processes that meter one end of a veth pair, in a network namespace of their own. */
final class Probes {
    private static final Duration SETTLING = Duration.ofSeconds(3);
    private static final Duration IDLING = Duration.ofSeconds(20);

    private final Bench bench;

    Probes(Bench bench) {
        this.bench = bench;
    }

    void againstPeers() throws IOException, InterruptedException {
        if (!"root".equals(System.getProperty("user.name"))) {
            print("The live benchmark needs root, for its network namespace.");
            return;
        }
        Capture mixed = bench.capture("mixed", 5_000_000);
        try (Namespace lab = new Namespace()) {
            lab.shell("ip link add out type veth peer name in; ip link set out up; ip link set in up");
            List<Object> probe = List.of(bench.weir, "probe", "-i", "in", "--to", bench.output);
            print("%-18s %8s %8s %8s %14s", "Live, mixed", "lost", "CPU s", "peak MB", "times Weir's");
            Cost weir = meter(lab, mixed, probe);
            bench.checkOutput(mixed.packets(), mixed.octets());
            row("Weir", "0", weir, weir, "");

            Path folder = bench.emptyFolder();
            Cost nfpcapd = meter(lab, mixed, Peers.nfpcapd(folder, "-i", "in"));
            String lost = Long.toString(mixed.packets() - Peers.nfpcapdPackets(folder));
            row("nfpcapd", lost, nfpcapd, weir, atLeast(nfpcapd.cpuSeconds() / weir.cpuSeconds(), 2.5));
            if (Bench.isInstalled("softflowd")) {
                row(
                        "softflowd",
                        "?",
                        meter(lab, mixed, Peers.softflowd(bench.emptyFolder(), 4739, "-i", "in")),
                        weir,
                        "");
            }
            if (Bench.isInstalled("yaf")) {
                List<String> yaf = Peers.yaf(bench.emptyFolder(), "--live", "pcap", "--in", "in");
                row("yaf", "?", meter(lab, mixed, yaf), weir, "");
            }
            idle(lab, probe);
        }
    }

    private static void row(String meter, String lost, Cost cost, Cost weir, String target) {
        double ratio = cost.cpuSeconds() / weir.cpuSeconds();
        print("%-18s %8s %8.2f %8.0f %13.1fx  %s", meter, lost, cost.cpuSeconds(), cost.megabytes(), ratio, target);
    }

    private static Cost meter(Namespace lab, Capture capture, List<?> command) throws InterruptedException {
        try (Program timed = Program.start(lab.command(Cost.timed(command)))) {
            Thread.sleep(SETTLING.toMillis());
            Program.run(lab.command("tcpreplay", "-q", "--topspeed", "-i", "out", capture.file()))
                    .succeeded();
            Thread.sleep(SETTLING.toMillis());
            timed.process().children().forEach(ProcessHandle::destroy);
            return Cost.of(timed.await(), 0);
        }
    }

    private static void idle(Namespace lab, List<?> command) throws InterruptedException {
        try (Program probe = Program.start(lab.command(command)).awaitOutput("capturing on")) {
            Thread.sleep(SETTLING.toMillis());
            Duration before = probe.process().info().totalCpuDuration().orElseThrow();
            Thread.sleep(IDLING.toMillis());
            Duration used =
                    probe.process().info().totalCpuDuration().orElseThrow().minus(before);
            double percent = 100.0 * used.toMillis() / IDLING.toMillis();
            print("An idle probe uses %.2f%% of a core (%s)", percent, atMost(percent, 1));
            probe.terminate().succeeded();
        }
    }
}
