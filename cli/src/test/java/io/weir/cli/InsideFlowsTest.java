package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.collector.RecordPrinter;
import io.weir.metering.FlowMeter;
import io.weir.metering.extension.App;
import io.weir.metering.extension.Tcp;
import io.weir.metering.extension.Tunnels;
import io.weir.metering.source.Captures;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds what tcp, tunnels and app find in the public captures against tshark. */
class InsideFlowsTest {
    /** Weir's elements, and tshark's fields of the same meaning. */
    private static final Map<String, String> NAMES = Map.of(
            "dnsQName", "dns.qry.name",
            "dnsResponseCode", "dns.flags.rcode",
            "sslServerName", "tls.handshake.extensions_server_name",
            "tlsAlpn", "tls.handshake.extensions_alpn_str",
            "httpRequestMethod", "http.request.method",
            "httpRequestHost", "http.host",
            "httpRequestTarget", "http.request.uri",
            "httpUserAgent", "http.user_agent",
            "httpStatusCode", "http.response.code");

    private static final List<String> OTHER_FIELDS = List.of(
            "frame.protocols",
            "ip.src",
            "ip.dst",
            "ip.cur_rt",
            "ipv6.src",
            "ipv6.dst",
            "tcp.srcport",
            "tcp.dstport",
            "tcp.flags",
            "dns.count.answers",
            "dns.resp.type",
            "dns.a",
            "dns.aaaa",
            "dns.cname");

    /** Longer text may be cut. */
    private static final int COMPARED = 500;

    private static final List<Dissected> PACKETS = new ArrayList<>();
    private static final List<JsonNode> FLOWS = new ArrayList<>();

    /** A packet as tshark sees it. */
    private record Dissected(Map<String, List<String>> fields) {
        List<String> all(String field) {
            return fields.getOrDefault(field, List.of());
        }

        /** The protocols up to an ICMP error's quotation. */
        List<String> layers() {
            return Stream.of(all("frame.protocols").get(0).split(":"))
                    .takeWhile(layer -> !layer.startsWith("icmp"))
                    .toList();
        }

        /** The addresses of each IP header, outermost first. */
        List<String> addresses() {
            List<String> pairs = new ArrayList<>();
            Map<String, Integer> seen = new HashMap<>();
            for (String layer : layers()) {
                int index = seen.merge(layer, 1, Integer::sum) - 1;
                if (index < all(layer + ".dst").size()) {
                    // Under a source route, tshark's destination is the route's end and not the header's.
                    List<String> destinations = all("ip.cur_rt").isEmpty() ? all(layer + ".dst") : all("ip.cur_rt");
                    pairs.add(all(layer + ".src").get(index) + " > " + destinations.get(index));
                }
            }
            return pairs;
        }

        String innermost() {
            return addresses().get(addresses().size() - 1);
        }
    }

    @BeforeAll
    static void dissectAndMeter(@TempDir Path folder) throws IOException {
        List<Path> captures = SplitRecordsTest.captures();
        Path merged = folder.resolve("all.pcapng");
        Program.run(Needs.tool("mergecap"), "-a", "-w", merged, captures).succeeded();
        List<String> fields =
                Stream.concat(OTHER_FIELDS.stream(), NAMES.values().stream()).toList();
        String table = Program.run(
                        List.of(Needs.tool("tshark"), "-n", "-r", merged, "-o", "http.desegment_body:FALSE"),
                        List.of("-T", "fields", "-E", "aggregator=\u0001"),
                        fields.stream().map(field -> "-e" + field).toList())
                .succeeded()
                .out();
        table.lines()
                .map(line -> dissected(fields, line))
                .filter(packet -> !packet.addresses().isEmpty())
                .forEach(PACKETS::add);

        for (Path capture : captures) {
            ByteArrayOutputStream json = new ByteArrayOutputStream();
            FlowMeter.Builder builder =
                    FlowMeter.builder().idleTimeout(Duration.ofHours(1)).activeTimeout(Duration.ofHours(1));
            try (FlowMeter meter =
                    builder.with(Tcp::new).with(Tunnels::new).with(App::new).build(RecordPrinter.json(json))) {
                meter.run(Captures.of(capture));
            }
            new ObjectMapper()
                    .readerFor(JsonNode.class)
                    .<JsonNode>readValues(json.toByteArray())
                    .forEachRemaining(FLOWS::add);
        }
        FLOWS.removeIf(record -> record.has("@scope"));
    }

    private static Dissected dissected(List<String> names, String line) {
        Map<String, List<String>> fields = new HashMap<>();
        String[] columns = line.split("\t", -1);
        for (int i = 0; i < columns.length; i++) {
            if (!columns[i].isEmpty()) {
                fields.put(names.get(i), List.of(columns[i].split("\u0001")));
            }
        }
        return new Dissected(fields);
    }

