package io.weir.cluster.internal;

import io.weir.paths.IntervalResult;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/** Keeps the engines' results until all of them have closed an interval, and then gives it whole. */
final class MergingStep extends ContextualProcessor<Integer, byte[], String, IntervalResult> {
    static final String STORE = "parts";

    private static final String ARRIVING = "arriving/";
    private static final String CLOSED = "closed/";
    private static final String PART = "part/";

    private final int engines;

    MergingStep(int engines) {
        this.engines = engines;
    }

    @Override
    public void process(Record<Integer, byte[]> piece) {
        int engine = piece.key();
        Parcels.append(store(), ARRIVING + engine, piece.value());
        if (Parcels.isLast(piece.value())) {
            byte[] report = Parcels.get(store(), ARRIVING + engine);
            Parcels.remove(store(), ARRIVING + engine);
            long until = Parcels.unpack(report, in -> keep(engine, in));
            store().put(
                            CLOSED + engine,
                            ByteBuffer.allocate(Long.BYTES).putLong(until).array());
            giveComplete();
        }
    }

    /** Returns the time before which the engine has closed every interval. */
    private long keep(int engine, DataInputStream in) throws IOException {
        long until = in.readLong();
        for (int left = in.readInt(); left > 0; left--) {
            IntervalResult part = Intervals.read(in);
            // Without transactions a report may come twice.
            if (micros(part.start()) >= closedUntil(engine)) {
                String name = PART + Parcels.sortable(micros(part.end())) + "/" + engine;
                Parcels.put(store(), name, Parcels.pack(out -> Intervals.write(out, part)));
            }
        }
        return until;
    }

    private void giveComplete() {
        long complete = Long.MAX_VALUE;
        for (int engine = 0; engine < engines; engine++) {
            complete = Math.min(complete, closedUntil(engine));
        }
        String beyond = PART + Parcels.sortable(complete) + "~";
        Map<Instant, List<IntervalResult>> parts = new TreeMap<>();
        for (String name : Parcels.names(store(), PART)) {
            if (name.compareTo(beyond) < 0) {
                IntervalResult part = Parcels.unpack(Parcels.get(store(), name), Intervals::read);
                parts.computeIfAbsent(part.start(), start -> new ArrayList<>()).add(part);
                Parcels.remove(store(), name);
            }
        }
        parts.forEach((start, all) -> context()
                .forward(new Record<>(
                        start.toString(), Intervals.merge(all), context().currentSystemTimeMs())));
    }

    private long closedUntil(int engine) {
        byte[] time = store().get(CLOSED + engine);
        return time == null ? Long.MIN_VALUE : ByteBuffer.wrap(time).getLong();
    }

    private static long micros(Instant time) {
        return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }

    private KeyValueStore<String, byte[]> store() {
        return context().getStateStore(STORE);
    }
}
