package io.weir.cli.print;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.ExtensionCatalog;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ColumnsTest {
    private static final Path BRIDGE = Needs.root().resolve("src-test-pcaps/multicast-bridge.pcap");
    private static final long BOOT = 1_700_000_000_000L;

    @TempDir
    Path folder;

    @Test
    void theSameQuestionGivesTheSameLinesFromACaptureAnExportAndAListener() {
        List<Object> question = List.of(
                "--where",
                "dst net 233.252.0.0/24 and egress = 5",
                "--json",
                "--fields",
                "destination,packets,ingress,egress");
        Path file = folder.resolve("flows.ipfix");
        String expected = """
                {"destination":"233.252.0.1","packets":40,"ingress":3,"egress":[4,5,6]}
                {"destination":"233.252.0.2","packets":10,"ingress":3,"egress":[4,5,6]}
                """;
        try (Program collect = Weir.start("collect", "tcp://127.0.0.1:0", question)) {
            String url = collect.awaitOutput("listening on").err().replaceFirst("(?s).*listening on (\\S+).*", "$1");
            Weir.run("replay", BRIDGE, "--with", "egress,volume", "--biflow", "--to", file, "--to", url)
                    .succeeded();

            assertThat(Weir.run("replay", BRIDGE, "--with", "egress", question).out())
                    .isEqualTo(expected);
            assertThat(Weir.run("dump", file, question).out()).isEqualTo(expected);
            assertThat(collect.terminate().out()).isEqualTo(expected);
        }
    }

    @Test
    void anotherExportersElementsFillTheCommonColumns() throws IOException {
        InformationElement colour =
                InformationElement.builder(99, 1, "colour", DataType.STRING).build();
        Template boot = Template.builder()
                .scope(Iana.OBSERVATION_DOMAIN_ID)
                .field(Iana.SYSTEM_INIT_TIME_MILLISECONDS)
                .build();
        Template name = Template.builder()
                .scope(Iana.INGRESS_INTERFACE)
                .field(Iana.INTERFACE_NAME.withLength(8))
                .build();
        Template flow = Template.builder()
                .field(Iana.FLOW_START_SYS_UP_TIME)
                .field(Iana.FLOW_DURATION_MILLISECONDS)
                .field(Iana.SOURCE_IPV4_ADDRESS)
                .field(Iana.SOURCE_IPV6_ADDRESS)
                .field(Iana.INITIATOR_OCTETS.withLength(4))
                .field(Iana.RESPONDER_OCTETS)
                .field(Iana.BASIC_LIST)
                .field(colour)
                .build();
        Path file = export(out -> {
            out.begin(boot).unsigned(1).epochMillis(BOOT).commit();
            out.begin(name).unsigned(1).string("port1").commit();
            out.begin(flow)
                    .unsigned(1500)
                    .unsigned(250)
                    .ipv4(0)
                    .ipv6(0x20010db8L << 32, 1)
                    .unsigned(70)
                    .unsigned(90)
                    .beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE)
                    .unsigned(1)
                    .unsigned(4)
                    .endList()
                    .string("red")
                    .commit();
        });

        assertThat(Weir.run(
                                "dump",
                                file,
                                "--csv",
                                "--fields",
                                "start,end,source,packets,octets,reverseOctets,egressNames,colour")
                        .succeeded()
                        .out())
                .endsWith("\r\n2023-11-14T22:13:21.500Z,2023-11-14T22:13:21.750Z,2001:db8::1,,70,90,port1 4,red\r\n");
        assertThat(Weir.run("dump", file, "--table").out()).contains("0.250", "2001:db8::1", "out=allOf[port1,4]");
    }

    @Test
    void textNeverBecomesAFormulaOrAnotherCell() throws IOException {
        Template flow = Template.builder()
                .field(Iana.APPLICATION_NAME)
                .field(Iana.VLAN_ID)
                .build();
        List<String> names =
                List.of("=1+1", "+a", "-a", "@a", " =a", "\t=a", "＝a", "a;=b", "a,\"b\"", "a\r\n=b", "\033[2J", "a-b");
        Path file = export(out ->
                names.forEach(name -> out.begin(flow).string(name).unsigned(7).commit()));
        String script = "weir dump $1 --csv --fields applicationName,vlanId | python3 -X utf8 -c \"$2\"";

        String read = Weir.shell(
                        script,
                        file,
                        "import csv, sys\nfor name, vlan in csv.reader(sys.stdin, strict=True): print(name)")
                .succeeded()
                .out();

        assertThat(read.lines())
                .containsExactly(
                        "applicationName",
                        "'=1+1",
                        "'+a",
                        "'-a",
                        "'@a",
                        "' =a",
                        "\\u0009=a",
                        "'＝a",
                        "a;'=b",
                        "a,\"b\"",
                        "a\\u000d\\u000a=b",
                        "\\u001b[2J",
                        "a-b");
    }

    @Test
    void pythonReadsEveryElementOfEverySharedCaptureWithEveryExtensionOn() throws IOException {
        List<String> columns = new ArrayList<>(
                List.of("packets", "egressNames", "basicList", "subTemplateList", "subTemplateMultiList"));
        ExtensionCatalog catalog = ExtensionCatalog.load(getClass().getClassLoader());
        catalog.elements(InformationElement.EXAMPLE_ENTERPRISE).forEach(element -> columns.add(element.name()));
        columns.addAll(List.of("httpRequestHost", "httpRequestTarget", "httpUserAgent"));
        List<Path> captures = new ArrayList<>();
        for (String collection : List.of("captures", "more-captures")) {
            Path manifest = Needs.shared(collection + "/MANIFEST.tsv");
            Files.readAllLines(manifest).stream()
                    .skip(1)
                    .forEach(row -> captures.add(manifest.resolveSibling(row.split("\t", -1)[0])));
        }
        Program.Result replay = Weir.run(
                "replay",
                "--in-order",
                captures,
                "--with",
                String.join(",", ExtensionOptions.WITH.choices()),
                "--csv",
                "--fields",
                String.join(",", new LinkedHashSet<>(columns)),
                "--stats",
                folder.resolve("stats.json"));
        String script = """
                import csv, json, sys
                csv.field_size_limit(1 << 30)
                heading, *rows = csv.reader(open(sys.argv[1], newline="", encoding="utf-8"), strict=True)
                stats = json.load(open(sys.argv[2]))
                print(len(rows) == stats["records"] > 1000, sum(int(row[0]) for row in rows) == stats["metered"],
                      all(len(row) == len(heading) for row in rows), any(row[heading.index("dnsQName")] for row in rows))
                """;

        Program.Result read = Program.run(
                Needs.tool("python3"),
                "-c",
                script,
                Files.writeString(folder.resolve("all.csv"), replay.out()),
                folder.resolve("stats.json"));

        assertThat(read.succeeded().out()).as(replay.err()).isEqualTo("True True True True\n");
    }

    @Test
    void theTableShowsAnAggregatesMatchedAddressInItsColumn() throws IOException {
        Template aggregate = Template.builder()
                .fixed(Iana.DESTINATION_IPV4_PREFIX, out -> out.ipv4(0xc0000200))
                .fixed(Iana.DESTINATION_IPV4_PREFIX_LENGTH, out -> out.unsigned(28))
                .fixed(Iana.DESTINATION_TRANSPORT_PORT, out -> out.unsigned(80))
                .field(Iana.PACKET_DELTA_COUNT)
                .build();
        Path file = export(out -> out.begin(aggregate).unsigned(9).commit());

        assertThat(Weir.run("dump", file, "--table", "--where", "dst net 192.0.2.0/24")
                        .succeeded()
                        .out()
                        .lines()
                        .skip(1))
                .singleElement()
                .asString()
                .matches("\\* +\\* +\\* +192.0.2.0/28:80 +9 +\\*");
    }

    @Test
    void aFormatOnTheCommandLineWinsOverTheConfigurationFile() throws IOException {
        Path config = Files.writeString(
                folder.resolve("weir.toml"), "to = '" + folder.resolve("never") + "'\nwhere = 'icmp'\n");

        assertThat(Weir.run("replay", BRIDGE, "--config", config, "--csv", "--fields", "protocol")
                        .succeeded()
                        .out())
                .matches("protocol\r\n(1\r\n)+");
        assertThat(Weir.run("replay", BRIDGE, "--csv", "--json").status()).isEqualTo(2);
        assertThat(Weir.run("replay", BRIDGE, "--fields", "source", "--to", folder.resolve("never"))
                        .status())
                .isEqualTo(2);
        assertThat(folder.resolve("never")).doesNotExist();
    }

    /** An echo request, port unreachable, ICMP of no stated type and UDP, as NetFlow 5 has them. */
    @Test
    void anIcmpTypeInTheDestinationPortIsNoPort() throws IOException {
        Template classic = Template.builder()
                .field(Iana.PROTOCOL_IDENTIFIER)
                .field(Iana.DESTINATION_IPV4_ADDRESS)
                .field(Iana.DESTINATION_TRANSPORT_PORT)
                .build();
        Path file = export(out -> {
            for (int[] flow : new int[][] {{1, 0x0800}, {1, 0x0303}, {1, 0}, {17, 2048}}) {
                out.begin(classic)
                        .unsigned(flow[0])
                        .ipv4(0xc0000201)
                        .unsigned(flow[1])
                        .commit();
            }
        });
        String columns = "destinationPort,icmpTypeCodeIPv4,destinationTransportPort";

        assertThat(Weir.run("dump", file, "--csv", "--fields", columns).out().lines())
                .containsExactly(columns, "0,2048,2048", "0,771,771", "0,,0", "2048,,2048");
        assertThat(Weir.run("dump", file, "--table", "--where", "not port 2048")
                        .out()
                        .lines()
                        .skip(1))
                .map(line -> line.replaceAll(" +", " "))
                .containsExactly(
                        "* ICMP * 192.0.2.1 * * icmp=8/0", "* ICMP * 192.0.2.1 * * icmp=3/3", "* ICMP * 192.0.2.1 * *");
    }

    private Path export(Consumer<RecordWriter> records) throws IOException {
        Path file = folder.resolve("made.ipfix");
        try (Exporter exporter = IpfixExporter.to(Transports.open(file.toString()))) {
            exporter.advanceTo(BOOT + 60_000);
            records.accept(exporter.newWriter().domain(1));
        }
        return file;
    }
}
