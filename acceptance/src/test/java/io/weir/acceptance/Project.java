package io.weir.acceptance;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** The source tree, and the JDKs to try it on. */
final class Project {
    static final String VERSION = System.getProperty("weir.version");
    static final Path CAPTURE = Needs.root().resolve("src-test-pcaps/office.pcap");

    /** JUnit would warn of each link that it removes from a temporary folder. */
    private static final Logger CLEAN_UP = Logger.getLogger("org.junit.jupiter.api.io");

    static {
        CLEAN_UP.setLevel(Level.SEVERE);
    }

    private Project() {}

    /** What a fresh clone would hold. */
    static Path copyTo(Path copy) throws IOException {
        copy(Needs.root(), copy);
        return copy;
    }

    /** Commits the source tree as it is now to a new repository, and gives that one's URL. */
    static String publish(Path repository) {
        List<String> git = Program.words(
                List.of("env", "GIT_CONFIG_GLOBAL=/dev/null", Needs.tool("git")),
                List.of("-c", "user.name=Weir", "-c", "user.email=weir@example.org"));
        Program.run(git, "init", "--bare", repository).succeeded();
        List<String> tree = Program.words(git, "-C", Needs.root(), "--git-dir", repository, "--work-tree", ".");
        Program.run(tree, "add", "--all").succeeded();
        Program.run(tree, "commit", "--message", "The source tree").succeeded();
        return repository.toUri().toString();
    }

    /** The JDK of this test, and every other of version 17 or later in the usual place. */
    static List<Path> jdks() throws IOException {
        List<Path> jdks =
                new ArrayList<>(List.of(Path.of(System.getProperty("java.home")).toRealPath()));
        Path usual = Path.of("/usr/lib/jvm");
        for (Path jdk : Files.isDirectory(usual) ? entries(usual) : List.<Path>of()) {
            Path release = jdk.resolve("release");
            if (Files.exists(release)
                    && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*")
                    && !jdks.contains(jdk.toRealPath())) {
                jdks.add(jdk.toRealPath());
            }
        }
        return jdks;
    }

    static Program.Result runIn(Path folder, Object... words) {
        try (Program program = Program.start(new ProcessBuilder(Program.words(words)).directory(folder.toFile()))) {
            return program.await();
        }
    }

    static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    /** Fills a folder with links to the entries of another. */
    static void linkAll(Path from, Path to, String... except) throws IOException {
        Files.createDirectories(to);
        for (Path entry : entries(from)) {
            if (!Set.of(except).contains(entry.getFileName().toString())) {
                Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
            }
        }
    }

    private static void copy(Path from, Path to) throws IOException {
        Files.copy(from, to);
        for (Path entry : Files.isDirectory(from) ? entries(from) : List.<Path>of()) {
            if (!Set.of("target", ".git").contains(entry.getFileName().toString())) {
                copy(entry, to.resolve(entry.getFileName()));
            }
        }
    }
}
