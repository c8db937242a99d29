package io.weir.stages.routes;

import io.weir.stages.internal.routes.WatchedTable;
import java.io.IOException;
import java.nio.file.Path;

/** The routes of a file, held in memory. Any thread may use it, and several stages may share it. */
public final class RouteFile {
    final WatchedTable table;

    private RouteFile(WatchedTable table) {
        this.table = table;
    }

    /**
     * Reads an MRT table dump (RFC 6396) or a MaxMind ASN database, either of which may be compressed. The second needs
     * {@code com.maxmind.db:maxmind-db}.
     *
     * @throws IOException if the file is unreadable, cut off or holds no route; the message names it and the cause
     */
    public static RouteFile load(Path file) throws IOException {
        return new RouteFile(new WatchedTable(file));
    }
}
