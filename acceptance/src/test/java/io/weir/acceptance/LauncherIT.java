package io.weir.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
    private static final Path WEIR = Needs.root().resolve("weir");
    private static final String VERSION = "weir " + Project.VERSION + "\n";

    @TempDir
    Path folder;

    @BeforeAll
    static void build() {
        Program.run(WEIR, "--version").succeeded();
    }

    @Test
    void aFreshCloneBuildsOnceForTwoCallersRunsTheTutorialAndBuildsAgainAfterAChange() throws IOException {
        Path clone = Tutorial.begin(folder.resolve("a clone"), "URL", Project.publish(folder.resolve("origin.git")));
        Path weir = clone.resolve("weir");
        try (Program first = Program.start(weir, "--version");
                Program second = Program.start(weir, "replay", Project.CAPTURE)) {
            assertThat(first.await().succeeded().out()).isEqualTo(VERSION);
            assertThat(second.await().succeeded().out()).startsWith("START");
            assertThat(first.err() + second.err()).containsOnlyOnce("building");
        }
        Tutorial.finish(clone);

        Program.run("touch", "-t", "209901010000", clone.resolve("pom.xml")).succeeded();
        assertThat(Program.run(weir, "--version").err()).isEmpty();

        Path help = clone.resolve("cli/src/main/java/io/weir/cli/help/Help.java");
        Files.writeString(help, Files.readString(help).replace("Meter packets", "Count packets"));
        assertThat(Program.run(weir, "--help").out()).contains("Count packets");

        Files.delete(help);
        Program.Result broken = Program.run(weir, "--version");
        assertThat(broken.status()).isEqualTo(1);
        assertThat(broken.out()).isEmpty();
        assertThat(broken.err()).contains("the build failed");
    }

    @Test
    void worksThroughALinkAndKeepsTheCallersFolder() throws IOException {
        Files.createSymbolicLink(folder.resolve("link"), WEIR);
        Files.copy(Project.CAPTURE, folder.resolve("my capture"));
        Project.runIn(folder, "./link", "replay", "my capture", "--to", "*.ipfix")
                .succeeded();
        assertThat(folder.resolve("*.ipfix")).isNotEmptyFile();
    }

    @Test
    void saysHowToGetAMissingJdkOrMaven() throws IOException {
        Path weir = Files.copy(WEIR, folder.resolve("weir"));
        Program.Result result = Program.run("env", "-i", "PATH=" + folder, weir);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("JDK", "Maven", "apt install").hasLineCount(2);
    }

    @Test
    void javaOptsOverrideTheCollectorAndTheSizes() {
        for (String options : List.of("-XX:+UseG1GC", "-XX:+UseParallelGC -Xmx64m", "-Xms1g -Xmn512m", "-Xmx16m")) {
            assertThat(Program.run("env", "JAVA_OPTS=" + options, WEIR, "--version"))
                    .as(options)
                    .isEqualTo(new Program.Result(0, VERSION, ""));
        }
        Program.Result flags = Program.run("env", "JAVA_OPTS=-Xmx100m -XX:+PrintCommandLineFlags", WEIR, "--version");
        assertThat(flags.out() + flags.err()).contains("MaxHeapSize=104857600");
    }

    @Test
    void aPlainReplayLoadsArchivedClassesAndNoneOfUnusedFeatures() throws IOException {
        Path log = folder.resolve("classes");
        String options = "JAVA_OPTS=-Xlog:class+load:file=" + log;
        Program.run("env", options, WEIR, "replay", Project.CAPTURE, "--to", folder.resolve("out"))
                .succeeded();
        assertThat(Files.readAllLines(log))
                .anyMatch(line -> line.contains("FlowMeter source: shared objects file"))
                .noneMatch(
                        line -> line.matches(
                                "(?i).*(jna|kafka|tomlj|prometheus|progressbar|\\.ssl\\.|aggregate\\.|anonymize\\.).* source.*"));
    }
}
