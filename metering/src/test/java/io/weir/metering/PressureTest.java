package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.testing.Await;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A meter whose exporter is slow, stuck or broken, or whose link is silent. */
@Timeout(120)
class PressureTest {
    private final Gate exporter = new Gate();

    /** Takes no record until it is opened or closed. */
    private static final class Gate implements Exporter {
        final CompletableFuture<Void> open = new CompletableFuture<>();
        final AtomicLong records = new AtomicLong();
        final AtomicLong packets = new AtomicLong();
        final AtomicLong flushes = new AtomicLong();
        volatile long reportedAsIgnored;

        @Override
        public boolean export(DataRecord record) {
            open.join();
            if (record.template().scopeCount() > 0) {
                reportedAsIgnored = Metered.value(record, Iana.IGNORED_PACKET_TOTAL_COUNT);
            } else {
                records.incrementAndGet();
                packets.addAndGet(Metered.value(record, Iana.PACKET_DELTA_COUNT));
            }
            return true;
        }

        @Override
        public void flush() {
            flushes.addAndGet(records.get());
        }

        @Override
        public void close() {
            open.complete(null);
        }
    }

    /** One packet each of many flows, all of this moment. */
    private static final class NewFlows implements PacketSource {
        private final Frame frame = Frames.datagram(0, 1);
        private final int flows;
        private final boolean live;
        private int sent;

        NewFlows(int flows, boolean live) {
            this.flows = flows;
            this.live = live;
        }

        @Override
        public int poll(FrameHandler handler) {
            int count = Math.min(1000, flows - sent);
            frame.timeNanos(System.currentTimeMillis() * 1_000_000);
            for (int i = 0; i < count; i++) {
                frame.buffer().putInt(12, sent++);
                handler.onFrame(frame);
            }
            return count == 0 ? END : count;
        }

        @Override
        public boolean live() {
            return live;
        }
    }

    @Test
    void aReplayWaitsForItsExporterAndLosesNothing() throws IOException {
        try (FlowMeter meter = FlowMeter.builder().maxFlows(100).build(exporter)) {
            CompletableFuture<Void> opener = CompletableFuture.runAsync(() -> {
                Await.until("the ring is full", () -> meter.counters().ringFill() == 1);
                exporter.open.complete(null);
            });
            meter.run(new NewFlows(400_000, false));
            opener.join();
        }

        assertThat(exporter.packets).hasValue(400_000);
    }

    @Test
    void aLiveMeterKeepsExpiredFlowsInItsTableWhileTheRingIsFull() throws IOException {
        try (FlowMeter meter =
                FlowMeter.builder().idleTimeout(Duration.ofMillis(1)).build(exporter)) {
            meter.run(new NewFlows(400_000, true));

            assertThat(meter.counters().flows()).isGreaterThan(300_000);
            exporter.open.complete(null);
        }

        assertThat(exporter.packets).hasValue(400_000);
    }

    @Test
    void aLiveMeterWithNoRoomAnywhereDropsCountsAndReports() throws IOException {
        FlowMeter meter = FlowMeter.builder().maxFlows(100).build(exporter);
        try (meter) {
            meter.run(new NewFlows(1_000_000, true));
            exporter.open.complete(null);
        }

        long ignored = meter.counters().ignoredPackets();
        assertThat(ignored).isPositive().isEqualTo(1_000_000 - exporter.packets.get());
        assertThat(exporter.reportedAsIgnored).isEqualTo(ignored);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theLastFlushGivesUpAfterItsLimitAndCountsTheRest(boolean live) throws IOException {
        FlowMeter meter =
                FlowMeter.builder().closeTimeout(Duration.ofMillis(200)).build(exporter);
        try (meter) {
            meter.run(new NewFlows(100_000, live));
        }

        assertThat(meter.counters().notSentRecords()).isPositive().isEqualTo(100_000 - exporter.records.get());
    }

    @Test
    void aTimerExpiresAndFlushesPushedFlowsWhileNothingComes() throws IOException {
        exporter.open.complete(null);
        try (FlowMeter meter = FlowMeter.builder()
                .realTime(true)
                .idleTimeout(Duration.ofMillis(50))
                .build(exporter)) {
            meter.onFrame(Frames.datagram(0, 1).timeNanos(System.currentTimeMillis() * 1_000_000));

            Await.until("the flow was exported and flushed", () -> exporter.flushes.get() > 0);
            assertThat(exporter.packets).hasValue(1);
        }
    }

    @Test
    void aFailedExporterEndsTheRunWithItsCause() throws IOException {
        FlowMeter meter = FlowMeter.builder().maxFlows(100).build(record -> {
            throw new UncheckedIOException(new IOException("the disk is full"));
        });

        try (meter) {
            assertThatThrownBy(() -> meter.run(new NewFlows(Integer.MAX_VALUE, false)))
                    .isInstanceOf(IOException.class)
                    .hasMessage("the disk is full");
        }
        MeterCounters counters = meter.counters();
        assertThat(counters.notSentRecords()).isPositive().isEqualTo(counters.metered() - 1);
    }

    @Test
    void aBrokenSourceStillHasItsFlowsExported() throws IOException {
        exporter.open.complete(null);
        try (FlowMeter meter = FlowMeter.builder().build(exporter)) {
            assertThatThrownBy(() -> meter.run(handler -> {
                        handler.onFrame(Frames.datagram(0, 1));
                        throw new IOException("cut off");
                    }))
                    .hasMessage("cut off");
        }

        assertThat(exporter.packets).hasValue(1);
    }

    @Test
    void aWrongSettingIsRefusedWithItsValue() {
        assertThatThrownBy(() -> FlowMeter.builder().maxFlows(0)).hasMessageEndingWith("but was 0");
        assertThatThrownBy(() -> FlowMeter.builder().idleTimeout(Duration.ZERO)).hasMessageContaining("idle timeout");
        assertThatThrownBy(() -> FlowMeter.builder().domain(1L << 32)).hasMessageEndingWith("but was 4294967296");
    }
}
