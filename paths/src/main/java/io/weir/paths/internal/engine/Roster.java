package io.weir.paths.internal.engine;

import io.weir.paths.PointState;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.SampleSettings;
import io.weir.paths.internal.sample.Vantage;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The known points, and what they did at any time. */
public final class Roster {
    private static final int MOST_POINTS = 16_384;
    private static final int MOST_RUNS = 64;

    private final Map<String, Vantage> points = new LinkedHashMap<>();
    private final Predicate<Vantage> isSending;

    /** @param isSending tells whether a point has been heard of lately */
    public Roster(List<String> expected, Predicate<Vantage> isSending) {
        this.isSending = isSending;
        expected.forEach(this::point);
    }

    public Collection<Vantage> points() {
        return points.values();
    }

    /** Finds or adds a point. Null if there are too many. */
    public @Nullable Vantage point(String name) {
        Vantage point = points.get(name);
        if (point == null && points.size() < MOST_POINTS) {
            point = new Vantage(name, points.size());
            points.put(name, point);
        }
        return point;
    }

    public static void addRun(Vantage point, Observation run) {
        if (point.runs.size() == MOST_RUNS) {
            point.runs.remove(0);
        }
        point.runs.add(run);
    }

    void writeTo(DataOutput out) throws IOException {
        for (Vantage point : points.values()) {
            for (Observation run : point.runs) {
                out.writeBoolean(true);
                out.writeUTF(point.name);
                out.writeLong(run.process);
                run.writeTo(out);
            }
        }
        out.writeBoolean(false);
    }

    void readFrom(DataInput in) throws IOException {
        while (in.readBoolean()) {
            Observation run = new Observation(in.readUTF(), in.readLong());
            run.readFrom(in);
            Vantage point = point(run.point);
            if (point != null) {
                addRun(point, run);
            }
        }
    }

    void forgetBefore(long micros) {
        for (Vantage point : points.values()) {
            point.runs.forEach(run -> run.forgetBefore(micros));
        }
    }

    public Map<String, PointState> statesDuring(long start, long end) {
        SampleSettings usual = usualSettings();
        Map<String, PointState> states = new TreeMap<>();
        for (Vantage point : points.values()) {
            states.put(point.name, stateDuring(point, start, end - 1, usual));
        }
        return states;
    }

    private PointState stateDuring(Vantage point, long from, long to, SampleSettings usual) {
        List<Observation> runs = new ArrayList<>(point.runs);
        runs.removeIf(run -> !run.overlaps(from, to));
        if (runs.stream().anyMatch(run -> !run.settings.agreeWith(usual)) || (runs.size() > 1 && point.hasTwins())) {
            return PointState.MISCONFIGURED;
        } else if (runs.stream().anyMatch(run -> run.start() >= from && run.start() > point.start())) {
            return PointState.RESTARTED;
        }
        Observation last = runs.isEmpty() ? lastBefore(point, from) : runs.get(runs.size() - 1);
        if (last == null) {
            return point.start() == Long.MAX_VALUE && isSending.test(point) ? PointState.LATE : PointState.SILENT;
        } else if (last.reportedUntil() < to) {
            return last == point.latest() && isSending.test(point) ? PointState.LATE : PointState.SILENT;
        } else if (runs.isEmpty()) {
            return PointState.ENDED;
        }
        return last.isWhole(from, to) ? PointState.OBSERVING : PointState.INCOMPLETE;
    }

    private static @Nullable Observation lastBefore(Vantage point, long micros) {
        Observation last = null;
        for (Observation run : point.runs) {
            last = run.start() <= micros && (last == null || run.start() > last.start()) ? run : last;
        }
        return last;
    }

    /** Those of most points. Of equally many, those of the point that became known first. */
    SampleSettings usualSettings() {
        Map<SampleSettings, Integer> counts = new HashMap<>();
        SampleSettings usual = SampleSettings.UNKNOWN;
        int most = 0;
        for (Vantage point : points.values()) {
            int count = point.runs.isEmpty() ? 0 : counts.merge(point.settings(), 1, Integer::sum);
            if (count > most) {
                most = count;
                usual = point.settings();
            }
        }
        return usual;
    }

    /** Warns of captures whose last packet came long before those of the point in front of them. */
    void warnOfEnds(Consumer<String> warnings) {
        for (Vantage point : points.values()) {
            if (point.missedAfterEnd > Vantage.USUAL_TAIL && point.runs.stream().noneMatch(Observation::isLive)) {
                warnings.accept(
                        point.missedAfterEnd + " packets are unmatched, as point " + point.name + " saw nothing after "
                                + PathEngine.instant(point.end()) + ": its capture ended, or the path died");
            }
        }
    }

    static String withoutDigests(Vantage point) {
        return "point " + point.name + " has no packet digests; export them with --with delay";
    }

    /** Says what is wrong with a point's settings, or gives null. */
    static @Nullable String fault(Vantage point, SampleSettings usual) {
        SampleSettings own = point.settings();
        if (point.hasTwins()) {
            return "two probes are named " + point.name + "; give each a --point of its own";
        } else if (point.runs.isEmpty() || own.agreeWith(usual)) {
            return null;
        } else if (!own.digestAs(usual)) {
            return "point " + point.name + " is configured differently: it has " + own.digest() + ", and others have "
                    + usual.digest() + "; give all the same --digest";
        }
        return "point " + point.name + " is configured differently: it does not select the packets that others do; give"
                + " all the same --select hash:1/N, or none";
    }
}
