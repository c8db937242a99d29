package io.weir.benchmarks;

import io.weir.benchmarks.encoder.EncoderComparison;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;

/** Measures Weir beside its peers. The arguments are a work folder, and the parts to run if not all. */
public final class Benchmark {
    private static final List<String> PARTS = List.of(
            "replay",
            "yardstick",
            "options",
            "media",
            "routes",
            "start",
            "scale",
            "live",
            "push",
            "collect",
            "paths",
            "encoder");

    private Benchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        List<String> parts = args.length > 1 ? List.of(args).subList(1, args.length) : PARTS;
        if (args.length == 0 || !PARTS.containsAll(parts)) {
            System.err.println("usage: scripts/benchmark [PART...], where the parts are " + String.join(", ", PARTS));
            System.exit(2);
        }
        Bench bench = new Bench(Path.of(args[0]).toAbsolutePath());
        Program.run(bench.weir, "--version").succeeded(); // It builds on first use.
        Replays replays = new Replays(bench);
        for (String part : parts) {
            switch (part) {
                case "replay" -> replays.againstPeers();
                case "yardstick" -> new YardstickRuns(bench).measure();
                case "options" -> replays.options();
                case "media" -> replays.media();
                case "routes" -> FullTable.measure(bench);
                case "start" -> replays.startUp();
                case "scale" -> replays.scale();
                case "live" -> new Probes(bench).againstPeers();
                case "collect" -> new Reception(bench).againstNfdump();
                case "paths" -> PathRuns.measure();
                case "push" -> Pushes.measure();
                default -> EncoderComparison.main(new String[0]);
            }
            System.out.println();
        }
    }
}
