package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each format's own program packs what Weir reads, and unpacks what it writes. */
class CompressionTest {
    private static final Map<String, String> ENDINGS =
            new TreeMap<>(Map.of("gzip", "gz", "bzip2", "bz2", "xz", "xz", "zstd", "zst", "lz4", "lz4"));
    private static final int PACKETS = 500;

    @TempDir
    static Path folder;

    private static Path capture;
    private static Path export;

    @BeforeAll
    static void write() throws IOException {
        capture = folder.resolve("in.pcap");
        export = folder.resolve("out.ipfix");
        Trace.write("churn", PACKETS, capture);
        List<String> outputs = new ArrayList<>(List.of("--to", export.toString()));
        ENDINGS.values().forEach(ending -> outputs.addAll(List.of("--to", export + "." + ending)));
        Weir.run("replay", capture, outputs).succeeded();
    }

    @Test
    void anExportIsCompressedAsItsNameSaysAndDumpReadsIt() {
        ENDINGS.forEach((program, ending) -> Program.run(
                        "bash",
                        "-c",
                        "set -o pipefail; \"$0\" -t \"$1\" && \"$0\" -dc \"$1\" | cmp - \"$2\"",
                        Needs.tool(program),
                        export + "." + ending,
                        export)
                .succeeded());

        List<String> files =
                ENDINGS.values().stream().map(ending -> export + "." + ending).toList();
        assertThat(flows(Weir.run("dump", "--json", files).succeeded())).isEqualTo(files.size() * PACKETS);
    }

    @Test
    void capturesAreReadInEveryCompressionFromAFileOrAPipe() throws IOException {
        List<Path> files = new ArrayList<>();
        for (String program : ENDINGS.keySet()) {
            files.add(Files.write(folder.resolve("capture-" + program), packed(program, capture)));
        }

        Program.Result result = Weir.shell("zstd -c \"$1\" | weir replay - \"${@:2}\"", capture, files);

        assertThat(result.succeeded().err()).contains("3,000 frames: 3,000 metered");
    }

    @Test
    void anExportThatIsCutOrDamagedAtALaterMemberFailsAfterAllBeforeIt() throws IOException {
        List<Path> files = spoiled(export);

        Program.Result result = Weir.run("dump", "--json", files);

        assertThat(result.status()).isEqualTo(1);
        assertThat(files).allSatisfy(file -> assertThat(result.err()).contains(file + " "));
        assertThat(flows(result)).isEqualTo(files.size() * PACKETS);
    }

    @Test
    void soDoesACapture() throws IOException {
        List<Path> files = spoiled(capture);

        Program.Result result = Weir.run("replay", files);

        assertThat(result.status()).isEqualTo(1);
        assertThat(files).allSatisfy(file -> assertThat(result.err()).contains(file + ", once unpacked, is "));
        assertThat(result.err()).contains("%,d metered".formatted(files.size() * PACKETS));
    }

    @Test
    void zerosAfterTheLastMemberAreNoDamage() throws IOException {
        byte[] member = packed("gzip", export);
        Path padded = Files.write(folder.resolve("padded"), Arrays.copyOf(member, member.length + 700));

        assertThat(flows(Weir.run("dump", "--json", padded).succeeded())).isEqualTo(PACKETS);
    }

    /** For each format: a whole member, and then one that is cut in its header, or whose first octet is wrong. */
    private static List<Path> spoiled(Path plain) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String program : ENDINGS.keySet()) {
            byte[] member = packed(program, plain);
            byte[] two = Arrays.copyOf(member, 2 * member.length);
            System.arraycopy(member, 0, two, member.length, member.length);
            String name = plain.getFileName() + "-" + program;
            for (int kept : new int[] {1, 3, 5}) {
                files.add(Files.write(folder.resolve(name + "-cut" + kept), Arrays.copyOf(two, member.length + kept)));
            }
            two[member.length] ^= 0x40;
            files.add(Files.write(folder.resolve(name + "-damaged"), two));
        }
        return files;
    }

    private static byte[] packed(String program, Path plain) throws IOException {
        Path out = folder.resolve("packed");
        Program.run("sh", "-c", "\"$0\" -c \"$1\" > \"$2\"", Needs.tool(program), plain, out)
                .succeeded();
        return Files.readAllBytes(out);
    }

    private static int flows(Program.Result dump) {
        return (int) dump.out()
                .lines()
                .filter(line -> line.contains("\"octetDeltaCount\""))
                .count();
    }
}
