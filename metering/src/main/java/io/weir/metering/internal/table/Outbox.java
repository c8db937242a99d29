package io.weir.metering.internal.table;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a table's finished flows into batches. A replay waits for room in the ring. A live meter never does: its
 * expired flows stay in the table, and the records that a packet forces out wait here, up to a bound.
 */
final class Outbox {
    private final BatchSink sink;
    private final Flows flows;

    private final ArrayDeque<FlowBatch> backlog = new ArrayDeque<>();
    private FlowBatch batch;
    private long backlogLimit;
    private long backlogOctets;
    private boolean waits;

    Outbox(BatchSink sink, Flows flows, boolean waits) {
        this.sink = sink;
        this.flows = flows;
        this.waits = waits;

        batch = new FlowBatch(flows.layout);
    }

    /** Whether the ring takes all that is finished. */
    boolean keepsUp() {
        return backlog.isEmpty() || sendBacklog();
    }

    /** Whether a record that cannot wait in the table can wait here. */
    boolean hasRoom() {
        return keepsUp() || backlogOctets < backlogLimit;
    }

    void add(long[] page, int base, int reason, long clock, long epochNanos) {
        batch.add(page, base, flows, reason, clock, epochNanos);
        if (batch.isFull() && !send(clock, epochNanos)) {
            backlog.add(batch);
            backlogOctets += batch.footprint();
            batch = new FlowBatch(flows.layout);
        }
    }

    /** Sends the current batch, however few its flows, and with it the time. Returns false if there is no room. */
    boolean send(long clock, long epochNanos) {
        batch.clock = clock;
        batch.epochNanos = epochNanos;
        FlowBatch empty = keepsUp() ? handOver(batch) : null;
        if (empty == null) {
            return false;
        }
        batch = empty;
        return true;
    }

    /** Sets whether it waits for room, as the last flush does. */
    void setWaiting(boolean on) {
        waits = on;
    }

    void limit(long octets) {
        backlogLimit = octets;
    }

    private boolean sendBacklog() {
        for (FlowBatch oldest = backlog.peek(); oldest != null; oldest = backlog.peek()) {
            long footprint = oldest.footprint();
            if (handOver(oldest) == null) {
                return false;
            }
            backlog.remove();
            backlogOctets -= footprint;
        }
        return true;
    }

    private @Nullable FlowBatch handOver(FlowBatch full) {
        return waits ? sink.put(full) : sink.offer(full);
    }
}
