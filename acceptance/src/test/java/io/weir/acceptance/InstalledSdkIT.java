package io.weir.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Installs the SDK into a Maven repository of the test's own, and uses it as the README says. */
class InstalledSdkIT {
    private static final String POM = """
            <project>
              <modelVersion>4.0.0</modelVersion>
              <groupId>example</groupId>
              <artifactId>user</artifactId>
              <version>1</version>
              <properties>
                <maven.compiler.release>17</maven.compiler.release>
                <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
                <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
              </properties>
              %s
            </project>
            """;

    @TempDir
    static Path folder;

    private static Path repository;
    private static Path clone;
    private static Path user;
    private static String mainClass;

    @BeforeAll
    static void installAndBuildTheSnippet() throws IOException {
        // Links spare it from fetching every plugin again.
        Path usual = Path.of(System.getProperty("weir.repository"));
        repository = folder.resolve("repository");
        Project.linkAll(usual, repository, "io");
        Project.linkAll(usual.resolve("io"), repository.resolve("io"), "weir");
        clone = Project.copyTo(folder.resolve("clone"));
        Project.runIn(clone, clone.resolve("scripts/install-sdk"), "-Dmaven.repo.local=" + repository)
                .succeeded();

        user = folder.resolve("user");
        Path sources = Files.createDirectories(user.resolve("src/main/java/io/weir/examples"));
        Path example = exampleWith(Markdown.blocks("README.md", "java").get(0));
        mainClass = "io.weir.examples." + example.getFileName().toString().replace(".java", "");
        Files.copy(example, sources.resolve(example.getFileName()));
        Files.writeString(
                user.resolve("src/main/java/module-info.java"),
                "module user { requires io.weir.metering; requires io.weir.encoder; requires io.weir.transport; }");
        String dependencies =
                String.join("\n", Markdown.blocks("docs/install.md", "xml").get(0));
        Files.writeString(user.resolve("pom.xml"), POM.formatted(dependencies));
        maven(
                user,
                "org.apache.maven.plugins:maven-compiler-plugin:3.16.0:compile",
                "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
                "-Dmdep.outputFile=libraries");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "exporter-api",
                "stages",
                "metering",
                "encoder",
                "transport",
                "transport-kafka",
                "paths",
                "collector",
                "testkit"
            })
    void eachPartComesWithSourcesAndJavadoc(String part) throws IOException {
        String name = "weir-" + part;
        Path installed = repository.resolve("io/weir").resolve(name).resolve(Project.VERSION);
        for (String kind : List.of("", "-sources", "-javadoc")) {
            assertThat(installed.resolve(name + "-" + Project.VERSION + kind + ".jar"))
                    .isNotEmptyFile();
        }
        try (ZipFile javadoc = new ZipFile(
                installed.resolve(name + "-" + Project.VERSION + "-javadoc.jar").toFile())) {
            assertThat(javadoc.stream().map(ZipEntry::getName))
                    .contains("index.html")
                    .noneMatch(entry -> entry.contains("internal"));
        }
    }

    @ParameterizedTest
    @MethodSource("io.weir.acceptance.Project#jdks")
    void theSnippetRunsOnTheClassPathAndOnTheModulePath(Path jdk, @TempDir Path work) throws IOException {
        String path = user.resolve("target/classes") + ":" + Files.readString(user.resolve("libraries"));
        Path export = work.resolve("flows.ipfix");
        for (List<String> how :
                List.of(List.of("-cp", path, mainClass), List.of("-p", path, "-m", "user/" + mainClass))) {
            Files.deleteIfExists(export);
            Program.Result result = Program.run(jdk.resolve("bin/java"), how, Project.CAPTURE, export);
            assertThat(result.succeeded().err()).isEmpty();
            assertThat(Weir.run("dump", "--json", export).succeeded().out()).contains("packetDeltaCount");
        }
    }

    @Test
    void jlinkMakesAnImageOfItWithoutTheOptionalLibraries(@TempDir Path work) throws IOException {
        Path image = work.resolve("image");
        Path export = work.resolve("flows.ipfix");
        String path = user.resolve("target/classes") + ":" + Files.readString(user.resolve("libraries"));
        Program.run(
                        Path.of(System.getProperty("java.home"), "bin", "jlink"),
                        "-p",
                        path,
                        "--add-modules",
                        "user",
                        "--output",
                        image)
                .succeeded();

        Program.run(image.resolve("bin/java"), "-m", "user/" + mainClass, Project.CAPTURE, export)
                .succeeded();

        assertThat(Weir.run("dump", "--json", export).succeeded().out()).contains("packetDeltaCount");
        assertThat(Files.readString(image.resolve("release")))
                .contains("io.weir.metering")
                .doesNotContain("jna", "tomlj");
    }

    @Test
    void theExamplePluginPassesItsTestsAndRunsInThePackagedCommand(@TempDir Path work) throws IOException {
        maven(clone.resolve("examples/plugin"), "package");
        Path jar = clone.resolve("examples/plugin/target/example-plugin-1.jar");
        Program.run("tar", "-xzf", Needs.root().resolve("cli/target/weir-" + Project.VERSION + ".tar.gz"), "-C", work)
                .succeeded();
        Path weir = work.resolve("weir-" + Project.VERSION + "/bin/weir");
        Path socket = work.resolve("socket");
        Path received = work.resolve("received.ipfix");

        try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            server.bind(UnixDomainSocketAddress.of(socket));
            Program.run(
                            weir,
                            "replay",
                            Project.CAPTURE,
                            "--plugin",
                            jar,
                            "--with",
                            "ttl",
                            "--to",
                            "unix://" + socket + "?spool=" + work.resolve("spool"))
                    .succeeded();
            Files.copy(Channels.newInputStream(server.accept()), received);
        }

        assertThat(Program.run(weir, "dump", "--json", received).succeeded().out())
                .contains("\"ttlChangeCount\":0");
    }

    private static void maven(Path project, Object... words) {
        Project.runIn(project, Needs.tool("mvn"), "-B", "-q", "-Dmaven.repo.local=" + repository, words)
                .succeeded();
    }

    private static Path exampleWith(List<String> snippet) throws IOException {
        try (Stream<Path> files = Files.walk(Needs.root().resolve("examples/src/main"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (Markdown.unindented(Files.readAllLines(file)).contains(Markdown.unindented(snippet))) {
                    return file;
                }
            }
        }
        throw new AssertionError("no example holds the README's first snippet");
    }
}
