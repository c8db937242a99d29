package io.weir.collector.internal.delay;

import java.util.Arrays;

/**
 * One flow, on the supposition that this point is its sender. Which point is, shows only when all its delays are known,
 * so both suppositions are followed to the end.
 */
final class Side {
    private static final int RECENT = 256;

    final Timeline timeline;
    Tally tally = new Tally();
    long packets;
    long alone;

    /** Packets that only this point saw, well within the time that the other observed. */
    long surelyAlone;

    private final Point receiver;
    private final int window;
    private final int[] recentDelays = new int[RECENT];
    private long matched;
    private int latestSent;
    private boolean arrivedAny;

    /** The times of packets without a match that were sent so near an end that only the delay can tell their fate. */
    private long[] doubtful = new long[16];

    private int doubtfulSize;

    Side(Point receiver, int window, Timeline timeline) {
        this.receiver = receiver;
        this.window = window;
        this.timeline = timeline;
    }

    void reset() {
        tally = new Tally();
        timeline.clear();
        packets = 0;
        alone = 0;
        surelyAlone = 0;
        matched = 0;
        arrivedAny = false;
        doubtfulSize = 0;
    }

    /** Takes matched packets in the order of sending. */
    void sent(long micros, int delay) {
        if (matched > 0) {
            tally.variation += Math.abs(delay - recentDelays[(int) ((matched - 1) % RECENT)]);
            tally.variations++;
        }
        recentDelays[(int) (matched++ % RECENT)] = delay;
        timeline.matched(micros, delay);
    }

    /** Takes matched packets in the order of arrival, by their numbers in the order of sending. */
    void arrived(int number) {
        if (arrivedAny && number - latestSent < 0) {
            tally.reordered++;
        } else {
            latestSent = number;
            arrivedAny = true;
        }
    }

    void sentWithoutMatch(long micros) {
        alone++;
        if (micros + window < receiver.start || micros - window > receiver.end) {
            tally.unmatched++;
        } else if (micros - window >= receiver.start && micros + window <= receiver.end) {
            tally.lost++;
            surelyAlone++;
            timeline.lost(micros);
        } else {
            if (doubtfulSize == doubtful.length) {
                doubtful = Arrays.copyOf(doubtful, 2 * doubtfulSize);
            }
            doubtful[doubtfulSize++] = micros;
        }
    }

    long[] doubtful() {
        return Arrays.copyOf(doubtful, doubtfulSize);
    }

    /** The greatest delay among the flow's last packets, which is what a packet near the end has to expect. */
    int greatestRecentDelay() {
        int greatest = Integer.MIN_VALUE;
        for (int i = 0; i < Math.min(matched, RECENT); i++) {
            greatest = Math.max(greatest, recentDelays[i]);
        }
        return greatest;
    }
}
