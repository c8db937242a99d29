package io.weir.collector.internal.delay;

import io.weir.collector.DelaySummary;
import io.weir.collector.FlowDelay;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/** Matches the sorted samples flow by flow, and keeps what came of it. */
public final class Results implements Closeable {
    /** A row has lost and matched, negated to sort by them; the other eight figures; the direction; and the key. */
    private static final int KEY_COLUMN = 11;

    final int windowMicros;
    final long offsetMicros;
    final ClockCheck clocks = new ClockCheck();

    /** Flows that both points saw. */
    long sharedFlows;

    /** Lost packets of flows that the receiving point never saw. */
    long lostWithTheirFlow;

    /** Packets of flows that both saw, which arrived without having been sent. */
    long strays;

    private final Direction forward;
    private final Direction reverse;
    private final RowSorter flows;
    private final List<Undecided> undecided = new ArrayList<>();
    private long flowCount;

    /** A flow without a match, whose packets near an end must be judged by the delay of the others. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Undecided(long[] row, boolean forward, boolean shared, Tally tally, long[] doubtful) {}

    public Results(Samples samples, int windowMicros, Path folder) {
        this.windowMicros = windowMicros;
        offsetMicros = samples.offsetMicros;
        flows = new RowSorter(KEY_COLUMN + FlowKey.LONGS, folder);
        forward = new Direction(samples.second, timeline(samples));
        reverse = new Direction(samples.first, timeline(samples));
        synchronized (samples) {
            match(samples);
        }
        Histogram none = new Histogram();
        for (Undecided flow : undecided) {
            Direction way = direction(flow.forward);
            way.judge(flow.doubtful, way.delays.quantile(0, 1), way.delays.quantile(1000, 1), flow.tally);
            keep(flow.row, flow.forward, flow.shared, flow.tally, flow.tally.summary(none, 1));
        }
        undecided.clear();
    }

    /** It covers the time that both points observed. */
    private Timeline timeline(Samples samples) {
        long start = Math.max(samples.first.start, samples.second.start);
        long end = Math.min(samples.first.end, samples.second.end);
        long earliest = Math.min(samples.first.start, samples.second.start);
        if (start == Long.MAX_VALUE || start - windowMicros > end) {
            return new Timeline(0, 0);
        }
        return new Timeline(Math.max(earliest, start - windowMicros), end);
    }

    private void match(Samples samples) {
        FlowTally tally = new FlowTally(
                new Side(samples.second, windowMicros, timeline(samples)),
                new Side(samples.first, windowMicros, timeline(samples)));
        Window window = new Window(windowMicros, tally);
        FlowKey key = new FlowKey();
        RowSorter.Cursor keys = samples.keys.sorted();
        RowSorter.Cursor packets = samples.packets.sorted();
        for (boolean more = packets.next(); more; tally.reset()) {
            long flow = packets.get(0);
            do {
                window.add(packets.get(1), (int) (packets.get(2) >> 1), (packets.get(2) & 1) != 0);
                more = packets.next();
            } while (more && packets.get(0) == flow);
            window.drain();
            do {
                keys.next();
            } while (keys.get(0) != flow);
            key.load(keys, 1);
            finish(key, tally);
        }
    }

    private void finish(FlowKey key, FlowTally flow) {
        boolean isForward = flow.isForward();
        int sign = isForward ? 1 : -1;
        Direction way = direction(isForward);
        Side sender = flow.side(!isForward);
        Side receiver = flow.side(isForward);
        boolean shared = receiver.packets > 0;
        sharedFlows += shared ? 1 : 0;
        strays += receiver.surelyAlone;
        sender.tally.unmatched += receiver.alone;
        sender.timeline.addTo(way.timeline);
        long[] row = new long[KEY_COLUMN + FlowKey.LONGS];
        key.store(row, KEY_COLUMN);
        long[] doubtful = sender.doubtful();
        if (flow.differences.total() == 0 && doubtful.length > 0) {
            undecided.add(new Undecided(row, isForward, shared, sender.tally, doubtful));
            return;
        }
        way.judge(doubtful, flow.differences.quantile(0, sign), sender.greatestRecentDelay(), sender.tally);
        way.delays.addAll(flow.differences, sign);
        clocks.see(key, flow.differences);
        keep(row, isForward, shared, sender.tally, sender.tally.summary(flow.differences, sign));
    }

    private void keep(long[] row, boolean isForward, boolean shared, Tally tally, DelaySummary summary) {
        tally.addTo(direction(isForward).tally);
        lostWithTheirFlow += shared ? 0 : tally.lost;
        row[0] = -summary.lost();
        row[1] = -summary.matched();
        row[2] = summary.ambiguous();
        row[3] = summary.reordered();
        row[4] = summary.unmatched();
        row[5] = summary.minMicros();
        row[6] = summary.medianMicros();
        row[7] = summary.p99Micros();
        row[8] = summary.maxMicros();
        row[9] = summary.jitterMicros();
        row[10] = isForward ? 1 : 0;
        flows.add(row);
        flowCount++;
    }

    private FlowDelay flow(RowSorter.Cursor row) {
        FlowKey key = new FlowKey();
        key.load(row, KEY_COLUMN);
        DelaySummary summary = new DelaySummary(
                -row.get(1),
                -row.get(0),
                row.get(2),
                row.get(3),
                row.get(4),
                row.get(5),
                row.get(6),
                row.get(7),
                row.get(8),
                row.get(9));
        return key.with(row.get(10) != 0, believable(summary));
    }

    /** Without a single match nothing shows that the points lie on one path, so nothing is called lost. */
    private DelaySummary believable(DelaySummary s) {
        return matched() > 0 ? s : new DelaySummary(0, 0, s.ambiguous(), 0, s.unmatched() + s.lost(), 0, 0, 0, 0, 0);
    }

    Direction direction(boolean isForward) {
        return isForward ? forward : reverse;
    }

    long matched() {
        return forward.delays.total() + reverse.delays.total();
    }

    public DelaySummary summary(boolean isForward) {
        return believable(direction(isForward).tally.summary(direction(isForward).delays, 1));
    }

    public long flowCount() {
        return flowCount;
    }

    public Iterator<FlowDelay> flows() {
        RowSorter.Cursor rows = flows.sorted();
        return new Iterator<>() {
            private long left = flowCount;

            @Override
            public boolean hasNext() {
                return left > 0;
            }

            @Override
            public FlowDelay next() {
                if (!rows.next()) {
                    throw new NoSuchElementException();
                }
                left--;
                return flow(rows);
            }
        };
    }

    @Override
    public void close() throws IOException {
        flows.close();
    }
}
