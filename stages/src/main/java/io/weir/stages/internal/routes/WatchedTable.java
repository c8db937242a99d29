package io.weir.stages.internal.routes;

import io.weir.api.internal.Suggestions;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** The latest sound table that a file has held. */
public final class WatchedTable {
    private static final String NO_FILE = "";

    private final Path file;
    private volatile RouteTable current;

    /** The versions of the file that was last read, and last looked at. */
    private String read;

    private String seen;

    public WatchedTable(Path file) throws IOException {
        this.file = file;
        read = version();
        seen = read;
        current = TableFiles.read(file);
    }

    public RouteTable current() {
        return current;
    }

    /** Loads a changed file once it has stayed the same from one call to the next, as a dump takes time to write. */
    synchronized void refresh() {
        String before = seen;
        seen = version();
        if (!seen.equals(before) || seen.equals(read) || seen.equals(NO_FILE)) {
            return;
        }
        read = seen;
        try {
            RouteTable table = TableFiles.read(file);
            if (version().equals(read)) {
                current = table;
                log(Level.INFO, "loaded " + table.prefixes() + " prefixes from " + file);
            }
        } catch (IOException e) {
            log(Level.WARNING, e.getMessage() + "; the routes from before stay in use");
        } catch (OutOfMemoryError e) {
            log(Level.WARNING, "the heap has no room to load " + file + " beside the routes in use; raise -Xmx");
        }
    }

    private String version() {
        try {
            BasicFileAttributes about = Files.readAttributes(file, BasicFileAttributes.class);
            return about.isRegularFile()
                    ? about.fileKey() + " " + about.size() + " " + about.lastModifiedTime()
                    : NO_FILE;
        } catch (IOException e) {
            return NO_FILE;
        }
    }

    private static void log(Level level, String message) {
        System.getLogger("io.weir.stages").log(level, Suggestions.printable(message));
    }
}
