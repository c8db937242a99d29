package io.weir.collector.internal.delay;

import io.weir.api.DataRecord;
import io.weir.api.internal.LongMap;
import io.weir.paths.internal.order.RowSorter;
import io.weir.paths.internal.sample.FlowIdentity;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.SampleReader;
import io.weir.paths.internal.sample.SampleSeries;
import io.weir.paths.internal.sample.SampleSink;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/** Sorts both points' samples by scope and time, so that the engine need hold only one flow's window at once. */
public final class Samples implements Closeable {
    // The columns of a sample. The time is on the first point's clock.
    static final int SCOPE = 0;
    static final int TIME = 1;
    static final int FLOW = 2;

    /** The digest in the high half; in the low, the part times two, plus one if it is from the second point. */
    static final int DETAIL = 3;

    final Point first;
    final Point second;
    final RowSorter packets;

    /** Rows of flow hash and key, at least one for each flow. */
    final RowSorter keys;

    /** The keys of the flows whose digests match across NAT, by their hashes. */
    final LongMap<FlowIdentity> natKeys = new LongMap<>();

    private final SampleReader firstReader;
    private final SampleReader secondReader;
    private final long[] row = new long[1 + FlowIdentity.WORDS];

    /** The flows whose keys were stored last, which saves storing most repeats. */
    private final long[] recentFlows = new long[1 << 14];

    public Samples(Path folder, long offsetMicros) {
        first = new Point("first", 0, 0);
        second = new Point("second", 1, offsetMicros);
        firstReader = new SampleReader(new Intake(first), record -> "");
        secondReader = new SampleReader(new Intake(second), record -> "");
        packets = new RowSorter(DETAIL + 1, folder);
        keys = new RowSorter(row.length, folder);
    }

    public synchronized boolean add(DataRecord record, boolean atSecond) {
        (atSecond ? secondReader : firstReader).read(record);
        return true;
    }

    Point point(boolean isSecond) {
        return isSecond ? second : first;
    }

    @Override
    public synchronized void close() throws IOException {
        try (packets) {
            keys.close();
        }
    }

    private final class Intake implements SampleSink {
        private final Point point;

        Intake(Point point) {
            this.point = point;
        }

        @Override
        public Observation observation(String name, long process) {
            Observation run = point.vantage.resumed(process);
            if (run == null) {
                run = new Observation(name, process);
                point.vantage.runs.add(run);
            }
            return run;
        }

        @Override
        public void accept(Observation observation, SampleSeries series) {
            boolean acrossNat = observation.settings.acrossNat();
            long flow = register(series.flow, acrossNat);
            long wholeScope = series.flow.scope(SampleSeries.WHOLE, acrossNat);
            for (int i = 0; i < series.size; i++) {
                int part = series.parts[i];
                row[SCOPE] = part == SampleSeries.WHOLE ? wholeScope : series.flow.scope(part, acrossNat);
                row[TIME] = series.micros[i] - point.offset;
                row[FLOW] = flow;
                row[DETAIL] = ((long) series.digests[i] << Integer.SIZE) | (part << 1) | point.vantage.index;
                packets.add(row);
                point.see(row[SCOPE], series.digests[i], row[TIME]);
            }
        }

        private long register(FlowIdentity key, boolean acrossNat) {
            long hash = key.hash();
            int slot = (int) hash & (recentFlows.length - 1);
            if (recentFlows[slot] != hash || hash == 0) {
                recentFlows[slot] = hash;
                row[0] = hash;
                System.arraycopy(key.words, 0, row, 1, FlowIdentity.WORDS);
                keys.add(row);
            }
            if (acrossNat && natKeys.get(hash) == null) {
                natKeys.put(hash, key.copy());
            }
            return hash;
        }
    }
}
