package io.weir.paths.internal.engine;

import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathFlow;
import io.weir.paths.PointState;
import io.weir.paths.internal.count.Tally;
import io.weir.paths.internal.route.RouteDoubts;
import io.weir.paths.internal.sample.FlowIdentity;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Gives each reason to doubt an engine's figures once, with its remedy. */
final class PathWarnings implements RouteDoubts {
    private static final int MOST = 1000;

    private static final int ENOUGH_REPEATS = 20;
    private static final int ENOUGH_STRAYS = 20;
    private static final int MOST_STRANGERS = 100;

    /** Receivers may come and go all day, so a hop is named once in this many microseconds. */
    private static final long ABSENCE_PERIOD = 600_000_000;

    private final Map<List<String>, Long> absences = new HashMap<>();
    private final Set<List<String>> strangers = new HashSet<>();
    private final Set<List<String>> shortHops = new HashSet<>();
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
    public void nothingMatches(String one, String other) {
        List<String> pair = Stream.of(one, other).sorted().toList();
        if (strangers.size() < MOST_STRANGERS && strangers.add(pair)) {
            warn("points " + pair.get(0) + " and " + pair.get(1) + " see the same flow, but no packet of it matches;"
                    + " unless they lie on parallel routes, their clocks differ by more than --window, or something"
                    + " cuts or rewrites the packets");
        }
    }

    @Override
    public void endsEarly(String from, String to, FlowIdentity flow) {
        if (shortHops.size() < MOST && shortHops.add(List.of(from, to))) {
            warn("some flows end at " + from + ", though others to the same host go on to " + to + ", such as "
                    + name(flow) + "; they are dropped whole or take another route, so their packets are not counted"
                    + " as lost; 'weir delay' on the two points' files lists them");
        }
    }

    @Override
    public void beginsLate(String from, String to, FlowIdentity flow, long since) {
        if (shortHops.size() < MOST && shortHops.add(List.of(from, to))) {
            warn(name(flow) + " gets from " + from + " to " + to + " only since " + time(since) + "; it was dropped"
                    + " whole or took another route, so its earlier packets are not counted as lost");
        }
    }

    @Override
    public void absent(String from, String to, FlowIdentity flow, long since) {
        List<String> hop = List.of(from, to);
        Long last = absences.get(hop);
        if (last == null ? absences.size() < MOST : Math.abs(since - last) > ABSENCE_PERIOD) {
            absences.put(hop, since);
            settings.warnings()
                    .accept(name(flow) + " stopped getting from " + from + " to " + to + " at " + time(since)
                            + ": the receiver left the group, or the branch is down; what it misses is unmatched, and"
                            + " not lost");
        }
    }

    private static String name(FlowIdentity key) {
        PathFlow flow = key.toFlow();
        return "the flow from " + flow.source().getHostAddress() + " to "
                + flow.destination().getHostAddress()
                + (flow.destinationPort() == 0 ? "" : " port " + flow.destinationPort());
    }

    private static Instant time(long micros) {
        return PathEngine.instant(micros).truncatedTo(ChronoUnit.MILLIS);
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
            long repeats = tally.duplicated + tally.ambiguous;
            if (repeats >= ENOUGH_REPEATS && repeats * 2 > tally.matched()) {
                warn("many packets" + between + " are seen more than once, and count as duplicated or ambiguous; if a"
                        + " point sees several ports of a device, meter it --with delay,egress, or capture on one");
            }
            if (tally.strays >= ENOUGH_STRAYS && tally.matched() + repeats == 0) {
                nothingMatches(hop.from(), hop.to());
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

    void warn(String text) {
        if (given.size() < MOST && given.add(text)) {
            settings.warnings().accept(text);
        }
    }
}
