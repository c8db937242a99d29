package io.weir.metering;

import static io.weir.metering.Frames.EPOCH_MILLIS;
import static io.weir.metering.Frames.datagram;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.testing.Await;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What strays, silences and steps do to flows, and to the exporter's clock. Times count milliseconds. */
class TimeTest {
    private static final long HOUR = 3_600_000;
    private static final long DECADE = 87_600 * HOUR;

    private final Warned warned = new Warned();
    private final Seen seen = new Seen();

    /** Notes each flow as "packets start..end", and what it is told of time. */
    private static final class Seen implements Exporter {
        final List<String> flows = new CopyOnWriteArrayList<>();
        final List<Long> steps = new CopyOnWriteArrayList<>();
        volatile long now = Long.MIN_VALUE;

        @Override
        public boolean export(DataRecord record) {
            if (record.template().scopeCount() == 0) {
                flows.add(Metered.value(record, Iana.PACKET_DELTA_COUNT) + " "
                        + (Metered.value(record, Iana.FLOW_START_MILLISECONDS) - EPOCH_MILLIS) + ".."
                        + (Metered.value(record, Iana.FLOW_END_MILLISECONDS) - EPOCH_MILLIS));
            }
            return true;
        }

        @Override
        public void advanceTo(long epochMillis) {
            now = Math.max(now, epochMillis - EPOCH_MILLIS);
        }

        @Override
        public void stepTo(long epochMillis) {
            now = epochMillis - EPOCH_MILLIS;
            steps.add(now);
        }
    }

    @AfterEach
    void stopListening() {
        warned.close();
    }

    private static List<Frame> every(long gap, int count, long from, int host) {
        List<Frame> frames = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            frames.add(datagram(from + i * gap, host));
        }
        return frames;
    }

    private void replay(List<Frame> frames, int threads) throws IOException {
        try (FlowMeter meter = FlowMeter.builder().threads(threads).build(seen)) {
            meter.run(new Listed(frames));
            assertThat(meter.counters().metered()).isEqualTo(frames.size());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0, 87600",
        "0, -87600",
        "0, 1",
        "1, 87600",
        "1, -1",
        "5, 87600",
        "5, 1",
        "5, -1",
        "10, 87600",
        "10, -87600"
    })
    void aStrayTimeMovesNeitherTheClockNorItsOwnFlow(int place, long hours) throws IOException {
        List<Frame> frames = every(1000, 10, 0, 1);
        frames.add(place, datagram(hours * HOUR, 1));

        replay(frames, 1);

        assertThat(seen.flows).containsExactly("11 0..9000");
        assertThat(seen.now).isEqualTo(9000);
        assertThat(seen.steps).isEmpty();
        assertThat(warned.messages).singleElement().asString().contains("stray time");
    }

    @Test
    void aStrayJustPastTheIdleTimeoutEndsNoFlow() throws IOException {
        List<Frame> frames = every(1000, 10, 0, 1);
        frames.add(5, datagram(24_000, 2));

        replay(frames, 1);

        assertThat(seen.flows).containsExactlyInAnyOrder("10 0..9000", "1 4000..4000");
    }

    @Test
    void anInterfaceWithAClockOfItsOwnKeepsItsTimes() throws IOException {
        List<Frame> frames = new ArrayList<>();
        for (int i = 0; i < 10; i++) {
            frames.add(datagram(i * 1000L, 1).observedOn(1, Direction.UNKNOWN));
            frames.add(datagram(HOUR + i * 1000L, 2).observedOn(2, Direction.UNKNOWN));
        }
        frames.add(datagram(10_000, 1).observedOn(1, Direction.UNKNOWN));

        replay(frames, 1);

        assertThat(seen.flows).containsExactlyInAnyOrder("11 0..10000", "10 3600000..3609000");
        assertThat(seen.now).isEqualTo(10_000);
    }

    @Test
    void longSilencesAreNeitherStraysNorSteps() throws IOException {
        replay(every(6 * HOUR, 4, 0, 1), 1);

        assertThat(seen.flows)
                .containsExactly("1 0..0", "1 21600000..21600000", "1 43200000..43200000", "1 64800000..64800000");
        assertThat(seen.now).isEqualTo(18 * HOUR);
        assertThat(seen.steps).isEmpty();
        assertThat(warned.messages).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "-1, 2000, 10, 1",
        "-1, 10000, 3, 1",
        "-1, 1, 9000, 1",
        "-1, 1, 9000, 4",
        "87600, 2000, 10, 1",
        "87600, 1, 9000, 4"
    })
    void aStepForGoodTakesTheExporterAlong(long hours, long gap, int count, int threads) throws IOException {
        long step = hours * HOUR;
        long span = (count - 1) * gap;
        List<Frame> frames = every(gap, count, 0, 1);
        frames.addAll(every(gap, count, step, 1));

        replay(frames, threads);

        assertThat(seen.flows).containsExactly(count + " 0.." + span, count + " " + step + ".." + (step + span));
        assertThat(seen.steps).containsExactly(step);
        assertThat(seen.now).isEqualTo(step + span);
        assertThat(warned.messages).singleElement().asString().contains("stepped " + (hours < 0 ? "back" : "forward"));
    }

    @Test
    void aSilentFlowStillTimesOutAfterAStepBack() throws IOException {
        try (FlowMeter meter = FlowMeter.builder().build(seen)) {
            every(1000, 3, 0, 1).forEach(meter::onFrame);
            every(2000, 10, -HOUR, 2).forEach(meter::onFrame);

            Await.until("the first flow has ended", () -> seen.flows.contains("3 0..2000"));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {-HOUR, HOUR, DECADE})
    void aLiveSourceWhoseClockStepsTakesTheExporterAlong(long step) throws IOException {
        long start = System.currentTimeMillis() - EPOCH_MILLIS;
        try (FlowMeter meter = FlowMeter.builder().realTime(true).build(seen)) {
            every(1, 20, start, 1).forEach(meter::onFrame);
            every(1, 1100, start + step, 1).forEach(meter::onFrame);

            Await.until(
                    "the timer goes on from the new time",
                    () -> seen.now > start + step + 1200 && !seen.steps.isEmpty());
        }

        assertThat(seen.steps).containsExactly(start + step);
        assertThat(seen.flows).hasSize(2);
        assertThat(warned.messages).hasSize(1);
    }
}
