package io.weir.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Follows the tutorial as its reader would, from an empty folder. */
final class Tutorial {
    static final String PAGE = "docs/tutorial.md";

    private Tutorial() {}

    /**
     * Runs the line of the first step that holds {@code shown}, with {@code actual} in its place.
     *
     * @return the folder in which that leaves the reader
     */
    static Path begin(Path empty, String shown, String actual) throws IOException {
        List<String> lines = Markdown.blocks(PAGE, "sh").stream()
                .flatMap(List::stream)
                .filter(line -> line.contains(shown))
                .toList();
        assertThat(lines).as("lines of the tutorial with %s", shown).hasSize(1);
        String script = lines.get(0).replace(shown, "'" + actual + "'") + " && pwd";
        return Path.of(Project.runIn(Files.createDirectories(empty), "bash", "-c", script)
                .succeeded()
                .out()
                .strip());
    }

    static void finish(Path folder) throws IOException {
        Transcript.assertAsShown(PAGE, folder);
        assertThat(folder.resolve("bridge.html")).content().contains("233.252.0.1");
        assertThat(folder.resolve("delay.html")).content().contains("198.51.100.1");
    }
}
