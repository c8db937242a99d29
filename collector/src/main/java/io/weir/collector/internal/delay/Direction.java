package io.weir.collector.internal.delay;

/** All flows that travel one way. */
final class Direction {
    final Histogram delays = new Histogram();
    final Tally tally = new Tally();
    final Timeline timeline;

    private final Point receiver;

    Direction(Point receiver, Timeline timeline) {
        this.receiver = receiver;
        this.timeline = timeline;
    }

    /** Counts as lost those packets of a flow that the receiver would have seen after any delay in this range. */
    void judge(long[] sentAt, int leastDelay, int greatestDelay, Tally flow) {
        for (long micros : sentAt) {
            if (micros + leastDelay >= receiver.start && micros + greatestDelay <= receiver.end) {
                flow.lost++;
                timeline.lost(micros);
            } else {
                flow.unmatched++;
            }
        }
    }
}
