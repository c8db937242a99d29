package io.weir.collector.internal.delay;

import static io.weir.collector.internal.delay.CrossingCursor.ECHO;
import static io.weir.collector.internal.delay.CrossingCursor.REPEATED;
import static io.weir.collector.internal.delay.CrossingCursor.SEEN;
import static io.weir.collector.internal.delay.CrossingCursor.SEEN_AS_ANOTHER;
import static io.weir.collector.internal.delay.CrossingCursor.TAINTED;

import io.weir.paths.internal.count.Fate;
import io.weir.paths.internal.count.Succession;
import io.weir.paths.internal.count.Tally;
import io.weir.paths.internal.sample.SampleSeries;

/** Puts each packet of a flow into one counter. Reused from flow to flow. */
final class FlowCount {
    final Tally tally = new Tally();

    /** Packets of all flows so far that arrived without having been sent, while the sender observed. */
    long strays;

    private final Succession succession = new Succession((sent, change, overtaken) -> tally.follow(change, overtaken));
    private final FlowSurvey survey;
    private final ClockDrift drift;
    private boolean fromSecond;
    private boolean canLose;
    private int least;
    private int greatest;

    FlowCount(FlowSurvey survey, ClockDrift drift) {
        this.survey = survey;
        this.drift = drift;
    }

    /** @param onOnePath whether anything shows that packets should get from one point to the other at all */
    void read(CrossingCursor flow, Way way, boolean onOnePath) {
        tally.clear();
        fromSecond = !survey.isForward();
        // A flow that both points saw, with no packet in common, is rewritten on its way.
        boolean onlySent = survey.isSeenBy(fromSecond) && !survey.isSeenBy(!fromSecond);
        canLose = onOnePath && (survey.hasPairs() || (onlySent && !flow.key.isLinkLocal()));
        greatest = survey.hasDelays() ? survey.greatestRecentDelay() : way.greatestDelay;
        least = survey.hasDelays() ? survey.leastDelay() : Math.min(way.leastDelay, greatest);
        while (flow.nextPacket()) {
            if (!flow.has(SEEN, fromSecond)) {
                countArrival(flow, way);
            } else if (!flow.has(SEEN, !fromSecond)) {
                tally.count(fateOfMissing(flow, way), 1);
            } else if (flow.has(REPEATED, fromSecond)) {
                tally.ambiguous++;
            } else {
                countMatch(flow, way);
            }
        }
        succession.finish();
    }

    private void countMatch(CrossingCursor packet, Way way) {
        long sent = drift.time(packet, fromSecond);
        int delay = (int) (drift.time(packet, !fromSecond) - sent);
        tally.delays.add(delay);
        way.timeline.matched(sent, delay);
        succession.add(sent, delay, packet.start() - Math.abs(drift.at(sent)));
    }

    private void countArrival(CrossingCursor packet, Way way) {
        if (packet.has(SEEN_AS_ANOTHER, fromSecond) && !packet.has(TAINTED, fromSecond)) {
            tally.duplicated++;
        } else if (packet.part(!fromSecond) != SampleSeries.LATER_FRAGMENT) {
            tally.unmatched++;
            long arrived = drift.time(packet, !fromSecond);
            strays += wouldHaveSeen(way.sender, way.receiver, arrived, -greatest, -least) ? 1 : 0;
        }
    }

    private Fate fateOfMissing(CrossingCursor packet, Way way) {
        long sent = drift.time(packet, fromSecond);
        if (!canLose || (survey.isReassembled() && packet.part(fromSecond) == SampleSeries.LATER_FRAGMENT)) {
            return Fate.UNMATCHED;
        }
        if (!wouldHaveSeen(way.receiver, way.sender, sent, least, greatest)) {
            if (onClockOf(way.receiver, sent + least) > way.receiver.vantage.end()) {
                way.receiver.vantage.missedAfterEnd++;
            } else if (onClockOf(way.receiver, sent + least) >= way.receiver.vantage.earliestTime()) {
                way.inDoubt++;
            }
            return Fate.UNMATCHED;
        }
        if (packet.has(TAINTED, fromSecond) || packet.has(ECHO, fromSecond)) {
            return Fate.AMBIGUOUS;
        }
        way.timeline.lost(sent);
        return Fate.LOST;
    }

    private boolean wouldHaveSeen(Point point, Point other, long time, int from, int to) {
        return point.vantage.wouldHaveSeen(
                other.vantage, onClockOf(other, time), onClockOf(point, time + from), onClockOf(point, time + to));
    }

    private long onClockOf(Point point, long time) {
        return point.vantage.index == 0 ? time : time + point.offset + drift.at(time);
    }
}
