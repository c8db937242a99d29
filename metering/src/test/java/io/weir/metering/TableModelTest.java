package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** The table, its wheel, its series and its threads, against a map that follows the timeout rules and nothing else. */
class TableModelTest {
    private static final int ACTIVE = 9000;
    private static final int IDLE = 3000;
    private static final int LINGER = 2000;

    /** A segment of a client, or if it is an answer, of the server that all clients share. */
    private record Sent(int host, long millis, boolean fin, boolean answer) {
        int length() {
            return isIpv6(host) ? 60 : 40;
        }
    }

    /** What a record without extensions says of its packets. */
    private record Totals(long start, long end, long packets, long octets, long reversePackets) {}

    /** Lists each packet's time, so that a record says exactly which packets it took. */
    private static final class Times implements FlowExtension {
        private static final Template FIELDS = Template.builder()
                .field(Iana.BASIC_LIST.specifier().splittable())
                .build();

        private final Series times;
        private final int most;

        Times(ExtensionSetup setup, int most) {
            times = setup.series();
            this.most = most;
        }

        @Override
        public void update(Flow flow, Packet packet) {
            times.appendLong(flow, packet.timeNanos());
        }

        @Override
        public boolean isFull(Flow flow, Packet packet) {
            return times.length(flow) == most * Long.BYTES;
        }

        @Override
        public Template fields(Flow flow) {
            return FIELDS;
        }

        @Override
        public void write(Flow flow, RecordWriter out) {
            out.beginBasicList(ListSemantic.ORDERED, Iana.OBSERVATION_TIME_MILLISECONDS);
            for (int at = 0; at < times.length(flow); at += Long.BYTES) {
                out.epochNanos(times.getLong(flow, at));
            }
            out.endList();
        }
    }

    @Property(tries = 8, seed = "7011", shrinking = ShrinkingMode.OFF)
    void anyNumberOfThreadsGivesTheRecordsOfTheModel(@ForAll long seed, @ForAll @IntRange(max = 4) int threads) {
        List<Sent> sent = traffic(seed, false);
        FlowMeter.Builder builder = builder(Series.MAX_LENGTH / Long.BYTES);
        if (threads > 0) {
            builder.threads(threads);
        }

        Metered metered = Metered.from(builder, source(sent).inBatches());

        assertThat(recordsByHost(metered)).isEqualTo(map(model(sent), TableModelTest::times));
        assertThat(metered.each(Iana.FLOW_ID)).doesNotHaveDuplicates();
    }

    @Property(tries = 12, seed = "5103", shrinking = ShrinkingMode.OFF)
    void flowsAndBiflowsWithoutExtensionsAreThoseOfTheModel(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int threads, @ForAll boolean batches) {
        for (boolean biflow : List.of(false, true)) {
            List<Sent> sent = traffic(seed, biflow);
            FlowMeter.Builder builder = plain().threads(threads).biflow(biflow);

            Metered metered = Metered.from(builder, batches ? source(sent).inBatches() : source(sent));

            Map<Integer, List<Totals>> records = new HashMap<>();
            for (DataRecord flow : metered.flows()) {
                records.computeIfAbsent(host(flow), host -> new ArrayList<>()).add(totals(flow));
            }
            assertThat(records).isEqualTo(map(model(sent), TableModelTest::totals));
        }
    }

