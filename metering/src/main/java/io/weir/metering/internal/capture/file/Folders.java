package io.weir.metering.internal.capture.file;

import io.weir.metering.internal.Warnings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the captures that a folder stands for. */
public final class Folders {
    private static final Pattern NUMBER = Pattern.compile("\\d+");

    private final WindowMemory memory = WindowMemory.small();
    private final List<Input> captures = new ArrayList<>();
    private final List<Path> others = new ArrayList<>();

    private Folders() {}

    /** The path itself, or the captures in and below it. A folder that has none stays, and fails when it is read. */
    public static List<Input> expand(Path path) {
        if (path.toString().equals("-") || !Files.isDirectory(path)) {
            return List.of(Input.of(path));
        }
        Folders found = new Folders();
        found.search(path);
        if (found.captures.isEmpty()) {
            return List.of(Input.of(path));
        }
        int more = found.others.size() - 1;
        if (more >= 0) {
            Warnings.warn(found.others.get(0)
                    + (more == 0 ? " is no capture, and is" : " and " + more + " more are no captures, and are")
                    + " passed over");
        }
        return found.captures;
    }

    private void search(Path folder) {
        List<Path> entries;
        try (Stream<Path> listing = Files.list(folder)) {
            entries = listing.filter(entry -> !entry.getFileName().toString().startsWith("."))
                    .map(entry -> new Named(padded(entry), entry))
                    .sorted(Comparator.comparing(Named::key).thenComparing(Named::path))
                    .map(Named::path)
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            captures.add(Input.of(folder)); // Reading it reports that.
            return;
        }
        for (Path entry : entries) {
            if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                search(entry);
            } else if (Files.isRegularFile(entry) && mayBeCapture(entry)) {
                captures.add(Input.of(entry));
            } else {
                others.add(entry);
            }
        }
    }

    private record Named(String key, Path path) {}

    /** So that 2 sorts before 10. */
    private static String padded(Path entry) {
        return NUMBER.matcher(entry.getFileName().toString())
                .replaceAll(digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group());
    }

    /** One that cannot be read may be, and must not go missing without an error. */
    private boolean mayBeCapture(Path file) {
        CaptureReader reader = new CaptureReader(Input.of(file), memory);
        try (reader) {
            reader.identify();
            return true;
        } catch (IOException e) {
            return !reader.isForeign();
        }
    }
}
