package io.weir.encoder;

import static io.weir.api.ListSemantic.ALL_OF;
import static io.weir.api.ListSemantic.EXACTLY_ONE_OF;
import static io.weir.api.ListSemantic.ORDERED;
import static io.weir.api.ListSemantic.UNDEFINED;
import static io.weir.encoder.Templates.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.Needs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Writes each test vector through the public API, from the values that its .txt gives in words. */
class VectorsTest {
    private static final int NET = 0xc0000200;
    private static final long FEBRUARY_2006 = 1_138_813_200_000L;
    private static final long JULY_2011 = 1_309_478_400_000_000_000L;
    private static final FieldSpecifier SELECTOR = Iana.SELECTOR_ID.withLength(4);
    private static final FieldSpecifier OCTETS = Iana.OCTET_TOTAL_COUNT.withLength(4);
    private static final FieldSpecifier PACKETS = Iana.PACKET_TOTAL_COUNT.withLength(4);
    private static final FieldSpecifier APPLICATION = Iana.APPLICATION_ID.withLength(4);
    private static final Object[] IPV4 = {Iana.SOURCE_IPV4_ADDRESS, Iana.DESTINATION_IPV4_ADDRESS};
    private static final Object[] PORTS = {
        Iana.SOURCE_TRANSPORT_PORT, Iana.DESTINATION_TRANSPORT_PORT, Iana.PROTOCOL_IDENTIFIER
    };
    private static final Template EGRESS = numbered(257, Iana.EGRESS_INTERFACE);

    /** These differ from Weir's messages in the order of their templates, in padding, or in message boundaries. */
    private final Map<String, Consumer<RecordWriter>> sameSets = new TreeMap<>();

    /** These are equal as whole files. */
    private final Map<String, Runnable> sameFile = new TreeMap<>();

    VectorsTest() {
        basicLists();
        emptyLists();
        subTemplateLists();
        selectors();
        alerts();
        others();
        sessions();
    }

    @TestFactory
    Stream<DynamicTest> vectorIsProducedOctetForOctet() {
        return Stream.concat(
                sameSets.keySet().stream().map(name -> DynamicTest.dynamicTest(name, () -> compareSets(name))),
                sameFile.keySet().stream().map(name -> DynamicTest.dynamicTest(name, sameFile.get(name)::run)));
    }

    @Test
    void everyVectorIsWrittenButTheTwoThatAreOnlyRead() throws IOException {
        try (Stream<Path> files = Files.list(Needs.shared("spec/vectors"))) {
            assertThat(files.map(file -> file.getFileName().toString())
                            .filter(name -> name.endsWith(".ipfix"))
                            .map(name -> name.replace(".ipfix", ""))
                            .filter(name -> !sameSets.containsKey(name) && !sameFile.containsKey(name)))
                    .containsExactlyInAnyOrder("rfc5610-type-records", "rich-template-vermont");
        }
    }

    private void compareSets(String name) {
        byte[] written = MemorySink.export(
                "type-records=off", (exporter, out) -> sameSets.get(name).accept(out));
        List<Message.Set> expected = Message.setsOf(vector(name));
        if (name.equals("scalar-types")) {
            String padded = expected.get(1).content();
            expected = List.of(expected.get(0), new Message.Set(256, padded.substring(0, padded.length() - 4)));
        }
        assertThat(Message.setsOf(written)).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(Message.setsOf(written).stream().filter(set -> set.id() >= 256))
                .containsExactlyElementsOf(
                        expected.stream().filter(set -> set.id() >= 256).toList());
    }

    private void file(String name, String settings, BiConsumer<IpfixExporter, RecordWriter> records) {
        sameFile.put(
                name, () -> assertThat(MemorySink.export(settings, records)).isEqualTo(vector(name)));
    }

