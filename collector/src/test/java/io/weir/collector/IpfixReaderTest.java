package io.weir.collector;

import static io.weir.collector.ReadProblem.Kind.DAMAGED;
import static io.weir.collector.ReadProblem.Kind.IGNORED;
import static io.weir.collector.ReadProblem.Kind.LIMIT;
import static io.weir.collector.ReadProblem.Kind.NO_TEMPLATE;
import static io.weir.collector.ReadProblem.Kind.SEQUENCE_GAP;
import static io.weir.collector.Wire.PORT_TEMPLATE;
import static io.weir.collector.Wire.bytes;
import static io.weir.collector.Wire.list;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.messageIn;
import static io.weir.collector.Wire.read;
import static io.weir.collector.Wire.set;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Template;
import io.weir.testing.Allocation;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IpfixReaderTest {
    private static final String PORT_9 = set(256, "00000009");
    private static final String LINE_9 = "{'ingressInterface':9}";
    private static final String TREE_TEMPLATE = set(2, "0101 0001 0124 ffff");

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 7})
    void zerosAtTheEndOfATemplateSetArePaddingAndNoWithdrawal(int octets) {
        String padding = "00".repeat(octets);
        Wire.Read read = read(message(
                0, set(2, "0100 0001 000a 0004", padding), set(3, "0101 0001 0001 0095 0004", padding), PORT_9));

        assertThat(read.lines()).containsExactly(LINE_9);
        assertThat(read.problems()).isEmpty();
    }

    @Test
    void aVariableLengthFieldTakesAtLeastOneOctetSoPaddingIsNoRecord() {
        // The shortest record has 1 + 1 + 1 octets. Both forms of the length are used.
        Wire.Read read = read(message(
                0,
                set(2, "0100 0003 0004 0001 0052 ffff 0053 ffff"),
                set(256, "06 01 61 ff0001 62", "11 00 00", "0000")));

        assertThat(read.lines())
                .containsExactly(
                        "{'protocolIdentifier':6,'interfaceName':'a','interfaceDescription':'b'}",
                        "{'protocolIdentifier':17,'interfaceName':'','interfaceDescription':''}");
        assertThat(read.problems()).isEmpty();
    }

    @Test
    void theFractionOfFineTimesIsInUnitsOfTwoToTheMinus32() {
        // RFC 7011 section 6.1.9: the low 11 bits of a microsecond time are to be ignored.
        Wire.Read read = read(message(
                0, set(2, "0100 0002 009a 0008 009c 0008"), set(256, "d1b78c80 800007ff", "d1b78c80 40000000")));

        assertThat(read.lines())
                .containsExactly("{'flowStartMicroseconds':'2011-07-01T00:00:00.500000Z',"
                        + "'flowStartNanoseconds':'2011-07-01T00:00:00.250000000Z'}");
    }

    @Test
    void templatesBelongToTheirDomain() {
        Wire.Read read = read(
                messageIn(1, 0, PORT_TEMPLATE),
                messageIn(2, 0, set(2, "0100 0001 0008 0004")),
                messageIn(1, 0, PORT_9),
                messageIn(2, 0, PORT_9),
                messageIn(3, 0, PORT_9));

        assertThat(read.lines()).containsExactly(LINE_9, "{'sourceIPv4Address':'0.0.0.9'}");
        assertThat(read.kinds()).containsExactly(NO_TEMPLATE);
    }

    @Test
    void templatesBelongToTheirSession() {
        Wire.Read read = read(IpfixReader.builder(), bytes(message(0, PORT_TEMPLATE)), bytes(message(0, PORT_9)));

        assertThat(read.lines()).isEmpty();
        assertThat(read.counters().setsWithoutTemplate()).isOne();
    }

    @Test
    void withdrawalsTakeEffectInMessageOrderAndSpareTheOtherKind() {
        String options = set(3, "0101 0001 0001 0095 0004");
        String domain = set(257, "00000001");
        Wire.Read read = read(message(
                0,
                PORT_TEMPLATE + options + PORT_9,
                set(2, "0002 0000") + PORT_9 + domain,
                PORT_TEMPLATE + set(3, "0003 0000") + PORT_9 + domain,
                set(2, "0100 0000 0100 0000") + PORT_9));

        assertThat(read.records()).extracting(r -> r.get("@template").asInt()).containsExactly(256, 257, 256);
        assertThat(read.kinds()).containsExactly(NO_TEMPLATE, NO_TEMPLATE, IGNORED, NO_TEMPLATE);
    }

    @Test
    void aGapIsReportedWithItsSizeAlsoWhereTheNumberWraps() {
        Wire.Read read =
                read(message(0xfffffffeL, PORT_TEMPLATE, PORT_9), message(0xffffffffL, PORT_9), message(5, PORT_9));

        assertThat(read.problems()).hasSize(1);
        assertThat(read.problems().get(0))
                .hasToString("the array, message at offset 60: domain 1 has sequence number 5 instead of 0:"
                        + " 5 records are missing");
        assertThat(read.counters().missedRecords()).isEqualTo(5);
        assertThat(read.lines()).hasSize(3);
    }

    @Test
    void aMessageThatWasOnlyOvertakenIsNotMissed() {
        Wire.Read read =
                read(message(0, PORT_TEMPLATE, PORT_9), message(2, PORT_9), message(1, PORT_9), message(3, PORT_9));

        assertThat(read.kinds()).containsExactly(SEQUENCE_GAP, SEQUENCE_GAP);
        assertThat(read.counters().missedRecords()).isZero();
    }

    @Test
    void recordsThatCouldNotBeCountedAreNoGap() {
        Wire.Read read = read(message(0, set(300, "0102030405")), message(5, PORT_TEMPLATE, PORT_9));

        assertThat(read.kinds()).containsExactly(NO_TEMPLATE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0100 0003", // A set shorter than its header.
                "0100 00ff 00", // A set longer than its message.
                "01", // Too little for a set.
                "0002 000a 0102 0002 0004", // A template that is cut off.
                "0002 000c 00ff 0001 0004 0001", // A reserved template ID.
                "0002 000c 0102 0001 0004 0000", // Records of no length.
                "0003 000e 0102 0001 0000 0004 0001", // No scope.
                "0003 000e 0102 0001 0002 0004 0001", // More scope fields than fields.
                "0101 0007 ff0009", // A value longer than its set.
                "0101 0007 02 0301", // A list that ends in its header.
                "0101 000b 06 03 0100 000000", // A list that ends inside an item.
            })
    void damageCostsNoMoreThanItsMessage(String damaged) {
        Wire.Read read = read(message(0, PORT_TEMPLATE, TREE_TEMPLATE, PORT_9, damaged), message(1, PORT_9));

        assertThat(read.lines()).containsExactly(LINE_9, LINE_9);
        assertThat(read.counters().damaged()).isOne();
    }

    @Test
    void aDamagedListCostsOnlyItsRecord() {
        Wire.Read read = read(
                message(0, PORT_TEMPLATE, TREE_TEMPLATE, set(257, list("03 0100 00"), list("03 0100"))),
                message(2, PORT_9));

        assertThat(read.lines()).hasSize(2);
        assertThat(read.kinds()).containsExactly(DAMAGED);
    }

    @Test
    void recordsOfADamagedTemplateAreNotReadByItsPredecessor() {
        Wire.Read read = read(message(0, PORT_TEMPLATE, set(2, "0100 0002 0008 0004"), PORT_9));

        assertThat(read.kinds()).containsExactly(DAMAGED, NO_TEMPLATE);
    }

    @Test
    void unknownElementsAndListsAreKeptAsOctets() {
        Wire.Read read = read(message(
                0,
                PORT_TEMPLATE,
                set(2, "0101 0004 7000 0002 8001 0001 00000009 0124 ffff 0125 ffff"),
                set(257, "abcd ef", list("03 0200 0102"), list("07", set(512, "03"), set(256, "00000009")))));

        assertThat(read.lines())
                .containsExactly("{'0/28672':'abcd','9/1':'ef',"
                        + "'subTemplateList':{'semantic':'allOf','template':512,'octets':'0102'},"
                        + "'subTemplateMultiList':{'semantic':'7','blocks':[{'template':512,'octets':'03'},"
                        + "{'template':256,'records':[{'ingressInterface':9}]}]}}");
    }

    @Test
    void aListUnderANameOfItsOwnIsOpened() {
        Wire.Read read = read(message(0, set(2, "0100 0001 01e4 ffff"), set(256, list("03 01e3 0004 fde80001"))));

        assertThat(read.lines())
                .containsExactly(
                        "{'bgpSourceCommunityList':{'semantic':'allOf','element':'bgpCommunity','values':[4259840001]}}");
    }

    @Test
    void aLengthThatTheTypeForbidsLosesNothing() {
        Wire.Read read = read(message(0, set(2, "0100 0002 0004 0004 0008 0002"), set(256, "00000011 c000")));

        assertThat(read.lines()).containsExactly("{'protocolIdentifier':17,'sourceIPv4Address':'c000'}");
    }

    @Test
    void listsNest64DeepAndNoDeeper() {
        assertThat(read(message(0, TREE_TEMPLATE, set(257, nested(64)))).lines())
                .hasSize(1);
        assertThat(read(message(0, TREE_TEMPLATE, set(257, nested(65)))).problems())
                .singleElement()
                .asString()
                .endsWith("lists nest more than 64 deep");
    }

    @Test
    void templatesPastTheLimitAreRefusedButKnownOnesCanBeReplaced() {
        Wire.Read read = read(
                IpfixReader.builder().maxTemplates(1),
                bytes(message(0, PORT_TEMPLATE, TREE_TEMPLATE, PORT_TEMPLATE, PORT_9)));

        assertThat(read.kinds()).containsExactly(LIMIT);
        assertThat(read.lines()).containsExactly(LINE_9);
    }

    @Test
    void theDomainsOfASessionAreBounded() {
        StringBuilder messages = new StringBuilder();
        for (int domain = 0; domain < 10_000; domain++) {
            messages.append(messageIn(domain, 0));
        }

        assertThat(read(messages.toString()).counters().refused()).isEqualTo(10_000 - 8192);
    }

    @Test
    void oneDefinitionIsOneTemplateInEverySession() throws IOException {
        Set<Template> templates = new HashSet<>();
        IpfixReader reader = IpfixReader.to(record -> templates.add(record.template()));
        byte[] refreshed = bytes(message(0, PORT_TEMPLATE, PORT_9), message(1, PORT_TEMPLATE, PORT_9));

        reader.read(refreshed);
        reader.read(refreshed);

        assertThat(templates).hasSize(1);
    }

    @Test
    void anExporterNeverHoldsMoreThanThePoolsTemplates() throws IOException {
        Set<Template> live = new HashSet<>();
        IpfixReader reader = IpfixReader.to(new Exporter() {
            @Override
            public boolean export(DataRecord record) {
                return live.add(record.template());
            }

            @Override
            public void withdraw(Template template) {
                live.remove(template);
            }
        });
        StringBuilder messages = new StringBuilder(message(0, PORT_TEMPLATE, PORT_9));
        for (int i = 1; i <= 20_000; i++) {
            messages.append(message(i, set(2, "0101 0001 8001 0001 %08x".formatted(i)), set(257, "00")));
        }

        reader.read(bytes(messages.append(message(20_001, PORT_9)).toString()));

        assertThat(reader.counters().records()).isEqualTo(20_002);
        assertThat(live).hasSize(16_384);
    }

    @Test
    void aCopiedRecordKeepsItsListsAfterTheirTemplateIsGone() throws IOException {
        List<DataRecord> kept = new ArrayList<>();
        IpfixReader.to(record -> kept.add(record.copy()))
                .read(bytes(message(
                        0, PORT_TEMPLATE, TREE_TEMPLATE, set(257, list("03 0100 00000009")), set(2, "0002 0000"))));

        var items = kept.get(0).list(0);
        assertThat(items.next()).isTrue();
        assertThat(items.item().unsigned(0)).isEqualTo(9);
    }

    @Test
    void readingAndPrintingAllocateNothingPerRecord() {
        IpfixReader.Session session = IpfixReader.to(RecordPrinter.json(OutputStream.nullOutputStream()))
                .newSession("test");
        byte[] definitions = bytes(message(
                0,
                PORT_TEMPLATE,
                set(3, "0102 0002 0001 0089 0001 0008 0004") + set(258, "01 c0000201"),
                set(2, "0101 0005 0089 0001 0098 0008 0052 ffff 0124 ffff 0123 ffff")));
        session.read(definitions, 0, definitions.length);
        String record = "01 00000130e2feb07b 0161" + list("03 0100 00000009") + list("03 000e 0004 00000001");
        StringBuilder messages = new StringBuilder();
        for (int i = 0; i < 100; i++) {
            messages.append(message(1 + i * 500, set(257, record.repeat(500))));
        }
        byte[] octets = bytes(messages.toString());
        int warmUp = octets.length / 10;
        session.read(octets, 0, warmUp);

        long before = Allocation.ofThisThread();
        session.read(octets, warmUp, octets.length - warmUp);

        assertThat(Allocation.ofThisThread() - before).isLessThan(45_000);
    }

    private static String nested(int depth) {
        return list("04 0101", depth == 1 ? "" : nested(depth - 1));
    }
}
