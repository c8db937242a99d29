package io.weir.metering.internal.export;

import io.weir.api.RecordWriter;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Options records on their way to the export thread. They are rare, so they may allocate. Each takes its place among
 * the flows by the meter's clock, which keeps a replay's output the same however the threads run.
 */
public final class Reports {
    /** The clock of a report that comes before every flow that has not been exported yet. */
    public static final long AT_ONCE = Long.MIN_VALUE;

    /** Writes and commits records on the export thread, from values that it took when it was made. */
    @FunctionalInterface
    public interface Report {
        void write(RecordWriter out);
    }

    private record Pending(long clock, Report report) {}

    private final Queue<Pending> queue = new ConcurrentLinkedQueue<>();

    /** Queues a report to come before the flows that end later than {@code clock}. Any thread may call this. */
    public void add(long clock, Report report) {
        queue.add(new Pending(clock, report));
    }

    /** Returns whether any was due. */
    boolean writeDue(long clock, RecordWriter out) {
        boolean any = false;
        for (Pending next = queue.peek(); next != null && next.clock < clock; next = queue.peek()) {
            queue.remove().report.write(out);
            any = true;
        }
        return any;
    }
}
