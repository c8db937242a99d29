package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DumpAndCollectTest {
    /** Template 256 with the element 9/1 in two octets, and a record with 258. */
    private static final byte[] MESSAGE = HexFormat.of()
            .parseHex("000a0026000000000000000000000001" + "00020010010000018001000200000009" + "010000060102");

    private static final Path CAPTURE = Needs.root().resolve("src-test-pcaps/office.pcap");

    @TempDir
    Path folder;

    @Test
    void dumpReadsOnAfterBadFilesAndNamesEach() throws IOException {
        Path good = Files.write(folder.resolve("good"), MESSAGE);
        Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(MESSAGE, MESSAGE.length + 1));

        Program.Result result = Weir.run("dump", "--json", CAPTURE, cut, good);

        assertThat(result.status()).isOne();
        assertThat(result.out().lines()).hasSize(2).containsOnly("{\"@domain\":1,\"@template\":256,\"9/1\":\"0102\"}");
        assertThat(result.err())
                .contains(
                        CAPTURE + " is a capture with no IPFIX or NetFlow",
                        cut + " is cut off in the message at offset 38");
    }

    @Test
    void dumpFailsAfterDamageButNotAfterGapsOrDataWithoutATemplate() throws IOException {
        byte[] damaged = MESSAGE.clone();
        damaged[35] = 99;

        assertThat(Weir.run("dump", Files.write(folder.resolve("damaged"), damaged))
                        .status())
                .isOne();
        assertThat(Weir.run("dump", Needs.shared("ipfix-samples/citrix-netscaler.ipfix"))
                        .succeeded()
                        .err())
                .contains(
                        "has no template 280",
                        "read 3 records and 7 templates in 2 messages; 1 set without a template");
    }

    @Test
    void dumpPrintsFromAPipeAtOnceWithTheElementsOfAFile() throws IOException {
        Path elements =
                Files.writeString(folder.resolve("e.csv"), "enterprise,id,name,dataType\n9,1,size,unsigned16\n");
        try (Program dump = Weir.start("dump", "-", "--elements", elements)) {
            dump.process().getOutputStream().write(MESSAGE);
            dump.process().getOutputStream().flush();

            dump.awaitOutput("  size  258\n").await().succeeded();
        }
    }

    @Test
    void collectPrintsOverUdpWhatReplayPrintsItself() {
        List<String> direct = flows(Weir.run("replay", CAPTURE, "--with", "volume", "--json")
                .succeeded()
                .out());
        try (Program collect = Weir.start("collect", "udp://127.0.0.1:0", "--json")) {
            Weir.run("replay", CAPTURE, "--with", "volume", "--to", url(collect))
                    .succeeded();
            Await.until("the records", () -> flows(collect.out()).size() >= direct.size());

            assertThat(flows(collect.terminate().succeeded().out()))
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(direct);
        }
    }

    @Test
    void collectForwardsEveryVectorThoughTheyAllUseTheSameTemplateIds() throws IOException {
        List<Path> vectors;
        try (Stream<Path> files = Files.list(Needs.shared("spec/vectors"))) {
            vectors = files.filter(file -> file.toString().endsWith(".ipfix")).toList();
        }
        Path forwarded = folder.resolve("all.ipfix");
        try (Program collect = Weir.start("collect", "tcp://127.0.0.1:0", "--to", forwarded)) {
            int port = Integer.parseInt(url(collect).replaceFirst(".*:", ""));
            for (Path vector : vectors) {
                try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                    Files.copy(vector, socket.getOutputStream());
                }
            }
            collect.terminate().succeeded();
        }

        Program.Result copy = Weir.run("dump", "--json", forwarded).succeeded();

        assertThat(copy.err().lines()).singleElement().asString().doesNotContain(";");
        assertThat(flowsOfAnyDomain(copy))
                .hasSizeGreaterThan(30)
                .containsExactlyInAnyOrderElementsOf(flowsOfAnyDomain(Weir.run("dump", "--json", vectors)));
    }

    /** Forwarding gives each exporter a domain of its own. */
    private static List<String> flowsOfAnyDomain(Program.Result dump) {
        return flows(dump.succeeded().out().replaceAll("\"@domain\":\\d+", "\"@domain\":0"));
    }

    @Test
    void collectReadsSoftflowdToTheOctetsThatAReplayCounts() {
        Path capture = Needs.root().resolve("src-test-pcaps/delay-first.pcap");
        long octets = octets(Weir.run("replay", capture, "--json").succeeded().out());
        try (Program collect = Weir.start("collect", "udp://127.0.0.1:0", "--json")) {
            String address = url(collect).substring("udp://".length());
            Program.run(
                            Needs.tool("softflowd"),
                            "-d6",
                            "-v10",
                            "-cnone",
                            "-p",
                            folder.resolve("pid"),
                            "-r",
                            capture,
                            "-n",
                            address)
                    .succeeded();

            assertThat(octets(collect.terminate().succeeded().out()))
                    .isPositive()
                    .isEqualTo(octets);
        }
    }

    private static long octets(String json) {
        return Pattern.compile("\"octetDeltaCount\":(\\d+)")
                .matcher(json)
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1)))
                .sum();
    }

    @Test
    void eachCommandPointsToTheOtherForItsKindOfInput() {
        Program.Result collect = Weir.run("collect", "flows.ipfix");
        Program.Result dump = Weir.run("dump", "udp://127.0.0.1:0");

        assertThat(List.of(collect.status(), dump.status())).containsOnly(2);
        assertThat(collect.err()).contains("weir dump");
        assertThat(dump.err()).contains("weir collect");
    }

    private static String url(Program collect) {
        Await.until("the port", () -> collect.awaitOutput("listening on ").err().contains("\n"));
        return collect.err().lines().findFirst().orElseThrow().substring("listening on ".length());
    }

    /** The records that are no options, without the numbers that belong to a session. */
    private static List<String> flows(String json) {
        return json.lines()
                .filter(line -> !line.contains("@scope"))
                .map(line -> line.replaceAll("\"(@?template|commonPropertiesId)\":\\d+,", ""))
                .toList();
    }
}
