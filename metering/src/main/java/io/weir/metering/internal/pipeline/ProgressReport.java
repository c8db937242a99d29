package io.weir.metering.internal.pipeline;

import io.weir.api.RecordWriter;
import io.weir.metering.internal.export.ExportThread;
import io.weir.metering.internal.export.Reports;
import io.weir.metering.internal.pipeline.LaneWatch.Mark;
import io.weir.metering.internal.progress.Progress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Tells the listener of a {@link Progress} how far a meter has come, on the export thread. A lane's mark holds once
 * its tables have ended the records that were open at that mark, and those have been exported.
 */
final class ProgressReport implements Reports.Report {
    private static final long PERIOD_NANOS = 500_000_000;

    private final Progress progress;
    private final ExportThread export;
    private final Totals totals;
    private final List<Follower> lanes = new CopyOnWriteArrayList<>();
    private long flowsWhenSwept;
    private long ignored;
    private long lastIgnoredAt;
    private long reportedTo;

    /** How far one lane is known to have come. */
    private static final class Follower {
        final LaneWatch watch;
        long swept;
        Mark reached = new Mark(0, 0, 0);

        Follower(LaneWatch watch) {
            this.watch = watch;
        }
    }

    ProgressReport(Progress progress, ExportThread export, Totals totals) {
        this.progress = progress;
        this.export = export;
        this.totals = totals;
    }

    /** Any thread may call this. */
    void follow(LaneWatch watch) {
        if (progress.listener() != null) {
            lanes.add(new Follower(watch));
        }
    }

    @Override
    public void write(RecordWriter out) {
        if (lanes.isEmpty() || export.exportedFlows() < flowsWhenSwept) {
            return;
        }
        reach(out);
        if (lanes.size() > 1 && !export.stopping().hasBegun()) {
            // An input that was closed holds up the others no longer.
            lanes.removeIf(lane -> lane.swept == Long.MAX_VALUE);
        }
        for (Follower lane : lanes) {
            lane.swept = lane.watch.sweptClock();
        }
        flowsWhenSwept = export.takenFlows();
        if (export.exportedFlows() >= flowsWhenSwept) {
            reach(out);
        }
        if (to() > 0 && Math.abs(to() - reportedTo) >= PERIOD_NANOS) {
            report(out, false);
        }
    }

    /** Says that all is exported, unless it is not. */
    void writeLast(RecordWriter out) {
        if (export.exportedFlows() == export.takenFlows()) {
            lanes.forEach(lane -> lane.swept = Long.MAX_VALUE);
            reach(out);
            report(out, true);
        }
        lanes.clear();
    }

    private void reach(RecordWriter out) {
        long ignoredNow = totals.ignoredPackets();
        if (ignoredNow > ignored) {
            ignored = ignoredNow;
            lastIgnoredAt = LaneWatch.wallNanos();
        }
        for (Follower lane : lanes) {
            long clock = lane.swept - Progress.PROMPT_NANOS;
            for (Mark next = lane.watch.marks.peek();
                    next != null && next.clock() <= clock;
                    next = lane.watch.marks.peek()) {
                if (next.from() != lane.reached.from() && to() > 0 && to() != reportedTo) {
                    report(out, false); // The span before the gap is complete.
                }
                lane.reached = lane.watch.marks.remove();
            }
        }
    }

    private void report(RecordWriter out, boolean last) {
        long from = lastIgnoredAt;
        for (Follower lane : lanes) {
            from = Math.max(from, lane.reached.from());
        }
        reportedTo = to() > 0 ? to() : reportedTo;
        Progress.Listener listener = progress.listener();
        if (listener != null) {
            listener.report(out, Math.min(from, reportedTo), reportedTo, last);
        }
    }

    /** 0 while some lane has no mark. */
    private long to() {
        long to = lanes.isEmpty() ? 0 : Long.MAX_VALUE;
        for (Follower lane : lanes) {
            to = Math.min(to, lane.reached.to());
        }
        return to;
    }
}
