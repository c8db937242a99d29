package io.weir.stages.routes;

import static io.weir.testing.MrtDump.AS_CONFED_SEQUENCE;
import static io.weir.testing.MrtDump.AS_SEQUENCE;
import static io.weir.testing.MrtDump.AS_SET;
import static io.weir.testing.MrtDump.address;
import static io.weir.testing.MrtDump.attribute;
import static io.weir.testing.MrtDump.join;
import static io.weir.testing.MrtDump.nextHop;
import static io.weir.testing.MrtDump.numbers;
import static io.weir.testing.MrtDump.oldEntry;
import static io.weir.testing.MrtDump.path;
import static io.weir.testing.MrtDump.peerIndex;
import static io.weir.testing.MrtDump.record;
import static io.weir.testing.MrtDump.rib;
import static io.weir.testing.MrtDump.segment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.aggregate.Lines;
import io.weir.stages.internal.routes.RoutesFuzzTarget;
import io.weir.testing.Allocation;
import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A line is the address, then AS number, prefix length, next hop, path and communities. */
class RouteLookupTest {
    private static final Template IPV4 =
            Template.builder().field(Iana.DESTINATION_IPV4_ADDRESS).build();
    private static final Template IPV6 =
            Template.builder().field(Iana.DESTINATION_IPV6_ADDRESS).build();
    private static final byte[] DUMP = join(
            peerIndex(0),
            rib("10.0.0.0/8", join(path(1, 4_200_000_000L), nextHop("192.0.2.1"), attribute(8, numbers(4, 7, 8)))),
            rib("10.1.0.0/16", join(path(1, 1, 2), nextHop("2001:db8::9"))),
            rib("2001:db8:1::/48", join(path(3), nextHop("2001:db8::1"))));

    @TempDir
    Path folder;

    @Test
    void anAddressGetsItsLongestPrefixOrZeros() throws IOException {
        assertThat(lookUp(file(DUMP), "10.2.0.1", "10.1.255.255", "11.0.0.0", "2001:db8:1::5", "2001:db8:2::"))
                .containsExactly(
                        "10.2.0.1 4200000000 8 192.0.2.1 ordered[1, 4200000000] allOf[7, 8]",
                        "10.1.255.255 2 16 2001:db8:0:0:0:0:0:9 ordered[1, 1, 2] allOf[]",
                        "11.0.0.0 0 0 0.0.0.0 ordered[] allOf[]",
                        "2001:db8:1:0:0:0:0:5 3 48 2001:db8:0:0:0:0:0:1 ordered[3] allOf[]",
                        "2001:db8:2:0:0:0:0:0 0 0 0:0:0:0:0:0:0:0 ordered[] allOf[]");
    }

    @Test
    void bgpdumpReadsTheseDumpsAsTheyAreMeant() throws IOException {
        assertThat(Program.run(Needs.tool("bgpdump"), "-m", file(DUMP)).out())
                .contains("|10.0.0.0/8|1 4200000000|", "|192.0.2.1|", "|0:7 0:8|", "|2001:db8:1::/48|3|");
    }

    @Test
    void randomTablesAgreeWithAPlainSearch() throws IOException {
        Random random = new Random(6396);
        for (int round = 0; round < 40; round++) {
            int bits = round % 2 == 0 ? 32 : 128;
            List<byte[]> networks = new ArrayList<>();
            int[] lengths = random.ints(200, 0, bits + 1).toArray();
            byte[] dump = peerIndex(0);
            for (int i = 0; i < lengths.length; i++) {
                networks.add(near(networks, bits, random));
                dump = join(dump, rib(networks.get(i), lengths[i], i % 3 == 0, path(i + 1)));
            }
            Lines lines = new Lines();
            try (Exporter stage = RouteLookup.of(RouteFile.load(file(dump)), lines)) {
                for (int flow = 0; flow < 200; flow++) {
                    byte[] address = near(networks, bits, random);
                    int best = -1;
                    for (int i = 0; i < lengths.length; i++) {
                        BigInteger differing = new BigInteger(1, address).xor(new BigInteger(1, networks.get(i)));
                        if (differing.bitLength() <= bits - lengths[i] && (best < 0 || lengths[i] > lengths[best])) {
                            best = i;
                        }
                    }
                    send(stage.newWriter(), address);
                    assertThat(lines.records.get(flow).unsigned(1)).isEqualTo(best + 1);
                    assertThat(lines.records.get(flow).unsigned(2)).isEqualTo(best < 0 ? 0 : lengths[best]);
                }
            }
        }
    }

