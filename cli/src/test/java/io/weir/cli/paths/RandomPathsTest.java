package io.weir.cli.paths;

import static io.weir.testing.Journeys.EPOCH_MICROS;
import static io.weir.testing.Journeys.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.collector.DelayMatcher;
import io.weir.collector.DelayReport;
import io.weir.collector.DelaySummary;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import io.weir.metering.extension.Delay;
import io.weir.paths.HopResult;
import io.weir.paths.PathMatcher;
import io.weir.paths.PathSummary;
import io.weir.testing.Journeys;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random paths of three points, from frames to results. {@code -Dweir.seeds=N} tries more. */
class RandomPathsTest {
    private static final int POINTS = 3;
    private static final int PACKETS = 1500;
    private static final long GAP = 40_000;
    private static final long END = PACKETS * GAP + SECOND;

    private static final Template POINT = Template.builder()
            .scope(Iana.OBSERVATION_DOMAIN_ID)
            .field(Iana.OBSERVATION_DOMAIN_NAME)
            .field(Iana.METERING_PROCESS_ID)
            .build();
    private static final Template PROGRESS = Template.builder()
            .scope(Iana.OBSERVATION_DOMAIN_ID)
            .field(Iana.METERING_PROCESS_ID)
            .field(Iana.MONITORING_INTERVAL_START_MILLI_SECONDS)
            .field(Iana.MONITORING_INTERVAL_END_MILLI_SECONDS)
            .field(Iana.PACKET_TOTAL_COUNT)
            .field(Iana.MAX_FLOW_END_MILLISECONDS)
            .field(Iana.FLOW_END_REASON)
            .build();

    private enum Gap {
        NONE,
        /** A live probe drops frames for a while, and says so. */
        FRAMES,
        /** Some records of an export never arrive. */
        RECORDS,
        /** A capture starts late and ends early. */
        ENDS
    }

    private final Journeys journeys = new Journeys();
    private final Gap[] gaps = new Gap[POINTS];
    private final long[] gapFrom = new long[POINTS];
    private final long[] gapTo = new long[POINTS];
    private final double[] drift = new double[POINTS];

    /** For each packet and point: how many copies came by, and how many of them the point saw. */
    private final int[][] passed = new int[PACKETS][POINTS];

