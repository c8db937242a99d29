package io.weir.paths.internal.route;

import io.weir.api.internal.LongMap;
import io.weir.paths.FlowResult;
import io.weir.paths.HopResult;
import io.weir.paths.internal.count.LeastDelays;
import io.weir.paths.internal.count.Tally;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** The tallies of each hop, and of its flows, in the intervals that are still open. */
public final class Ledger {
    public static final Comparator<HopResult> BY_NAMES =
            Comparator.comparing(HopResult::from).thenComparing(HopResult::to);

    public static final Comparator<FlowResult> WORST_FIRST = Comparator.<FlowResult>comparingLong(
                    flow -> -flow.summary().lost())
            .thenComparingLong(flow -> -flow.summary().matched())
            .thenComparingInt(flow -> flow.flow().hashCode());

    static final long SECOND = 1_000_000;

    /** Stands in for a leg's tally until it has one. */
    static final Tally NOWHERE = new Tally();

    private static final int MOST_FLOORS = 4096;

    final long intervalMicros;

    private final IntSupplier maxFlows;
    private final NavigableMap<Long, LongMap<Account>> open = new TreeMap<>();
    private final List<Leg> waiting = new ArrayList<>();
    private final Map<List<String>, LeastDelays> leastDelays = new HashMap<>();
    private int flows;
    private boolean leftFlowsOut;

    /** One hop in one interval. */
    static final class Account {
        final String from;
        final String to;
        final Tally tally = new Tally();
        final LongMap<FlowAccount> flows = new LongMap<>();
        final @Nullable LeastDelays least;

        Account(String from, String to, @Nullable LeastDelays least) {
            this.least = least;
            this.from = from;
            this.to = to;
        }
    }

    private record FlowAccount(TrackedFlow atStart, TrackedFlow atEnd, Tally tally) {
        FlowResult result() {
            return new FlowResult(
                    atStart.key.toFlow(), atEnd.hash == atStart.hash ? null : atEnd.key.toFlow(), tally.settled());
        }
    }

    /** @param maxFlows how many tallies of flows may be open, or 0 for none */
    public Ledger(long intervalMicros, IntSupplier maxFlows) {
        this.intervalMicros = intervalMicros;
        this.maxFlows = maxFlows;
    }

    public long startOf(long micros) {
        return micros - Math.floorMod(micros, intervalMicros);
    }

    /** Whether some flow had no room for a tally of its own. */
    public boolean hasLeftFlowsOut() {
        return leftFlowsOut;
    }

    /** Those of each hop, by the names of its points. They outlast the intervals, until this is cleared. */
    public Map<List<String>, LeastDelays> leastDelays() {
        return leastDelays;
    }

    Account account(long start, Leg leg) {
        LongMap<Account> hops = open.computeIfAbsent(start, time -> new LongMap<>());
        long hop = ((long) leg.from.point.index << Integer.SIZE) | leg.to.point.index;
        Account account = hops.get(hop);
        if (account == null) {
            List<String> names = List.of(leg.from.point.name, leg.to.point.name);
            if (leastDelays.size() < MOST_FLOORS) {
                leastDelays.computeIfAbsent(names, key -> new LeastDelays());
            }
            account = new Account(names.get(0), names.get(1), leastDelays.get(names));
            hops.put(hop, account);
        }
        return account;
    }

    @Nullable
    Tally tallyOfFlow(Account account, Leg leg) {
        FlowAccount flow = account.flows.get(leg.from.flow.hash);
        if (flow == null && flows < maxFlows.getAsInt()) {
            flows++;
            flow = new FlowAccount(leg.from.flow, leg.to.flow, new Tally());
            account.flows.put(leg.from.flow.hash, flow);
        }
        leftFlowsOut |= flow == null && maxFlows.getAsInt() > 0;
        return flow == null ? null : flow.tally;
    }

    void list(Leg leg) {
        leg.listed = true;
        waiting.add(leg);
    }

    /** Gives out the hops of each interval that starts before this time, with its start. */
    public void closeBefore(long micros, BiConsumer<Long, List<HopResult>> results) {
        for (Leg leg : waiting) {
            leg.succession.settle(micros - 1);
            leg.listed = leg.succession.isWaiting();
        }
        waiting.removeIf(leg -> !leg.listed);
        while (!open.isEmpty() && open.firstKey() < micros) {
            Map.Entry<Long, LongMap<Account>> interval = open.pollFirstEntry();
            results.accept(
                    interval.getKey(),
                    interval.getValue().values().stream()
                            .map(this::close)
                            .sorted(BY_NAMES)
                            .toList());
        }
    }

    private HopResult close(Account account) {
        flows -= account.flows.size();
        return new HopResult(
                account.from,
                account.to,
                account.tally.settled(),
                account.flows.values().stream()
                        .map(FlowAccount::result)
                        .sorted(WORST_FIRST)
                        .toList());
    }
}
