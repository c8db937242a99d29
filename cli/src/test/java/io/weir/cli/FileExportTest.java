package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileExportTest {
    @TempDir
    Path folder;

    @Test
    void eachRotatedFileDecodesAloneAndTogetherTheyHoldEverything() throws IOException {
        Path capture = folder.resolve("few.pcap");
        Trace.Totals totals = Trace.write("few", 700_000, capture);
        Path series = folder.resolve("series");
        Weir.run("replay", capture, "--active-timeout", "500ms", "--to", series + "/%Y%m%d-%H%M%S.ipfix?rotate=1s")
                .succeeded();

        // The trace covers 3.5 seconds from 1700000000.
        assertThat(series.toFile().list())
                .containsExactlyInAnyOrder(
                        "20231114-221320.ipfix",
                        "20231114-221321.ipfix",
                        "20231114-221322.ipfix",
                        "20231114-221323.ipfix");
        assertThat(Delivery.sum(
                        sessionsIn(series).stream().map(Delivery::octets).toList()))
                .isEqualTo(totals.octets());
    }

    @Test
    void compressedFilesHoldWhatAPlainOneDoes() {
        Needs.tool("bzip2");
        Weir.shell("""
                        cd "$1" && weir synth --packets 100000 --to f --to f.gz --to f.bz2 --to - > out &&
                        cmp f out && gzip -dc f.gz | cmp f - && bzip2 -dc f.bz2 | cmp f -
                        """, folder).succeeded();
        assertThat(Delivery.of(folder.resolve("f")).packets()).isEqualTo(100_000);
    }

    @Test
    void aFullDiskIsAClearErrorAndLeavesWholeMessagesThatMatchTheCounts() throws IOException {
        Path stats = folder.resolve("stats.json");
        Program.Result synth = onSmallDisk("--to", "small/%s.ipfix?rotate=1h&max-message=1000", "--stats", stats);
        assertThat(synth.status()).isOne();
        assertThat(synth.err()).contains("the disk is full");
        assertThat(folder.resolve("kept").toFile().list())
                .singleElement()
                .asString()
                .endsWith(".ipfix");
        assertThat(sessionsIn(folder.resolve("kept")).get(0).flows())
                .isPositive()
                .isEqualTo(Delivery.counter(stats, "sentRecords").get(0));
    }

    @Test
    void aSpoolOnAFullDiskKeepsWhatFitsAndCountsTheRest() throws IOException {
        Path stats = folder.resolve("stats.json");
        Program.Result synth = onSmallDisk(
                List.of("--to", "tcp://127.0.0.1:4739?spool=small&max-message=1000"),
                List.of("--flush-timeout", "100ms", "--stats", stats));
        assertThat(synth.err()).containsOnlyOnce("the disk is full");
        long queued = Delivery.counter(stats, "queuedRecords").get(0);
        assertThat(queued).isPositive();
        assertThat(queued + Delivery.counter(stats, "notSentRecords").get(1))
                .isEqualTo(Delivery.counter(stats, "records").get(0));
    }

    /** Runs synth without a network, and with 64 KiB in the folder "small", which it then copies to "kept". */
    private Program.Result onSmallDisk(Object... words) {
        Needs.superuser();
        String script = """
                cd "$0" && mkdir small && mount -t tmpfs -o size=64k small small || exit 77
                "$@"; status=$?; cp -r small kept; exit $status
                """;
        Program.Result result = Program.run(
                Needs.tool("unshare"), "--mount", "--net", "sh", "-c", script, folder, Weir.command("synth", words));
        Needs.that(result.status() != 77 && !result.err().startsWith("unshare"), "needs to mount: " + result.err());
        return result;
    }

    private static List<Delivery> sessionsIn(Path series) throws IOException {
        try (var files = Files.list(series)) {
            return files.map(Delivery::of).toList();
        }
    }
}
