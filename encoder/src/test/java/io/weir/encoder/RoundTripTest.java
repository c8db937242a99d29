package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Seeded properties of writing and reading. */
class RoundTripTest {
    private static final int HEADERS = 20;

    @Provide
    Arbitrary<Integer> limits() {
        return Arbitraries.oneOf(
                Arbitraries.integers().between(80, 600), Arbitraries.integers().between(80, 65_535));
    }

    @Property(tries = 250, seed = "6313")
    void nestedRecordSurvivesAtAnyLimitThatHoldsIt(@ForAll long seed, @ForAll("limits") int limit) {
        List<List<String>> fitting = new ArrayList<>();
        byte[] session = MemorySink.export("max-message=" + limit, (exporter, unused) -> {
            RandomRecords records = new RandomRecords(seed, false);
            for (int i = 0; i < 12; i++) {
                List<DataRecord> written = new ArrayList<>();
                RecordWriter out = ((Exporter) record -> written.add(record.copy())).newWriter();
                List<String> words = records.write(out);
                out.commit();
                RecordView record = RecordView.of(written.get(0));
                boolean fits = HEADERS + record.end() - record.start() <= limit;
                assertThat(exporter.export(record)).isEqualTo(fits);
                if (fits) {
                    fitting.add(words);
                }
            }
            assertThat(exporter.counters().notSentRecords()).isEqualTo(12 - fitting.size());
        });

        assertThat(Message.allOf(session)).allMatch(message -> message.length() <= limit);
        assertThat(Decoded.flows(session).stream().map(RandomRecords::wordsOf)).containsExactlyElementsOf(fitting);
    }

    @Property(tries = 60, seed = "7012")
    void listsOfTheSameTemplatesMayMoveFromRecordToRecord(@ForAll long seed) {
        Template named = Templates.of(Iana.INTERFACE_NAME);
        Template nested = Templates.of(
                Iana.INTERFACE_NAME, Iana.SUB_TEMPLATE_LIST.specifier().shortPrefix());
        Random random = new Random(seed);
        List<List<String>> written = new ArrayList<>();
        byte[] session = MemorySink.export("max-message=700", (exporter, unused) -> {
            Exporter both = record -> written.add(RandomRecords.wordsOf(record)) && exporter.export(record);
            RecordWriter out = both.newWriter();
            for (int i = 0; i < 40; i++) {
                out.begin(nested).string("a".repeat(random.nextInt(9)));
                out.beginSubTemplateList(ListSemantic.ALL_OF, nested).string("b".repeat(random.nextInt(300)));
                out.beginSubTemplateList(ListSemantic.ALL_OF, random.nextInt(9) == 0 ? nested : named);
                out.endList().endList().commit();
                if (random.nextInt(9) == 0) {
                    exporter.withdraw(named);
                }
            }
        });

        assertThat(Decoded.flows(session).stream().map(RandomRecords::wordsOf)).containsExactlyElementsOf(written);
    }

    @Property(tries = 60, seed = "7011")
    void recordThatIsReadAndExportedAgainKeepsItsValues(@ForAll long seed) {
        List<List<String>> written = new ArrayList<>();
        byte[] first = MemorySink.export("", (exporter, out) -> {
            RandomRecords records = new RandomRecords(seed, false);
            for (int i = 0; i < 12; i++) {
                written.add(records.write(out));
                out.commit();
            }
        });
        List<DataRecord> read = Decoded.flows(first);
        byte[] second = MemorySink.export("", (exporter, out) -> {
            for (int i = read.size() - 1; i >= 0; i--) {
                DataRecord record = read.get(i);
                out.begin(record.template());
                for (int field = 0; field < record.template().fields().size(); field++) {
                    out.copy(record, field);
                }
                out.commit();
            }
            read.forEach(exporter::export);
        });

        List<List<String>> expected = new ArrayList<>(written);
        written.forEach(words -> expected.add(0, words));
        assertThat(Decoded.flows(second).stream().map(RandomRecords::wordsOf)).containsExactlyElementsOf(expected);
    }

