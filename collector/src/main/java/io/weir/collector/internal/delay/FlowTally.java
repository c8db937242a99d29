package io.weir.collector.internal.delay;

/** Hears the fate of each packet of one flow, in order of time. Reused from flow to flow. */
final class FlowTally {
    /** The time at the second point less that at the first. */
    final Histogram differences = new Histogram();

    private final Side first;
    private final Side second;

    FlowTally(Side first, Side second) {
        this.first = first;
        this.second = second;
    }

    void matched(boolean atSecond, long micros, int untilPartner, int partner) {
        side(atSecond).packets++;
        side(atSecond).sent(micros, untilPartner);
        side(!atSecond).arrived(partner);
        if (!atSecond) {
            differences.add(untilPartner);
        }
    }

    void ambiguous(boolean atSecond) {
        side(atSecond).packets++;
        side(atSecond).tally.ambiguous++;
    }

    void alone(boolean atSecond, long micros) {
        side(atSecond).packets++;
        side(atSecond).sentWithoutMatch(micros);
    }

    /** Whether the first point saw most packets earlier or, if that does not tell, saw more of them. */
    boolean isForward() {
        long lean = (long) differences.quantile(500, 1) - differences.quantile(500, -1);
        return lean != 0 ? lean > 0 : first.packets >= second.packets;
    }

    Side side(boolean atSecond) {
        return atSecond ? second : first;
    }

    void reset() {
        differences.clear();
        first.reset();
        second.reset();
    }
}