    private static byte[] near(List<byte[]> others, int bits, Random random) {
        byte[] address = others.isEmpty()
                ? new byte[bits / 8]
                : others.get(random.nextInt(others.size())).clone();
        address[random.nextInt(address.length)] ^= (byte) (1 << random.nextInt(8));
        return address;
    }

    @Test
    void ofSeveralPeersTheHighestPreferenceWinsAndThenTheShortestPath() throws IOException {
        Path dump = file(
                rib("10.0.0.0/8", path(1, 2, 3), path(4, 5), path(6, 7)),
                rib("11.0.0.0/8", path(1), join(path(2, 3), attribute(5, numbers(4, 200)))),
                rib("12.0.0.0/8", path(1, 2)),
                rib("12.0.0.0/8", path(3)),
                rib("12.1.0.0/16"));
        assertThat(lookUp(dump, "10.0.0.1", "11.0.0.1", "12.1.0.1"))
                .containsExactly(
                        "10.0.0.1 5 8 0.0.0.0 ordered[4, 5] allOf[]",
                        "11.0.0.1 3 8 0.0.0.0 ordered[2, 3] allOf[]",
                        "12.1.0.1 3 8 0.0.0.0 ordered[3] allOf[]");
    }

    @Test
    void aSetHasNoOriginAndNoOrderAndAConfederationIsOneSystem() throws IOException {
        Path dump = file(
                rib("10.0.0.0/8", attribute(2, segment(AS_SEQUENCE, 4, 1), segment(AS_SET, 4, 2, 3))),
                rib("11.0.0.0/8", attribute(2, segment(AS_CONFED_SEQUENCE, 4, 65000), segment(AS_SEQUENCE, 4, 4))));
        assertThat(lookUp(dump, "10.0.0.1", "11.0.0.1"))
                .containsExactly(
                        "10.0.0.1 0 8 0.0.0.0 allOf[1, 2, 3] allOf[]", "11.0.0.1 4 8 0.0.0.0 ordered[4] allOf[]");
    }

    @Test
    void theOldFormatHasItsLargeNumbersRestored() throws IOException {
        byte[] route = join(
                attribute(2, segment(AS_SEQUENCE, 2, 1, 23456, 2)),
                attribute(17, segment(AS_SEQUENCE, 4, 70000, 2)),
                nextHop("192.0.2.1"));
        assertThat(lookUp(file(oldEntry("10.0.0.0", 8, route)), "10.0.0.1"))
                .containsExactly("10.0.0.1 2 8 192.0.2.1 ordered[1, 70000, 2] allOf[]");
    }

    @Test
    void aWholeMpReachAttributeGivesItsGlobalNextHop() throws IOException {
        byte[] whole = attribute(14, numbers(1, 0, 2, 1, 32), address("2001:db8::1"), address("fe80::1"), new byte[2]);
        assertThat(lookUp(file(rib("::/0", join(path(1), whole))), "::1").get(0))
                .contains(" 1 0 2001:db8:0:0:0:0:0:1 ");
    }

    @Test
    void aLaterDumpOfAViewReplacesItsFamilyAlone() throws IOException {
        Path dumps =
                file(DUMP, peerIndex(1), rib("12.0.0.0/8", path(6)), peerIndex(0), rib("10.0.0.0/8", path(7, 8, 9)));
        assertThat(lookUp(dumps, "10.1.0.1", "12.0.0.1", "2001:db8:1::"))
                .extracting(line -> line.split(" ", -1)[1])
                .containsExactly("9", "6", "3");
    }

    @Test
    void anExportersOwnNumberIsReplacedWhereThereIsARoute() throws IOException {
        Template netFlow = Template.builder()
                .field(Iana.BGP_SOURCE_AS_NUMBER.withLength(2))
                .key(Iana.SOURCE_IPV4_ADDRESS)
                .build();
        Lines lines = new Lines();
        try (Exporter stage = RouteLookup.of(RouteFile.load(file(DUMP)), lines)) {
            RecordWriter out = stage.newWriter().domain(9);
            out.begin(netFlow).unsigned(23456).ipv4(0x0a00_0001).commit();
            out.begin(netFlow).unsigned(77).ipv4(0x0b00_0001).commit();
        }
        assertThat(lines.values()).containsExactly("10.0.0.1 4200000000 8", "11.0.0.1 77 0");
        assertThat(lines.records).extracting(DataRecord::domain).containsOnly(9L);
        assertThat(lines.records.get(0).template().flowKeys()).isEqualTo(1);
    }

