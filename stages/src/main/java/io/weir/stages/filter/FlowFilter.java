package io.weir.stages.filter;

import io.weir.api.DataRecord;
import io.weir.api.ElementRegistry;
import io.weir.api.Exporter;
import io.weir.api.ForwardingExporter;
import io.weir.api.internal.query.ColumnReader;
import io.weir.api.internal.query.QueryColumn;
import io.weir.stages.internal.filter.FlowCondition;
import java.util.ArrayList;
import java.util.List;

/**
 * A stage that passes on the flow records that match an expression, and all options records. The language is that of
 * the command's {@code --where}. Any thread may call it.
 *
 * <pre>{@code
 * Exporter large = FlowFilter.of("tcp and dst net 192.0.2.0/24 and octets > 1M", exporter);
 * }</pre>
 */
public final class FlowFilter extends ForwardingExporter {
    private final FlowCondition condition;
    private final ColumnReader columns;
    private volatile long rejected;

    private FlowFilter(String expression, ElementRegistry elements, Exporter next) {
        super(next);
        List<QueryColumn> read = new ArrayList<>();
        condition = new FlowCondition(expression, elements, read);
        columns = new ColumnReader(read);
    }

    /**
     * Makes a filter whose expression may name the common columns and IANA's elements.
     *
     * @throws IllegalArgumentException for a mistake in the expression, with its place and the nearest valid word
     */
    public static FlowFilter of(String expression, Exporter next) {
        return of(expression, ElementRegistry.iana(), next);
    }

    /** The same, for an expression that may name these elements. */
    public static FlowFilter of(String expression, ElementRegistry elements, Exporter next) {
        return new FlowFilter(expression, elements, next);
    }

    /** How many flow records did not match. */
    public long rejectedFlows() {
        return rejected;
    }

    @Override
    public boolean export(DataRecord record) {
        return !passes(record) || next().export(record);
    }

    @Override
    public void advanceTo(long epochMillis) {
        setClock(epochMillis);
        super.advanceTo(epochMillis);
    }

    @Override
    public void stepTo(long epochMillis) {
        setClock(epochMillis);
        super.stepTo(epochMillis);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only readers go without the lock.
    private synchronized boolean passes(DataRecord record) {
        if (!columns.moveTo(record) || condition.holds(columns)) {
            return true;
        }
        rejected++;
        return false;
    }

    private synchronized void setClock(long epochMillis) {
        columns.advanceTo(epochMillis);
    }
}
