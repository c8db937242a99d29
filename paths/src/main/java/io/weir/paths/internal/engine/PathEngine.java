package io.weir.paths.internal.engine;

import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.internal.match.Gatherer;
import io.weir.paths.internal.order.TimeSlices;
import io.weir.paths.internal.route.Ledger;
import io.weir.paths.internal.route.RouteJudge;
import io.weir.paths.internal.route.Tracks;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.SampleSeries;
import io.weir.paths.internal.sample.Vantage;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Samples to results: it puts them in the order of time, gathers each packet's, judges it, and closes intervals. It has
 * no clock, and what it gives depends only on its samples, on what the points said, and on how far it is told to go.
 * Flows of different {@linkplain io.weir.paths.internal.sample.FlowIdentity#partition partitions} may be in different
 * engines, whose results add up.
 */
public final class PathEngine {
    private static final long SECOND = 1_000_000;
    private static final long SWEEP_PERIOD = 10 * SECOND;

    /** From this share of its memory on it sheds flows, and the more the fuller it is. */
    private static final double SHED_FROM = 0.75;

    private final PathSettings settings;
    private final Roster roster;
    private final Consumer<IntervalResult> results;
    private final PathWarnings warnings;
    private final ClockWatch clocks;
    private final TimeSlices slices = new TimeSlices();
    private final TimeSlices.Taker gather = this::gather;
    private final Tracks tracks;
    private final Ledger ledger;
    private final RouteJudge judge;

    /** A gatherer for each part of the flows. Taking turns, they work on so few flows that these stay in the cache. */
    private final Gatherer[] lanes = new Gatherer[TimeSlices.LANES];

    private int gathered;

    /** Samples before this time are late. */
    private long floor = Long.MIN_VALUE;

    private long closedUntil = Long.MIN_VALUE;

    /** Another engine has given the intervals before this time. */
    private long givenBefore = Long.MIN_VALUE;

    /** The intervals before this time were given at a stop, whether or not they were complete. */
    private long interruptedUntil = Long.MIN_VALUE;

    private long nextClose = Long.MIN_VALUE;
    private long lastSweep = Long.MIN_VALUE;
    private long samples;
    private long refused;
    private long late;

    public PathEngine(PathSettings settings, Roster roster, Consumer<IntervalResult> results) {
        this.settings = settings;
        this.roster = roster;
        this.results = results;
        warnings = new PathWarnings(settings);
        clocks = new ClockWatch(warnings::warn);
        tracks = new Tracks(settings::maxTracks);
        ledger = new Ledger(settings.intervalMicros(), () -> settings.flows() ? settings.maxTracks() : 0);
        judge = new RouteJudge(tracks, ledger, settings.parents(), warnings);
        Arrays.setAll(lanes, lane -> new Gatherer(settings.windowMicros(), judge));
    }

    /** Takes samples in any order. Those before the {@link #floor} are late, and put their point in doubt. */
    public void accept(Vantage point, Observation run, SampleSeries series) {
        take(point, run, series, floor);
    }

    /** Takes samples that the engine which wrote the checkpoint had taken in time. */
    void acceptAgain(Vantage point, Observation run, SampleSeries series) {
        take(point, run, series, Long.MIN_VALUE);
    }

    private void take(Vantage point, Observation run, SampleSeries series, long since) {
        samples += series.size;
        if (run.anonymized) {
            warnings.anonymized();
        }
        int timely = 0;
        long latest = Long.MIN_VALUE;
        for (int i = 0; i < series.size; i++) {
            timely += series.micros[i] >= since ? 1 : 0;
            latest = Math.max(latest, series.micros[i]);
        }
        if (timely < series.size) {
            late += series.size - timely;
            run.doubt(Long.MIN_VALUE, floor - 1);
            if (floor <= interruptedUntil) {
                warnings.interrupted(instant(interruptedUntil));
            } else {
                warnings.late(point.name);
            }
        }
        if (timely == 0) {
            return;
        }
        long hash = series.flow.hash();
        int tag = hasRoomFor(hash)
                ? tracks.admit(series.flow, hash, point, run.settings.acrossNat(), timely)
                : Tracks.SHED;
        if (tag == Tracks.SHED) {
            refused += timely;
            tracks.shed(hash, latest + settings.windowMicros());
            warnings.shedding();
            return;
        }
        long lane = series.flow.partition(run.settings.acrossNat()) >>> (Long.SIZE - TimeSlices.LANE_BITS);
        for (int i = 0; i < series.size; i++) {
            if (series.micros[i] >= since) {
                long tagged = (long) (tag | series.parts[i]) << TimeSlices.LANE_BITS;
                slices.add(series.micros[i], ((long) series.digests[i] << Integer.SIZE) | tagged | lane);
            }
        }
    }

    /** The same flows go first at every point, so that the others stay whole. */
    private boolean hasRoomFor(long hash) {
        double fill = (slices.weight() + gathered) / (double) settings.maxSamples();
        return fill < SHED_FROM || (hash >>> 48) / 65536.0 > (fill - SHED_FROM) / (1 - SHED_FROM);
    }

    /** Says that all samples before this time have come, and gives the intervals that are then complete. */
    public void advanceTo(long micros) {
        long time = TimeSlices.startOfSlice(micros);
        if (time > floor) {
            floor = time;
            slices.releaseBefore(time, gather);
            passTime(time);
        }
    }

    /** Gives all results, as no more samples are expected. Those of the intervals that it gives are then late. */
    public void drain() {
        slices.releaseBefore(Long.MAX_VALUE, gather);
        judgeBefore(Long.MAX_VALUE);
        lookForFaults();
        ledger.closeBefore(Long.MAX_VALUE, this::give);
        floor = Math.max(floor, closedUntil);
    }

    /** Drains, forgets every flow, and takes any time again. */
    public void reset() {
        drain();
        tracks.clear();
        ledger.leastDelays().clear();
        floor = Long.MIN_VALUE;
        closedUntil = Long.MIN_VALUE;
        givenBefore = Long.MIN_VALUE;
        interruptedUntil = Long.MIN_VALUE;
        nextClose = Long.MIN_VALUE;
        lastSweep = Long.MIN_VALUE;
    }

    /** Says that the intervals up to the one with this time are over, also if they had no packets here. */
    void closeThrough(long micros) {
        closedUntil = Math.max(closedUntil, ledger.startOf(micros) + settings.intervalMicros());
        floor = Math.max(floor, closedUntil);
    }

    /** Says that it was drained for a stop, and may go on later. */
    void interrupt() {
        interruptedUntil = closedUntil;
        tracks.countUnrouted();
    }

    /** Counts samples that there is no room for elsewhere, and leaves their flow out. */
    void shed(SampleSeries series) {
        samples += series.size;
        refused += series.size;
        for (int i = 0; i < series.size; i++) {
            tracks.shed(series.flow.hash(), series.micros[i] + settings.windowMicros());
        }
        warnings.shedding();
    }

    /** With a checkpoint, the samples from this time on give a new engine all that this one has open. */
    long neededSince() {
        return closedUntil == Long.MIN_VALUE ? closedUntil : closedUntil - 2L * settings.windowMicros();
    }

    void writeCheckpoint(DataOutput out) throws IOException {
        out.writeLong(closedUntil);
        out.writeBoolean(closedUntil == interruptedUntil);
        roster.writeTo(out);
        tracks.writeRoutes(out);
    }

    void readCheckpoint(DataInput in) throws IOException {
        closedUntil = in.readLong();
        if (closedUntil > Long.MIN_VALUE) {
            // The intervals may have had another length then.
            closeThrough(closedUntil - 1);
        }
        givenBefore = closedUntil;
        interruptedUntil = in.readBoolean() ? closedUntil : Long.MIN_VALUE;
        roster.readFrom(in);
        tracks.readRoutes(in, roster::point, ledger);
    }

    public long floor() {
        return floor;
    }

    /** Every interval before this time has been given. */
    public long closedUntil() {
        return closedUntil;
    }

    public PathCounters counters() {
        return new PathCounters(samples, slices.size() + gathered, refused + judge.shed(), late, tracks.unrouted());
    }

    private void gather(long start, char[] offsets, long[] values, int count) {
        if (start >= nextClose) {
            passTime(start);
        }
        for (int i = 0; i < count; i++) {
            long micros = start + offsets[i];
            int tag = (int) values[i] >>> TimeSlices.LANE_BITS;
            Gatherer lane = lanes[TimeSlices.laneOf(values[i])];
            // First, as the packets that are due must not know of a sample beyond their window.
            lane.advanceTo(micros);
            tracks.see(tag, micros);
            lane.add(micros, (int) (values[i] >> Integer.SIZE), tag);
        }
    }

    private void judgeBefore(long micros) {
        gathered = 0;
        for (Gatherer lane : lanes) {
            lane.advanceTo(micros);
            gathered += lane.size();
        }
    }

    private void passTime(long micros) {
        judgeBefore(micros);
        if (micros >= nextClose) {
            long complete = ledger.startOf(micros - settings.windowMicros());
            ledger.closeBefore(complete, this::give);
            closedUntil = Math.max(closedUntil, complete);
            nextClose = complete + settings.intervalMicros() + settings.windowMicros();
            roster.forgetBefore(complete - 2L * settings.windowMicros());
        }
        if (micros >= lastSweep + (tracks.isFull() ? SECOND / 4 : SWEEP_PERIOD)) {
            lastSweep = micros;
            lookForFaults();
            tracks.sweep(micros);
        }
    }

    private void lookForFaults() {
        clocks.check(ledger.leastDelays());
        tracks.findStrangers(warnings);
    }

    private void give(long start, List<HopResult> hops) {
        if (start < givenBefore) {
            return;
        }
        long end = start + settings.intervalMicros();
        closedUntil = Math.max(closedUntil, end);
        IntervalResult interval =
                new IntervalResult(instant(start), instant(end), hops, roster.statesDuring(start, end));
        warnings.check(interval, ledger.hasLeftFlowsOut());
        results.accept(interval);
    }

    public static Instant instant(long micros) {
        return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    }
}
