package io.weir.benchmarks.encoder;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Prints the encoder's time and allocation for each record beside libfixbuf's time: medians of rounds in turn. */
public final class EncoderComparison {
    private static final int ROUNDS = 9;

    private EncoderComparison() {}

    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        try (Fixbuf fixbuf = new Fixbuf()) {
            System.out.println("Encoder, a record   Weir ns  libfixbuf ns   ratio  target  octets allocated");
            compare(fixbuf, "flat", 5_000_000, 4);
            compare(fixbuf, "lists", 1_000_000, 5);
        }
    }

    private static void compare(Fixbuf fixbuf, String kind, int records, int target)
            throws IOException, InterruptedException, RunnerException {
        double[] peers = new double[ROUNDS];
        double[] ours = new double[ROUNDS];
        double allocated = 0;
        for (int i = 0; i < ROUNDS; i++) {
            peers[i] = fixbuf.write(kind, records, Path.of("/dev/null"));
            RunResult result = runJmh(kind);
            ours[i] = result.getPrimaryResult().getScore();
            Result<?> allocation =
                    Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"));
            allocated = Math.max(allocated, allocation.getScore());
        }
        double weir = median(ours);
        double peer = median(peers);
        System.out.printf(
                Locale.ROOT,
                "%-18s %8.1f %13.1f %6.1fx %6dx %17.2f%n",
                kind,
                weir,
                peer,
                peer / weir,
                target,
                allocated);
    }

    private static RunResult runJmh(String kind) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(EncoderBenchmark.class.getName() + "." + kind)
                        .measurementIterations(1)
                        .addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle();
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
