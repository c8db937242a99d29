package io.weir.benchmarks;

import static io.weir.benchmarks.Bench.atMost;
import static io.weir.benchmarks.Bench.print;

import io.weir.benchmarks.Bench.Capture;
import io.weir.benchmarks.Bench.Contender;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Weir beside the yardstick: a program that knows only what the traces hold, and shows how little CPU Java needs. */
final class YardstickRuns {
    private static final double NO_TARGET = 0;

    private final Bench bench;
    private final Path source = Needs.root().resolveSibling("shared/tools/Yardstick.java");
    private final Path classes;

    /** A way to run Weir, and the most CPU and wall time that it should take, as multiples of the yardstick's. */
    private record Entrant(String name, Contender contender, double cpuTarget, double wallTarget) {}

    YardstickRuns(Bench bench) {
        this.bench = bench;
        classes = bench.folder.resolve("yardstick");
    }

    void measure() throws IOException {
        if (!Files.exists(source)) {
            print("The yardstick is not measured, as there is no %s.", source);
            return;
        }
        Program.run(Bench.JAVA.resolveSibling("javac"), "-d", classes, source).succeeded();
        print("%-7s %-14s %8s %8s %8s %8s %8s", "Trace", "Meter", "seconds", "CPU s", "peak MB", "wall x", "CPU x");
        Capture mixed = bench.capture("mixed", 20_000_000);
        race(
                mixed,
                1.4,
                0.85,
                new Entrant("--with egress", bench.replay(mixed, "--with", "egress"), 2.5, NO_TARGET),
                new Entrant("--with delay", bench.replay(mixed, "--with", "delay"), 3.5, NO_TARGET));
        race(bench.capture("few", 20_000_000), 1.4, 0.85);
        race(bench.capture("churn", 5_000_000), 1.1, 0.65);
    }

    private void race(Capture capture, double cpuTarget, double wallTarget, Entrant... more) throws IOException {
        List<Entrant> entrants = new ArrayList<>();
        entrants.add(new Entrant("yardstick", () -> yardstick(capture), NO_TARGET, NO_TARGET));
        entrants.add(new Entrant("Weir", bench.replay(capture), cpuTarget, wallTarget));
        entrants.add(new Entrant("default JVM", bench.replayOnDefaultJvm(capture), NO_TARGET, NO_TARGET));
        entrants.addAll(List.of(more));
        List<Cost> costs = Bench.race(entrants.stream().map(Entrant::contender).toList());
        for (int i = 0; i < costs.size(); i++) {
            Entrant entrant = entrants.get(i);
            Cost cost = costs.get(i);
            double wall = cost.seconds() / costs.get(0).seconds();
            double cpu = cost.cpuSeconds() / costs.get(0).cpuSeconds();
            String targets = (entrant.cpuTarget == NO_TARGET ? "" : "CPU " + atMost(cpu, entrant.cpuTarget))
                    + (entrant.wallTarget == NO_TARGET ? "" : ", wall " + atMost(wall, entrant.wallTarget));
            print(
                    "%-7s %-14s %8.2f %8.2f %8.0f %8.2f %8.2f  %s",
                    capture.kind(),
                    entrant.name,
                    cost.seconds(),
                    cost.cpuSeconds(),
                    cost.megabytes(),
                    wall,
                    cpu,
                    targets);
        }
    }

    private Cost yardstick(Capture capture) throws IOException {
        Files.deleteIfExists(bench.output);
        List<String> flags = List.of(
                "-XX:+UseSerialGC",
                "-XX:+UseTransparentHugePages",
                "-XX:-UseOnStackReplacement",
                "-XX:LoopUnrollLimit=0");
        return Cost.measure(Bench.JAVA, flags, "-cp", classes, "Yardstick", capture.file(), bench.output);
    }
}
