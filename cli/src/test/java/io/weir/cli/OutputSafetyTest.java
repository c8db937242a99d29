package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Slips of the hand, and other programs, cost neither an input nor an output nor a password. */
class OutputSafetyTest {
    @TempDir
    static Path inputs;

    @TempDir
    Path folder;

    private static Path export;

    @BeforeAll
    static void write() {
        export = inputs.resolve("in.ipfix");
        Weir.run("synth", "--packets", 100, "--to", export).succeeded();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "replay --stats *.pcap",
                "replay --to *.gz",
                "delay b.pcap --html *.pcap",
                "synth --stats *.ipfix"
            })
    void noOutputReplacesACaptureAndNoReportAnExport(String call) throws IOException {
        Trace.write("few", 10, folder.resolve("a.pcap"));
        Files.copy(export, folder.resolve("a.ipfix"));
        Program.Result result = Weir.shell(
                "cd \"$1\" && cp a.pcap b.pcap && gzip -k *.pcap && sha256sum * > sums\n" + "weir " + call
                        + "; echo $?; sha256sum --quiet -c sums",
                folder);
        assertThat(result.succeeded().out()).isEqualTo("2\n");
        assertThat(result.err()).startsWith("weir: a.").contains("would be overwritten");
    }

    @Test
    void aFileHasOneWriterWhichStartsAnewWhenItIsRemovedOrEmptied() throws IOException {
        Path out = folder.resolve("out.ipfix");
        try (Collecting collect = new Collecting("--to", out)) {
            collect.send(export);
            Await.until("the records", () -> Collecting.holds(out, 100));

            Program.Result second = Weir.run("synth", "--packets", 7, "--to", out);
            assertThat(second.status()).isOne();
            assertThat(second.err()).contains("another export is writing to it");
            assertThat(Delivery.of(out).packets()).isEqualTo(100);

            Files.write(out, new byte[0]);
            collect.send(export);
            Await.until("records after copytruncate", () -> Collecting.holds(out, 100));
            assertThat(Delivery.of(out).packets()).isEqualTo(100);

            Files.delete(out);
            collect.send(export);
            Await.until("records after rm", () -> Collecting.holds(out, 100));
            assertThat(collect.program().terminate().succeeded().err()).contains("was emptied", "moved or removed");
        }
        assertThat(Delivery.of(out).packets()).isEqualTo(100);
    }

    @Test
    void aFileIsWholeThoughTheReaderOfStandardOutputLeaves() throws IOException {
        Trace.write("churn", 30_000, folder.resolve("in.pcap"));
        Program.Result result = Weir.shell(
                "cd \"$1\"; set -o pipefail; weir replay in.pcap --to - --to out.ipfix | head -c 1 > /dev/null",
                folder);
        assertThat(result.succeeded().err()).contains("the other destinations go on");
        assertThat(Delivery.of(folder.resolve("out.ipfix")).packets()).isEqualTo(30_000);
    }

    @Test
    void aSchemeAloneIsRefusedAndTimeFieldsWithoutRotateAreWarnedOf() {
        Program.Result result =
                Weir.shell("cd \"$1\"; weir synth --to udp; echo $?; weir synth --packets 1 --to %Y.ipfix; ls", folder);
        assertThat(result.out()).isEqualTo("2\n%Y.ipfix\n");
        assertThat(result.err()).contains("udp://HOST:PORT", "?rotate=5m");
    }

    @Test
    void aFolderThatTheLocaleCannotSpellGetsNoSibling() {
        Program.Result result = Weir.shell("""
                cd "$1"; name=$(printf 'Z\\303\\274rich'); mkdir $name; export LC_ALL=C
                weir synth --packets 1 --to "$name/%H.ipfix?rotate=1h" || echo refused
                cd $name; weir synth --packets 1 --to '%H.ipfix?rotate=1h' || echo refused
                """, folder);
        assertThat(folder.toFile().list()).hasSize(1);
        assertThat(result.out()).isEqualTo("refused\nrefused\n");
        assertThat(result.err()).contains("LC_ALL=C.UTF-8").doesNotContain("internal error");
    }

    @Test
    void collectPassesOverTheRulesOfAConfigurationFile() throws IOException {
        Path out = folder.resolve("out.ipfix");
        Path config = Files.writeString(folder.resolve("weir.toml"), "rules = 'rules.toml'\nto = '" + out + "'\n");
        try (Collecting collect = new Collecting("--config", config)) {
            collect.send(export);
            Await.until("the records", () -> Collecting.holds(out, 100));
            collect.program().terminate().succeeded();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "synth --to kafka://127.0.0.1:1/t?ssl.key.password=hush&hush",
                "synth --to kafka://127.0.0.1:1/t&ssl.key.password=hush",
                "synth kafka://127.0.0.1:1/t?ssl.key.password=hush",
                "synth --tokafka://me:hush@127.0.0.1:1/t",
                "replay - kafka://127.0.0.1:1/t?ssl.key.password=hush",
                "replay kafka:/127.0.0.1:1/t?ssl.key.password=hush",
                "probe kafka://127.0.0.1:1/t?ssl.key.password=hush",
                "collect kafka://127.0.0.1:1/t&ssl.key.password=hush"
            })
    void aMistypedUrlShowsNoPassword(String call) {
        Program.Result result = Weir.run((Object) call.split(" ", 0));
        assertThat(result.status()).isNotZero();
        assertThat(result.err()).contains("kafka:").doesNotContain("hush", "internal error");
    }
}
