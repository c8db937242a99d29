package io.weir.paths.internal.engine;

import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PointState;
import io.weir.paths.internal.count.Tally;
import io.weir.paths.internal.route.HostRoutes;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives each reason to doubt an engine's figures once, with its remedy. */
final class PathWarnings implements HostRoutes.Doubts {
    private static final int MOST = 1000;

    private static final int ENOUGH_FOR_A_FLOOR = 10;
    private static final int ENOUGH_REPEATS = 20;
    private static final int LEAST_DRIFT = 200;
    private static final int STEADY_STEPS = 5;

    /** The least delays of a hop and of its opposite. */
    private record Floors(long there, long back) {}

    /** A hop's least delay, and the last steps from one interval to the next that were about equal. */
    private record Trend(long floor, long change, int steps) {
        Trend then(long next) {
            long step = next - floor;
            boolean steady = Math.abs(step * steps - change) * 2 < Math.abs(change);
            return steady ? new Trend(next, change + step, steps + 1) : new Trend(next, step, 1);
        }
    }

    private final Map<List<String>, Trend> trends = new HashMap<>();
    private final Map<List<String>, Floors> firstFloors = new HashMap<>();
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

    void interrupted(Instant until) {
        warn("the results up to " + until
                + " were given when the last instance stopped, so further samples of that time"
                + " are left out, and counted as late; to restart without a gap, start another instance first");
    }

    void anonymized() {
        warn("the addresses are anonymised, so multicast cannot be told from unicast, and a tree may show as a chain"
                + " of its receivers; export multicast without --anonymize");
    }

    void shedding() {
        warn("the memory is full, so whole flows are left out; raise -Xmx, narrow --window or --patience, or give all"
                + " probes the same --select hash:1/N");
    }

    @Override
    public void sameOrderBothWays(String from, String to) {
        warn("traffic in both directions reaches " + from + " before " + to
                + ", which suggests a clock offset, and then"
                + " the hop's direction, delay and loss are wrong; synchronise the clocks");
    }

    @Override
    public void endsEarly(String from, String to) {
        warn("some flows end at " + from + ", though others between the same hosts go on to " + to + "; they may take"
                + " another route, so their packets are not counted as lost; 'weir delay' on the two points' files"
                + " lists them");
    }

    void check(IntervalResult interval, boolean leftFlowsOut) {
        if (leftFlowsOut) {
            warn(
                    "there are too many flows to list them all, though the hops count them; raise -Xmx, or shorten --interval");
        }
        checkClocks(interval);
        for (HopResult hop : interval.hops()) {
            Tally tally = (Tally) hop.summary();
            String between = " between " + hop.from() + " and " + hop.to();
            if (tally.quantileMicros(0) < 0) {
                warn("packets" + between + " arrive before they were sent; synchronise the clocks");
            }
            long repeats = tally.duplicated + tally.ambiguous;
            if (repeats >= ENOUGH_REPEATS && repeats * 2 > tally.matched()) {
                warn("many packets" + between + " are seen more than once, and count as duplicated or ambiguous; if a"
                        + " point sees several ports of a device, meter it --with delay,egress, or capture on one");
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

    /** Drift moves the least delay up in one direction, and as far down in the other. */
    private void checkClocks(IntervalResult interval) {
        Map<List<String>, Long> floors = new HashMap<>();
        interval.hops().stream()
                .filter(hop -> hop.summary().matched() >= ENOUGH_FOR_A_FLOOR)
                .forEach(hop ->
                        floors.put(List.of(hop.from(), hop.to()), hop.summary().quantileMicros(0)));
        floors.forEach((hop, there) -> {
            Long back = floors.get(List.of(hop.get(1), hop.get(0)));
            if (back == null) {
                checkTrend(hop, there);
            }
            if (back == null || hop.get(0).compareTo(hop.get(1)) > 0) {
                return;
            }
            Floors first = firstFloors.computeIfAbsent(hop, pair -> new Floors(there, back));
            long apart = Math.abs((there - first.there) - (back - first.back)) / 2;
            long together = Math.abs((there - first.there) + (back - first.back));
            if (apart > Math.max(LEAST_DRIFT, (there + back) / 20) && together * 10 < apart) {
                warn("the clocks of " + hop.get(0) + " and " + hop.get(1)
                        + " drift apart, which moves the delays between"
                        + " them; synchronise the clocks, or let 'weir delay' correct for it");
            }
        });
    }

    private void checkTrend(List<String> hop, long floor) {
        Trend trend = trends.merge(hop, new Trend(floor, 0, 0), (before, now) -> before.then(floor));
        if (trend.steps >= STEADY_STEPS && Math.abs(trend.change) > LEAST_DRIFT) {
            warn("the least delay between " + hop.get(0) + " and " + hop.get(1) + " changes steadily; the clocks may"
                    + " drift, which only traffic in both directions can show; synchronise them");
        }
    }

    private void warn(String text) {
        if (given.size() < MOST && given.add(text)) {
            settings.warnings().accept(text);
        }
    }
}
