package io.weir.benchmarks;

import io.weir.testing.Program;
import java.util.Comparator;
import java.util.List;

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
        return new Cost(
                middle(runs, Comparator.comparingDouble(Cost::seconds)).seconds,
                middle(runs, Comparator.comparingDouble(Cost::cpuSeconds)).cpuSeconds,
                middle(runs, Comparator.comparingDouble(Cost::megabytes)).megabytes);
    }

    private static Cost middle(List<Cost> runs, Comparator<Cost> order) {
        return runs.stream().sorted(order).toList().get(runs.size() / 2);
    }
}
