package io.weir.cli.sum;

import io.weir.api.DataRecord;
import io.weir.api.internal.RecordView;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.ColumnReader;
import io.weir.api.internal.query.CommonColumn;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.parts.FlowConsumer;
import io.weir.cli.stage.StageOptions;
import io.weir.cli.stats.ClosingLines;
import io.weir.stages.internal.aggregate.FlowWeights;
import io.weir.stages.internal.filter.FlowCondition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The end of a chain that sums flows. It applies {@code --where}, and works out what each flow adds. The two directions
 * of a biflow are two flows here, so that sums do not depend on how the exporter pairs them. Its monitor guards all
 * that a subclass sums.
 */
public abstract class FlowSummer implements FlowConsumer {
    private static final List<CommonColumn> FLOW_KEY = List.of(
            CommonColumn.PROTOCOL,
            CommonColumn.SOURCE,
            CommonColumn.SOURCE_PORT,
            CommonColumn.DESTINATION,
            CommonColumn.DESTINATION_PORT,
            CommonColumn.INGRESS);

    /** Its first columns are those of the subclass. */
    protected final ColumnReader flow;

    private final int firstCount;
    private final @Nullable FlowCondition condition;
    private final FlowWeights weights = new FlowWeights();
    private final SampledCounts sampling;
    private final Cells cells = new Cells();
    private final long[] amounts = new long[Amounts.WIDTH];
    private final long[] totals = new long[Amounts.WIDTH];
    private @Nullable RecentFlows recent;
    private long withoutCounts;
    private boolean splitLists;
    private boolean overflowed;

    protected FlowSummer(Call call, ElementNames names, List<QueryColumn> columns) {
        List<QueryColumn> all = new ArrayList<>(columns);
        firstCount = all.size();
        FLOW_KEY.forEach(column -> all.add(column.column()));
        condition = call.has(StageOptions.WHERE)
                ? names.parse(call, StageOptions.WHERE, (text, elements) -> new FlowCondition(text, elements, all))
                : null;
        flow = new ColumnReader(all);
        sampling = new SampledCounts(call.flag(FlowInput.SCALE));
    }

    /** Takes the flow at which {@link #flow} stands, and which adds these {@link Amounts}. */
    protected abstract void add(long[] amounts);

    /** Takes each record that matches, once and after {@link #add}: also a part that only continues a list. */
    protected void addLists() {}

    /** Whether a list that was split would change some key. */
    protected abstract boolean sumsByList();

    /** Counts the records that continue a flow as no further flows. */
    public final synchronized void joinRecords() {
        recent = new RecentFlows();
    }

    @Override
    public final synchronized boolean export(DataRecord record) {
        if (!flow.moveTo(record)) {
            weights.learn(RecordView.of(record));
        } else if (flow.isLaterPart()) {
            if (matches()) {
                splitLists |= sumsByList();
                addLists();
            }
        } else {
            weights.take(RecordView.of(record));
            boolean forward = count(false);
            if ((flow.turnAround() && count(true)) || forward) {
                flow.moveTo(record);
                addLists();
            }
        }
        return true;
    }

    private boolean matches() {
        return condition == null || condition.holds(flow);
    }

    private boolean count(boolean reverse) {
        long packets = flow.packets();
        long octets = flow.octets();
        if (!matches() || (!reverse && packets == 0 && octets == 0 && flow.hasReverse())) {
            return false;
        }
        withoutCounts += flow.hasCounts() ? 0 : 1;
        sampling.take(weights.rate());
        amounts[Amounts.FLOWS] = recent == null ? flow.flows() : recent.isNew(flowKey()) ? 1 : 0;
        amounts[Amounts.PACKETS] = sampling.weigh(weights.packets(packets, reverse));
        amounts[Amounts.OCTETS] = sampling.weigh(weights.octets(octets, reverse));
        for (int i = 0; i < totals.length; i++) {
            totals[i] += amounts[i];
            overflowed |= Long.compareUnsigned(totals[i], amounts[i]) < 0;
        }
        add(amounts);
        return true;
    }

    private Cells flowKey() {
        cells.clear();
        for (int i = 0; i < FLOW_KEY.size(); i++) {
            flow.read(firstCount + i, cells);
        }
        return cells;
    }

    @Override
    public final synchronized void advanceTo(long epochMillis) {
        flow.advanceTo(epochMillis);
        weights.advanceTo(epochMillis);
        if (recent != null) {
            recent.advanceTo(epochMillis);
        }
    }

    /** What is shown for one of a key's sums. Flows are never scaled, as no rate tells how many were missed. */
    protected final long shown(long[] sums, int which) {
        return which == Amounts.FLOWS ? sums[which] : sampling.shown(sums[which]);
    }

    /** The same for packets and octets that were divided into fractions, as a factor. */
    protected final double shownForOne() {
        return sampling.shownForOne();
    }

    protected final long total(int which) {
        return shown(totals, which);
    }

    /** Why the sums may not be what they seem, in sentences without capitals and full stops. */
    protected final List<String> caveats() {
        List<String> all = new ArrayList<>();
        sampling.explain(all);
        if (withoutCounts > 0) {
            all.add(ClosingLines.count(withoutCounts, "flow")
                    + " had no count of packets or none of octets, and added nothing to that sum");
        }
        if (splitLists) {
            all.add(
                    "some lists were split over several records, and are summed by their first part; export with larger messages");
        }
        if (overflowed || sampling.hasOverflowed()) {
            all.add("the counts add up to more than 64 bits hold, so some sums are wrong");
        }
        return all;
    }
}
