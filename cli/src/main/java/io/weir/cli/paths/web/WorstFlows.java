package io.weir.cli.paths.web;

import io.weir.cli.delay.DelayTable;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.FlowResult;
import io.weir.paths.PathFlow;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The flows of a hop that lost most or took longest, lately and in all. A flow's figures are exact from the interval in
 * which it was last taken in, and the page names that time.
 */
final class WorstFlows {
    private static final int MOST = 20;

    /** Flows that pile up before the best are forgotten. A hop with fewer has all its flows from their start. */
    private static final int ROOM = 3 * MOST;

    private static final Comparator<HopFigures> WORST_FIRST = Comparator.comparingLong(HopFigures::lost)
            .thenComparingInt(HopFigures::max)
            .reversed();

    private final Map<Key, RunningSums> flows = new HashMap<>();

    private record Key(PathFlow flow, @Nullable PathFlow translated) {}

    private record Newcomer(Key key, HopFigures figures) {}

    void add(Moment now, List<FlowResult> results) {
        PriorityQueue<Newcomer> newcomers =
                new PriorityQueue<>(Comparator.comparing(Newcomer::figures, WORST_FIRST.reversed()));
        for (FlowResult result : results) {
            Key key = new Key(result.flow(), result.translated());
            HopFigures figures = HopFigures.of(result.summary());
            RunningSums known = flows.get(key);
            if (known != null) {
                known.add(now, figures);
            } else if (newcomers.add(new Newcomer(key, figures)) && newcomers.size() > ROOM) {
                newcomers.remove();
            }
        }
        for (Newcomer newcomer : newcomers) {
            flows.computeIfAbsent(newcomer.key, key -> new RunningSums(now)).add(now, newcomer.figures);
        }
        if (flows.size() > ROOM) {
            flows.keySet().retainAll(worst(now));
        }
    }

    private Set<Key> worst(Moment now) {
        Set<Key> worst = new HashSet<>(worstBy(RunningSums::whole));
        worst.addAll(worstBy(sums -> sums.recent(now)));
        return worst;
    }

    private List<Key> worstBy(Function<RunningSums, HopFigures> figures) {
        return flows.entrySet().stream()
                .map(flow -> Map.entry(flow.getKey(), figures.apply(flow.getValue())))
                .sorted(Map.Entry.comparingByValue(WORST_FIRST))
                .limit(MOST)
                .map(Map.Entry::getKey)
                .toList();
    }

    void putJson(TextBuffer out, Moment now) {
        JsonArrays.put(out, flows.entrySet(), flow -> {
            Key key = flow.getKey();
            JsonArrays.put(out.put("{\"key\":"), DelayTable.key(key.flow, key.translated), out::quoted);
            flow.getValue().putJson(out.put(','), now).put('}');
        });
    }
}