    @Property(tries = 100, seed = "5103")
    void splitRecordKeepsItsSumsAndItsItems(@ForAll long seed, @ForAll("limits") int limit) {
        Template sample = Templates.of(Iana.DIGEST_HASH_VALUE.withLength(4), Iana.INTERFACE_NAME);
        Template other = Templates.of(Iana.DIGEST_HASH_VALUE);
        Template flow = Templates.of(
                Iana.FLOW_ID.withLength(1),
                Iana.PACKET_DELTA_COUNT.withLength(2),
                Iana.BASIC_LIST.specifier().splittable(),
                Iana.SUB_TEMPLATE_LIST.specifier().shortPrefix().splittable(),
                Iana.SUB_TEMPLATE_MULTI_LIST.specifier().splittable(),
                Iana.POST_OCTET_DELTA_COUNT.reverse().withLength(2));
        Random random = new Random(seed);
        int most = random.nextInt(10) == 0 ? 20_000 : 200;
        int[] counts = {random.nextInt(most), random.nextInt(most), random.nextInt(most)};
        byte[] session = MemorySink.export("max-message=" + limit, (exporter, out) -> {
            out.begin(flow).unsigned(7).unsigned(1000).beginBasicList(ListSemantic.ORDERED, Iana.EGRESS_INTERFACE);
            for (int i = 0; i < counts[0]; i++) {
                out.unsigned(i);
            }
            out.endList().beginSubTemplateList(ListSemantic.ALL_OF, sample);
            for (int i = 0; i < counts[1]; i++) {
                out.unsigned(i).string("x".repeat(random.nextInt(20)));
            }
            out.endList().beginMultiList(ListSemantic.UNDEFINED).beginBlock(other);
            for (int i = 0; i < counts[2]; i++) {
                if (random.nextInt(30) == 0) {
                    out.beginBlock(sample).unsigned(i).string("y").beginBlock(other);
                } else {
                    out.unsigned(i);
                }
            }
            assertThat(out.endList().unsigned(2000).commit()).isTrue();
            assertThat(exporter.counters().records()).isEqualTo(1);
        });

        assertThat(Message.allOf(session)).allMatch(message -> message.length() <= limit);
        List<DataRecord> parts = Decoded.flows(session);
        int[] seen = new int[3];
        for (int i = 0; i < parts.size(); i++) {
            DataRecord part = parts.get(i);
            assertThat(List.of(part.unsigned(0), part.unsigned(1), part.unsigned(5)))
                    .isEqualTo(i == 0 ? List.of(7L, 1000L, 2000L) : List.of(7L, 0L, 0L));
            for (int field = 0; field < seen.length; field++) {
                for (RecordList list = part.list(2 + field); list.next(); ) {
                    assertThat(list.item().unsigned(0)).isEqualTo(seen[field]++);
                }
            }
        }
        assertThat(seen).isEqualTo(counts);
    }

    @Property(seed = "1")
    void lengthsAroundTheOneOctetLimitHaveTheRightPrefix(@ForAll @IntRange(min = 250, max = 260) int length) {
        // RFC 7011 section 7: one octet up to 254, and from 255 on the octet 255 and two more.
        String prefix = length < 255 ? "%02x".formatted(length) : "ff%04x".formatted(length);
        Template template = Templates.of(
                Iana.INTERFACE_NAME, Iana.BASIC_LIST.specifier().shortPrefix(), Iana.BASIC_LIST, Iana.IP_TTL);
        byte[] session = MemorySink.export("", (exporter, out) -> {
            out.begin(template).string("a".repeat(length));
            for (int list = 0; list < 2; list++) {
                out.beginBasicList(ListSemantic.ALL_OF, Iana.PROTOCOL_IDENTIFIER);
                for (int i = 5; i < length; i++) {
                    out.unsigned(6);
                }
                out.endList();
            }
            out.unsigned(64).commit();
        });

        String list = "0300040001" + "06".repeat(length - 5);
        assertThat(Message.setsOf(session).get(1).content())
                .isEqualTo(prefix + "61".repeat(length) + prefix + list + "ff%04x".formatted(length) + list + "40");
    }

    @Property(seed = "1")
    void recordMayEndExactlyAtTheLargestMessage(@ForAll @IntRange(min = 65_533, max = 65_537) int messageLength) {
        byte[] payload = new byte[messageLength - HEADERS - 3];
        new Random(messageLength).nextBytes(payload);
        byte[] session = MemorySink.export("", (exporter, out) -> {
            out.begin(Templates.of(Iana.IP_PAYLOAD_PACKET_SECTION)).octets(payload);
            assertThat(out.commit()).isEqualTo(messageLength <= 65_535);
        });

        if (messageLength <= 65_535) {
            Message message = Message.allOf(session).get(1);
            assertThat(message.length()).isEqualTo(messageLength);
            assertThat(message.sets().get(0).content())
                    .isEqualTo(
                            "ff%04x".formatted(payload.length) + HexFormat.of().formatHex(payload));
        } else {
            assertThat(Decoded.flows(session)).isEmpty();
        }
    }

    @Property(seed = "1")
    void listAroundTheLargestLengthIsSplitOnlyWhenItMust(@ForAll @IntRange(min = 65_505, max = 65_535) int items) {
        Template template = Templates.of(Iana.BASIC_LIST.specifier().splittable());
        byte[] session = MemorySink.export("", (exporter, out) -> {
            out.begin(template).beginBasicList(ListSemantic.ORDERED, Iana.IP_TTL);
            for (int i = 0; i < items; i++) {
                out.unsigned(i % 251);
            }
            out.endList().commit();
        });

        int fitting = 65_535 - HEADERS - 3 - 5;
        assertThat(Decoded.flows(session).stream().map(part -> part.length(0) - 5))
                .isEqualTo(items <= fitting ? List.of(items) : List.of(fitting, items - fitting));
    }
}
