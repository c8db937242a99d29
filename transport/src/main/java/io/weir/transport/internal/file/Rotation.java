package io.weir.transport.internal.file;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Names a series of files. Each is hidden while it is written, and none ever replaces another. */
final class Rotation {
    private final String pattern;
    private final long intervalMillis;
    private long startMillis;

    Rotation(String pattern, Duration interval) {
        this.pattern = pattern;
        intervalMillis = interval.toMillis();
    }

    /** Creates the hidden file for the interval that holds this time. */
    Path begin(long clockMillis) throws IOException {
        startMillis = clockMillis - Math.floorMod(clockMillis, intervalMillis);
        Path folder = name(0).toAbsolutePath().resolveSibling("");
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        int attempt = 0;
        while (true) {
            try {
                return Files.createFile(folder.resolve("." + name(attempt).getFileName() + ".part"));
            } catch (FileAlreadyExistsException e) {
                attempt++;
            }
        }
    }

    boolean isOver(long clockMillis) {
        return clockMillis - startMillis >= intervalMillis;
    }

    /** Gives the whole file its final name. */
    void publish(Path part) throws IOException {
        int attempt = 0;
        while (true) {
            try {
                rename(part, name(attempt));
                return;
            } catch (FileAlreadyExistsException e) {
                attempt++;
            }
        }
    }

    /** A move looks first and renames then, so two writers whose intervals end together could take the same name. */
    private static void rename(Path part, Path name) throws IOException {
        try {
            Files.createLink(name, part);
        } catch (FileAlreadyExistsException e) {
            throw e;
        } catch (IOException | UnsupportedOperationException noLinks) {
            Files.move(part, name);
            return;
        }
        Files.delete(part);
    }

    /** A later attempt has its number before the extensions, so that it sorts after the first and keeps its type. */
    private Path name(int attempt) {
        long second = Math.floorDiv(startMillis, 1000);
        if (attempt == 0) {
            return Path.of(Strftime.format(pattern, second));
        }
        int dot = pattern.indexOf('.', Math.max(pattern.lastIndexOf('%'), pattern.lastIndexOf('/') + 1));
        int stem = dot < 0 ? pattern.length() : dot;
        return Path.of(Strftime.format(pattern.substring(0, stem) + "_" + attempt + pattern.substring(stem), second));
    }
}