    private static String addresses(JsonNode record) {
        String version = record.has("sourceIPv4Address") ? "4" : "6";
        return record.get("sourceIPv" + version + "Address").asText() + " > "
                + record.get("destinationIPv" + version + "Address").asText();
    }

    private static String fact(String addresses, String element, String value) {
        return addresses + " " + element + " " + value.substring(0, Math.min(COMPARED, value.length()));
    }

    /** What the flows say under an element, at any depth. */
    private static Set<String> found(String element) {
        Set<String> facts = new TreeSet<>();
        for (JsonNode flow : FLOWS) {
            List<JsonNode> values = new ArrayList<>(flow.findValues(element));
            flow.findValues("basicList").stream()
                    .filter(list -> list.get("element").asText().equals(element))
                    .forEach(list -> list.get("values").forEach(values::add));
            values.removeIf(value -> value.asText().isEmpty());
            values.forEach(value -> facts.add(fact(addresses(flow), element, value.asText())));
        }
        return facts;
    }

    @Test
    void namesAreThoseThatTsharkFinds() {
        NAMES.forEach((element, field) -> {
            Set<String> expected = new TreeSet<>();
            for (Dissected packet : PACKETS) {
                if (packet.layers().contains("tcp") || packet.layers().contains("udp")) {
                    packet.all(field)
                            .forEach(value ->
                                    expected.add(fact(packet.innermost(), element, value.replace("<Root>", "."))));
                }
            }
            assertThat(found(element)).isNotEmpty().containsExactlyInAnyOrderElementsOf(expected);
        });
    }

    @Test
    void answersAreThoseThatTsharkFinds() {
        assertAnswers("dnsRdataIPv4Address", "1", "dns.a");
        assertAnswers("dnsRdataIPv6Address", "28", "dns.aaaa");
        assertAnswers("dnsCName", "5", "dns.cname");
    }

    private static void assertAnswers(String element, String type, String field) {
        Set<String> expected = new TreeSet<>();
        for (Dissected packet : PACKETS) {
            if (!packet.all(field).isEmpty()
                    && !packet.all("frame.protocols").get(0).contains("icmp")) {
                // The fields go on into the authority and additional sections.
                int answers = Integer.parseInt(packet.all("dns.count.answers").get(0));
                long count = packet.all("dns.resp.type").stream()
                        .limit(answers)
                        .filter(type::equals)
                        .count();
                packet.all(field).stream()
                        .limit(count)
                        .forEach(value -> expected.add(fact(packet.innermost(), element, value)));
            }
        }
        assertThat(found(element)).isNotEmpty().containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void innerAndOuterAddressesAreThoseThatTsharkFinds() {
        Set<List<String>> expected = new HashSet<>();
        PACKETS.forEach(packet -> expected.add(packet.addresses()));
        Set<List<String>> found = new HashSet<>();
        for (JsonNode flow : FLOWS) {
            Stream<String> outer = flow.findParents("tunnelTechnology").stream().map(InsideFlowsTest::addresses);
            found.add(Stream.concat(outer, Stream.of(addresses(flow))).toList());
        }
        assertThat(found).anyMatch(layers -> layers.size() > 1).containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void tcpFlagsAreThoseThatTsharkFinds() {
        Map<String, int[]> expected = new TreeMap<>();
        for (Dissected packet : PACKETS) {
            if (packet.layers().contains("tcp") && !packet.all("tcp.flags").isEmpty()) {
                String ports = packet.all("tcp.srcport").get(0) + " "
                        + packet.all("tcp.dstport").get(0);
                note(
                        expected,
                        packet.innermost() + " " + ports,
                        Integer.decode(packet.all("tcp.flags").get(0)),
                        0);
            }
        }
        Map<String, int[]> found = new TreeMap<>();
        for (JsonNode flow : FLOWS) {
            if (flow.has("initialTCPFlags")
                    && flow.get("destinationTransportPort").asInt() != 0) {
                String ports = flow.get("sourceTransportPort") + " " + flow.get("destinationTransportPort");
                note(
                        found,
                        addresses(flow) + " " + ports,
                        flow.get("initialTCPFlags").asInt(),
                        flow.get("unionTCPFlags").asInt());
            }
        }
        assertThat(spell(found)).hasSizeGreaterThan(300).containsExactlyInAnyOrderElementsOf(spell(expected));
    }

    /** Keeps the first flags of a connection, and the union of all later ones. */
    private static void note(Map<String, int[]> flags, String connection, int first, int later) {
        flags.merge(
                connection, new int[] {first, later}, (known, more) -> new int[] {known[0], known[1] | first | later});
    }

    private static List<String> spell(Map<String, int[]> flags) {
        return flags.entrySet().stream()
                .map(entry -> entry.getKey() + " " + entry.getValue()[0] + " " + entry.getValue()[1])
                .toList();
    }
}
