package io.weir.paths.internal.engine;

import io.weir.paths.PointState;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.SampleSettings;
import io.weir.paths.internal.sample.Vantage;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What each point of a running matcher is doing now. It warns when that gets worse. */
final class PointWatch {
    /** A live probe reports twice a second. */
    private static final long QUIET_NANOS = 5_000_000_000L;

    /** A point may lag this far behind the foremost, and a restart or a gap shows for this long. */
    private static final long RECENT_MICROS = 10_000_000;

    private final PathSettings settings;
    private final Roster roster;
    private final Horizon horizon;
    private final Map<String, PointState> told = new HashMap<>();
    private final Set<String> withoutDigests = new HashSet<>();

    PointWatch(PathSettings settings, Roster roster, Horizon horizon) {
        this.settings = settings;
        this.roster = roster;
        this.horizon = horizon;
    }

    boolean isSending(Vantage point, long now) {
        Observation run = point.latest();
        long limit = run != null && run.isLive()
                ? Math.min(QUIET_NANOS, settings.patienceNanos())
                : settings.patienceNanos();
        return run != null && horizon.silence(point, now) < limit;
    }

    Map<String, PointState> states(long now) {
        SampleSettings usual = roster.usualSettings();
        long[] ends = roster.points().stream()
                .filter(point -> isSending(point, now))
                .mapToLong(Vantage::end)
                .sorted()
                .toArray();
        long usualEnd = ends.length == 0 ? Long.MIN_VALUE : ends[ends.length / 2];
        Map<String, PointState> states = new TreeMap<>();
        roster.points().forEach(point -> states.put(point.name, state(point, now, usual, usualEnd)));
        return states;
    }

    private PointState state(Vantage point, long now, SampleSettings usual, long usualEnd) {
        Observation run = point.latest();
        if (run != null && run.hasEnded()) {
            return run.settings.agreeWith(usual) ? PointState.ENDED : PointState.MISCONFIGURED;
        } else if (run == null || !isSending(point, now)) {
            return PointState.SILENT;
        } else if (run.start() > run.end()) {
            return point.runs.size() > 1 ? PointState.RESTARTED : PointState.OBSERVING;
        } else if (Roster.fault(point, usual) != null) {
            return PointState.MISCONFIGURED;
        } else if (run.isLive() && run.end() + RECENT_MICROS < usualEnd) {
            return PointState.LATE;
        } else if (point.runs.size() > 1 && run.end() - run.start() < RECENT_MICROS) {
            return PointState.RESTARTED;
        }
        // The engine forgets what lies behind it, so this looks no further back than it does.
        return run.isWhole(run.end() - settings.windowMicros(), run.end())
                ? PointState.OBSERVING
                : PointState.INCOMPLETE;
    }

    /** @param last whether the matcher is closing, so that an expected point has had its chance */
    void warnOfChanges(long now, boolean last) {
        Map<String, PointState> states = states(now);
        for (Vantage point : roster.points()) {
            boolean awaited = point.runs.isEmpty() && !last && horizon.silence(point, now) < settings.patienceNanos();
            PointState state = states.getOrDefault(point.name, PointState.SILENT);
            Observation run = point.latest();
            if (run != null && run.lacksDigests() && withoutDigests.add(point.name)) {
                settings.warnings().accept(Roster.withoutDigests(point));
            }
            if (!awaited && told.put(point.name, state) != state) {
                warn(point, state);
            }
        }
    }

    private void warn(Vantage point, PointState state) {
        String unmatched = "; what it may have missed is unmatched, and not lost";
        String text = switch (state) {
            case SILENT -> "point " + point.name + " is silent" + unmatched;
            case LATE -> "point " + point.name + " is late; check its clock, and the way of its records";
            case RESTARTED -> "point " + point.name + " has restarted" + unmatched;
            case MISCONFIGURED -> Roster.fault(point, roster.usualSettings());
            case OBSERVING, INCOMPLETE, ENDED -> null;
        };
        if (text != null) {
            settings.warnings().accept(text);
        }
    }
}