    private static byte[] vector(String name) {
        try {
            return Files.readAllBytes(Needs.shared("spec/vectors/" + name + ".ipfix"));
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    /** Many vectors put one list between ingressInterface 9 and protocol 17. */
    private void between(String name, Object list, Consumer<RecordWriter> value) {
        Template template = numbered(256, Iana.INGRESS_INTERFACE, list, Iana.PROTOCOL_IDENTIFIER);
        file(name, "type-records=off", (exporter, out) -> {
            value.accept(out.begin(template).unsigned(9));
            out.endList().unsigned(17).commit();
        });
    }

    private void multicast(String name, Consumer<RecordWriter> value) {
        Template template = numbered(256, Iana.INGRESS_INTERFACE, IPV4[0], IPV4[1], Iana.BASIC_LIST);
        file(name, "", (exporter, out) -> {
            value.accept(out.begin(template).unsigned(9).ipv4(NET + 201).ipv4(0xe9fc0001));
            out.endList().commit();
        });
    }

    private static RecordWriter numbers(RecordWriter out, long... values) {
        for (long value : values) {
            out.unsigned(value);
        }
        return out;
    }

    private static InformationElement own(int id, String name, DataType type) {
        return InformationElement.builder(32473, id, name, type).build();
    }

    private void basicLists() {
        Consumer<RecordWriter> ports = out -> numbers(out.beginBasicList(ALL_OF, Iana.EGRESS_INTERFACE), 1, 4, 8);
        multicast("rfc6313-basiclist-allof", ports);
        multicast(
                "rfc6313-basiclist-exactlyoneof",
                out -> numbers(out.beginBasicList(EXACTLY_ONE_OF, Iana.EGRESS_INTERFACE), 1, 4, 8));
        multicast("rfc6313-basiclist-varlen", out -> {
            out.beginBasicList(ALL_OF, Iana.INTERFACE_NAME);
            out.string("FE0/0").string("FE10/10").string("FE2/2");
        });
        between("basiclist-fixed-length", Iana.BASIC_LIST.withLength(17), ports);
        between("basiclist-short-length", Iana.BASIC_LIST.specifier().shortPrefix(), ports);
        between("basiclist-reduced-size", Iana.BASIC_LIST, out -> {
            numbers(out.beginBasicList(ALL_OF, Iana.EGRESS_INTERFACE.withLength(2)), 1, 4, 8);
        });
        between("basiclist-enterprise", Iana.BASIC_LIST, out -> {
            numbers(out.beginBasicList(ORDERED, own(3, "exampleCounter", DataType.UNSIGNED32)), 100, 200, 300);
        });
        between("basiclist-of-basiclists", Iana.BASIC_LIST, out -> {
            out.beginBasicList(ORDERED, Iana.BASIC_LIST);
            numbers(out.beginBasicList(ORDERED, Iana.BGP_SOURCE_AS_NUMBER), 10, 20, 30, 40)
                    .endList();
            numbers(out.beginBasicList(EXACTLY_ONE_OF, Iana.BGP_SOURCE_AS_NUMBER), 50, 60)
                    .endList();
        });
        file("list-as-scope", "", (exporter, out) -> {
            Template.Builder scope = Template.builder().scope(Iana.BASIC_LIST);
            out.begin(Templates.with(scope, Iana.INTERFACE_NAME, Iana.LINE_CARD_ID)
                    .build());
            numbers(out.beginBasicList(ALL_OF, Iana.INGRESS_INTERFACE), 1, 2, 3).endList();
            out.string("lag0").unsigned(7).commit();
        });
    }

    private void emptyLists() {
        between("empty-basiclist", Iana.BASIC_LIST, out -> out.beginBasicList(UNDEFINED, Iana.EGRESS_INTERFACE));
        between("empty-subtemplatelist", Iana.SUB_TEMPLATE_LIST, out -> out.beginSubTemplateList(UNDEFINED, EGRESS));
        between("empty-multilist-no-blocks", Iana.SUB_TEMPLATE_MULTI_LIST, out -> out.beginMultiList(UNDEFINED));
        between("empty-multilist", Iana.SUB_TEMPLATE_MULTI_LIST, out -> {
            out.beginMultiList(UNDEFINED).beginBlock(EGRESS);
        });
    }

    private void subTemplateLists() {
        file("rfc6313-subtemplatelist", "", (exporter, out) -> {
            Template packet = numbered(257, Iana.OBSERVATION_TIME_MICROSECONDS, Iana.DIGEST_HASH_VALUE.withLength(4));
            out.begin(flow(258, IPV4, Iana.SUB_TEMPLATE_LIST)).ipv4(NET + 1).ipv4(NET + 105);
            numbers(out, 1025, 80, 6).beginSubTemplateList(ALL_OF, packet);
            long[] digests = {0x91230613L, 0x91230650L, 0x91230725L, 0x91230844L, 0x91230978L};
            for (int i = 0; i < digests.length; i++) {
                out.epochNanos(JULY_2011 + (i + 1) * 15_625_000L).unsigned(digests[i]);
            }
            out.endList().commit();
        });
        file("draft00-biflow", "", (exporter, out) -> {
            Template direction = numbered(268, Iana.FLOW_DIRECTION, Iana.FLOW_START_SECONDS, OCTETS, PACKETS);
            out.begin(flow(269, IPV4, Iana.SUB_TEMPLATE_LIST.withLength(29)));
            numbers(out.ipv4(NET + 2).ipv4(NET + 3), 32770, 80, 6).beginSubTemplateList(ALL_OF, direction);
            numbers(out.unsigned(0).epochMillis(FEBRUARY_2006), 18_000, 65);
            numbers(out.unsigned(1).epochMillis(FEBRUARY_2006 + 1000), 128_000, 110);
            out.endList().commit();
        });
        file("recursive-tree", "", (exporter, out) -> {
            Template node = Templates.of(Iana.INGRESS_INTERFACE, Iana.SUB_TEMPLATE_LIST);
            out.begin(node).unsigned(1).beginSubTemplateList(ORDERED, node);
            out.unsigned(2).beginSubTemplateList(ORDERED, node);
            out.unsigned(4).beginSubTemplateList(UNDEFINED, node).endList();
            out.unsigned(5).beginSubTemplateList(UNDEFINED, node).endList().endList();
            out.unsigned(3)
                    .beginSubTemplateList(UNDEFINED, node)
                    .endList()
                    .endList()
                    .commit();
        });
    }

    private static Template flow(int id, Object[] addresses, Object... rest) {
        Template.Builder builder = Templates.with(Template.builder().id(id), addresses);
        return Templates.with(Templates.with(builder, PORTS), rest).build();
    }

    private void selectors() {
        file("draft00-multilist", "", (exporter, out) -> {
            out.begin(flow(263, IPV4, OCTETS, PACKETS, Iana.SUB_TEMPLATE_MULTI_LIST));
            selectorBlocks(out.ipv4(NET + 1).ipv4(NET + 105), 261);
        });
        file("rfc6313-multilist", "", (exporter, out) -> {
            Object[] ipv6 = {Iana.SOURCE_IPV6_ADDRESS, Iana.DESTINATION_IPV6_ADDRESS};
            out.begin(flow(261, ipv6, OCTETS, PACKETS, Iana.SUB_TEMPLATE_MULTI_LIST));
            selectorBlocks(out.ipv6(0x20010db8L << 32, 1).ipv6(0x20010db8L << 32, 2), 259);
        });
        sameSets.put("draft00-options-ssri", out -> {
            sequenceReport(out, 264)
                    .beginBlock(numbered(265, Iana.INGRESS_INTERFACE))
                    .unsigned(1);
            numbers(out.beginBlock(numbered(266, Iana.LINE_CARD_ID)), 10, 11);
            numbers(out.beginBlock(numbered(267, Iana.LINE_CARD_ID, Iana.INGRESS_INTERFACE)), 12, 2);
            numbers(out.endList(), 5, 10).commit();
        });
        sameSets.put("rfc6313-options-ssri", out -> routerReport(out, Iana.EXPORTER_IPV4_ADDRESS));
        sameSets.put("rfc6313-options-ssri-as-printed", out -> routerReport(out, Iana.SOURCE_IPV4_ADDRESS));
    }

    private static void selectorBlocks(RecordWriter out, int id) {
        Template filter = numbered(id, SELECTOR, Iana.SELECTOR_ALGORITHM.withLength(1));
        Template sampler = numbered(
                id + 1,
                SELECTOR,
                Iana.SELECTOR_ALGORITHM.withLength(1),
                Iana.SAMPLING_PACKET_INTERVAL.withLength(1),
                Iana.SAMPLING_PACKET_SPACE.withLength(1));
        numbers(out, 1025, 80, 6, 108_000, 120).beginMultiList(ALL_OF);
        numbers(out.beginBlock(filter), 100, 5);
        numbers(out.beginBlock(sampler), 15, 1, 1, 99).endList().commit();
    }

    private static RecordWriter sequenceReport(RecordWriter out, int id) {
        Template.Builder scope = Template.builder().id(id).scope(Iana.SELECTION_SEQUENCE_ID.withLength(4));
        Template report = Templates.with(scope, Iana.SUB_TEMPLATE_MULTI_LIST, SELECTOR, SELECTOR)
                .build();
        return out.begin(report).unsigned(7).beginMultiList(ALL_OF);
    }

    private static void routerReport(RecordWriter out, InformationElement router) {
        sequenceReport(out, 262).beginBlock(numbered(263, router, Iana.INGRESS_INTERFACE));
        out.ipv4(NET + 11).unsigned(1).beginBlock(numbered(264, router, Iana.LINE_CARD_ID));
        out.ipv4(NET + 12).unsigned(10).ipv4(NET + 13).unsigned(11);
        out.beginBlock(numbered(265, router, Iana.LINE_CARD_ID, Iana.INGRESS_INTERFACE));
        numbers(numbers(out.ipv4(NET + 14), 12, 2).endList(), 5, 10).commit();
    }

    private void alerts() {
        sameSets.put("draft00-ips-alert", out -> {
            Template attacker = numbered(271, IPV4[0], APPLICATION);
            alert(out, 273).beginSubTemplateList(UNDEFINED, numbered(272, Iana.SUB_TEMPLATE_MULTI_LIST));
            out.beginMultiList(ORDERED).beginBlock(attacker).ipv4(NET + 3).octets(application(103));
            out.beginBlock(numbered(270, IPV4[1], Iana.BASIC_LIST)).ipv4(NET + 103);
            out.beginBasicList(ALL_OF, APPLICATION).octets(application(3001)).octets(application(3002));
            out.endList().beginBlock(attacker).ipv4(NET + 4).octets(application(104));
            out.endList().endList().commit();
        });
        sameSets.put("rfc6313-ips-alert", out -> {
            Template target = numbered(268, IPV4[1], APPLICATION);
            Template attacker = numbered(269, IPV4[0], APPLICATION);
            alert(out, 271).beginSubTemplateList(ALL_OF, numbered(270, Iana.BASIC_LIST));
            hosts(out.beginBasicList(ALL_OF, Iana.SUB_TEMPLATE_LIST), EXACTLY_ONE_OF, attacker, 3, 103, 4, 104);
            hosts(out, UNDEFINED, target, 103, 3001).endList();
            hosts(out.beginBasicList(ALL_OF, Iana.SUB_TEMPLATE_LIST), UNDEFINED, attacker, 5, 105);
            hosts(out, ALL_OF, target, 104, 4001, 105, 5001).endList().endList().commit();
        });
    }

    private static RecordWriter alert(RecordWriter out, int id) {
        InformationElement signature = own(1, "signatureId", DataType.UNSIGNED16);
        InformationElement risk = own(2, "riskRating", DataType.UNSIGNED8);
        out.begin(numbered(id, signature, Iana.PROTOCOL_IDENTIFIER, risk, Iana.SUB_TEMPLATE_LIST));
        return numbers(out, 1003, 17, 10);
    }

    private static RecordWriter hosts(RecordWriter out, ListSemantic semantic, Template host, int... pairs) {
        out.beginSubTemplateList(semantic, host);
        for (int i = 0; i < pairs.length; i += 2) {
            out.ipv4(NET + pairs[i]).octets(application(pairs[i + 1]));
        }
        return out.endList();
    }

    private static byte[] application(int id) {
        return ByteBuffer.allocate(4).putInt(id).array();
    }

    private void others() {
        sameSets.put("rfc5103-biflow", out -> {
            Object[] start = {Iana.FLOW_START_SECONDS, Iana.FLOW_START_SECONDS.reverse(), IPV4[0], IPV4[1]};
            FieldSpecifier reverseOctets = Iana.OCTET_TOTAL_COUNT.reverse().withLength(4);
            FieldSpecifier reversePackets = Iana.PACKET_TOTAL_COUNT.reverse().withLength(4);
            out.begin(flow(256, start, OCTETS, reverseOctets, PACKETS, reversePackets));
            out.epochMillis(FEBRUARY_2006)
                    .epochMillis(FEBRUARY_2006 + 1000)
                    .ipv4(NET + 2)
                    .ipv4(NET + 3);
            numbers(out, 32770, 80, 6, 18_000, 128_000, 65, 110).commit();
            Template.Builder domain = Template.builder().scope(Iana.OBSERVATION_DOMAIN_ID);
            numbers(out.begin(domain.field(Iana.BIFLOW_DIRECTION).build()), 33, 3)
                    .commit();
        });
        sameSets.put("scalar-types", out -> {
            out.begin(Templates.of(
                    Iana.FLOW_START_SECONDS,
                    Iana.FLOW_START_MILLISECONDS,
                    Iana.FLOW_START_MICROSECONDS,
                    Iana.FLOW_START_NANOSECONDS,
                    Iana.FLOW_END_NANOSECONDS,
                    Iana.DATA_RECORDS_RELIABILITY,
                    Iana.HASH_DIGEST_OUTPUT,
                    Iana.OCTET_DELTA_COUNT.withLength(3),
                    Iana.MIB_OBJECT_VALUE_INTEGER.withLength(2),
                    Iana.SAMPLING_PROBABILITY,
                    Iana.ABSOLUTE_ERROR.withLength(4),
                    Iana.SOURCE_MAC_ADDRESS,
                    Iana.INTERFACE_NAME,
                    Iana.INTERFACE_DESCRIPTION));
            for (int i = 0; i < 4; i++) {
                out.epochNanos(JULY_2011 + 123_456_789);
            }
            out.epochMillis(2_208_988_800_000L)
                    .bool(true)
                    .bool(false)
                    .unsigned(108_000)
                    .signed(-2);
            out.floating(0.15)
                    .floating(2.5)
                    .macAddress(0x00005e005301L)
                    .string("né")
                    .string("")
                    .commit();
        });
        file("rfc5610-type-records-full", "", (exporter, out) -> {
            Object[] key = {Iana.FLOW_START_SECONDS, IPV4[0], IPV4[1], PORTS[0], PORTS[1], OCTETS};
            Template.Builder flow = Templates.with(Template.builder().id(256), key);
            out.begin(Templates.with(flow, flags(14, "initialTCPFlags"), flags(15, "unionTCPFlags"), PORTS[2])
                    .build());
            out.epochMillis(FEBRUARY_2006).ipv4(NET + 2).ipv4(NET + 3);
            numbers(out, 32770, 80, 18_000, 2, 0x1b, 6).commit();
        });
        file(
                "rich-template",
                "profile=rich",
                (exporter, out) -> aggregates(out, Template.builder().id(10_001)));
        file("rfc5473-common-properties", "", (exporter, out) -> aggregates(out, Template.builder()));
    }

    private static InformationElement flags(int id, String name) {
        return InformationElement.builder(32473, id, name, DataType.UNSIGNED8)
                .semantics(ElementSemantics.FLAGS)
                .build();
    }

    private static void aggregates(RecordWriter out, Template.Builder builder) {
        Template template = builder.fixed(Iana.SOURCE_IPV4_PREFIX, value -> value.ipv4(NET))
                .fixed(Iana.SOURCE_IPV4_PREFIX_LENGTH, value -> value.unsigned(28))
                .field(Iana.DESTINATION_TRANSPORT_PORT)
                .field(Iana.PACKET_DELTA_COUNT)
                .build();
        numbers(out.begin(template), 80, 20).commit();
        numbers(out.begin(template), 110, 10).commit();
    }

    private void sessions() {
        Template options = Template.builder()
                .id(258)
                .scope(Iana.OBSERVATION_DOMAIN_ID)
                .field(Iana.EXPORTED_MESSAGE_TOTAL_COUNT)
                .build();
        sameSets.put("sequence-numbers", out -> {
            Template flow = numbered(256, Iana.INGRESS_INTERFACE, Iana.SUB_TEMPLATE_LIST);
            for (int i = 1; i <= 2; i++) {
                numbers(out.begin(flow).unsigned(i).beginSubTemplateList(ALL_OF, EGRESS), 1, 4, 8)
                        .endList()
                        .commit();
            }
            numbers(out.begin(options), 1, 2).commit();
            out.begin(flow)
                    .unsigned(3)
                    .beginSubTemplateList(UNDEFINED, EGRESS)
                    .endList()
                    .commit();
        });
        file("template-withdrawal", "", (exporter, out) -> {
            Template first = numbered(256, Iana.INGRESS_INTERFACE);
            out.begin(first).unsigned(9).commit();
            numbers(out.begin(options), 1, 0).commit();
            exporter.withdraw(first);
            exporter.withdraw(options);
            exporter.flush();
            out.begin(numbered(256, Iana.SOURCE_IPV4_ADDRESS)).ipv4(NET + 1).commit();
            exporter.withdrawAllTemplates();
            exporter.flush();
            exporter.withdrawAllOptionsTemplates();
        });
    }
}
