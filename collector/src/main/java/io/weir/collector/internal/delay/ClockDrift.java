package io.weir.collector.internal.delay;

/**
 * How the second clock runs away from the first.
 *
 * @param rate what it gains in a unit of time
 * @param anchor the time at which the two agree
 */
record ClockDrift(double rate, long anchor) {
    static final ClockDrift NONE = new ClockDrift(0, 0);

    /** How far it is ahead at this time. */
    long at(long micros) {
        return Math.round(rate * (micros - anchor));
    }

    /** When a point saw a packet, by the first point's clock. */
    long time(CrossingCursor packet, boolean second) {
        long time = packet.time(second);
        return second ? time - Math.round(rate / (1 + rate) * (time - anchor)) : time;
    }

    int difference(CrossingCursor packet) {
        return (int) (time(packet, true) - time(packet, false));
    }
}
