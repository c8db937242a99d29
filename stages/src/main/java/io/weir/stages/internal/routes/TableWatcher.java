package io.weir.stages.internal.routes;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The thread that looks at a table's file. Polling also sees a changed link, and a file on another machine's disk. */
public final class TableWatcher implements AutoCloseable {
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread daemon = new Thread(work, "weir-routes");
        daemon.setDaemon(true);
        return daemon;
    });

    @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
    public TableWatcher(WatchedTable table) {
        thread.scheduleWithFixedDelay(table::refresh, 1, 1, TimeUnit.SECONDS);
    }

    /** Does not wait for a load that has begun. */
    @Override
    public void close() {
        thread.shutdown();
    }
}
