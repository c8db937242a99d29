package io.weir.metering.internal.pipeline;

import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Handoff;
import io.weir.metering.internal.parse.ParsedPacket;
import io.weir.metering.internal.table.FlowTable;
import io.weir.metering.internal.table.PacketBatch;
import org.jspecify.annotations.Nullable;

/** A flow table with the batch that is being filled for it. The table runs on the caller's thread, or on its own. */
final class Shard implements Handoff.Worker<PacketBatch> {
    /** Enough for cache misses to overlap, and few enough to stay in the nearest cache. */
    private static final int INLINE_PACKETS = 64;

    /** Enough to pay for waking a thread. */
    private static final int MOST_PACKETS = 4096;

    private static final int MOST_OCTETS = 1 << 20;
    private static final int SLOTS = 8;

    private final FlowTable table;
    private final Failure failure;
    private final int threadBatch;
    private final boolean extended;
    private final @Nullable String threadName;
    private @Nullable Handoff<PacketBatch> ring;
    private PacketBatch batch;
    private long inlinePackets;
    private boolean broken;

    /** @param threadName null to run on the caller's thread */
    Shard(FlowTable table, Failure failure, @Nullable String threadName, int payloadOctets) {
        this.table = table;
        this.failure = failure;
        this.threadName = threadName;
        extended = table.layout().flowIdWord() >= 0;
        batch = new PacketBatch(INLINE_PACKETS, extended);
        threadBatch = Math.max(INLINE_PACKETS, Math.min(MOST_PACKETS, MOST_OCTETS / Math.max(1, payloadOctets)));
    }

    /** Takes a packet over, and returns one to fill next. */
    ParsedPacket add(ParsedPacket packet) {
        ParsedPacket free = batch.add(packet);
        if (batch.isFull()) {
            send();
        }
        return free;
    }

    void send(PacketBatch.Then task, long clock, long epochNanos) {
        batch.then(task, clock, epochNanos);
        send();
    }

    private void send() {
        if (ring != null) {
            batch = ring.put(batch);
            return;
        }
        inlinePackets += batch.count();
        take(batch);
        // A short input is done before a thread would have paid for itself.
        if (threadName != null && inlinePackets >= MOST_PACKETS) {
            ring = new Handoff<>(threadName, SLOTS, () -> new PacketBatch(threadBatch, extended), this);
            batch = new PacketBatch(threadBatch, extended);
        }
    }

    void awaitEnd() {
        if (ring != null) {
            ring.end();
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
