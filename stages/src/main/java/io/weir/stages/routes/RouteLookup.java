package io.weir.stages.routes;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.ForwardingExporter;
import io.weir.api.Template;
import io.weir.stages.internal.routes.RoutedRecords;
import io.weir.stages.internal.routes.TableWatcher;
import java.io.IOException;

/**
 * A stage that looks up each flow's addresses by longest prefix, and adds their AS numbers and prefix lengths; from an
 * MRT dump also the destination's next hop, AS path and communities. Without a route these are zero or empty. Any thread
 * may call it. Put it before rules that name these elements, and before an anonymiser.
 *
 * <p>Until it is closed, it loads the file again whenever that has changed, on a thread of its own. Meanwhile, and if
 * the new file is damaged, the old routes stay in use.
 */
public final class RouteLookup extends ForwardingExporter {
    private final RouteFile routes;
    private final RoutedRecords records;
    private final TableWatcher watcher;

    private RouteLookup(RouteFile routes, Exporter next) {
        super(next);
        this.routes = routes;
        records = new RoutedRecords(next);
        watcher = new TableWatcher(routes.table);
    }

    /** Makes the stage, in front of an exporter that it closes when it is closed itself. */
    public static RouteLookup of(RouteFile routes, Exporter next) {
        return new RouteLookup(routes, next);
    }

    @Override
    public synchronized boolean export(DataRecord record) {
        return records.export(record, routes.table.current());
    }

    @Override
    public synchronized void withdraw(Template template) {
        records.withdraw(template);
    }

    @Override
    public void close() throws IOException {
        watcher.close();
        super.close();
    }
}
