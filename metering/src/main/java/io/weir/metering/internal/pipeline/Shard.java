package io.weir.metering.internal.pipeline;

import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Handoff;
import io.weir.metering.internal.Stopping;
import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.Row;
import io.weir.metering.internal.table.FlowTable;
import io.weir.metering.internal.table.PacketBatch;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A flow table with the batch that is being filled for it. The table runs on the caller's thread, or on its own. */
final class Shard implements Handoff.Worker<PacketBatch> {
    /** Packets that travel whole take far more memory. */
    private static final int MOST_OCTETS = 1 << 21;

    private static final int WHOLE_PACKET_OCTETS = 256;
    private static final int SLOTS = 4;

    /** A short input is done before a thread would have paid for itself. */
    private static final int THREAD_AFTER_PACKETS = 4096;

    /** How much of the clock's time a packet may wait in a batch. */
    private static final long LINGER_NANOS = 100_000_000;

    private final FlowTable table;
    private final Failure failure;
    private final Stopping stopping;
    private final int threadRows;
    private final int threadWhole;
    private final @Nullable String threadName;
    private @Nullable Handoff<PacketBatch> ring;
    private PacketBatch batch;
    private long inlinePackets;
    private long nextAdvance;
    private boolean broken;

    /**
     * @param threadName null to run on the caller's thread
     * @param shards how many share the memory for batches
     */
    Shard(
            FlowTable table,
            Failure failure,
            Stopping stopping,
            @Nullable String threadName,
            int payloadOctets,
            int shards) {
        this.table = table;
        this.failure = failure;
        this.stopping = stopping;
        this.threadName = threadName;
        batch = new PacketBatch(newRows());
        boolean extended = table.extensions().areGiven();
        int packets = extended ? MOST_OCTETS / (WHOLE_PACKET_OCTETS + payloadOctets) / shards : Row.CAPACITY;
        threadWhole = Math.max(FrameBatch.CAPACITY, Math.min(Row.CAPACITY, packets));
        threadRows = Math.max(threadWhole, Row.CAPACITY / shards);
    }

    /** Rows for one batch of frames. */
    PacketRows newRows() {
        return new PacketRows(
                FrameBatch.CAPACITY, FrameBatch.CAPACITY, table.extensions().interest());
    }

    private PacketBatch newThreadBatch() {
        return new PacketBatch(
                new PacketRows(threadRows, threadWhole, table.extensions().interest()));
    }

    /** The rows that the table takes next, with room for the packets of up to a batch of frames. */
    PacketRows rowsFor(int packets) {
        if (!batch.rows.hasRoomFor(packets)) {
            send();
        }
        return batch.rows;
    }

    void advanceTo(long clock, long epochNanos) {
        if (ring == null || clock >= nextAdvance) {
            nextAdvance = clock + LINGER_NANOS;
            batch.then(PacketBatch.Then.ADVANCE, clock, epochNanos);
            send();
        }
    }

    /** Has the table do something on its own thread, after the packets so far. */
    CompletableFuture<?> tell(Consumer<FlowTable> task) {
        CompletableFuture<?> done = batch.then(task);
        send();
        return done;
    }

    /** Has the table export every flow. */
    void finish(long clock, long epochNanos) {
        batch.then(PacketBatch.Then.FINISH, clock, epochNanos);
        send();
    }

    private void send() {
        if (ring != null) {
            batch = handOver(ring);
            return;
        }
        inlinePackets += batch.rows.count();
        take(batch);
        if (threadName != null && inlinePackets >= THREAD_AFTER_PACKETS) {
            ring = new Handoff<>(threadName, SLOTS, this::newThreadBatch, this);
            batch = newThreadBatch();
        }
    }

    /** While the ring is full, this thread has time to spare and the table has none. */
    private PacketBatch handOver(Handoff<PacketBatch> to) {
        PacketBatch empty = to.offer(batch);
        while (empty == null && table.prepareToGrow()) {
            empty = to.offer(batch);
        }
        return empty == null ? to.put(batch, stopping) : empty;
    }

    void awaitEnd() {
        if (ring != null) {
            ring.end(stopping);
        }
    }

    @Override
    public void take(PacketBatch taken) {
        try {
            if (!broken) {
                table.take(taken);
            }
        } catch (RuntimeException | Error e) {
            broken = true;
            failure.set(e);
        }
        taken.clear();
    }
}
