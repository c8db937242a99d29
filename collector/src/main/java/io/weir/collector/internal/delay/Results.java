package io.weir.collector.internal.delay;

import io.weir.collector.DelaySummary;
import io.weir.collector.FlowDelay;
import io.weir.paths.PathSummary;
import io.weir.paths.internal.count.DelayFloor;
import io.weir.paths.internal.sample.FlowIdentity;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Matches the sorted samples, counts them flow by flow, and keeps what came of it. */
public final class Results implements Closeable {
    final int windowMicros;
    final long offsetMicros;
    final ClockCheck clocks = new ClockCheck();
    final OptionalDouble drift;
    final @Nullable DelayFloor forwardFloor;
    final @Nullable DelayFloor reverseFloor;

    /** Flows that both points saw. */
    long sharedFlows;

    /** Lost packets of flows that the receiving point never saw. */
    long lostWithTheirFlow;

    /** Packets that arrived without having been sent. */
    long strays;

    private final Way forward;
    private final Way reverse;
    private final FlowRanking flows;

    public Results(Samples samples, int windowMicros, Path folder) throws IOException {
        this.windowMicros = windowMicros;
        offsetMicros = samples.second.offset;
        samples.first.vantage.runs.forEach(run -> run.conclude(true));
        samples.second.vantage.runs.forEach(run -> run.conclude(true));
        flows = new FlowRanking(folder);
        forward = new Way(samples.first, samples.second, timeline(samples.first, samples.second));
        reverse = new Way(samples.second, samples.first, timeline(samples.first, samples.second));
        try (Crossings crossings = new Crossings(samples, windowMicros, folder)) {
            crossings.gather();
            DriftCheck check = new DriftCheck(forward.timeline.start, forward.timeline.end());
            survey(new CrossingCursor(crossings, samples), check);
            forwardFloor = check.floor(true);
            reverseFloor = check.floor(false);
            drift = forwardFloor == null || reverseFloor == null
                    ? OptionalDouble.empty()
                    : forwardFloor.drift(reverseFloor);
            count(
                    crossings,
                    samples,
                    drift.isEmpty() ? ClockDrift.NONE : new ClockDrift(drift.getAsDouble(), check.anchor()));
        }
    }

    /** It covers the time that both points observed. */
    private DelayOverTime timeline(Point first, Point second) {
        if (first.isEmpty() || second.isEmpty()) {
            return new DelayOverTime(0, 0);
        }
        long start = Math.max(first.start(), second.start());
        long end = Math.min(first.end(), second.end());
        if (start - windowMicros > end) {
            return new DelayOverTime(0, 0);
        }
        return new DelayOverTime(Math.max(Math.min(first.start(), second.start()), start - windowMicros), end);
    }

    private void survey(CrossingCursor packets, DriftCheck check) {
        while (packets.nextFlow()) {
            boolean atFirst = false;
            boolean atSecond = false;
            while (packets.nextPacket()) {
                atFirst |= packets.has(CrossingCursor.SEEN, false);
                atSecond |= packets.has(CrossingCursor.SEEN, true);
                if (packets.isSeenOnceByBoth()) {
                    check.see(packets.key, packets.time(false), packets.difference());
                    way(packets.difference() >= 0).expect(Math.abs(packets.difference()));
                }
            }
            sharedFlows += atFirst && atSecond ? 1 : 0;
        }
    }

    private void count(Crossings crossings, Samples samples, ClockDrift clockDrift) {
        CrossingCursor ahead = new CrossingCursor(crossings, samples);
        CrossingCursor flow = new CrossingCursor(crossings, samples);
        FlowSurvey survey = new FlowSurvey();
        FlowCount count = new FlowCount(survey, clockDrift);
        boolean forwardIsPath = crossings.matched > 0 || looksDead(forward);
        boolean reverseIsPath = crossings.matched > 0 || looksDead(reverse);
        while (ahead.nextFlow() && flow.nextFlow()) {
            survey.read(ahead, clockDrift);
            boolean isForward = survey.isForward();
            count.read(flow, way(isForward), isForward ? forwardIsPath : reverseIsPath);
            way(isForward).tally.add(count.tally);
            lostWithTheirFlow += survey.hasPairs() ? 0 : count.tally.lost;
            clocks.see(flow.key, count.tally.delays, isForward ? 1 : -1);
            Long secondName = crossings.secondNames.get(flow.flow());
            FlowIdentity other =
                    secondName == null || secondName == flow.flow() ? null : samples.natKeys.get(secondName);
            if (isForward || other == null) {
                flows.add(flow.key, other, isForward, summary(count.tally));
            } else {
                flows.add(other, flow.key, false, summary(count.tally));
            }
        }
        strays = count.strays;
    }

    /**
     * Without a single match, only one thing counts as loss: a probe that was running saw next to nothing. Had it seen
     * as much as the other, NAT or a tunnel would be likelier.
     */
    private boolean looksDead(Way way) {
        return way.receiver.isLive() && sharedFlows == 0 && way.receiver.samples() * 2 < way.sender.samples();
    }

    Way way(boolean isForward) {
        return isForward ? forward : reverse;
    }

    long matched() {
        return forward.tally.delays.total() + reverse.tally.delays.total();
    }

    public DelaySummary summary(boolean isForward) {
        return summary(way(isForward).tally);
    }

    public static DelaySummary summary(PathSummary of) {
        return new DelaySummary(
                of.matched(),
                of.lost(),
                of.ambiguous(),
                of.reordered(),
                of.unmatched(),
                of.quantileMicros(0),
                of.quantileMicros(500),
                of.quantileMicros(990),
                of.quantileMicros(1000),
                of.jitterMicros(),
                of.duplicated());
    }

    /** To a hundredth. */
    public OptionalDouble driftPpm() {
        return drift.isEmpty() ? drift : OptionalDouble.of(Math.round(drift.getAsDouble() * 1e8) / 100.0);
    }

    public long flowCount() {
        return flows.size();
    }

    public Iterator<FlowDelay> flows() {
        return flows.iterator();
    }

    @Override
    public void close() throws IOException {
        flows.close();
    }
}
