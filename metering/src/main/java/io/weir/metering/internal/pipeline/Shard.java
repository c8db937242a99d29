package io.weir.metering.internal.pipeline;

import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Handoff;
import io.weir.metering.internal.parse.ParsedPacket;
import io.weir.metering.internal.table.FlowTable;
import org.jspecify.annotations.Nullable;

/** A flow table with the batch that is being filled for it. The table runs on the caller's thread, or on its own. */
final class Shard implements Handoff.Worker<PacketBatch> {
    /** Enough for cache misses to overlap, and few enough to stay in the nearest cache. */
    private static final int INLINE_PACKETS = 64;

    /** Enough to pay for waking a thread. */
    private static final int MOST_PACKETS = 2048;

    private static final int MOST_OCTETS = 1 << 20;
    private static final int SLOTS = 8;

    private final FlowTable table;
    private final Failure failure;
    private final int threadBatch;
    private final @Nullable String threadName;
    private @Nullable Handoff<PacketBatch> ring;
    private PacketBatch batch = new PacketBatch(INLINE_PACKETS);
    private long inlinePackets;

    /** @param threadName null to run on the caller's thread */
    Shard(FlowTable table, Failure failure, @Nullable String threadName, int payloadOctets) {
        this.table = table;
        this.failure = failure;
        this.threadName = threadName;
        threadBatch = Math.max(INLINE_PACKETS, Math.min(MOST_PACKETS, MOST_OCTETS / Math.max(1, payloadOctets)));
    }

    /** Takes a packet over, and returns one to fill next. */
    ParsedPacket add(ParsedPacket packet) {
        PacketBatch open = batch;
        ParsedPacket free = open.packets[open.count];
        open.packets[open.count++] = packet;
        if (open.count == open.packets.length) {
            send();
        }
        return free;
    }

    void advanceTo(long clock, long epochNanos) {
        send(PacketBatch.Then.ADVANCE, clock, epochNanos);
    }

    /** Has the table export every flow. */
    void finish(long clock, long epochNanos) {
        send(PacketBatch.Then.FINISH, clock, epochNanos);
    }

    void awaitEnd() {
        if (ring != null) {
            ring.end();
        }
    }

    private void send(PacketBatch.Then then, long clock, long epochNanos) {
        batch.then = then;
        batch.clock = clock;
        batch.epochNanos = epochNanos;
        send();
    }

    private void send() {
        if (ring == null) {
            inlinePackets += batch.count;
            take(batch);
            // A short input is done before a thread would have paid for itself.
            if (threadName != null && inlinePackets >= MOST_PACKETS) {
                ring = new Handoff<>(threadName, SLOTS, () -> new PacketBatch(threadBatch), this);
                batch = new PacketBatch(threadBatch);
            }
        } else {
            batch = ring.put(batch);
        }
    }

    @Override
    public void take(PacketBatch taken) {
        try {
            if (!failure.isSet()) {
                table.add(taken.packets, taken.count);
                if (taken.then == PacketBatch.Then.ADVANCE) {
                    table.advanceTo(taken.clock, taken.epochNanos);
                } else if (taken.then == PacketBatch.Then.FINISH) {
                    table.finish(taken.clock, taken.epochNanos);
                }
            }
        } catch (RuntimeException | Error e) {
            failure.set(e);
        }
        taken.count = 0;
        taken.then = PacketBatch.Then.NOTHING;
    }
}
