package io.weir.paths.internal.engine;

import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PointState;
import io.weir.paths.internal.order.RowSorter;
import io.weir.paths.internal.sample.FlowIdentity;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.SampleSeries;
import io.weir.paths.internal.sample.SampleSettings;
import io.weir.paths.internal.sample.Vantage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes samples in any order, sorts them on disk, and runs them through the engine when it is closed. */
public final class StoredIntake implements SampleIntake {
    // The columns of a sample.
    private static final int TIME = 0;
    private static final int RUN = 1;
    private static final int DIGEST_AND_PART = 2;
    private static final int KEY = 3;

    private final PathSettings settings;
    private final Roster roster;
    private final PathEngine engine;
    private final RowSorter rows;
    private final long[] row = new long[KEY + FlowIdentity.WORDS];
    private final List<Observation> runs = new ArrayList<>();
    private final IdentityHashMap<Observation, Integer> numbers = new IdentityHashMap<>();

    public StoredIntake(PathSettings settings, Consumer<IntervalResult> results, Path folder) {
        this.settings = settings;
        roster = new Roster(settings.expected(), point -> false);
        engine = new PathEngine(settings, roster, results);
        rows = new RowSorter(row.length, folder);
    }

    @Override
    public Observation observation(String point, long process) {
        for (Observation run : runs) {
            if (run.point.equals(point) && run.isResumedBy(process)) {
                return run;
            }
        }
        Observation run = new Observation(point, process);
        numbers.put(run, runs.size());
        runs.add(run);
        return run;
    }

    @Override
    public void accept(Observation observation, SampleSeries series) {
        row[RUN] = numbers.getOrDefault(observation, 0);
        System.arraycopy(series.flow.words, 0, row, KEY, FlowIdentity.WORDS);
        for (int i = 0; i < series.size; i++) {
            row[TIME] = series.micros[i];
            row[DIGEST_AND_PART] = ((long) series.digests[i] << Integer.SIZE) | series.parts[i];
            rows.add(row);
        }
    }

    @Override
    public void poll() {}

    @Override
    public void recordsMissed() {
        if (!runs.isEmpty()) {
            runs.get(runs.size() - 1).missedRecords();
        }
    }

    @Override
    public Map<String, PointState> points() {
        long start = runs.stream().mapToLong(Observation::start).min().orElse(0);
        long end = runs.stream().mapToLong(Observation::end).max().orElse(0);
        return roster.statesDuring(start, Math.max(start, end));
    }

    @Override
    public PathCounters counters() {
        return engine.counters();
    }

    @Override
    public void close() throws IOException {
        try (rows) {
            List<@Nullable Vantage> points = new ArrayList<>();
            runs.forEach(run -> points.add(enrol(run)));
            checkPoints();
            SampleSeries sample = new SampleSeries();
            for (RowSorter.Cursor stored = rows.sorted(); stored.next(); ) {
                int run = (int) stored.get(RUN);
                for (int i = 0; i < FlowIdentity.WORDS; i++) {
                    sample.flow.words[i] = stored.get(KEY + i);
                }
                long detail = stored.get(DIGEST_AND_PART);
                sample.size = 0;
                sample.add(stored.get(TIME), (int) (detail >> Integer.SIZE), (byte) detail);
                engine.advanceTo(stored.get(TIME));
                Vantage point = points.get(run);
                if (point != null) {
                    engine.accept(point, runs.get(run), sample);
                }
            }
            engine.reset();
            roster.warnOfEnds(settings.warnings());
        }
    }

    /** Runs of one name are one point if they follow each other. If they overlap, they are two. */
    private @Nullable Vantage enrol(Observation run) {
        run.conclude(true);
        Vantage point = roster.point(run.point);
        for (int n = 2; point != null && overlaps(point, run); n++) {
            point = roster.point(run.point + "#" + n);
        }
        if (point == null) {
            settings.warnings().accept("there are too many points, so " + run.point + " is left out");
            return null;
        }
        if (!point.name.equals(run.point)) {
            settings.warnings()
                    .accept("two points are named " + run.point + ", so the later is shown as " + point.name);
        }
        point.runs.add(run);
        return point;
    }

    private static boolean overlaps(Vantage point, Observation run) {
        return point.runs.stream().anyMatch(other -> other.overlaps(run.start(), run.end()));
    }

    private void checkPoints() {
        SampleSettings usual = roster.usualSettings();
        for (Vantage point : roster.points()) {
            String fault = Roster.fault(point, usual);
            Observation last = point.latest();
            if (fault != null) {
                settings.warnings().accept(fault);
            } else if (last == null) {
                settings.warnings().accept("point " + point.name + " is silent: no input has that name");
            } else if (last.samples() == 0 && last.flowRecords > 0) {
                settings.warnings().accept(Roster.withoutDigests(point));
            } else if (!last.hasEnded()) {
                settings.warnings().accept("point " + point.name + " fell silent: its export has no end");
            }
        }
    }
}
