package io.weir.paths.internal.engine;

import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PointState;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.SampleSeries;
import io.weir.paths.internal.sample.Vantage;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Takes samples as the probes send them, and moves the engine on as the points report. */
public final class StreamIntake implements SampleIntake {
    private static final long POLL_NANOS = 20_000_000;
    private static final long WATCH_NANOS = 500_000_000;

    /** If every live probe is this far behind the engine, their clocks were set back. */
    private static final long STEP_MICROS = 5_000_000;

    /** A fast sender is waited for no longer than this many samples. */
    private static final int POLL_SAMPLES = 1 << 14;

    private final PathSettings settings;
    private final LongSupplier nanos;
    private final Horizon horizon;
    private final Roster roster;
    private final PointWatch watch;
    private final PathEngine engine;
    private long lastPoll;
    private long lastWatch;
    private int samplesSincePoll;
    private boolean warnedOfCrowd;

    /** @param nanos a clock that only patience goes by */
    public StreamIntake(PathSettings settings, Consumer<IntervalResult> results, LongSupplier nanos) {
        this.settings = settings;
        this.nanos = nanos;
        horizon = new Horizon(settings);
        roster = new Roster(settings.expected(), this::isSending);
        watch = new PointWatch(settings, roster, horizon);
        engine = new PathEngine(settings, roster, results);
        lastPoll = nanos.getAsLong() - POLL_NANOS;
        lastWatch = lastPoll;
    }

    private boolean isSending(Vantage point) {
        return watch.isSending(point, nanos.getAsLong());
    }

    @Override
    public Observation observation(String name, long process) {
        Vantage point = roster.point(name);
        Observation run = point == null ? null : point.resumed(process);
        if (run == null) {
            run = new Observation(name, process);
            if (point != null) {
                Roster.addRun(point, run);
            } else if (!warnedOfCrowd) {
                warnedOfCrowd = true;
                settings.warnings().accept("there are too many points, so " + name + " and later ones are left out");
            }
        }
        return run;
    }

    @Override
    public void accept(Observation run, SampleSeries series) {
        Vantage point = roster.point(run.point);
        if (point == null) {
            return;
        }
        if (!run.isLive()) {
            horizon.hear(point, nanos.getAsLong());
        }
        engine.accept(point, run, series);
        samplesSincePoll += series.size;
        if (samplesSincePoll >= POLL_SAMPLES) {
            advance(nanos.getAsLong());
        }
    }

    @Override
    public void reported(Observation run) {
        Vantage point = roster.point(run.point);
        if (point != null) {
            horizon.hear(point, nanos.getAsLong());
        }
        poll();
    }

    @Override
    public void poll() {
        long now = nanos.getAsLong();
        if (now - lastPoll >= POLL_NANOS) {
            advance(now);
        }
    }

    private void advance(long now) {
        lastPoll = now;
        samplesSincePoll = 0;
        if (now - lastWatch >= WATCH_NANOS) {
            lastWatch = now;
            followStepBack(now);
            watch.warnOfChanges(now, false);
        }
        long reach = horizon.at(roster.points(), now);
        if (reach == Horizon.OVER) {
            drain();
        } else {
            engine.advanceTo(reach);
        }
    }

    /** Engines that have heard the same of the points close the same intervals, whichever samples they have. */
    private void drain() {
        conclude();
        engine.drain();
        long[] ends = roster.points().stream()
                .flatMap(point -> point.runs.stream())
                .mapToLong(Observation::latestTime)
                .filter(end -> end > Long.MIN_VALUE)
                .sorted()
                .toArray();
        // One clock that is far ahead must not make all that the others send later too late.
        long plausible = System.currentTimeMillis() * 1000 + Horizon.AHEAD_MICROS;
        Arrays.stream(ends)
                .filter(end -> end <= plausible || ends[0] > plausible)
                .max()
                .ifPresent(engine::closeThrough);
    }

    /** Gives what is open, as closing does, but keeps the points and routes to go on from the next interval. */
    public void flush() {
        drain();
        engine.interrupt();
        watch.warnOfChanges(nanos.getAsLong(), true);
        roster.warnOfEnds(settings.warnings());
    }

    private void followStepBack(long now) {
        int behind = 0;
        for (Vantage point : roster.points()) {
            Observation run = point.latest();
            if (run != null && !run.hasEnded() && watch.isSending(point, now)) {
                if (!run.isLive()
                        || run.start() == Long.MAX_VALUE
                        || run.end() + settings.intervalMicros() + STEP_MICROS > engine.floor()) {
                    return;
                }
                behind++;
            }
        }
        if (behind > 1) {
            settings.warnings().accept("the probes' clocks were set back; the intervals go on from there");
            engine.reset();
            horizon.rewind();
        }
    }

    private void conclude() {
        roster.points().forEach(point -> point.runs.forEach(run -> run.conclude(false)));
    }

    /** Every interval before this time has been given. */
    public long closedUntil() {
        return engine.closedUntil();
    }

    /** Writes the points and routes. Another intake goes on from them, and from the samples that are still needed. */
    public void writeCheckpoint(DataOutput out) throws IOException {
        engine.writeCheckpoint(out);
    }

    public void readCheckpoint(DataInput in) throws IOException {
        engine.readCheckpoint(in);
        roster.points().forEach(point -> horizon.hear(point, nanos.getAsLong()));
    }

    public long neededSince() {
        return engine.neededSince();
    }

    /** Takes samples from before the checkpoint, and keeps those that are still needed. */
    public void acceptAgain(Observation run, SampleSeries series) {
        int size = series.size;
        series.size = 0;
        for (int i = 0; i < size; i++) {
            if (series.micros[i] >= neededSince()) {
                series.add(series.micros[i], series.digests[i], series.parts[i]);
            }
        }
        Vantage point = roster.point(run.point);
        if (point != null) {
            engine.acceptAgain(point, run, series);
        }
    }

    /** Leaves out samples that cannot be stored. An intake that goes on from here must not miss them either. */
    public void shed(Observation run, SampleSeries series) {
        engine.shed(series);
        for (int i = 0; i < series.size; i++) {
            run.doubt(series.micros[i] - settings.windowMicros(), series.micros[i] + settings.windowMicros());
        }
    }

    @Override
    public void recordsMissed() {
        roster.points().forEach(point -> point.runs.forEach(Observation::missedRecords));
    }

    @Override
    public Map<String, PointState> points() {
        return watch.states(nanos.getAsLong());
    }

    @Override
    public PathCounters counters() {
        return engine.counters();
    }

    @Override
    public void close() {
        conclude();
        watch.warnOfChanges(nanos.getAsLong(), true);
        engine.reset();
        roster.warnOfEnds(settings.warnings());
    }
}