    @Property(tries = 8, seed = "6313", shrinking = ShrinkingMode.OFF)
    void aTableOrASeriesOfAnySizeLosesNoPacket(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 3000) int flows,
            @ForAll @IntRange(min = 1, max = 40) int most) {
        List<Sent> sent = traffic(seed, false);

        Metered metered = Metered.from(builder(most).maxFlows(flows), source(sent));

        assertThat(joined(recordsByHost(metered))).isEqualTo(joined(map(model(sent), TableModelTest::times)));
        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).allMatch(packets -> packets <= most);
    }

    private static FlowMeter.Builder plain() {
        return FlowMeter.builder().activeTimeout(Duration.ofMillis(ACTIVE)).idleTimeout(Duration.ofMillis(IDLE));
    }

    private static FlowMeter.Builder builder(int most) {
        return plain().with(setup -> new Times(setup, most));
    }

    private static boolean isIpv6(int host) {
        return host % 3 == 0;
    }

    /** Clients are numbered from 1. Some send FIN often, and the others seldom, so that their records grow old. */
    private static List<Sent> traffic(long seed, boolean answers) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Sent> sent = new ArrayList<>();
        long millis = 0;
        for (int i = 0; i < 30_000; i++) {
            millis += random.nextInt(10_000) == 0 ? random.nextInt(5000) : random.nextInt(2);
            int host = (int) Math.pow(100_000, random.nextDouble());
            boolean fin = random.nextInt(host % 2 == 0 ? 8 : 2000) == 0;
            sent.add(new Sent(host, millis, fin, answers && random.nextBoolean()));
        }
        return sent;
    }

    private static Listed source(List<Sent> sent) {
        byte[] ipv4 = Frames.octets(Frames.MACS + "0800" + Frames.ipv4(0, 0, 6, Frames.tcp(1, 1, 0)));
        byte[] ipv6 = Frames.octets(Frames.MACS + "86dd" + Frames.ipv6(0, 0, 6, Frames.tcp(1, 1, 0)));
        List<Frame> frames = new ArrayList<>();
        for (Sent packet : sent) {
            byte[] octets = (isIpv6(packet.host) ? ipv6 : ipv4).clone();
            int tcp = octets.length - 20;
            int source = tcp - (isIpv6(packet.host) ? 20 : 8);
            Frame frame = new Frame().wrap(octets, 0, octets.length).linkType(LinkType.ETHERNET);
            frame.buffer()
                    .putInt(source, packet.answer ? 0 : packet.host)
                    .putInt(tcp - 4, packet.answer ? packet.host : 0)
                    .put(tcp + 13, (byte) (packet.fin ? Frames.FIN : 0));
            frames.add(frame.timeNanos((Frames.EPOCH_MILLIS + packet.millis) * 1_000_000));
        }
        return new Listed(frames);
    }

    /** The packets of each record of each client. */
    private static Map<Integer, List<List<Sent>>> model(List<Sent> sent) {
        Map<Integer, List<List<Sent>>> records = new HashMap<>();
        Set<Integer> closed = new HashSet<>();
        for (Sent packet : sent) {
            List<List<Sent>> ofHost = records.computeIfAbsent(packet.host, host -> new ArrayList<>());
            List<Sent> last = ofHost.isEmpty() ? null : ofHost.get(ofHost.size() - 1);
            if (last == null
                    || packet.millis - last.get(0).millis >= ACTIVE
                    || packet.millis - last.get(last.size() - 1).millis
                            >= (closed.contains(packet.host) ? LINGER : IDLE)) {
                last = new ArrayList<>();
                ofHost.add(last);
                closed.remove(packet.host);
            }
            last.add(packet);
            if (packet.fin && hasFinished(last, !packet.answer)) {
                closed.add(packet.host);
            }
        }
        return records;
    }

    /** Whether one side has sent FIN, or nothing. */
    private static boolean hasFinished(List<Sent> record, boolean answers) {
        List<Sent> side = record.stream().filter(sent -> sent.answer == answers).toList();
        return side.isEmpty() || side.stream().anyMatch(Sent::fin);
    }

    private static <T> Map<Integer, List<T>> map(Map<Integer, List<List<Sent>>> model, Function<List<Sent>, T> how) {
        Map<Integer, List<T>> mapped = new HashMap<>();
        model.forEach(
                (host, records) -> mapped.put(host, records.stream().map(how).toList()));
        return mapped;
    }

    private static List<Long> times(List<Sent> record) {
        return record.stream().map(Sent::millis).toList();
    }

    private static Totals totals(List<Sent> record) {
        long answers = record.stream().filter(Sent::answer).count();
        long packets = record.size() - answers;
        return new Totals(
                record.get(0).millis,
                record.get(record.size() - 1).millis,
                packets,
                (long) record.size() * record.get(0).length(),
                answers);
    }

    /** As the client sees them, whoever began the flow. */
    private static Totals totals(DataRecord flow) {
        long forward = count(flow, Iana.PACKET_DELTA_COUNT);
        long reverse = count(flow, Iana.PACKET_DELTA_COUNT.reverse());
        boolean ofServer = lowBits(flow, 0) == 0;
        return new Totals(
                Metered.value(flow, Iana.FLOW_START_MILLISECONDS) - Frames.EPOCH_MILLIS,
                Metered.value(flow, Iana.FLOW_END_MILLISECONDS) - Frames.EPOCH_MILLIS,
                ofServer ? reverse : forward,
                count(flow, Iana.OCTET_DELTA_COUNT) + count(flow, Iana.OCTET_DELTA_COUNT.reverse()),
                ofServer ? forward : reverse);
    }

    private static long count(DataRecord flow, InformationElement element) {
        return Objects.requireNonNullElse(Metered.value(flow, element), 0L);
    }

    private static int host(DataRecord flow) {
        return lowBits(flow, 0) | lowBits(flow, 1);
    }

    private static int lowBits(DataRecord flow, int field) {
        return new BigInteger(flow.address(field).getAddress()).intValue();
    }

    private static Map<Integer, List<List<Long>>> recordsByHost(Metered metered) {
        Map<Integer, List<List<Long>>> records = new HashMap<>();
        for (DataRecord flow : metered.flows()) {
            List<Long> times = new ArrayList<>();
            for (RecordList list = flow.list(flow.indexOf(Iana.BASIC_LIST)); list.next(); ) {
                times.add(list.item().epochMillis(0) - Frames.EPOCH_MILLIS);
            }
            assertThat(Metered.value(flow, Iana.PACKET_DELTA_COUNT)).isEqualTo(times.size());
            records.computeIfAbsent(host(flow), host -> new ArrayList<>()).add(times);
        }
        return records;
    }

    private static Map<Integer, List<Long>> joined(Map<Integer, List<List<Long>>> records) {
        Map<Integer, List<Long>> joined = new HashMap<>();
        records.forEach((host, lists) ->
                joined.put(host, lists.stream().flatMap(List::stream).toList()));
        return joined;
    }
}
