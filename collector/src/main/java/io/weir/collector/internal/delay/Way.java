package io.weir.collector.internal.delay;

import io.weir.paths.internal.count.Tally;

/** All flows that travel from one point to the other. */
final class Way {
    final Point sender;
    final Point receiver;
    final Tally tally = new Tally();
    final DelayOverTime timeline;

    /** The range of delays, before drift is taken out, by which a flow without a match is judged. */
    int leastDelay = Integer.MAX_VALUE;

    int greatestDelay;

    /** Packets that are missing at the receiver while it ran, but may have missed them. */
    long inDoubt;

    Way(Point sender, Point receiver, DelayOverTime timeline) {
        this.sender = sender;
        this.receiver = receiver;
        this.timeline = timeline;
    }

    void expect(int delay) {
        leastDelay = Math.min(leastDelay, delay);
        greatestDelay = Math.max(greatestDelay, delay);
    }
}
