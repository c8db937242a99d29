package io.weir.metering.internal.pipeline;

import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.parse.KeyHash;
import io.weir.metering.internal.parse.PacketStage;
import io.weir.metering.internal.parse.ParsedPacket;

/** The last stage: gives each packet to the table that holds both directions of its flow. */
final class Dispatcher implements PacketStage {
    private final KeyHash shardHash = new KeyHash(true);
    private final Shard[] shards;
    private final FrameCounts counts;

    Dispatcher(Shard[] shards, FrameCounts counts) {
        this.shards = shards;
        this.counts = counts;
    }

    @Override
    public ParsedPacket accept(ParsedPacket packet) {
        if (packet.selected) {
            counts.metered++;
        }
        int shard = shards.length == 1 ? 0 : (int) (((shardHash.of(packet) >>> 32) * shards.length) >>> 32);
        return shards[shard].add(packet);
    }

    @Override
    public void advanceTo(long clock, long epochNanos) {
        for (Shard shard : shards) {
            shard.advanceTo(clock, epochNanos);
        }
    }

    @Override
    public void finish(long clock, long epochNanos) {
        for (Shard shard : shards) {
            shard.finish(clock, epochNanos);
        }
        for (Shard shard : shards) {
            shard.awaitEnd();
        }
    }
}
