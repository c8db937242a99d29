package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.collector.IpfixReader;
import io.weir.collector.RecordPrinter;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --rules}, {@code --anonymize} and {@code weir aggregate}. */
class AggregationTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final List<String> PROFILES = List.of("standard", "rich", "flat");
    private static final String PACKETS = "packetDeltaCount";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"replay", "aggregate"})
    void theRichTemplateDraftsExampleHoldsInEveryProfile(String command) throws IOException {
        Path stats = folder.resolve("stats.json");
        Program.Result result = Weir.run(
                        command,
                        input(command),
                        "--rules",
                        rules(DraftFlows.ONE_RULE),
                        everyProfile(),
                        "--stats",
                        stats)
                .succeeded();

        for (String profile : PROFILES) {
            assertThat(values(
                            profile, PACKETS, "destinationTransportPort", "sourceIPv4Prefix", "sourceIPv4PrefixLength"))
                    .as(profile)
                    .containsExactlyInAnyOrder("20 80 192.0.2.0 28", "10 110 192.0.2.0 28");
        }
        assertThat(result.err()).contains("aggregated 3 flows into 2 records, 2 matched no rule");
        assertThat(JSON.readTree(stats.toFile()).get("unmatchedFlows").asLong()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"replay", "aggregate"})
    void theChainedExampleHoldsAndEachTemplateNamesItsRule(String command) throws IOException {
        Weir.run(command, input(command), "--rules", rules(DraftFlows.CHAIN), everyProfile())
                .succeeded();

        for (String profile : List.of("standard", "rich")) {
            assertThat(values(
                            profile,
                            PACKETS,
                            "sourceIPv4Address",
                            "sourceIPv4Prefix",
                            "destinationIPv4Prefix",
                            "destinationIPv4PrefixLength",
                            "destinationIPv4PrefixLength#2",
                            "destinationTransportPort"))
                    .containsExactlyInAnyOrder(
                            "10 192.0.2.101 - 192.0.2.0 30 28 80",
                            "10 192.0.2.102 - 192.0.2.0 30 28 80",
                            "20 - 192.0.2.0 192.0.2.100 30 - 80");
        }
        assertThat(values(
                        "flat", PACKETS, "sourceIPv4Address", "destinationIPv4Address", "destinationIPv4PrefixLength"))
                .containsExactlyInAnyOrder(
                        "10 192.0.2.101 192.0.2.0 30", "10 192.0.2.102 192.0.2.0 30", "20 192.0.2.0 192.0.2.100 30");
        for (String profile : List.of("standard", "rich")) {
            List<String> templates = values(profile, PACKETS, "@template");
            assertThat(values(profile, "ruleName", "precedingRuleName", "templateId"))
                    .as(profile)
                    .containsExactly(
                            "inbound - " + templates.get(0).substring(3),
                            "other inbound " + templates.get(2).substring(3));
        }
    }

    @Test
    void aListeningMediatorExportsOnItsIntervalWhileTheInputIsSilent() throws IOException {
        try (Program mediator = Weir.start(
                        "aggregate",
                        "udp://127.0.0.1:0",
                        List.of("--rules", rules(DraftFlows.ONE_RULE), "--aggregate-interval", "3s", "--json"));
                DatagramSocket socket = new DatagramSocket()) {
            String ready = mediator.awaitOutput("listening on").err().strip();
            int port = Integer.parseInt(ready.substring(ready.lastIndexOf(':') + 1));
            byte[] message = DraftFlows.message();
            socket.send(new DatagramPacket(message, message.length, InetAddress.getLoopbackAddress(), port));

            mediator.awaitOutput("110");

            assertThat(values(
                            parse(mediator.terminate().succeeded().out()),
                            PACKETS,
                            "destinationTransportPort",
                            "@domain"))
                    .containsExactly("20 80 7", "10 110 7");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mikrotik", "openbsd-pflow", "vmware-vds", "barracuda", "cisco"})
    void otherVendorsTotalsAreThoseThatIpfixDumpFinds(String vendor) throws IOException {
        Path file = Needs.shared("ipfix-samples/" + vendor + ".ipfix");
        String dump =
                Program.run(Needs.tool("ipfixDump"), "--data", "--in", file).out();
        long octets = Pattern.compile(" octetDeltaCount : (\\d+)")
                .matcher(dump)
                .results()
                .mapToLong(count -> Long.parseLong(count.group(1)))
                .sum();
        Path rules = rules("""
                [[rule]]
                name = "v4"
                mask = { sourceIPv4Address = 8 }
                aggregate = ["octetDeltaCount", "egressInterface"]

                [[rule]]
                after = "v4"
                aggregate = ["octetDeltaCount"]
                """);

        Weir.run("aggregate", file, "--rules", rules, everyProfile()).succeeded();

        for (String profile : PROFILES) {
            assertThat(values(profile, "octetDeltaCount").stream()
                            .mapToLong(Long::parseLong)
                            .sum())
                    .isPositive()
                    .isEqualTo(octets);
        }
    }

    @Test
    void withRulesNoRealAddressLeavesInAnyProfileAndEachIsAnnounced() throws IOException {
        // The key of the Crypto-PAn sample, which takes 192.x to 252.x.
        Path key = Files.writeString(
                folder.resolve("key"), "1522178d33a4cf80130a5b1649907d10d8988f837979652762574c2d2a842202\n");

        Weir.run("replay", input("replay"), "--rules", rules(DraftFlows.CHAIN), "--anonymize", key, everyProfile())
                .succeeded();

        for (String profile : PROFILES) {
            assertThat(Files.readString(folder.resolve(profile), StandardCharsets.ISO_8859_1))
                    .doesNotContain("\300\0\2");
            assertThat(values(profile, PACKETS)).containsExactly("10", "10", "20");
            assertThat(values(profile, "sourceIPv4Address"))
                    .isNotEmpty()
                    .allMatch(address -> address.startsWith("252."));
        }
        assertThat(values("standard", "anonymizationTechnique", "informationElementId"))
                .containsOnly("6 8", "6 44", "6 45");
        assertThat(values("flat", "anonymizationTechnique", "informationElementId"))
                .containsOnly("6 8", "6 12");
    }

    @Test
    void aMistakeInTheRulesIsAWrongCallAndNoOutputIsMade() throws IOException {
        Path rules = rules(DraftFlows.ONE_RULE.replace("packetDelta", "packetsDelta"));

        Program.Result result = Weir.run("aggregate", input("aggregate"), "--rules", rules, everyProfile());

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err())
                .startsWith("weir: " + rules + ":5: unknown element 'packetsDeltaCount'; did you mean '" + PACKETS);
        assertThat(folder.resolve("flat")).doesNotExist();
    }

    @Test
    void aRuleThatNoFlowCanMatchIsPointedOut() throws IOException {
        Path rules = rules(DraftFlows.ONE_RULE.replace("packetDelta", "packetTotal"));

        assertThat(Weir.run("aggregate", input("aggregate"), "--rules", rules)
                        .succeeded()
                        .err())
                .contains("rule 'ports' has matched nothing", "packetTotalCount", "5 matched no rule");
    }

    private Path input(String command) throws IOException {
        return command.equals("replay")
                ? DraftFlows.capture(folder)
                : Files.write(folder.resolve("draft.ipfix"), DraftFlows.message());
    }

    private Path rules(String text) throws IOException {
        return Files.writeString(folder.resolve("rules.toml"), text);
    }

    private List<String> everyProfile() {
        return PROFILES.stream()
                .map(profile -> "--to=" + folder.resolve(profile) + "?profile=" + profile)
                .toList();
    }

    private List<String> values(String profile, String... keys) throws IOException {
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        try (IpfixReader reader = IpfixReader.to(RecordPrinter.json(json))) {
            reader.read(folder.resolve(profile));
        }
        return values(parse(json.toString(StandardCharsets.UTF_8)), keys);
    }

    /** For each record that has the first key, the values of all, or a dash. */
    private static List<String> values(List<JsonNode> records, String... keys) {
        return records.stream()
                .filter(record -> record.has(keys[0]))
                .map(record -> Arrays.stream(keys)
                        .map(key -> record.path(key).asText("-"))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private static List<JsonNode> parse(String lines) throws IOException {
        List<JsonNode> records = new ArrayList<>();
        for (String line : lines.lines().toList()) {
            records.add(JSON.readTree(line));
        }
        return records;
    }
}
