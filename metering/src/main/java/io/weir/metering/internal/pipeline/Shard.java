package io.weir.metering.internal.pipeline;

import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Handoff;
import io.weir.metering.internal.Stopping;
import io.weir.metering.internal.parse.ParsedPacket;
import io.weir.metering.internal.table.FlowTable;
import io.weir.metering.internal.table.PacketBatch;
import org.jspecify.annotations.Nullable;

/** A flow table with the batch that is being filled for it. The table runs on the caller's thread, or on its own. */
final class Shard implements Handoff.Worker<PacketBatch> {
    /** Enough for cache misses to overlap, and few enough to stay in the nearest cache. */
    private static final int INLINE_PACKETS = 64;

    /** Large batches pay for waking a thread, and have left its cache when they are filled again. */
    private static final int MOST_PACKETS = 1 << 15;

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
    private final int threadBatch;
    private final boolean extended;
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
        extended = table.layout().flowIdWord() >= 0;
        batch = new PacketBatch(INLINE_PACKETS, extended);
        int packets = extended ? MOST_OCTETS / (WHOLE_PACKET_OCTETS + payloadOctets) : MOST_PACKETS;
        threadBatch = Math.max(INLINE_PACKETS, packets / shards);
    }

    /** Takes a packet over, and returns one to fill next. */
    ParsedPacket add(ParsedPacket packet) {
        ParsedPacket free = batch.add(packet);
        if (batch.isFull()) {
            send();
        }
        return free;
    }

    void advanceTo(long clock, long epochNanos) {
        if (ring == null || clock >= nextAdvance) {
            nextAdvance = clock + LINGER_NANOS;
            batch.then(PacketBatch.Then.ADVANCE, clock, epochNanos);
            send();
        }
    }

    /** Has the table export every flow. */
    void finish(long clock, long epochNanos) {
        batch.then(PacketBatch.Then.FINISH, clock, epochNanos);
        send();
    }

    private void send() {
        if (ring != null) {
            batch = ring.put(batch, stopping);
            return;
        }
        inlinePackets += batch.count();
        take(batch);
        if (threadName != null && inlinePackets >= THREAD_AFTER_PACKETS) {
            ring = new Handoff<>(threadName, SLOTS, () -> new PacketBatch(threadBatch, extended), this);
            batch = new PacketBatch(threadBatch, extended);
        }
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