    @Test
    void aMaxMindDatabaseGivesNumbersAndLengths() throws IOException {
        Path database = folder.resolve("asn.mmdb");
        Needs.that(Program.run("perl", "-MMaxMind::DB::Writer::Tree", "-e1").status() == 0, "needs MaxMind's writer");
        Program.run("perl", "-MMaxMind::DB::Writer::Tree", "-e", """
                my $tree = MaxMind::DB::Writer::Tree->new(ip_version => 6, record_size => 24, alias_ipv6_to_ipv4 => 1,
                    database_type => 'GeoLite2-ASN', languages => [], description => {}, remove_reserved_networks => 0,
                    map_key_type_callback => sub { $_[0] eq 'asn' ? 'utf8_string' : 'uint32' });
                $tree->insert_network('198.51.100.0/24', {autonomous_system_number => 4200000000});
                $tree->insert_network('2001:db8::/32', {asn => 'AS64500'});
                open my $out, '>:raw', $ARGV[0];
                $tree->write_tree($out);
                """, database).succeeded();
        Program.run("gzip", "-k", database).succeeded();
        for (Path file : List.of(database, Path.of(database + ".gz"))) {
            assertThat(lookUp(file, "198.51.100.7", "198.51.101.7", "2001:db8::"))
                    .containsExactly("198.51.100.7 4200000000 24", "198.51.101.7 0 0", "2001:db8:0:0:0:0:0:0 64500 32");
        }
    }

    @Test
    void aFileThatIsNoTableIsRefusedWithItsCause() throws IOException {
        refused(Arrays.copyOf(DUMP, DUMP.length - 1), "is cut off");
        refused(join(DUMP, new byte[5]), "is cut off");
        refused(new byte[0], "is empty");
        refused(peerIndex(0), "holds no unicast route");
        refused(record(16, 4, new byte[40]), "holds BGP updates");
        refused(join(DUMP, rib("10.0.0.0/8", attribute(2, numbers(1, 2, 9)))), "is damaged at octet " + DUMP.length);
    }

    private void refused(byte[] content, String cause) throws IOException {
        Path file = file(content);
        assertThatIOException().isThrownBy(() -> RouteFile.load(file)).withMessageContaining(file + " " + cause);
    }

    @Test
    void aDamagedDumpIsReadOrRefused() {
        Random random = new Random(4271);
        for (int round = 0; round < 300; round++) {
            byte[] damaged = DUMP.clone();
            damaged[random.nextInt(damaged.length)] = (byte) (random.nextInt(256) >> random.nextInt(8));
            RoutesFuzzTarget.fuzzerTestOneInput(damaged);
        }
    }

    @Test
    void aChangedFileIsLoadedWhileFlowsPass() throws IOException {
        Path file = file(DUMP);
        Lines lines = new Lines();
        try (Exporter stage = RouteLookup.of(RouteFile.load(file), lines)) {
            RecordWriter out = stage.newWriter();
            send(out, address("10.1.0.1"));
            file(rib("10.0.0.0/8", path(99)));
            Await.until("the new route is used", () -> {
                send(out, address("10.1.0.1"));
                return lines.records.get(lines.records.size() - 1).unsigned(1) == 99;
            });
        }
        assertThat(lines.records).extracting(record -> record.unsigned(1)).containsOnly(2L, 99L);
    }

    @Test
    void aFlowAllocatesNothing() throws IOException {
        byte[] address = address("10.2.0.1");
        try (Exporter stage = RouteLookup.of(RouteFile.load(file(DUMP)), record -> true)) {
            RecordWriter out = stage.newWriter();
            send(out, address);
            long before = Allocation.ofThisThread();
            for (int i = 0; i < 100_000; i++) {
                send(out, address);
            }
            assertThat(Allocation.ofThisThread() - before).isLessThan(100_000);
        }
    }

    private Path file(byte[]... parts) throws IOException {
        return Files.write(folder.resolve("routes"), join(parts));
    }

    private static List<String> lookUp(Path file, String... addresses) throws IOException {
        Lines lines = new Lines();
        try (Exporter stage = RouteLookup.of(RouteFile.load(file), lines)) {
            for (String address : addresses) {
                send(stage.newWriter(), address(address));
            }
        }
        return lines.values();
    }

    private static void send(RecordWriter out, byte[] address) {
        out.begin(address.length == 4 ? IPV4 : IPV6).octets(address).commit();
    }
}
