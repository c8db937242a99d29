package io.weir.cli.sum;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.internal.RecordView;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.ColumnReader;
import io.weir.api.internal.query.CommonColumn;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.stage.StageOptions;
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
public abstract class FlowSummer implements Exporter {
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
    private final boolean scale;
    private final @Nullable FlowCondition condition;
    private final FlowWeights weights = new FlowWeights();
    private final SumCaveats caveats = new SumCaveats();
    private final Cells cells = new Cells();
    private final long[] amounts = new long[Amounts.WIDTH];
    private final long[] totals = new long[Amounts.WIDTH];
    private @Nullable RecentFlows recent;

    protected FlowSummer(Call call, ElementNames names, List<QueryColumn> columns) {
        List<QueryColumn> all = new ArrayList<>(columns);
        firstCount = all.size();
        all.addAll(List.of(
                CommonColumn.PACKETS.column(), CommonColumn.OCTETS.column(), QueryColumn.of(Iana.DELTA_FLOW_COUNT)));
        FLOW_KEY.forEach(column -> all.add(column.column()));
        condition = call.has(StageOptions.WHERE)
                ? names.parse(call, StageOptions.WHERE, (text, elements) -> new FlowCondition(text, elements, all))
                : null;
        flow = new ColumnReader(all);
        scale = call.flag(FlowInput.SCALE);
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
                caveats.splitLists |= sumsByList();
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
        if (!matches()) {
            return false;
        }
        cells.clear();
        for (int i = 0; i < 3; i++) {
            flow.read(firstCount + i, cells);
        }
        long packets = cells.nextNumber(0);
        boolean lacking = cells.isAbsent();
        long octets = cells.nextNumber(0);
        lacking |= cells.isAbsent();
        if (!reverse && packets == 0 && octets == 0 && flow.hasReverse()) {
            return false;
        }
        caveats.withoutCounts += lacking ? 1 : 0;
        caveats.noteRate(weights.rate());
        amounts[Amounts.FLOWS] = recent == null ? cells.nextNumber(1) : recent.isNew(flowKey()) ? 1 : 0;
        amounts[Amounts.PACKETS] = weights.packets(packets, reverse);
        amounts[Amounts.OCTETS] = weights.octets(octets, reverse);
        amounts[Amounts.SCALED_PACKETS] = estimate(amounts[Amounts.PACKETS]);
        amounts[Amounts.SCALED_OCTETS] = estimate(amounts[Amounts.OCTETS]);
        for (int i = 0; i < totals.length; i++) {
            totals[i] += amounts[i];
            caveats.overflowed |= Long.compareUnsigned(totals[i], amounts[i]) < 0;
        }
        add(amounts);
        return true;
    }

    private Cells flowKey() {
        cells.clear();
        for (int i = 0; i < FLOW_KEY.size(); i++) {
            flow.read(firstCount + 3 + i, cells);
        }
        return cells;
    }

    private long estimate(long count) {
        double rate = weights.rate();
        if (rate <= 1) {
            return count;
        }
        caveats.overflowed |= count < 0 || (double) count * rate >= 0x1p63;
        return rate == Math.rint(rate) ? count * (long) rate : Math.round((double) count * rate);
    }

    @Override
    public final synchronized void advanceTo(long epochMillis) {
        flow.advanceTo(epochMillis);
        weights.advanceTo(epochMillis);
        if (recent != null) {
            recent.advanceTo(epochMillis);
        }
    }

    /** Which of a key's sums is to be shown for flows, packets or octets: the count, or the estimate. */
    protected final int shown(int count) {
        return scale || caveats.ratesDiffer() ? Amounts.scaled(count) : count;
    }

    protected final long total(int count) {
        return totals[shown(count)];
    }

    /** Why the sums may not be what they seem, in sentences without capitals and full stops. */
    protected final List<String> caveats() {
        return caveats.sentences(scale);
    }
}
