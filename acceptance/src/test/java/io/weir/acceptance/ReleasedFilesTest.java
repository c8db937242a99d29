package io.weir.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What users stored with release 1.0.0 still opens. That release wrote or accepted each of these files, from the
 * captures in src-test-pcaps, so none of them may ever be made anew. Packets and octets are tshark's.
 */
class ReleasedFilesTest {
    private static final Path STORED =
            Needs.root().resolve("acceptance/src/test/resources/io/weir/acceptance/release-1.0.0");
    private static final Path CAPTURES = Needs.root().resolve("src-test-pcaps");
    private static final Path OFFICE = CAPTURES.resolve("office.pcap");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "plain.ipfix, plain.json.gz",
        "extensions.ipfix.gz, extensions.json.gz",
        "aggregates.ipfix, aggregates.json.gz",
        "egress.ipfix, egress.json.gz",
        "sampled.ipfix, sampled.json.gz"
    })
    void anExportReadsAsItDid(String export, String json) throws IOException {
        try (InputStream then = new GZIPInputStream(Files.newInputStream(STORED.resolve(json)))) {
            assertThat(output("dump", "--json", STORED.resolve(export)))
                    .isEqualTo(new String(then.readAllBytes(), UTF_8));
        }
    }

    @Test
    void digestsMatchEachOther() {
        assertDelays(STORED.resolve("delay-first.ipfix.gz"), STORED.resolve("delay-second.ipfix.gz"));
    }

    @Test
    void digestsMatchACapture() {
        assertDelays(STORED.resolve("delay-first.ipfix.gz"), CAPTURES.resolve("delay-second.pcap"));
    }

    private static void assertDelays(Path first, Path second) {
        assertThat(output("delay", "--json", first, second))
                .contains("\"forward\":{\"matched\":1398,\"lost\":16,", "\"reverse\":{\"matched\":1361,\"lost\":9,");
    }

    @Test
    void aSpoolOfBiflowsWithListsIsDeliveredWhole() throws IOException {
        String segment = "000000000001.spool";
        Path spool = Files.createDirectory(folder.resolve("spool"));
        Files.copy(STORED.resolve("spool").resolve(segment), spool.resolve(segment));
        Path session = folder.resolve("session.ipfix");
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Program weir = Weir.start(
                        "synth",
                        "--packets",
                        0,
                        "--to",
                        "tcp://127.0.0.1:" + server.getLocalPort() + "?spool=" + spool)) {
            server.setSoTimeout(90_000);
            try (Socket peer = server.accept()) {
                Files.copy(peer.getInputStream(), session);
            }
            weir.await().succeeded();
        }
        String dump = Program.run(Needs.tool("ipfixDump"), "--in", session)
                .succeeded()
                .out();
        assertThat(sum(dump, " (?:p|reverseP)acketDeltaCount : ")).isEqualTo(129);
        assertThat(sum(dump, " (?:o|reverseO)ctetDeltaCount : ")).isEqualTo(62_925);
    }

    @Test
    void aConfigFileStillHasItsEffect() {
        Program.Result run = Weir.run("replay", OFFICE, "--json", "--config", STORED.resolve("weir.toml"))
                .succeeded();
        assertThat(run.err()).contains("129 frames: 129 metered", "12 records");
        assertThat(run.out()).contains("\"@domain\":42", "reversePacketDeltaCount", "minimumTTL", "subTemplateList");
    }

    @Test
    void rulesGiveTheSameAggregates() {
        String json = output("replay", OFFICE, "--json", "--rules", STORED.resolve("rules.toml"));
        assertThat(json).contains("\"packetDeltaCount\":36,\"octetDeltaCount\":2819", "\"precedingRuleName\":\"web\"");
        assertThat(sum(json, "\"octetDeltaCount\":")).isEqualTo(62_925);
    }

    @Test
    void aKeyGivesTheSamePseudonyms() {
        assertThat(output("replay", OFFICE, "--json", "--anonymize", STORED.resolve("weir.key")))
                .contains("\"sourceIPv4Address\":\"252.255.2.121\",\"destinationIPv4Address\":\"252.255.2.75\"");
    }

    @Test
    void anElementsFileStillNamesItsElements() {
        assertThat(output("elements", "--elements", STORED.resolve("elements.csv"), "retransmittedOctets"))
                .containsPattern("32473/9000 +retransmittedOctets +unsigned64");
    }

    private static String output(Object... words) {
        return Weir.run(words).succeeded().out();
    }

    private static long sum(String text, String before) {
        return Pattern.compile(before + "(\\d+)")
                .matcher(text)
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1)))
                .sum();
    }
}
