package io.weir.cli.paths.web;

import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All that the page remembers of the results. Any thread may call it. */
final class PathHistory {
    /** A full hop takes about a fifth of this, and the groups that go with it less. */
    private static final int OCTETS_OF_HEAP_PER_HOP = 1 << 20;

    private static final int MOST_HOPS = 2000;
    private static final int BRANCHES_PER_HOP = 25;
    private static final int OCTETS_OF_PORTS_PER_HOP = 10_000;

    final EgressPorts ports;

    private final Map<HopEnds, Hop> hops = new TreeMap<>(HopEnds.BY_NAMES);
    private final ChannelTrees trees;
    private final int mostHops;
    private boolean leftHopsOut;
    private long first = Long.MAX_VALUE;
    private @Nullable Moment latest;
    private long latestNanos;

    private record Hop(RunningSums sums, HopTimeline timeline, WorstFlows flows) {}

    /** @param heap the size of the whole heap, of which this takes at most a quarter */
    PathHistory(long heap) {
        mostHops = (int) Math.min(MOST_HOPS, heap / OCTETS_OF_HEAP_PER_HOP);
        trees = new ChannelTrees(mostHops * BRANCHES_PER_HOP);
        ports = new EgressPorts((long) mostHops * OCTETS_OF_PORTS_PER_HOP);
    }

    synchronized void add(IntervalResult interval) {
        Moment now = Moment.of(interval);
        first = Math.min(first, now.start());
        latest = now;
        latestNanos = System.nanoTime();
        if (hops.size() == mostHops) {
            leftHopsOut |= hops.values().removeIf(hop -> hop.sums.last() <= now.recentStart() - now.length());
        }
        trees.makeRoom(now);
        for (HopResult result : interval.hops()) {
            HopEnds ends = new HopEnds(result.from(), result.to());
            if (hops.size() == mostHops && !hops.containsKey(ends)) {
                leftHopsOut = true;
                continue;
            }
            Hop hop = hops.computeIfAbsent(
                    ends, key -> new Hop(new RunningSums(now), new HopTimeline(), new WorstFlows()));
            HopFigures figures = HopFigures.of(result.summary());
            hop.sums.add(now, figures);
            hop.timeline.add(now, figures, result.summary());
            hop.flows.add(now, result.flows());
            trees.add(now, ends, result);
        }
    }

    /** Says what did not fit. */
    synchronized List<String> omissions() {
        List<String> all = new ArrayList<>();
        if (leftHopsOut) {
            all.add("the page has room for " + mostHops + " hops, and has left some out; --json has all");
        }
        if (trees.hasLeftSomeOut()) {
            all.add("the page has room for " + mostHops * BRANCHES_PER_HOP
                    + " hops of multicast groups, and has left some out; --json --flows has all");
        }
        return all;
    }

    /** Writes members of an object: the sums of every hop and group, and the details of those that are wanted. */
    synchronized void putJson(TextBuffer out, Predicate<HopEnds> wantedHops, Predicate<String> wantedGroups) {
        Moment now = latest;
        if (now == null) {
            out.put("\"time\":null,\"hops\":[],\"groups\":[]");
            return;
        }
        out.put("\"time\":{\"whole\":").signed(first);
        out.put(",\"recent\":").signed(Math.max(first, now.recentStart()));
        out.put(",\"end\":").signed(now.end()).put(",\"interval\":").signed(now.length());
        out.put(",\"age\":").signed((System.nanoTime() - latestNanos) / 1000);
        JsonArrays.put(out.put("},\"hops\":"), hops.entrySet(), entry -> {
            Hop hop = entry.getValue();
            hop.sums.putJson(entry.getKey().putJson(out.put('{')).put(','), now);
            if (wantedHops.test(entry.getKey())) {
                hop.timeline.putJson(out.put(",\"timeline\":"));
                hop.flows.putJson(out.put(",\"flows\":"), now);
            }
            out.put('}');
        });
        trees.putJson(out.put(",\"groups\":"), now, wantedGroups, ports);
    }
}
