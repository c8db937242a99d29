package io.weir.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PackagesIT {
    private static final Path BUILT = Needs.root().resolve("cli/target");

    @TempDir
    static Path folder;

    private static Path unpacked;

    @BeforeAll
    static void unpack() throws IOException {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Program.run("tar", "-xzf", BUILT.resolve("weir-" + Project.VERSION + ".tar.gz"), "-C", folder)
                .succeeded();
        unpacked = folder.resolve("weir-" + Project.VERSION);
    }

    @ParameterizedTest
    @MethodSource("io.weir.acceptance.Project#jdks")
    void theTarballRunsOnEachJdkWithoutAWarning(Path jdk) {
        List<String> weir = Program.words("env", "JAVA_HOME=" + jdk, unpacked.resolve("bin/weir"));
        Path config = unpacked.resolve("etc/weir.toml");
        Path export = folder.resolve("flows.ipfix.bz2");
        assertReplays(weir);
        Program.Result result = Program.run(
                        weir, "replay", Project.CAPTURE, "--config", config, "--filter", "udp", "--to", export)
                .succeeded();
        assertThat(result.err()).doesNotContainIgnoringCase("warn").doesNotContain("SLF4J");
        assertThat(Program.run(weir, "dump", "--json", export).succeeded().out())
                .contains("\"protocolIdentifier\":17");
    }

    @Test
    void theTarballRunsTheTutorialAndItsManualHasNoDeadLink() throws IOException {
        assertManualIsWhole(unpacked.resolve("share/doc/weir"));
        Tutorial.finish(Tutorial.begin(folder.resolve("tarball's reader"), "/opt/", folder + "/"));
    }

    @Test
    void theDebianPackageRunsTheTutorialAndItsManualHasNoDeadLink() throws IOException {
        Path root = unpackDebian("tutorial");
        assertManualIsWhole(root.resolve("usr/share/doc/weir"));
        Tutorial.finish(Tutorial.begin(folder.resolve("package's reader"), "/usr/", root + "/usr/"));
    }

    @Test
    void bothPackagesHoldTheDashboardAndTheAlerts() throws IOException {
        for (Path share :
                List.of(unpacked.resolve("share"), unpackDebian("monitoring").resolve("usr/share"))) {
            for (String file : List.of("weir/paths-dashboard.json", "weir/paths-alerts.yml")) {
                assertThat(share.resolve(file))
                        .hasSameBinaryContentAs(
                                Needs.root().resolve("cli/src/dist/share").resolve(file));
            }
        }
    }

    @Test
    void theTarballCanBeMovedAfterUse() throws IOException {
        Program.run(unpacked.resolve("bin/weir"), "--version").succeeded();
        Path moved = Files.move(unpacked, folder.resolve("some where else"));
        try {
            assertReplays(List.of(moved.resolve("bin/weir").toString()));
        } finally {
            Files.move(moved, unpacked);
        }
    }

    @Test
    void theDebianPackageRunsWhereverItIsUnpacked() {
        Path root = unpackDebian("debian");
        assertReplays(List.of(root.resolve("usr/bin/weir").toString()));
        Program.Result page =
                Program.run(Needs.tool("man"), "--warnings", "-l", root.resolve("usr/share/man/man1/weir.1"));
        assertThat(page.err()).isEmpty();
        assertThat(page.out()).contains("weir probe", "--idle-timeout");
    }

    @ParameterizedTest
    @MethodSource("io.weir.acceptance.Project#jdks")
    void theServicesCapabilitiesAreEnoughToCaptureWithoutRoot(Path jdk) throws IOException {
        Path root = unpackDebian("service-" + jdk.getFileName());
        List<String> unit = Files.readAllLines(root.resolve("lib/systemd/system/weir.service"));
        assertThat(unit).contains("DynamicUser=yes");
        String granted = unit.stream()
                .filter(line -> line.startsWith("AmbientCapabilities="))
                .map(line -> line.replaceAll(".*=", "").replace("CAP_", "+").toLowerCase(Locale.ROOT))
                .findFirst()
                .orElseThrow();
        List<String> nobody = Program.words(Needs.tool("setpriv"), "--reuid=65534", "--regid=65534", "--clear-groups");
        List<String> capable = List.of("--inh-caps=" + granted, "--ambient-caps=" + granted, "--no-new-privs");
        List<String> probe = Program.words(
                List.of("env", "JAVA_HOME=" + jdk, root.resolve("usr/bin/weir")),
                List.of("probe", "--config", root.resolve("etc/weir/weir.toml"), "-i", "lo", "--to", "/dev/null"));
        try (Namespace space = new Namespace()) {
            for (String backEnd : List.of("afpacket", "pcap")) {
                Program.Result refused = Program.run(space.command(nobody, probe, "--capture", backEnd));
                assertThat(refused.status()).isEqualTo(1);
                assertThat(refused.err()).containsIgnoringCase("cap_net_raw");
                try (Program running = Program.start(space.command(nobody, capable, probe, "--capture", backEnd))) {
                    running.awaitOutput("capturing on lo");
                    space.shell(Needs.tool("ping") + " -c 1 127.0.0.1");
                    assertThat(running.terminate().succeeded().err())
                            .contains("2 frames: 2 metered")
                            .doesNotContainIgnoringCase("warn");
                }
            }
        }
    }

    private static Path unpackDebian(String name) {
        Path root = folder.resolve(name);
        Program.run(Needs.tool("dpkg-deb"), "-x", BUILT.resolve("weir_" + Project.VERSION + "_all.deb"), root)
                .succeeded();
        return root;
    }

    private static void assertManualIsWhole(Path manual) throws IOException {
        assertThat(Markdown.pages(manual)).isEqualTo(Markdown.pages());
        assertThat(Hyperlinks.dead(manual)).isEmpty();
        assertThat(manual.resolve("examples/rules/services.toml")).exists();
    }

    private static void assertReplays(List<String> weir) {
        Program.Result result = Program.run(weir, "replay", Project.CAPTURE).succeeded();
        assertThat(result.out()).startsWith("START").contains("TCP");
        assertThat(result.err()).contains("metered").hasLineCount(2);
    }
}
