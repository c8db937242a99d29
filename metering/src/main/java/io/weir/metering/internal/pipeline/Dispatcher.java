package io.weir.metering.internal.pipeline;

import io.weir.metering.KeyPart;
import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.parse.KeyHash;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.PacketStage;
import io.weir.metering.internal.parse.ParsedPacket;
import io.weir.metering.internal.parse.Row;
import io.weir.metering.internal.table.FlowTable;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The last stage: gives each packet to the table that holds both directions of its flow. */
final class Dispatcher implements PacketStage {
    private final KeyHash shardHash;
    private final Shard[] shards;
    private final FrameCounts counts;

    /** Where packets wait to be divided among several tables. With one table they go straight into its batch. */
    private final @Nullable PacketRows undivided;

    /** Set while the stages are emptied for {@link #exportAll}, whose {@link #finish} is not the end. */
    private boolean goesOn;

    Dispatcher(Shard[] shards, Set<KeyPart> ignored, FrameCounts counts) {
        shardHash = new KeyHash(true, ignored);
        this.shards = shards;
        this.counts = counts;
        undivided = shards.length == 1 ? null : shards[0].newRows();
    }

    /** Rows with room for the packets of up to a batch of frames. They are passed on by a later call. */
    PacketRows rowsFor(int packets) {
        if (undivided == null) {
            return shards[0].rowsFor(packets);
        }
        if (!undivided.hasRoomFor(packets)) {
            divide();
        }
        return undivided;
    }

    private void divide() {
        if (undivided == null) {
            return;
        }
        long[] in = undivided.words;
        for (int row = 0; row < undivided.count(); row++) {
            if (!undivided.isGap(row)) {
                long hash = shardHash.of(in[row + Row.KIND], in[row + Row.ADDRESSES], in[row + Row.PLACE]);
                // By the upper half of the hash, as a table of biflows goes by the lower.
                shards[(int) (((hash >>> 32) * shards.length) >>> 32)]
                        .rowsFor(1)
                        .add(undivided, row);
            }
        }
        undivided.clear();
    }

    @Override
    public ParsedPacket accept(ParsedPacket packet) {
        if (packet.selected) {
            counts.metered += packet.packetCount();
        }
        PacketRows rows = rowsFor(1);
        return rows.set(rows.extend(1), packet);
    }

    @Override
    public boolean letsPass(FrameBatch frames) {
        return true;
    }

    @Override
    public void advanceTo(long clock, long epochNanos) {
        divide();
        for (Shard shard : shards) {
            shard.advanceTo(clock, epochNanos);
        }
    }

    /** Has each table do something after the packets so far. */
    CompletableFuture<?> tell(Consumer<FlowTable> task) {
        divide();
        return CompletableFuture.allOf(
                Arrays.stream(shards).map(shard -> shard.tell(task)).toArray(CompletableFuture<?>[]::new));
    }

    /** Takes all that the stages before it hold, and has the tables export their open records. */
    CompletableFuture<?> exportAll(PacketStage first, long clock, long epochNanos) {
        goesOn = true;
        first.finish(clock, epochNanos);
        goesOn = false;
        return tell(table -> table.exportAll(clock, epochNanos));
    }

    @Override
    public void finish(long clock, long epochNanos) {
        if (goesOn) {
            return;
        }
        divide();
        for (Shard shard : shards) {
            shard.finish(clock, epochNanos);
        }
        for (Shard shard : shards) {
            shard.awaitEnd();
        }
    }
}
