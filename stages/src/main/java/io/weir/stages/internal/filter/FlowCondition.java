package io.weir.stages.internal.filter;

import io.weir.api.ElementRegistry;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.ColumnReader;
import io.weir.api.internal.query.QueryColumn;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.function.Predicate;

/** An expression that flows pass or fail, for one thread. */
public final class FlowCondition {
    private final Predicate<ColumnReader> test;
    private final int columnCount;
    private final Cells cell = new Cells();
    private long passedFlowId;
    private boolean warned;

    /**
     * @param columns gains the columns that the expression reads; {@link #holds} needs a reader of them all
     * @throws IllegalArgumentException for a mistake, with its place
     */
    public FlowCondition(String expression, ElementRegistry elements, List<QueryColumn> columns) {
        test = new ExpressionParser(expression, elements, columns).parse();
        columnCount = columns.size();
    }

    /** The parts of a record that was split pass or fail together, as the first does. */
    public boolean holds(ColumnReader flow) {
        if (!flow.isLaterPart()) {
            boolean passes = test.test(flow);
            passedFlowId = passes ? flow.flowId() : 0;
            return passes;
        }
        if (!warned && readsListItems(flow)) {
            warned = true;
            System.getLogger(FlowCondition.class.getPackageName())
                    .log(
                            Level.WARNING,
                            "a flow's lists were split over several records, and it is filtered by the first of them"
                                    + " alone; export with larger messages, such as over TCP");
        }
        return passedFlowId != 0 && passedFlowId == flow.flowId();
    }

    private boolean readsListItems(ColumnReader flow) {
        boolean any = false;
        for (flow.readFirst(columnCount, cell); cell.nextCell(); ) {
            any |= cell.isList() && cell.nextValue();
        }
        return any;
    }
}
