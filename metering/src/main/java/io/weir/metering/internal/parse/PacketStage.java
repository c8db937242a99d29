package io.weir.metering.internal.parse;

/**
 * A step between the parser and the flow tables, on the thread that polls the source. Packets are swapped and never
 * copied, so a stage can hold them back at no cost. It passes them on in the order of their clocks.
 */
public interface PacketStage {
    /** Takes a packet over, and returns one that the caller may fill next: the same one, if it was dropped. */
    ParsedPacket accept(ParsedPacket packet);

    /**
     * Says that no packet with an earlier clock will follow, and asks to pass on what need not wait. It comes after
     * each poll, so at least ten times a second in a live meter. A stage that holds packets back holds back the clock.
     *
     * @param epochNanos the time for which the clock stands
     */
    void advanceTo(long clock, long epochNanos);

    /** Passes on all that is held, as the input has ended. */
    void finish(long clock, long epochNanos);
}
