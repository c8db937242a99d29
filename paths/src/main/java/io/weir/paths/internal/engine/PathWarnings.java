package io.weir.paths.internal.engine;

import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PointState;
import io.weir.paths.internal.count.Tally;
import java.util.HashSet;
import java.util.Set;

/** Gives each reason to doubt an engine's figures once, with its remedy. */
final class PathWarnings {
    private static final int MOST = 1000;

    private final PathSettings settings;
    private final Set<String> given = new HashSet<>();
    private final Set<String> latePoints = new HashSet<>();

    PathWarnings(PathSettings settings) {
        this.settings = settings;
    }

    void late(String point) {
        if (latePoints.add(point)) {
            warn("samples of point " + point
                    + " came after their time had been given out, and are left out; name it with"
                    + " --expect, raise --patience, or synchronise its clock");
        }
    }

    void shedding() {
        warn("the memory is full, so whole flows are left out; raise -Xmx, narrow --window or --patience, or give all"
                + " probes the same --select hash:1/N");
    }

    void check(IntervalResult interval, boolean leftFlowsOut) {
        if (leftFlowsOut) {
            warn(
                    "there are too many flows to list them all, though the hops count them; raise -Xmx, or shorten --interval");
        }
        for (HopResult hop : interval.hops()) {
            Tally tally = (Tally) hop.summary();
            String between = " between " + hop.from() + " and " + hop.to();
            if (tally.quantileMicros(0) < 0) {
                warn("packets" + between + " arrive before they were sent; synchronise the clocks");
            }
            if (tally.strays > 0 && tally.strays * 2 >= tally.lost && tally.lost > 0) {
                warn("some of the loss" + between
                        + " may be false, as packets arrive that match none that was sent; widen"
                        + " --window, synchronise the clocks, capture whole frames, and switch off GRO and TSO");
            }
        }
        interval.points().forEach((point, state) -> {
            if (state == PointState.INCOMPLETE) {
                warn("point " + point + " dropped frames, or records of it are missing, so what it may have missed is"
                        + " unmatched; raise its --buffer, and export over TCP");
            }
        });
    }

    private void warn(String text) {
        if (given.size() < MOST && given.add(text)) {
            settings.warnings().accept(text);
        }
    }
}
