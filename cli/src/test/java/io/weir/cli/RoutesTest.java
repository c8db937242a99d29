package io.weir.cli;

import static io.weir.testing.MrtDump.attribute;
import static io.weir.testing.MrtDump.join;
import static io.weir.testing.MrtDump.nextHop;
import static io.weir.testing.MrtDump.numbers;
import static io.weir.testing.MrtDump.path;
import static io.weir.testing.MrtDump.rib;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Await;
import io.weir.testing.MrtDump;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoutesTest {
    private static final Path OFFICE = Needs.root().resolve("src-test-pcaps/office.pcap");
    private static final String ANNOUNCER = """
            router id 203.0.113.1;
            protocol device {}
            protocol static { ipv4; route 192.0.2.0/24 blackhole; }
            protocol static { ipv6; route 2001:db8:7::/48 blackhole; }
            filter marked {
              bgp_path.prepend(4200000001); bgp_path.prepend(64502);
              bgp_community.add((64500, 10)); bgp_large_community.add((64500, 1, 2));
              accept;
            }
            protocol bgp {
              local 203.0.113.1 as 64500; neighbor 203.0.113.2 as 64501; passive;
              ipv4 { import none; export filter marked; };
              ipv6 { import none; export filter marked; next hop address 2001:db8::1; };
            }
            """;
    private static final String LISTENER = """
            router id 203.0.113.2;
            protocol device {}
            protocol bgp {
              local 203.0.113.2 as 64501; neighbor 203.0.113.1 as 64500; connect delay time 1; connect retry time 1;
              ipv4 { import all; export none; };
              ipv6 { import all; export none; next hop address 2001:db8::2; };
            }
            """;

    @TempDir
    Path folder;

    @Test
    void aTableThatBirdLearntAndDumpedGivesThePathsThatWereAnnounced() throws IOException {
        Path dump = folder.resolve("bird.mrt");
        try (Namespace first = new Namespace();
                Namespace second = new Namespace()) {
            first.link("wire", second, "wire");
            String ipv6On = "echo 0 > /proc/sys/net/ipv6/conf/wire/disable_ipv6; ";
            first.shell(ipv6On + "ip addr add 203.0.113.1/24 dev wire; ip addr add 2001:db8::1/64 dev wire nodad");
            second.shell(ipv6On + "ip addr add 203.0.113.2/24 dev wire; ip addr add 2001:db8::2/64 dev wire nodad");
            try (Program announcer = bird(first, "announcer", ANNOUNCER);
                    Program listener = bird(second, "listener", LISTENER)) {
                Await.until("both routes have come", () -> {
                    assertThat(announcer.err() + listener.err()).doesNotContain("syntax error");
                    String routes = birdc("show route");
                    return routes.contains("192.0.2.0/24") && routes.contains("2001:db8:7::/48");
                });
                birdc("mrt dump table \"*\" to \"" + dump + "\"");
            }
        }
        Program.run(Needs.tool("bzip2"), dump).succeeded();
        Path rules = Files.writeString(folder.resolve("all.toml"), """
                [[rule]]
                keep = ["bgpDestinationAsNumber", "bgpNextHopIPv6Address", "destinationIPv6PrefixLength"]
                aggregate = ["packetDeltaCount"]
                """);

        String aggregates = Weir.run("aggregate", ipv6Flows(), "--routes", dump + ".bz2", "--rules", rules, "--json")
                .succeeded()
                .out();
        assertThat(aggregates)
                .contains("\"bgpDestinationAsNumber\":4200000001,\"bgpNextHopIPv6Address\":\"2001:db8::1\","
                        + "\"destinationIPv6PrefixLength\":48,\"packetDeltaCount\":7");

        Path export = folder.resolve("flows.ipfix");
        Weir.run("replay", OFFICE, "--routes", dump + ".bz2", "--to", export).succeeded();
        assertThat(Weir.run("dump", export, "--json").succeeded().out().lines())
                .filteredOn(line -> line.contains("\"destinationIPv4Address\":\"192.0.2."))
                .isNotEmpty()
                .allSatisfy(line -> assertThat(line)
                        .contains(
                                "\"bgpDestinationAsNumber\":4200000001",
                                "\"destinationIPv4PrefixLength\":24",
                                "\"bgpNextHopIPv4Address\":\"203.0.113.1\"",
                                "[64500,64502,4200000001]",
                                "[" + (64500L << 16 | 10) + "]",
                                "0000fbf40000000100000002"));
        // Debian's libfixbuf is older than IANA's element 512.
        Path elements = Files.writeString(folder.resolve("elements.xml"), """
                <registry xmlns="http://www.iana.org/assignments"><record><name>bgpDestinationAsPathList</name>
                <dataType>basicList</dataType><elementId>512</elementId></record></registry>
                """);
        assertThat(Program.run(Needs.tool("ipfixDump"), "--element-file", elements, "--in", export)
                        .succeeded()
                        .out())
                .contains("bgpDestinationAsPathList", "bgpDestinationCommunityList", "64502");
    }

    @Test
    void theRealAddressIsLookedUpAndTheNextHopGetsAPseudonym() throws IOException {
        Path dump = Files.write(folder.resolve("routes"), rib("192.0.2.0/24", join(path(5), nextHop("203.0.113.9"))));
        Path key = Files.writeString(folder.resolve("key"), "5a17".repeat(16));
        assertThat(Weir.run("replay", OFFICE, "--routes", dump, "--anonymize", key, "--json")
                        .succeeded()
                        .out())
                .contains("\"bgpDestinationAsNumber\":5", "bgpNextHopIPv4Address")
                .doesNotContain("203.0.113.9", "192.0.2.");
    }

    @Test
    void moreCommunitiesThanAMessageHoldsCostNoCounter() throws IOException {
        byte[] route =
                join(path(5), attribute(8, numbers(4, LongStream.range(0, 600).toArray())));
        Path dump = Files.write(folder.resolve("routes"), join(rib("0.0.0.0/0", route), rib("::/0", route)));
        Path export = folder.resolve("flows.ipfix");
        Weir.run("replay", OFFICE, "--routes", dump, "--to", export + "?max-message=1472")
                .succeeded();
        assertThat(packets(Weir.run("dump", export, "--json")))
                .isPositive()
                .isEqualTo(packets(Weir.run("replay", OFFICE, "--json")));
    }

    private static long packets(Program.Result json) {
        return Pattern.compile("\"packetDeltaCount\":(\\d+)")
                .matcher(json.succeeded().out())
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
    }

    private Path ipv6Flows() throws IOException {
        Template flow = Template.builder()
                .field(Iana.DESTINATION_IPV6_ADDRESS)
                .field(Iana.PACKET_DELTA_COUNT)
                .build();
        Path file = folder.resolve("ipv6.ipfix");
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(file.toString()))) {
            RecordWriter out = exporter.newWriter();
            out.begin(flow).octets(MrtDump.address("2001:db8:7::1")).unsigned(3).commit();
            out.begin(flow).octets(MrtDump.address("2001:db8:7::2")).unsigned(4).commit();
        }
        return file;
    }

    private Program bird(Namespace host, String name, String config) throws IOException {
        Path file = Files.writeString(folder.resolve(name + ".conf"), config);
        return Program.start(host.command(Needs.tool("bird"), "-f", "-c", file, "-s", folder.resolve(name)));
    }

    private String birdc(String command) {
        return Program.run(Needs.tool("birdc"), "-s", folder.resolve("listener"), command)
                .out();
    }
}
