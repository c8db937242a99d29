package io.weir.cluster.internal;

import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PointState;
import io.weir.paths.internal.engine.PathSettings;
import io.weir.paths.internal.engine.StreamIntake;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.ProgressNote;
import io.weir.paths.internal.sample.SampleSeries;
import java.io.DataInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Runs one engine on its shares, and sends its results on to be merged, under its number as the key.
 *
 * <p>The store holds a checkpoint from when the last interval closed, with the points and routes, and the shares whose
 * samples may still count. An instance that takes over feeds these to a new engine.
 *
 * <p>The engine's patience goes by beats, and one passes only when every partition of the input has sent one. So the
 * time in which an instance is dead, and its partitions go unread, does not make their probes silent.
 */
final class MatchingStep extends ContextualProcessor<Integer, byte[], Integer, byte[]> {
    static final String STORE = "engine";
    static final Duration BEAT = Duration.ofMillis(250);
    static final long NO_FLUSH = 0;

    /** Stands for the offset in a request to give all that is open. */
    private static final long FLUSH = -2;

    private static final String CHECKPOINT = "checkpoint";
    private static final String SHARE = "share/";

    /** The stored shares may take this many octets for each sample that the engine may hold. */
    private static final int OCTETS_PER_SAMPLE = 32;

    private final PathSettings settings;
    private final Set<MatchingStep> running;
    private final List<IntervalResult> closed = new ArrayList<>();
    private final StreamIntake intake;
    private final SampleSeries series = new SampleSeries();
    private final BitSet beaten = new BitSet();

    /** For each partition of the input, the last offset that was taken. */
    private final Map<Integer, Long> offsets = new HashMap<>();

    private final Map<Long, Stored> stored = new LinkedHashMap<>();
    private long storedOctets;
    private long nextShare;
    private long beats;
    private long reportedUntil = Long.MIN_VALUE;

    private record Stored(long latestSample, int octets) {}

    /** How much of a share counts. */
    private enum Use {
        ALL,
        /** The checkpoint knows the rest. */
        SAMPLES,
        /** There is no room to store the samples, so they are shed. */
        NO_SAMPLES
    }

    /** @param running where it enlists while it runs in this instance */
    MatchingStep(PathSettings settings, Set<MatchingStep> running) {
        this.settings = settings;
        this.running = running;
        intake = new StreamIntake(settings, closed::add, () -> beats * BEAT.toNanos());
    }

    /** A request to give all that is open, and to answer with this token. */
    static byte[] flush(long token) {
        return Parcels.pack(out -> {
            out.writeInt(0);
            out.writeInt(0);
            out.writeLong(FLUSH);
            out.writeLong(token);
        });
    }

    @Override
    public synchronized void init(ProcessorContext<Integer, byte[]> context) {
        super.init(context);
        byte[] checkpoint = Parcels.get(store(), CHECKPOINT);
        long firstUnknown = checkpoint.length == 0 ? 0 : Parcels.unpack(checkpoint, this::readCheckpoint);
        nextShare = firstUnknown;
        for (String name : Parcels.names(store(), SHARE)) {
            byte[] share = Parcels.get(store(), name);
            long number = Long.parseUnsignedLong(name.substring(SHARE.length()), 16) ^ Long.MIN_VALUE;
            long latest = Parcels.unpack(share, in -> take(in, number < firstUnknown ? Use.SAMPLES : Use.ALL));
            remember(number, latest, share.length);
        }
        running.add(this);
    }

    @Override
    public synchronized void process(Record<Integer, byte[]> record) {
        byte[] share = record.value();
        long token = Parcels.unpack(share, in -> {
            in.mark(share.length);
            int partition = in.readInt();
            int partitions = in.readInt();
            long offset = in.readLong();
            if (offset == FLUSH) {
                intake.flush();
                return in.readLong();
            }
            in.reset();
            if (offset == SplittingStep.BEAT) {
                beat(partition, partitions);
            } else if (offset > offsets.getOrDefault(partition, -1L)) {
                keep(in, share);
            }
            return NO_FLUSH;
        });
        if (token != NO_FLUSH || !closed.isEmpty() || intake.closedUntil() != reportedUntil) {
            report(token);
        }
    }

