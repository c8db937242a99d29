package io.weir.collector.internal.delay;

import io.weir.paths.internal.count.DelayRange;
import io.weir.paths.internal.sample.SampleSeries;

/** A first look through all packets of a flow, for what must be known before they can be counted. Reused. */
final class FlowSurvey {
    private final DelayRange recent = new DelayRange();
    private final long[] packets = new long[2];
    private final boolean[] madeWhole = new boolean[2];
    private long lean;
    private long leanOfRepeats;
    private long paired;
    private int least;
    private int greatest;

    void read(CrossingCursor flow, ClockDrift drift) {
        recent.clear();
        packets[0] = packets[1] = lean = leanOfRepeats = paired = 0;
        madeWhole[0] = madeWhole[1] = false;
        least = Integer.MAX_VALUE;
        greatest = Integer.MIN_VALUE;
        while (flow.nextPacket()) {
            if (flow.isSeenByBoth()) {
                readPair(flow, drift.difference(flow));
            } else {
                boolean second = flow.has(CrossingCursor.SEEN, true);
                // A router may have made it, so it does not tell which point sent the flow.
                packets[second ? 1 : 0] += flow.part(second) == SampleSeries.LATER_FRAGMENT ? 0 : 1;
            }
        }
    }

    private void readPair(CrossingCursor packet, int difference) {
        paired++;
        madeWhole[0] |= packet.part(false) == SampleSeries.WHOLE && packet.part(true) == SampleSeries.FIRST_FRAGMENT;
        madeWhole[1] |= packet.part(true) == SampleSeries.WHOLE && packet.part(false) == SampleSeries.FIRST_FRAGMENT;
        if (packet.isSeenOnceByBoth()) {
            lean += Integer.signum(difference);
            recent.add(difference);
            least = Math.min(least, difference);
            greatest = Math.max(greatest, difference);
        } else {
            leanOfRepeats += Integer.signum(difference);
        }
    }

    /** Whether the first point saw most packets earlier or, if that does not tell, saw more of them. */
    boolean isForward() {
        return lean != 0 ? lean > 0 : leanOfRepeats != 0 ? leanOfRepeats > 0 : packets[0] >= packets[1];
    }

    boolean hasPairs() {
        return paired > 0;
    }

    boolean isSeenBy(boolean second) {
        return paired + packets[second ? 1 : 0] > 0;
    }

    /** Whether the receiver saw a datagram whole that the sender saw in fragments. */
    boolean isReassembled() {
        return madeWhole[isForward() ? 1 : 0];
    }

    boolean hasDelays() {
        return !recent.isEmpty();
    }

    int leastDelay() {
        return isForward() ? least : -greatest;
    }

    /** The greatest delay among the flow's last packets, which is what a packet near the end has to expect. */
    int greatestRecentDelay() {
        return isForward() ? recent.greatest() : -recent.least();
    }
}
