package io.weir.stages.internal.filter;

import io.weir.api.ElementRegistry;
import io.weir.api.internal.query.ColumnReader;
import io.weir.api.internal.query.QueryColumn;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.function.Predicate;

/** An expression that flows pass or fail, for one thread. */
public final class FlowCondition {
    private final Predicate<ColumnReader> test;
    private long passedFlowId;
    private boolean mayWarn;

    /**
     * @param columns gains the columns that the expression reads; {@link #holds} needs a reader of them all
     * @throws IllegalArgumentException for a mistake, with its place
     */
    public FlowCondition(String expression, ElementRegistry elements, List<QueryColumn> columns) {
        ExpressionParser parser = new ExpressionParser(expression, elements, columns);
        test = parser.parse();
        // A later part has zeros for counts, so that nothing follows from its matching a test of those.
        mayWarn = !parser.readsCounts();
    }

    /** The parts of a record that was split pass or fail together, as the first does. */
    public boolean holds(ColumnReader flow) {
        if (!flow.isLaterPart()) {
            boolean passes = test.test(flow);
            passedFlowId = passes ? flow.flowId() : 0;
            return passes;
        }
        boolean passes = passedFlowId != 0 && passedFlowId == flow.flowId();
        if (!passes && mayWarn && test.test(flow)) {
            mayWarn = false;
            System.getLogger(FlowCondition.class.getPackageName())
                    .log(
                            Level.WARNING,
                            "a flow's lists were split over several records, and it is filtered by the first of them"
                                    + " although a later one would match; export with larger messages, such as over TCP");
        }
        return passes;
    }
}
