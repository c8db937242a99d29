package io.weir.metering.anonymize;

import static io.weir.api.Iana.APPLICATION_ID;
import static io.weir.api.Iana.BASIC_LIST;
import static io.weir.api.Iana.DESTINATION_IPV4_ADDRESS;
import static io.weir.api.Iana.DESTINATION_IPV6_ADDRESS;
import static io.weir.api.Iana.EXPORTER_IPV4_ADDRESS;
import static io.weir.api.Iana.INTERFACE_NAME;
import static io.weir.api.Iana.IP_HEADER_PACKET_SECTION;
import static io.weir.api.Iana.IP_NEXT_HOP_IPV6_ADDRESS;
import static io.weir.api.Iana.SOURCE_IPV4_ADDRESS;
import static io.weir.api.Iana.SOURCE_IPV4_PREFIX;
import static io.weir.api.Iana.SOURCE_IPV4_PREFIX_LENGTH;
import static io.weir.api.Iana.SOURCE_IPV6_ADDRESS;
import static io.weir.api.Iana.SRH_SEGMENT_IPV6_LIST_SECTION;
import static io.weir.api.Iana.SUB_TEMPLATE_LIST;
import static io.weir.api.Iana.SUB_TEMPLATE_MULTI_LIST;
import static io.weir.api.Iana.TEMPLATE_ID;
import static io.weir.api.Iana.VLAN_ID;
import static io.weir.metering.aggregate.Feed.ip;
import static io.weir.metering.aggregate.Feed.send;
import static io.weir.metering.aggregate.Feed.template;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.aggregate.Aggregator;
import io.weir.metering.aggregate.Lines;
import io.weir.metering.aggregate.Rules;
import io.weir.testing.Allocation;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnonymizerTest {
    /** The key of the sample in the Crypto-PAn distribution. */
    private static final String HEX = "1522178d33a4cf80130a5b1649907d10d8988f837979652762574c2d2a842202";

    private static final AnonymizationKey KEY =
            AnonymizationKey.of(HexFormat.of().parseHex(HEX));
    private static final String REAL = "128.11.68.132";
    private static final String PSEUDONYM = "135.242.180.132";
    private static final String PSEUDONYM6 = "4401:2bc:603f:d91d:27f:ff8e:e6f1:dc1e";

    private final Lines lines = new Lines();
    private final RecordWriter out = Anonymizer.of(KEY, lines).newWriter();

    /** IPv4 from the distribution's sample trace; IPv6 from the tests of Yawning Angel's cryptopan, for the same key. */
    @ParameterizedTest
    @CsvSource({
        "128.11.68.132, 135.242.180.132",
        "129.118.74.4, 134.136.186.123",
        "141.223.7.43, 141.167.8.160",
        "141.233.145.108, 141.129.237.235",
        "192.102.249.13, 252.138.62.131",
        "195.205.63.100, 255.186.223.5",
        "4.3.88.225, 124.60.155.63",
        "64.14.118.196, 0.255.183.58",
        "::1, 78ff:f001:9fc0:20df:8380:b1f1:704:ed",
        "::ffff, 78ff:f001:9fc0:20df:8380:b1f1:704:f838",
        "2001:db8::1, 4401:2bc:603f:d91d:27f:ff8e:e6f1:dc1e",
        "2001:db8::2, 4401:2bc:603f:d91d:27f:ff8e:e6f1:dc1c"
    })
    void pseudonymsAreThePublishedOnes(String address, String pseudonym) {
        send(out, template(address.contains(":") ? SOURCE_IPV6_ADDRESS : SOURCE_IPV4_ADDRESS), address, address);

        assertThat(lines.values()).containsExactly(pseudonym, pseudonym);
    }

    @Test
    void twoAddressesShareAsLongAPrefixAsBeforeAlsoWhenTheCacheIsOverrun() {
        Template pairs =
                template(SOURCE_IPV4_ADDRESS, DESTINATION_IPV4_ADDRESS, SOURCE_IPV6_ADDRESS, DESTINATION_IPV6_ADDRESS);
        Lines real = new Lines();
        RecordWriter writer = real.newWriter();
        Random random = new Random(8);
        for (int i = 0; i < 20_000; i++) {
            int address = i == 0 ? 0 : random.nextInt();
            long high = i == 0 ? 0 : random.nextLong();
            writer.begin(pairs).ipv4(address).ipv4(address ^ (random.nextInt() >>> random.nextInt(32)));
            writer.ipv6(high, address)
                    .ipv6(high ^ (i % 2L << random.nextInt(64)), address ^ (1L << random.nextInt(64)));
            writer.commit();
        }
        real.records.forEach(Anonymizer.of(KEY, lines)::export);

        assertThat(lines.records.stream().map(AnonymizerTest::differingBits).toList())
                .isEqualTo(
                        real.records.stream().map(AnonymizerTest::differingBits).toList());
    }

    @Test
    void aMacAddressKeepsOnlyWhetherItIsAGroups() {
        Template macs = template(Iana.SOURCE_MAC_ADDRESS, Iana.POST_DESTINATION_MAC_ADDRESS.reverse());
        out.begin(macs)
                .macAddress(0x001b_2100_0001L)
                .macAddress(0x0100_5e00_0001L)
                .commit();
        out.begin(macs)
                .macAddress(0x001b_2100_0002L)
                .macAddress(0x001b_2100_0001L)
                .commit();

        // The start of AES-128 over the padded address, under the start of SHA-256 over "macAddress" and the key.
        assertThat(lines.records.stream().flatMap(record -> Stream.of(record.octets(0), record.octets(1))))
                .map(HexFormat.of()::formatHex)
                .containsExactly("8a288133a07c", "378f6c9f1123", "8281825a58bd", "8a288133a07c");
    }

    @Test
    void aCommunityIdBecomesThatOfThePseudonymsOrIsErased() {
        InformationElement id =
                InformationElement.builder(9, 1, "communityId", DataType.STRING).build();
        String real = "1:LQU9qZlK+B5F3KDmev6m5PMibrg=";
        out.begin(template(
                id,
                SOURCE_IPV4_ADDRESS,
                DESTINATION_IPV4_ADDRESS,
                Iana.PROTOCOL_IDENTIFIER,
                Iana.SOURCE_TRANSPORT_PORT,
                Iana.DESTINATION_TRANSPORT_PORT));
        out.string(real)
                .address(ip(REAL))
                .address(ip("4.3.88.225"))
                .unsigned(6)
                .unsigned(34855)
                .unsigned(80)
                .commit();
        out.begin(template(id, SOURCE_IPV4_ADDRESS))
                .string(real)
                .address(ip(REAL))
                .commit();

        assertThat(lines.records.get(0).string(0)).isEqualTo("1:eEBNCjdojWQfoKVewbffliMeRuw=");
        assertThat(lines.records.get(1).octets(0)).containsOnly(0);
    }

    private static List<Integer> differingBits(DataRecord record) {
        return List.of(differingBits(record, 0), differingBits(record, 2));
    }

    private static int differingBits(DataRecord record, int field) {
        return new BigInteger(1, record.octets(field))
                .xor(new BigInteger(1, record.octets(field + 1)))
                .bitLength();
    }

    @Test
    void addressesAreFoundInListsAtAnyDepthAndInTheFixedValuesOfTheirTemplates() {
        Template hop = Template.builder()
                .field(INTERFACE_NAME)
                .field(IP_NEXT_HOP_IPV6_ADDRESS)
                .field(BASIC_LIST)
                .fixed(EXPORTER_IPV4_ADDRESS, value -> value.address(ip(REAL)))
                .build();
        out.begin(template(SUB_TEMPLATE_MULTI_LIST, SOURCE_IPV4_ADDRESS.reverse(), VLAN_ID));
        out.beginMultiList(ListSemantic.ORDERED).beginBlock(template(VLAN_ID)).unsigned(5);
        out.beginBlock(template(SUB_TEMPLATE_LIST)).beginSubTemplateList(ListSemantic.ALL_OF, hop);
        out.string("eth0").address(ip("2001:db8::1")).beginBasicList(ListSemantic.ALL_OF, SOURCE_IPV4_ADDRESS);
        out.address(ip(REAL)).address(ip("4.3.88.225")).endList().endList().endList();
        out.address(ip(REAL)).unsigned(7).commit();

        assertThat(lines.values())
                .containsExactly("ordered[5, allOf[eth0 " + PSEUDONYM6 + " allOf[" + PSEUDONYM + ", 124.60.155.63] | "
                        + PSEUDONYM + "]] " + PSEUDONYM + " 7");
    }

    @Test
    void aListLongerThanAMessageIsRewrittenToItsEnd() {
        out.begin(template(BASIC_LIST.specifier().splittable(), SOURCE_IPV4_ADDRESS));
        out.beginBasicList(ListSemantic.ALL_OF, SOURCE_IPV4_ADDRESS);
        for (int i = 0; i < 20_000; i++) {
            out.address(ip(REAL));
        }
        out.endList().address(ip(REAL)).commit();

        assertThat(lines.values())
                .containsExactly("allOf[" + (PSEUDONYM + ", ").repeat(19_999) + PSEUDONYM + "] " + PSEUDONYM);
        assertThat(lines.records.get(0).template().fields().get(0).isSplittable())
                .isTrue();
    }

    @Test
    void rulesMatchRealAddressesAndTheirPrefixesLeaveAsPrefixesOfThePseudonyms() throws IOException {
        Rules rules = Rules.builder()
                .rule("campus")
                .match(SOURCE_IPV4_ADDRESS, "128.11.0.0/16")
                .match(SOURCE_IPV6_ADDRESS, "2001:db8::/32,::/112")
                .mask(SOURCE_IPV4_ADDRESS, 24)
                .mask(SOURCE_IPV6_ADDRESS, 80)
                .build();
        try (Exporter stages = Aggregator.builder(rules).build(Anonymizer.of(KEY, lines))) {
            send(stages.newWriter(), template(SOURCE_IPV4_ADDRESS, SOURCE_IPV6_ADDRESS), REAL + " 2001:db8::1");
        }

        assertThat(lines.values())
                .containsExactly("135.242.180.0 24 4401:2bc:603f:d91d:27f:0:0:0 80 | 135.242.0.0 16 "
                        + "oneOrMoreOf[4401:2bc:0:0:0:0:0:0 32, 78ff:f001:9fc0:20df:8380:b1f1:704:0 112]");
    }

    @Test
    void eachPrefixHasItsOwnLengthAndAnAddressHasNone() {
        Template flow = template(
                SOURCE_IPV4_ADDRESS,
                SOURCE_IPV4_PREFIX,
                SOURCE_IPV4_PREFIX_LENGTH,
                SOURCE_IPV4_PREFIX,
                SOURCE_IPV4_PREFIX_LENGTH);
        send(out, flow, REAL + " 128.11.68.0 24 128.0.0.0 8");

        assertThat(lines.values()).containsExactly(PSEUDONYM + " 135.242.180.0 24 135.0.0.0 8");
    }

    @Test
    void octetsThatHoldAddressesAreRewrittenOrErased() {
        Template report = template(
                SRH_SEGMENT_IPV6_LIST_SECTION,
                IP_HEADER_PACKET_SECTION,
                InformationElement.unknown(0, SOURCE_IPV4_ADDRESS.id()),
                APPLICATION_ID);
        send(out, report, "20010db8000000000000000000000001ff 4500 800b44 0301");

        assertThat(lines.values()).containsExactly("440102bc603fd91d027fff8ee6f1dc1e00 0000 000000 0301");
    }

    @Test
    void eachChangedElementIsAnnouncedAndOtherNotesStay() {
        Template origin = Template.builder()
                .scope(TEMPLATE_ID)
                .field(EXPORTER_IPV4_ADDRESS)
                .build();
        Template flow = Template.builder()
                .field(VLAN_ID)
                .field(SOURCE_IPV4_ADDRESS.reverse())
                .field(IP_HEADER_PACKET_SECTION)
                .fixed(SOURCE_IPV4_PREFIX, value -> value.ipv4(0))
                .note(origin, value -> value.address(ip(REAL)))
                .build();
        send(out, flow, "1 " + REAL + " 45");

        // RFC 6235 section 6.2: stability class 3 is stable; technique 6 is structured permutation, 2 truncation.
        assertThat(lines.notes(0)).containsExactly("0 " + PSEUDONYM, "0 8 29305 3 6", "0 313 3 2", "0 44 3 6");
    }

    @Test
    void aTemplateKeepsItsTraitsAndIsWithdrawnAsItWasSent() {
        List<Template> seen = new ArrayList<>();
        Exporter anonymizer = Anonymizer.of(KEY, new Exporter() {
            @Override
            public boolean export(DataRecord record) {
                return seen.add(record.template());
            }

            @Override
            public void withdraw(Template template) {
                seen.add(template);
            }
        });
        Template options = Template.builder()
                .id(999)
                .standing()
                .scope(EXPORTER_IPV4_ADDRESS)
                .key(VLAN_ID)
                .build();
        send(anonymizer.newWriter(), options, REAL + " 1");
        anonymizer.withdraw(options);

        assertThat(seen.get(1)).isSameAs(seen.get(0));
        assertThat(seen.get(0))
                .extracting(Template::id, Template::isStanding, Template::scopeCount, Template::flowKeys)
                .containsExactly(999, true, 1, 2L);
    }

    @Test
    void nothingIsAllocatedPerRecord() {
        RecordWriter writer = Anonymizer.of(KEY, record -> true).newWriter();
        Template flow = template(SOURCE_IPV4_ADDRESS, SUB_TEMPLATE_LIST);
        Template item = template(SOURCE_IPV6_ADDRESS);
        long before = 0;
        for (int i = 0; i < 40_000; i++) {
            if (i == 10_000) {
                before = Allocation.ofThisThread();
            }
            writer.begin(flow).ipv4(i).beginSubTemplateList(ListSemantic.ALL_OF, item);
            writer.ipv6(i, i).endList().commit();
        }

        assertThat(Allocation.ofThisThread() - before).isLessThan(30_000);
    }

    @Test
    void aKeyFileIsReadAsPeopleMakeIt(@TempDir Path folder) throws IOException {
        byte[] raw = HexFormat.of().parseHex(HEX);
        for (byte[] content : List.of(
                raw,
                (HEX + "\n").getBytes(StandardCharsets.UTF_8),
                ("0x" + HEX).getBytes(StandardCharsets.UTF_8),
                ("\ufeff" + HEX + " \r\n").getBytes(StandardCharsets.UTF_16LE),
                HexFormat.ofDelimiter(":").withUpperCase().formatHex(raw).getBytes(StandardCharsets.UTF_8),
                (Base64.getEncoder().encodeToString(raw) + "\n").getBytes(StandardCharsets.UTF_8))) {
            assertThat(AnonymizationKey.load(Files.write(folder.resolve("key"), content))
                            .octets())
                    .isEqualTo(raw);
        }
    }

    @Test
    void aLineOf32CharactersIsTheKeyItself(@TempDir Path folder) throws IOException {
        // The example of the Python package yacryptopan.
        Path file = Files.writeString(folder.resolve("key"), "32-char-str-for-AES-key-and-pad.\r\n");
        send(Anonymizer.of(AnonymizationKey.load(file), lines).newWriter(), template(SOURCE_IPV4_ADDRESS), "192.0.2.1");

        assertThat(lines.values()).containsExactly("192.0.125.244");
    }

    @Test
    void aFileThatHoldsNoKeyIsRefusedWithoutShowingIt(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("key"), "secret\n");

        assertThatThrownBy(() -> AnonymizationKey.load(file))
                .hasMessageContaining(file + " holds no key")
                .hasMessageContaining("openssl rand -hex 32")
                .hasMessageNotContaining("secret");
    }
}
