package io.weir.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsIT {

    @BeforeAll
    static void build() {
        Program.run(Needs.root().resolve("weir"), "--version").succeeded();
    }

    /** The tests of the launcher and the packages run that one. */
    static Stream<String> pagesButTheTutorial() throws IOException {
        return Markdown.pages().stream().filter(page -> !page.equals(Tutorial.PAGE));
    }

    /** A page's commands share a folder that looks like the project's root, so that they leave nothing behind. */
    @ParameterizedTest
    @MethodSource("pagesButTheTutorial")
    void commandsPrintWhatThePageShows(String page, @TempDir Path folder) throws IOException {
        Project.linkAll(Needs.root(), folder, ".git");
        Transcript.assertAsShown(page, folder);
    }

    @Test
    void onlyThreeDotsStandForOtherOutput() {
        assertThat(Transcript.matches(List.of("a", "...", "d ... f"), "a\nb\nc\nd e f\n"))
                .isTrue();
        assertThat(Transcript.matches(List.of("a", "...", "b"), "a\nb\n")).isTrue();
        assertThat(Transcript.matches(List.of("a.c"), "abc\n")).isFalse();
        assertThat(Transcript.matches(List.of("a"), "a\nb\n")).isFalse();
    }
}
