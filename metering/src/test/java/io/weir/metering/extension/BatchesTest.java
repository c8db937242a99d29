package io.weir.metering.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.Metered;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.frames.FrameBatchHandler;
import io.weir.metering.source.Captures;
import io.weir.testing.Trace;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Extensions get far less of a batch's frames than of single ones, and must give the same records. */
class BatchesTest {
    private static final int PACKETS = 12_000;

    @ParameterizedTest
    @CsvSource({
        "varied, delay, false, 1",
        "mixed, delay, true, 3",
        "varied, 'delay,media,link', true, 3",
        "varied, 'egress,tcp', false, 1",
        "mixed, id, true, 2"
    })
    void giveTheRecordsOfSingleFrames(String trace, String extensions, boolean biflow, int threads) throws IOException {
        ByteArrayOutputStream capture = new ByteArrayOutputStream();
        Trace.write(trace, PACKETS, Channels.newChannel(capture));
        FlowMeter.Builder meter = Rig.meterWith(extensions).biflow(biflow).activeTimeout(Duration.ofMillis(20));
        List<String> single = records(meter.threads(1), capture, handler -> frame -> handler.onFrame(frame));

        assertThat(single).hasSizeGreaterThan(PACKETS / 10);
        assertThat(records(meter.threads(threads), capture, handler -> handler)).isEqualTo(single);
        assertThat(records(meter, capture, OutsideTheHeap::new)).isEqualTo(single);
    }

    private static List<String> records(
            FlowMeter.Builder meter, ByteArrayOutputStream capture, UnaryOperator<FrameHandler> between)
            throws IOException {
        try (Captures captures = Captures.of(new ByteArrayInputStream(capture.toByteArray()), "trace")) {
            PacketSource source = handler -> captures.poll(between.apply(handler));
            return Metered.from(meter, source).flows().stream()
                    .map(BatchesTest::inHex)
                    .sorted()
                    .toList();
        }
    }

    private static String inHex(DataRecord record) {
        return IntStream.range(0, record.template().fields().size())
                .mapToObj(field -> HexFormat.of().formatHex(record.octets(field)))
                .collect(Collectors.joining(" "));
    }

    /** Hands frames on as the kernel's ring does. */
    private static final class OutsideTheHeap implements FrameBatchHandler {
        private final FrameHandler next;
        private final ByteBuffer ring = ByteBuffer.allocateDirect(1 << 18);

        OutsideTheHeap(FrameHandler next) {
            this.next = next;
        }

        @Override
        public void onFrames(FrameBatch frames) {
            frames.handTo(next, ring.put(0, frames.array()), frames.count());
        }

        @Override
        public void onFrame(Frame frame) {
            next.onFrame(frame);
        }
    }
}
