package io.weir.cli.paths.web;

import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.FlowResult;
import io.weir.paths.HopResult;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The hops of each multicast group, with what the group's packets came to on them. */
final class ChannelTrees {
    private final Map<Channel, Map<HopEnds, RunningSums>> trees = new LinkedHashMap<>();
    private final int mostBranches;
    private int branches;
    private boolean leftSomeOut;

    ChannelTrees(int mostBranches) {
        this.mostBranches = mostBranches;
    }

    void add(Moment now, HopEnds ends, HopResult hop) {
        Map<Channel, HopFigures> sums = new LinkedHashMap<>();
        for (FlowResult flow : hop.flows()) {
            if (flow.flow().destination().isMulticastAddress()) {
                Channel channel = new Channel(flow.flow().source(), flow.flow().destination());
                sums.merge(channel, HopFigures.of(flow.summary()), HopFigures::plus);
            }
        }
        sums.forEach((channel, figures) -> {
            RunningSums branch = trees.getOrDefault(channel, Map.of()).get(ends);
            if (branch == null && branches < mostBranches) {
                branches++;
                branch = new RunningSums(now);
                trees.computeIfAbsent(channel, key -> new TreeMap<>(HopEnds.BY_NAMES))
                        .put(ends, branch);
            }
            if (branch == null) {
                leftSomeOut = true;
            } else {
                branch.add(now, figures);
            }
        });
    }

    /** If it is full, forgets the groups that have been idle for a minute. */
    void makeRoom(Moment now) {
        if (branches == mostBranches) {
            trees.values().removeIf(tree -> tree.values().stream().allMatch(sums -> sums.last() <= now.recentStart()));
            branches = trees.values().stream().mapToInt(Map::size).sum();
            leftSomeOut |= branches < mostBranches;
        }
    }

    boolean hasLeftSomeOut() {
        return leftSomeOut;
    }

    /** Lists every group with its loss, and gives the trees of those whose names are wanted. */
    void putJson(TextBuffer out, Moment now, Predicate<String> wanted, EgressPorts ports) {
        JsonArrays.put(out, trees.entrySet(), entry -> {
            String name = entry.getKey().name();
            Map<HopEnds, RunningSums> tree = entry.getValue();
            HopFigures recent = HopFigures.NONE;
            HopFigures whole = HopFigures.NONE;
            for (RunningSums branch : tree.values()) {
                recent = recent.plus(branch.recent(now));
                whole = whole.plus(branch.whole());
            }
            out.put("{\"name\":").quoted(name);
            whole.putJson(recent.putJson(out.put(",\"recent\":[")).put("],\"whole\":["))
                    .put(']');
            if (wanted.test(name)) {
                Set<String> points = new HashSet<>();
                JsonArrays.put(out.put(",\"hops\":"), tree.entrySet(), branch -> {
                    points.add(branch.getKey().from());
                    points.add(branch.getKey().to());
                    branch.getKey().putJson(out.put('{')).put(',');
                    branch.getValue().putJson(out, now).put('}');
                });
                ports.putJson(out.put(",\"ports\":"), entry.getKey(), points);
            }
            out.put('}');
        });
    }
}
