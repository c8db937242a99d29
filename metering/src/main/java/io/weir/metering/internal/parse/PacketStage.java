package io.weir.metering.internal.parse;

import io.weir.metering.internal.frames.FrameBatch;

/**
 * A step between the parser and the flow tables, on the thread that polls the source. Packets are swapped and never
 * copied, so a stage can hold them back at no cost. It passes them on in the order of their clocks.
 */
public interface PacketStage {
    /** Takes a packet over, and returns one that the caller may fill next: the same one, if it was dropped. */
    ParsedPacket accept(ParsedPacket packet);

    /**
     * Whether this stage and those behind it hold no packet, and would pass on every packet of these frames as it is. The
     * frames may then go past the stages, through the straight loops, which is several times faster.
     */
    default boolean letsPass(FrameBatch frames) {
        return false;
    }

    /**
     * Says that no packet with an earlier clock will follow, and asks to pass on what need not wait. It comes after
     * each poll, so at least ten times a second in a live meter. A stage that holds packets back holds back the clock.
     *
     * @param epochNanos the time for which the clock stands
     */
    void advanceTo(long clock, long epochNanos);

    /** Passes on all that is held, as the input has ended or all flows are to leave. More packets may follow. */
    void finish(long clock, long epochNanos);
}
