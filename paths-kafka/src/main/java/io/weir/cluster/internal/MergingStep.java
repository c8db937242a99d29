package io.weir.cluster.internal;

import io.weir.paths.IntervalResult;
import io.weir.paths.internal.engine.PathSettings;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Keeps the engines' results until all of them have closed an interval, and then gives it whole. It passes on an engine's
 * answer to a flush behind those intervals, as a key without a value.
 */
final class MergingStep extends ContextualProcessor<Integer, byte[], String, IntervalResult> {
    static final String STORE = "parts";

    private static final String ARRIVING = "arriving/";
    private static final String CLOSED = "closed/";
    private static final String PART = "part/";

    private final int engines;
    private final PathSettings settings;
    private final Set<String> otherTerms = new HashSet<>();

    MergingStep(int engines, PathSettings settings) {
        this.engines = engines;
        this.settings = settings;
    }

    static String answer(long token, int engine) {
        return "flushed/" + token + "/" + engine;
    }

    @Override
    public void process(Record<Integer, byte[]> piece) {
        int engine = piece.key();
        Parcels.append(store(), ARRIVING + engine, piece.value());
        if (Parcels.isLast(piece.value())) {
            byte[] report = Parcels.get(store(), ARRIVING + engine);
            Parcels.remove(store(), ARRIVING + engine);
            long token = Parcels.unpack(report, in -> keep(engine, in));
            giveComplete();
            if (token != MatchingStep.NO_FLUSH) {
                context()
                        .forward(new Record<>(
                                answer(token, engine), null, context().currentSystemTimeMs()));
            }
        }
    }

    /** Returns the token of the flush that the report answers. */
    private long keep(int engine, DataInputStream in) throws IOException {
        long token = in.readLong();
        String terms = in.readUTF();
        if (!terms.equals(settings.terms()) && otherTerms.add(terms)) {
            settings.warnings()
                    .accept("the instances' options differ, so results may be incomplete: this has " + settings.terms()
                            + ", and another " + terms + "; give all the same");
        }
        long until = in.readLong();
        for (int left = in.readInt(); left > 0; left--) {
            IntervalResult part = Intervals.read(in);
            // Without transactions a report may come twice.
            if (micros(part.start()) >= closedUntil(engine)) {
                String name = PART + Parcels.sortable(micros(part.end())) + "/" + engine;
                Parcels.put(store(), name, Parcels.pack(out -> Intervals.write(out, part)));
            }
        }
        store().put(
                        CLOSED + engine,
                        ByteBuffer.allocate(Long.BYTES).putLong(until).array());
        return token;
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
