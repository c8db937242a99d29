package io.weir.benchmarks;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.paths.PathMatcher;
import io.weir.testing.Allocation;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The engine of {@code weir paths} on one thread, from records to results: five live probes in a chain, which see
 * 100,000 packets a second in 1,000 flows. Each hop delays by up to 2 ms, and the last loses one packet in a hundred.
 */
final class PathRuns {
    private static final int POINTS = 5;
    private static final int FLOWS = 1000;
    private static final int PACKETS_OF_A_FLOW = 100;
    private static final long START_MILLIS = 1_700_000_000_000L;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private static final Template SAMPLE = Template.builder()
            .field(Iana.OBSERVATION_TIME_MICROSECONDS)
            .field(Iana.DIGEST_HASH_VALUE.withLength(Integer.BYTES))
            .build();
    private static final Template FLOW = Template.builder()
            .field(Iana.SOURCE_IPV4_ADDRESS)
            .field(Iana.DESTINATION_IPV4_ADDRESS)
            .field(Iana.SUB_TEMPLATE_LIST)
            .build();
    private static final Template POINT = Template.builder()
            .scope(Iana.METERING_PROCESS_ID)
            .field(Iana.OBSERVATION_DOMAIN_NAME)
            .build();
    private static final Template PROGRESS = Template.builder()
            .scope(Iana.METERING_PROCESS_ID)
            .field(Iana.MONITORING_INTERVAL_START_MILLI_SECONDS)
            .field(Iana.MONITORING_INTERVAL_END_MILLI_SECONDS)
            .field(Iana.PACKET_TOTAL_COUNT)
            .build();

    private final List<DataRecord> records = new ArrayList<>();
    private final Exporter keeper = record -> records.add(record.copy());
    private final RecordWriter out = keeper.newWriter();
    private final SplittableRandom random = new SplittableRandom(1);
    private final long[] exported = new long[POINTS];
    private long lost;
    private long checksum;

    private record Spent(double samplesPerSecond, double timesReading, double octetsPerSample, long heap) {}

    private PathRuns() {}

    static void measure() throws IOException {
        new PathRuns().run(10); // For the JIT.
        Spent once = new PathRuns().run(24);
        Spent tenfold = new PathRuns().run(240);
        Bench.print(
                "%-14s %14s %22s %18s %10s",
                "Samples", "a CPU second", "times reading them", "octets a sample", "heap");
        for (Spent run : List.of(once, tenfold)) {
            Bench.print(
                    "%-14s %12.2f M %22.1f %18.2f %7d MB  %s",
                    run.equals(once) ? "12 M" : "120 M",
                    run.samplesPerSecond / 1e6,
                    run.timesReading,
                    run.octetsPerSample,
                    run.heap >> 20,
                    Bench.atLeast(run.samplesPerSecond / 1e6, 2));
        }
        double growth = (double) tenfold.heap / once.heap;
        Bench.print("The heap after ten times the input: %.2f times; %s", growth, Bench.atMost(growth, 1.1));
    }

    private Spent run(int seconds) throws IOException {
        long[] found = {0};
        long matching = 0;
        long reading = 0;
        long allocated = 0;
        PathMatcher.Builder settings = PathMatcher.builder();
        for (int point = 0; point < POINTS; point++) {
            settings.expect("p" + point);
            out.domain(point).begin(POINT).unsigned(1).string("p" + point).commit();
        }
        PathMatcher matcher = settings.build(interval ->
                interval.hops().forEach(hop -> found[0] += hop.summary().lost()));
        long heap;
        try (matcher) {
            Exporter input = matcher.input();
            for (int second = 0; second < seconds; second++) {
                write(second, seconds);
                long start = THREADS.getCurrentThreadCpuTime();
                records.forEach(this::read);
                long read = THREADS.getCurrentThreadCpuTime();
                allocated -= Allocation.ofThisThread();
                records.forEach(input::export);
                allocated += Allocation.ofThisThread();
                matching += THREADS.getCurrentThreadCpuTime() - read;
                reading += read - start;
                records.clear();
            }
            System.gc();
            heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        }
        if (found[0] != lost || matcher.counters().shedSamples() > 0 || checksum == 0) {
            throw new IOException(
                    "Weir found " + found[0] + " lost packets of " + lost + ", with " + matcher.counters());
        }
        double samples = (double) matcher.counters().samples();
        return new Spent(
                samples * 1e9 / (double) matching, (double) matching / reading, (double) allocated / samples, heap);
    }

    private void write(int second, int seconds) {
        long millis = START_MILLIS + second * 1000L;
        for (int point = 0; point < POINTS; point++) {
            out.domain(point);
            for (int flow = 0; flow < FLOWS; flow++) {
                out.begin(FLOW)
                        .ipv4(0x0a00_0000 + flow)
                        .ipv4(0x0a01_0000)
                        .beginSubTemplateList(ListSemantic.ALL_OF, SAMPLE);
                for (int n = 0; n < PACKETS_OF_A_FLOW; n++) {
                    if (point == POINTS - 1 && n == flow % PACKETS_OF_A_FLOW && second < seconds - 1) {
                        lost++;
                        continue;
                    }
                    long micros = millis * 1000 + n * 10_000L + flow * 10L + point * 1001L + random.nextInt(1000);
                    out.epochNanos(micros * 1000)
                            .unsigned((second * PACKETS_OF_A_FLOW + n) * 0x9e37_79b9L & 0xffff_ffffL);
                    exported[point]++;
                }
                out.endList().commit();
            }
            out.begin(PROGRESS)
                    .unsigned(1)
                    .epochMillis(START_MILLIS - 1000)
                    .epochMillis(millis + 1000)
                    .unsigned(exported[point])
                    .commit();
        }
    }

    /** What any consumer of these records has to do at the least. */
    private void read(DataRecord record) {
        if (record.template().scopeCount() == 0) {
            for (RecordList samples = record.list(2); samples.next(); ) {
                checksum += samples.item().epochNanos(0) + samples.item().unsigned(1);
            }
        }
    }
}