    private void beat(int partition, int partitions) {
        beaten.set(partition);
        if (beaten.nextClearBit(0) >= partitions) {
            beaten.clear();
            beats++;
            intake.poll();
        }
    }

    private void keep(DataInputStream in, byte[] share) throws IOException {
        if (storedOctets > (long) OCTETS_PER_SAMPLE * settings.maxSamples()) {
            take(in, Use.NO_SAMPLES);
        } else {
            Parcels.put(store(), SHARE + Parcels.sortable(nextShare), share);
            remember(nextShare, take(in, Use.ALL), share.length);
        }
    }

    private void remember(long number, long latestSample, int octets) {
        stored.put(number, new Stored(latestSample, octets));
        storedOctets += octets;
        nextShare = Math.max(nextShare, number + 1);
    }

    /** Returns the time of the latest sample. */
    private long take(DataInputStream in, Use use) throws IOException {
        int partition = in.readInt();
        in.readInt();
        offsets.merge(partition, in.readLong(), Math::max);
        Feeder feeder = new Feeder(use);
        Share.read(in, series, feeder);
        return feeder.latest;
    }

    private void report(long token) {
        reportedUntil = intake.closedUntil();
        byte[] report = Parcels.pack(out -> {
            out.writeLong(token);
            out.writeUTF(settings.terms());
            out.writeLong(reportedUntil);
            out.writeInt(closed.size());
            for (IntervalResult interval : closed) {
                Intervals.write(out, interval);
            }
        });
        closed.clear();
        for (byte[] piece : Parcels.pieces(report)) {
            context()
                    .forward(new Record<>(
                            context().taskId().partition(), piece, context().currentSystemTimeMs()));
        }
        Parcels.put(store(), CHECKPOINT, Parcels.pack(out -> {
            out.writeLong(nextShare);
            out.writeInt(offsets.size());
            for (Map.Entry<Integer, Long> offset : offsets.entrySet()) {
                out.writeInt(offset.getKey());
                out.writeLong(offset.getValue());
            }
            intake.writeCheckpoint(out);
        }));
        stored.entrySet().removeIf(share -> {
            boolean spent = share.getValue().latestSample < intake.neededSince()
                    || share.getValue().latestSample == Long.MIN_VALUE;
            if (spent) {
                Parcels.remove(store(), SHARE + Parcels.sortable(share.getKey()));
                storedOctets -= share.getValue().octets;
            }
            return spent;
        });
    }

    private long readCheckpoint(DataInputStream in) throws IOException {
        long firstUnknown = in.readLong();
        for (int left = in.readInt(); left > 0; left--) {
            offsets.put(in.readInt(), in.readLong());
        }
        intake.readCheckpoint(in);
        reportedUntil = intake.closedUntil();
        return firstUnknown;
    }

    synchronized Map<String, PointState> points() {
        return intake.points();
    }

    synchronized PathCounters counters() {
        return intake.counters();
    }

    @Override
    public void close() {
        running.remove(this);
    }

    private KeyValueStore<String, byte[]> store() {
        return context().getStateStore(STORE);
    }

    private final class Feeder implements Share.Visitor {
        private final Use use;
        private @Nullable Observation run;
        private long latest = Long.MIN_VALUE;

        Feeder(Use use) {
            this.use = use;
        }

        @Override
        public void point(String name, long process, Observation head) {
            // The run of a stored share may have ended since, and must not be begun again.
            run = use == Use.SAMPLES ? new Observation(name, process) : intake.observation(name, process);
            head.forgetSamples();
            run.absorb(head);
        }

        @Override
        public void series(SampleSeries samples) {
            for (int i = 0; i < samples.size; i++) {
                latest = Math.max(latest, samples.micros[i]);
            }
            switch (use) {
                case ALL -> intake.accept(run(), samples);
                case SAMPLES -> intake.acceptAgain(run(), samples);
                case NO_SAMPLES -> intake.shed(run(), samples);
            }
        }

        @Override
        public void news(Observation news) {
            if (use != Use.SAMPLES) {
                run().absorb(news);
                intake.reported(run());
            }
        }

        @Override
        public void progress(ProgressNote note) {
            if (use != Use.SAMPLES) {
                intake.progress(run(), note);
                intake.reported(run());
            }
        }

        private Observation run() {
            return Objects.requireNonNull(run);
        }
    }
}
