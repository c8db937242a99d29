package io.weir.metering;

import io.weir.metering.internal.pipeline.Intake;
import io.weir.metering.internal.pipeline.Pipeline;
import io.weir.metering.internal.time.MeterClock;
import org.jspecify.annotations.Nullable;

/**
 * One forwarding thread's way into a {@link FlowMeter}, from {@link FlowMeter#newInput}. It takes frames, parsed headers
 * or hardware counters. Inputs share no lock, and a push allocates nothing.
 *
 * <p>Each input has a flow table of its own, so give all packets of a flow, in both directions, to the same one, as a
 * symmetric RSS hash does. Otherwise each input reports its part of the flow, and only the sum of the records is right.
 *
 * <p>Unless the meter is {@linkplain FlowMeter.Builder#realTime real-time}, the pushed times and {@link
 * FlowMeter#advanceTo} are an input's only clock, and a push waits while the exporter is behind. A push throws {@link
 * java.io.UncheckedIOException} once the exporter has failed for good. One that comes after closing has begun does not
 * throw, and is counted in {@link MeterCounters#ignoredPackets}.
 */
public final class MeterInput implements FrameHandler, AutoCloseable {
    private final Intake intake;

    /** Null once this is closed, so that the table's memory is free. */
    private volatile @Nullable Pipeline pipeline;

    MeterInput(Intake intake, @Nullable Pipeline pipeline) {
        this.intake = intake;
        this.pipeline = pipeline;
    }

    /** Meters one frame, as {@link FlowMeter#onFrame} does. */
    @Override
    public void onFrame(Frame frame) {
        if (frame.pilesUpEgress()) {
            intake.warnOfPiledEgress();
        }
        Pipeline open = pipeline;
        if (open == null || !open.push(frame)) {
            intake.countLate(1);
        }
    }

    /**
     * Meters one packet that the device has parsed.
     *
     * @throws IllegalArgumentException if the addresses, protocol or length are missing
     * @throws IllegalStateException if an extension or a selector of the meter reads the packets' octets
     */
    public void onPacket(PacketHeaders headers) {
        intake.requireNoUseOfOctets();
        Frame packet = headers.asPacket();
        intake.checkSize(1, headers.length());
        onFrame(packet);
    }

    /**
     * Meters what the hardware has counted for one flow since the last call. No packets add nothing. Poll more often than
     * the idle timeout, or each call becomes a record. The counts go into one record whole, whatever time they span.
     *
     * @param headers the flow; if it was {@linkplain PacketHeaders#forwardedTo forwarded}, each packet went to every port
     * @param octets those of the IP packets, without link headers
     * @param firstNanos the time of the first of these packets since 1970, or of the previous poll if that is not known
     * @param lastNanos the time of the last of them, or of this poll
     * @throws IllegalArgumentException if a count is negative, as when a counter has wrapped; if there are octets without
     *     packets; or if the times are swapped
     * @throws IllegalStateException if the meter has selectors or an extension but {@code Egress}, which need each packet
     */
    public void onCounters(PacketHeaders headers, long packets, long octets, long firstNanos, long lastNanos) {
        intake.requireNoUseOfPackets();
        if (packets < 0 || octets < 0 || (packets == 0 && octets > 0)) {
            throw new IllegalArgumentException("counters say what has been added since the last call, which cannot be "
                    + packets + " packets and " + octets + " octets");
        }
        if (lastNanos < firstNanos) {
            throw new IllegalArgumentException(
                    "the last packet's time " + lastNanos + " lies before the first's " + firstNanos);
        }
        intake.checkSize(packets, octets);
        Frame counters = headers.asCounters(packets, octets, MeterClock.inRange(lastNanos));
        Pipeline open = pipeline;
        if (packets > 0 && (open == null || !open.pushCounters(counters, firstNanos, lastNanos))) {
            intake.countLate(packets);
        }
    }

    /** Names an interface, for an options record. Once for each meter is enough. */
    @Override
    public void onInterface(int interfaceIndex, String name) {
        intake.nameInterface(interfaceIndex, name);
    }

    /** Exports this input's flows, and leaves its room to the others. The meter goes on. Closing the meter does this too. */
    @Override
    public void close() {
        Pipeline open = pipeline;
        pipeline = null;
        if (open != null) {
            intake.finish(open);
        }
    }
}
