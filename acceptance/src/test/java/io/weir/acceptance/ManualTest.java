package io.weir.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What can be checked by reading the pages. {@link DocsIT} runs their commands. */
class ManualTest {
    @Test
    void everyLinkLeadsToAFileAndItsHeading() throws IOException {
        assertThat(Hyperlinks.dead(Needs.root())).isEmpty();
    }

    @Test
    void aMissingFileAMissingHeadingAndAFileOutsideTheManualAreDeadLinks(@TempDir Path folder) throws IOException {
        Path root = Files.createDirectories(folder.resolve("manual/docs")).getParent();
        Files.writeString(folder.resolve("outside"), "");
        Files.writeString(root.resolve("docs/a.md"), "# The `--to` option, again\n## B\n## B\n```sh\n# comment\n```\n");
        Files.writeString(root.resolve("README.md"), """
                # Top
                [1](#top) [2](docs/a.md#the---to-option-again) [3](docs/a.md#b-1) [4](https://example.org/#x)
                [5](docs/b.md) [6](docs/a.md#comment) [7](#b) ![8](../outside)
                """);
        assertThat(Hyperlinks.dead(root))
                .containsExactly(
                        "README.md: (docs/b.md)",
                        "README.md: (docs/a.md#comment)",
                        "README.md: (#b)",
                        "README.md: (../outside)");
    }

    @Test
    void theReadmeLeadsToEveryPage() throws IOException {
        String readme = Markdown.text("README.md");
        assertThat(Markdown.pages())
                .filteredOn(page -> !readme.contains("(" + page))
                .containsExactly("README.md");
    }
    /** The README may show what a page explains. */
    @Test
    void noJavaIsShownTwice() throws IOException {
        List<String> blocks = new ArrayList<>();
        for (String page : Markdown.pages()) {
            if (page.startsWith("docs/")) {
                Markdown.blocks(page, "java").forEach(block -> blocks.add(Markdown.unindented(block)));
            }
        }
        assertThat(blocks)
                .filteredOn(block ->
                        blocks.stream().filter(other -> other.contains(block)).count() > 1)
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("io.weir.acceptance.Markdown#pages()")
    void javaIsQuotedFromTheExamples(String page) throws IOException {
        StringBuilder examples = new StringBuilder();
        try (Stream<Path> files = Files.walk(Needs.root().resolve("examples"))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".java")).toList()) {
                examples.append(Markdown.unindented(Files.readAllLines(file))).append("\n\0");
            }
        }
        assertThat(Markdown.blocks(page, "java").stream().map(Markdown::unindented))
                .filteredOn(block -> examples.indexOf(block) < 0)
                .as("blocks of %s that are in no example", page)
                .isEmpty();
    }
}
