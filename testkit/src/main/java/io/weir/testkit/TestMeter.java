package io.weir.testkit;

import io.weir.api.Exporter;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A real meter that has finished when the call returns, so that a test waits for nothing. What an extension throws comes
 * out of that call.
 *
 * <pre>{@code
 * List<FlowRecord> flows = TestMeter.run(FlowMeter.builder().with(Egress::new), packet.forwardedTo(4, 5)).flows();
 * }</pre>
 */
public final class TestMeter {
    private TestMeter() {}

    /** Meters the packets in this order, closes the meter, and returns all that it has exported. */
    public static RecordingExporter run(FlowMeter.Builder settings, TestPacket... packets) {
        return run(settings, UnaryOperator.identity(), List.of(packets));
    }

    /** The same for a list. */
    public static RecordingExporter run(FlowMeter.Builder settings, List<TestPacket> packets) {
        return run(settings, UnaryOperator.identity(), packets);
    }

    /**
     * The same with a stage behind the meter.
     *
     * @param stage makes it from the next exporter, as in {@code MyStage::new}
     */
    public static RecordingExporter run(
            FlowMeter.Builder settings, UnaryOperator<Exporter> stage, List<TestPacket> packets) {
        RecordingExporter recorded = new RecordingExporter();
        try (FlowMeter meter = settings.build(stage.apply(recorded))) {
            for (TestPacket packet : packets) {
                Frame frame = packet.frame();
                meter.advanceTo(frame.timeNanos()); // So that no leap is taken for a stray time.
                meter.onFrame(frame);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        return recorded;
    }
}
