package io.weir.metering;

import static io.weir.metering.Frames.datagram;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.DataRecord;
import io.weir.api.Deadline;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.Await;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However a meter is ended, each packet is exported or counted. */
@Timeout(60)
class StopTest {
    private final AtomicLong packets = new AtomicLong();

    private boolean count(DataRecord record) {
        if (record.template().scopeCount() == 0) {
            packets.addAndGet(Metered.value(record, Iana.PACKET_DELTA_COUNT));
        }
        return true;
    }

    private static PacketSource flows(int count, int packetsEach) {
        List<Frame> frames = new ArrayList<>();
        for (int i = 0; i < count * packetsEach; i++) {
            Frame frame = datagram(0, 1);
            frame.buffer().putInt(12, i % count);
            frames.add(frame);
        }
        return new Listed(frames);
    }

    /** Waits for a deadline before it takes anything, or before it closes. */
    private final class Stalled implements Exporter {
        final CompletableFuture<Deadline> deadline = new CompletableFuture<>();
        final boolean onlyInClose;

        Stalled(boolean onlyInClose) {
            this.onlyInClose = onlyInClose;
        }

        @Override
        public boolean export(DataRecord record) {
            return (onlyInClose || deadline.join() != null) && count(record);
        }

        @Override
        public void stopBy(Deadline end) {
            deadline.complete(end);
        }

        @Override
        public void close() {
            deadline.join();
        }
    }

    @Test
    void stopTellsTheExporterItsDeadlineAtOnce() throws IOException {
        Stalled exporter = new Stalled(false);
        try (FlowMeter meter =
                FlowMeter.builder().closeTimeout(Duration.ofSeconds(42)).build(exporter)) {
            meter.stop();

            assertThat(exporter.deadline.getNow(null).limit()).hasSeconds(42);
        }
    }

    @Test
    void anInterruptStopsAReplayThatWaitsForItsExporter() throws IOException {
        FlowMeter meter = FlowMeter.builder().maxFlows(10).build(new Stalled(false));
        Thread runner = Thread.currentThread();
        CompletableFuture<Void> interrupter = CompletableFuture.runAsync(() -> {
            Await.until("the ring is full", () -> meter.counters().ringFill() == 1);
            runner.interrupt();
        });
        try (meter) {
            meter.run(flows(100_000, 1));
        }
        interrupter.join();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(packets).hasValue(meter.counters().metered());
    }

    @Test
    void aStageThatStallsWhileItClosesGetsADeadline() throws IOException {
        Stalled exporter = new Stalled(true);
        try (FlowMeter meter =
                FlowMeter.builder().closeTimeout(Duration.ofMillis(300)).build(exporter)) {
            meter.run(flows(1, 1));
        }

        assertThat(exporter.deadline.join().hasPassed()).isTrue();
    }

    @Test
    void whatAnExporterThatIsStuckForGoodLeavesInTheRingIsCounted() throws IOException {
        CompletableFuture<Boolean> never = new CompletableFuture<>();
        FlowMeter meter =
                FlowMeter.builder().closeTimeout(Duration.ofMillis(50)).build(record -> never.join());
        try (meter) {
            meter.run(flows(5000, 1));
        }

        assertThat(meter.counters().notSentRecords()).isEqualTo(5000);
        never.complete(true);
    }

    @Test
    void anInterruptedThreadCanCloseAnExporterThatWritesToAChannel(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("count");
        FlowMeter meter = FlowMeter.builder().build(new Exporter() {
            @Override
            public boolean export(DataRecord record) {
                return count(record);
            }

            @Override
            public void close() throws IOException {
                try (FileChannel out = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                    out.write(ByteBuffer.allocate(packets.intValue()));
                }
            }
        });
        meter.run(flows(100, 1));

        Thread.currentThread().interrupt();
        meter.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(file).hasSize(100);
    }

    /** Throws from the given call of one hook on. */
    private static final class Faulty implements FlowExtension {
        private static final Template FIELDS =
                Template.builder().field(Iana.MINIMUM_TTL).build();

        private final String hook;
        private final AtomicInteger callsLeft;

        Faulty(ExtensionSetup setup, String hook, AtomicInteger callsLeft) {
            this.hook = hook;
            this.callsLeft = callsLeft;
            setup.decapsulates((packet, tunnel) -> call("decapsulate"));
            setup.announce(Template.builder().scope(Iana.LINE_CARD_ID).build(), out -> {
                call("announce");
                out.unsigned(1);
            });
        }

        private boolean isDue(String name) {
            return name.equals(hook) && callsLeft.decrementAndGet() <= 0;
        }

        private void call(String name) {
            if (isDue(name)) {
                throw new AssertionError("a fault in " + name);
            }
        }

        @Override
        public void update(Flow flow, Packet packet) {
            call("update");
        }

        @Override
        public boolean isFull(Flow flow, Packet packet) {
            call("isFull");
            return false;
        }

        @Override
        public void finish(Flow flow) {
            call("finish");
        }

        @Override
        public Template fields(Flow flow) {
            call("fields");
            return FIELDS;
        }

        @Override
        public void write(Flow flow, RecordWriter out) {
            call("write");
            if (!isDue("nothing written")) {
                out.unsigned(1);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "decapsulate, 9000, 1",
        "update, 9000, 1",
        "update, 11000, 2",
        "isFull, 5000, 2",
        "finish, 50, 1",
        "finish, 50, 2",
        "fields, 50, 1",
        "write, 50, 1",
        "nothing written, 50, 1",
        "announce, 1, 1"
    })
    void anExceptionInAnExtensionLosesNoOpenFlow(String hook, int call, int threads) {
        AtomicInteger callsLeft = new AtomicInteger(call);
        FlowMeter meter = FlowMeter.builder()
                .threads(threads)
                .with(setup -> new Faulty(setup, hook, callsLeft))
                .build(this::count);

        assertThatThrownBy(() -> {
                    try (meter) {
                        meter.run(flows(3000, 4));
                    }
                })
                .hasMessageContaining(hook.equals("nothing written") ? "minimumTTL" : "a fault in " + hook);

        assertThat(packets).hasValue(meter.counters().metered()).hasPositiveValue();
        assertThat(meter.counters().notSentRecords()).isZero();
    }
}
