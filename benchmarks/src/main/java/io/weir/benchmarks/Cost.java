package io.weir.benchmarks;

import io.weir.testing.Program;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What one whole process took. */
record Cost(double seconds, double cpuSeconds, double megabytes) {
    private static final String MARK = "benchmark-cost";

    /** A command line under GNU time, which {@link #of} reads. */
    static List<String> timed(Object... command) {
        return Program.words("/usr/bin/time", "-f", MARK + " %U %S %M", command);
    }

    static Cost measure(Object... command) {
        long start = System.nanoTime();
        Program.Result result = Program.run(timed(command)).succeeded();
        return of(result, (System.nanoTime() - start) / 1e9);
    }

    static Cost of(Program.Result result, double seconds) {
        String[] words = result.err().substring(result.err().lastIndexOf(MARK)).split("\\s+", -1);
        return new Cost(
                seconds,
                Double.parseDouble(words[1]) + Double.parseDouble(words[2]),
                Long.parseLong(words[3]) * 1024 / 1e6);
    }

    /** The median of each figure. */
    static Cost median(List<Cost> runs) {
        return new Cost(middle(runs, Cost::seconds), middle(runs, Cost::cpuSeconds), middle(runs, Cost::megabytes));
    }

    private static double middle(List<Cost> runs, ToDoubleFunction<Cost> figure) {
        double[] sorted = runs.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