    private final int[][] seen = new int[PACKETS][POINTS];

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("weir.seeds", 60));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noPacketThatArrivedIsCalledLostAndEachIsInExactlyOneCounter(long seed) throws IOException {
        Random random = new Random(seed * 0x9e3779b97f4a7c15L);
        boolean whole = random.nextInt(3) == 0;
        for (int point = 0; point < POINTS; point++) {
            gaps[point] = whole ? Gap.NONE : Gap.values()[random.nextInt(4)];
            gapFrom[point] = (2 + random.nextInt(25)) * SECOND + random.nextInt(1000) * 1000L;
            gapTo[point] = gapFrom[point] + (1 + random.nextInt(20_000)) * 1000L;
            drift[point] = point > 0 && random.nextBoolean() ? random.nextInt(-40, 40) * 1e-6 : 0;
        }
        send(random);

        List<HopResult> hops = new ArrayList<>();
        try (PathMatcher paths = PathMatcher.builder()
                        .expect("0")
                        .expect("1")
                        .expect("2")
                        .onWarning(text -> {})
                        .interval(Duration.ofSeconds(1 + random.nextInt(20)))
                        .build(interval -> hops.addAll(interval.hops()));
                DelayMatcher delay = DelayMatcher.builder().build()) {
            for (int point = 0; point < POINTS; point++) {
                Exporter pair = point == 0 ? delay.first() : point == 1 ? delay.second() : record -> true;
                Exporter input = paths.input("" + point);
                observe(point, record -> pair.export(record) && input.export(record));
            }
            DelayReport report = delay.match();
            check(report.forward(), 0, 1, whole);
            check(report.reverse(), 1, 0, whole);
        }
        for (int[] hop : new int[][] {{0, 1}, {1, 2}, {2, 1}, {1, 0}}) {
            PathSummary sum = PathSummary.sum(hops.stream()
                    .filter(result -> (result.from() + result.to()).equals("" + hop[0] + hop[1]))
                    .map(HopResult::summary)
                    .toList());
            assertThat(sum.lost())
                    .as("lost on %s of %s", Arrays.toString(hop), Arrays.toString(gaps))
                    .isLessThanOrEqualTo(lost(hop[0], hop[1]));
            if (whole) {
                assertThat(sum.lost()).isEqualTo(lost(hop[0], hop[1]));
                assertThat(sum.matched() + sum.lost() + sum.ambiguous() + sum.unmatched() + sum.duplicated())
                        .isEqualTo(seenAtEitherEnd(hop[0], hop[1]));
            }
        }
        // A hop past a point that did not see a packet cannot tell on which side of it that was lost.
        assertThat(hops.stream().mapToLong(hop -> hop.summary().lost()).sum())
                .isLessThanOrEqualTo(lost(0, 1) + lost(1, 2) + lost(2, 1) + lost(1, 0));
    }

    private void check(DelaySummary summary, int from, int to, boolean whole) {
        assertThat(summary.lost())
                .as("lost with %s", Arrays.toString(gaps))
                .isBetween(whole ? lost(from, to) : 0, lost(from, to));
        if (gaps[from] != Gap.RECORDS && gaps[to] != Gap.RECORDS) {
            assertThat(summary.matched()
                            + summary.lost()
                            + summary.ambiguous()
                            + summary.unmatched()
                            + summary.duplicated())
                    .isEqualTo(seenAtEitherEnd(from, to));
        }
    }

    private long lost(int from, int to) {
        return sum(from, to, n -> Math.max(0, passed[n][from] - passed[n][to]));
    }

    private long seenAtEitherEnd(int from, int to) {
        return sum(from, to, n -> Math.max(seen[n][from], seen[n][to]));
    }

    private static long sum(int from, int to, IntUnaryOperator count) {
        return IntStream.range(0, PACKETS)
                .filter(n -> isForward(n) == (from < to))
                .map(count)
                .sum();
    }

    private static boolean isForward(int number) {
        return number % 6 < 3;
    }

    /** Each direction has a flow of IPv6, one of large IPv4 packets, and one of SYNs. */
    private void send(Random random) {
        int loss = random.nextInt(15);
        int doubling = random.nextInt(5);
        int jitter = 1 + random.nextInt(600_000);
        boolean fragments = random.nextBoolean();
        for (int n = 0; n < PACKETS; n++) {
            // The last hop is the one that fragments, or the next would count what it made as packets.
            List<Long> times = List.of(n * GAP);
            boolean inner = n > 60 && n < PACKETS - 100;
            for (int step = 0; step < POINTS; step++) {
                int point = isForward(n) ? step : POINTS - 1 - step;
                List<Long> next = new ArrayList<>();
                for (long time : times) {
                    arrive(point, n, time, rewritten(n, step), fragments && step == POINTS - 1);
                    int copies = !inner
                            ? 1
                            : random.nextInt(100) < loss
                                    ? 0
                                    : times.size() == 1 && random.nextInt(100) < doubling ? 2 : 1;
                    long arrival = time + 6000 + random.nextInt(jitter / 2 + 1);
                    LongStream.range(0, copies).forEach(copy -> next.add(arrival + copy * 5000));
                }
                times = next.size() == 2 && Math.abs(next.get(0) - next.get(1)) < 2000
                        ? List.of(next.get(0), next.get(0) + 2000)
                        : next;
            }
        }
    }

    /** Routers count the hop limit down, clear DF, and clamp the MSS. */
    private static byte[] rewritten(int number, int step) {
        int flow = number % 6;
        String prefix = flow % 3 == 0 ? "2001:db8::" : "192.0.2.";
        ByteBuffer packet = ByteBuffer.wrap(Journeys.udp(
                prefix + (isForward(number) ? 1 : 2),
                prefix + (isForward(number) ? 2 : 1),
                4000 + flow,
                number,
                flow % 3 == 1 ? 200 : 16));
        if (flow % 3 == 0) {
            return packet.put(7, (byte) (64 - step)).array();
        }
        packet.put(6, (byte) (step == 0 ? 0x40 : 0)).put(8, (byte) (64 - step));
        if (flow % 3 == 2) {
            packet.put(9, (byte) 6).putInt(32, 0x6002_ffff).putInt(40, 0x0204_0000 | (1460 - 40 * step));
        }
        return packet.array();
    }

    private void arrive(int point, int number, long time, byte[] packet, boolean cut) {
        long local = time + Math.round(drift[point] * time);
        boolean inGap = local > gapFrom[point] && local < gapTo[point];
        passed[number][point]++;
        if (gaps[point] == Gap.FRAMES
                ? inGap
                : gaps[point] == Gap.ENDS && (local < gapFrom[point] / 2 || local > END - gapTo[point] / 2)) {
            return;
        }
        seen[number][point]++;
        if (cut && packet.length > 200) {
            journeys.see("" + point, local, fragment(packet, 0, 104));
            journeys.see("" + point, local + (number % 5 == 0 ? -1 : 1), fragment(packet, 104, packet.length - 20));
        } else {
            journeys.see("" + point, local, packet);
        }
    }

    private static byte[] fragment(byte[] packet, int from, int to) {
        ByteBuffer part = ByteBuffer.allocate(20 + to - from).put(packet, 0, 20).put(packet, 20 + from, to - from);
        return part.putShort(2, (short) part.capacity())
                .putShort(6, (short) (from == 0 ? 0x2000 : from / 8))
                .array();
    }

    private void observe(int point, Exporter matcher) throws IOException {
        boolean live = gaps[point] == Gap.FRAMES;
        if (live) {
            matcher.newWriter()
                    .domain(1)
                    .begin(POINT)
                    .unsigned(1)
                    .string("" + point)
                    .unsigned(7)
                    .commit();
        }
        int[] flows = {0};
        Exporter way = record -> {
            boolean isFlow = record.template().scopeCount() == 0;
            boolean dropped = isFlow ? gaps[point] == Gap.RECORDS && flows[0]++ % 9 == 4 : live && isOfPoint(record);
            return dropped || matcher.export(record);
        };
        try (FlowMeter meter = FlowMeter.builder()
                .activeTimeout(Duration.ofSeconds(3))
                .with(Delay::new)
                .build(way)) {
            for (Journeys.Glimpse glimpse : journeys.at("" + point)) {
                meter.onFrame(new Frame()
                        .wrap(glimpse.packet(), 0, glimpse.packet().length)
                        .linkType(LinkType.RAW)
                        .timeNanos((EPOCH_MICROS + glimpse.micros()) * 1000));
            }
        }
        if (live) {
            report(point, matcher, -SECOND, gapFrom[point], false);
            report(point, matcher, gapTo[point], END, true);
        }
    }

    private static boolean isOfPoint(DataRecord record) {
        return record.indexOf(Iana.METERING_PROCESS_ID) >= 0;
    }

    private void report(int point, Exporter matcher, long from, long to, boolean last) {
        matcher.newWriter()
                .domain(1)
                .begin(PROGRESS)
                .unsigned(1)
                .unsigned(7)
                .epochMillis((EPOCH_MICROS + from) / 1000)
                .epochMillis((EPOCH_MICROS + to) / 1000)
                .unsigned(journeys.at("" + point).size())
                .epochMillis((EPOCH_MICROS + END) / 1000)
                .unsigned(last ? 4 : 2)
                .commit();
    }
}
