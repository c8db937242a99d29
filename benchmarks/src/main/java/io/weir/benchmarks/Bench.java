package io.weir.benchmarks;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.collector.IpfixReader;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.StreamCapture;
import io.weir.testing.Trace;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the benchmarks share: a work folder with the traces, taking turns, and checking totals. */
final class Bench {
    static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    private static final int ROUNDS =
            Integer.parseInt(Objects.requireNonNullElse(System.getenv("WEIR_BENCHMARK_ROUNDS"), "5"));

    /** A contender that has run for this long has shown its speed. */
    private static final double ENOUGH_SECONDS = 45;

    final Path weir = Needs.root().resolve("weir");
    final Path folder;
    final Path output;

    /** A trace on disk, and what a meter must find in it. */
    record Capture(String kind, Path file, long packets, long octets) {}

    /** One run of one program. */
    interface Contender {
        Cost run() throws IOException;
    }

    Bench(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
        output = folder.resolve("flows.ipfix");
    }

    /** Writes a trace, unless an earlier run has. */
    Capture capture(String kind, int packets) throws IOException {
        Path file = folder.resolve(kind + "-" + packets + ".pcap");
        Path octets = folder.resolve(file.getFileName() + ".octets");
        if (!Files.exists(file) || !Files.exists(octets)) {
            Trace.Totals totals =
                    kind.equals("streams") ? StreamCapture.writeTrace(packets, file) : Trace.write(kind, packets, file);
            Files.writeString(octets, Long.toString(totals.octets()));
            Program.run("sync", file).succeeded();
        }
        Program.run("dd", "if=" + file, "of=/dev/null", "bs=1M").succeeded(); // Into the page cache.
        return new Capture(kind, file, packets, Long.parseLong(Files.readString(octets)));
    }

    /**
     * Runs the contenders in turns, so that a busy moment of the machine hits all alike, and gives their medians. The
     * order changes, so that none always inherits the caches and the free memory of the same other.
     */
    static List<Cost> race(List<Contender> contenders) throws IOException {
        List<List<Cost>> runs =
                contenders.stream().<List<Cost>>map(c -> new ArrayList<>()).toList();
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, contenders.size()).boxed().toList());
        Random random = new Random(1);
        for (int round = 0; round < ROUNDS; round++) {
            Collections.shuffle(order, random);
            for (int i : order) {
                if (runs.get(i).stream().mapToDouble(Cost::seconds).sum() < ENOUGH_SECONDS) {
                    runs.get(i).add(contenders.get(i).run());
                }
            }
        }
        return runs.stream().map(Cost::median).toList();
    }

    /** Weir, replaying to a file whose totals are checked after the first run. */
    Contender replay(Capture capture, Object... options) {
        return replayBy(weir, capture, options);
    }

    /** The same without the launcher's flags and class data archive, as a program that embeds Weir would run. */
    Contender replayOnDefaultJvm(Capture capture) {
        Path jar = Needs.root().resolve("target/launcher/current/lib/weir-cli.jar");
        return replayBy(List.of(JAVA, "-cp", jar, "io.weir.cli.Main"), capture);
    }

    /** The same by another command. */
    Contender replayBy(Object command, Capture capture, Object... options) {
        boolean[] checked = {false};
        return () -> {
            Files.deleteIfExists(output);
            Cost cost = Cost.measure(command, "replay", capture.file, "--to", output, options);
            if (!checked[0]) {
                checkOutput(capture.packets, capture.octets);
                checked[0] = true;
            }
            return cost;
        };
    }

    void checkOutput(long packets, long octets) throws IOException {
        List<InformationElement> counters = List.of(
                Iana.PACKET_DELTA_COUNT,
                Iana.OCTET_DELTA_COUNT,
                Iana.PACKET_DELTA_COUNT.reverse(),
                Iana.OCTET_DELTA_COUNT.reverse());
        long[] sums = new long[2];
        try (IpfixReader reader = IpfixReader.to(record -> {
            for (int i = 0; i < counters.size(); i++) {
                int field = record.indexOf(counters.get(i));
                sums[i % 2] += field < 0 ? 0 : record.unsigned(field);
            }
            return true;
        })) {
            reader.read(output);
        }
        if (sums[0] != packets || sums[1] != octets) {
            throw new IOException("Weir exported " + sums[0] + " packets and " + sums[1] + " octets, but should have "
                    + packets + " and " + octets);
        }
    }

    /** An empty folder for a peer's output. */
    Path emptyFolder() throws IOException {
        Path empty = folder.resolve("peer");
        Program.run("rm", "-rf", empty).succeeded();
        return Files.createDirectory(empty);
    }

    static boolean isInstalled(String program) {
        String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
        return Stream.of(path.split(File.pathSeparator, -1)).anyMatch(f -> Files.isExecutable(Path.of(f, program)));
    }

    static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values).stripTrailing());
    }

    static String atLeast(double value, double target) {
        return verdict(value >= target, "at least", target);
    }

    static String atMost(double value, double target) {
        return verdict(value <= target, "at most", target);
    }

    private static String verdict(boolean met, String bound, double target) {
        return bound + " " + (target == (long) target ? Long.toString((long) target) : target)
                + (met ? "" : ": MISSED");
    }
}
