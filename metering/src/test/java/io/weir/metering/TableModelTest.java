package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** The table, its wheel, its series and its threads, against a map that follows the timeout rules and nothing else. */
class TableModelTest {
    private static final int ACTIVE = 9000;
    private static final int IDLE = 3000;
    private static final int LINGER = 2000;

    private record Sent(int host, long millis, boolean fin) {}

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
        List<Sent> sent = traffic(seed);
        FlowMeter.Builder builder = builder(Series.MAX_LENGTH / Long.BYTES);
        if (threads > 0) {
            builder.threads(threads);
        }

        Metered metered = Metered.from(builder, source(sent));

        assertThat(recordsByHost(metered)).isEqualTo(model(sent));
        assertThat(metered.each(Iana.FLOW_ID)).doesNotHaveDuplicates();
    }

    @Property(tries = 8, seed = "6313", shrinking = ShrinkingMode.OFF)
    void aTableOrASeriesOfAnySizeLosesNoPacket(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 3000) int flows,
            @ForAll @IntRange(min = 1, max = 40) int most) {
        List<Sent> sent = traffic(seed);

        Metered metered = Metered.from(builder(most).maxFlows(flows), source(sent));

        assertThat(joined(recordsByHost(metered))).isEqualTo(joined(model(sent)));
        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).allMatch(packets -> packets <= most);
    }

    private static FlowMeter.Builder builder(int most) {
        return FlowMeter.builder()
                .activeTimeout(Duration.ofMillis(ACTIVE))
                .idleTimeout(Duration.ofMillis(IDLE))
                .with(setup -> new Times(setup, most));
    }

    private static List<Sent> traffic(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Sent> sent = new ArrayList<>();
        long millis = 0;
        for (int i = 0; i < 30_000; i++) {
            millis += random.nextInt(10_000) == 0 ? random.nextInt(5000) : random.nextInt(2);
            sent.add(new Sent((int) Math.pow(100_000, random.nextDouble()), millis, random.nextInt(8) == 0));
        }
        return sent;
    }

    private static PacketSource source(List<Sent> sent) {
        byte[] segment = Frames.octets(Frames.ipv4(0, 2, 6, Frames.tcp(1, 2, 0)));
        List<Frame> frames = new ArrayList<>();
        for (Sent packet : sent) {
            Frame frame = new Frame().wrap(segment.clone(), 0, segment.length).linkType(LinkType.RAW);
            frame.buffer().putInt(12, packet.host).put(33, (byte) (packet.fin ? Frames.FIN : 0));
            frames.add(frame.timeNanos((Frames.EPOCH_MILLIS + packet.millis) * 1_000_000));
        }
        return new Listed(frames);
    }

    private static Map<Integer, List<List<Long>>> model(List<Sent> sent) {
        Map<Integer, List<List<Long>>> records = new HashMap<>();
        Map<Integer, Boolean> closed = new HashMap<>();
        for (Sent packet : sent) {
            List<List<Long>> ofHost = records.computeIfAbsent(packet.host, host -> new ArrayList<>());
            List<Long> last = ofHost.isEmpty() ? null : ofHost.get(ofHost.size() - 1);
            if (last == null
                    || packet.millis - last.get(0) >= ACTIVE
                    || packet.millis - last.get(last.size() - 1) >= (closed.get(packet.host) ? LINGER : IDLE)) {
                last = new ArrayList<>();
                ofHost.add(last);
                closed.put(packet.host, false);
            }
            last.add(packet.millis);
            closed.merge(packet.host, packet.fin, Boolean::logicalOr);
        }
        return records;
    }

    private static Map<Integer, List<List<Long>>> recordsByHost(Metered metered) {
        Map<Integer, List<List<Long>>> records = new HashMap<>();
        for (DataRecord flow : metered.flows()) {
            List<Long> times = new ArrayList<>();
            for (RecordList list = flow.list(flow.indexOf(Iana.BASIC_LIST)); list.next(); ) {
                times.add(list.item().epochMillis(0) - Frames.EPOCH_MILLIS);
            }
            assertThat(Metered.value(flow, Iana.PACKET_DELTA_COUNT)).isEqualTo(times.size());
            records.computeIfAbsent(flow.ipv4(0), host -> new ArrayList<>()).add(times);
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
