package io.weir.api;

import static io.weir.api.ListSemantic.ALL_OF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.weir.api.internal.RecordView;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RecordWriterTest {
    private static final Template PAIR = Template.builder()
            .name("pair")
            .field(Iana.IP_TTL)
            .field(Iana.VLAN_ID)
            .build();
    private static final Template TREE = one(Iana.SUB_TEMPLATE_LIST);

    private final List<DataRecord> committed = new ArrayList<>();
    private final Exporter exporter = record -> committed.add(record.copy());
    private final RecordWriter out = exporter.newWriter();

    private static Template one(InformationElement element) {
        return one(element.specifier());
    }

    private static Template one(FieldSpecifier field) {
        return Template.builder().name("one").field(field).build();
    }

    private static Arguments misuse(String message, Consumer<RecordWriter> calls) {
        return arguments(message, calls);
    }

    static Stream<Arguments> misuses() {
        return Stream.of(
                misuse(
                        "Template pair, field 1 (vlanId): its type is unsigned16, so ipv4() cannot write it.",
                        w -> w.begin(PAIR).unsigned(1).ipv4(1)),
                misuse(
                        "Template pair, field 0 (ipTTL): 256 does not fit in 1 octet.",
                        w -> w.begin(PAIR).unsigned(256)),
                misuse("field 0 (ipTTL): -1 does not fit", w -> w.begin(PAIR).unsigned(-1)),
                misuse(
                        "Template pair, field 1 (vlanId): the record lacks this field.",
                        w -> w.begin(PAIR).unsigned(1).commit()),
                misuse(
                        "Template pair: it has no more fields.",
                        w -> w.begin(PAIR).unsigned(1).unsigned(2).unsigned(3)),
                misuse("the record is still open", w -> w.begin(PAIR).begin(PAIR)),
                misuse("No record is open. Call begin() first.", w -> w.unsigned(1)),
                misuse("No record is open. Call begin() first.", RecordWriter::commit),
                misuse("No record is open. Call begin() first.", w -> {
                    Exporter nowhere = record -> true;
                    RecordWriter used = nowhere.newWriter();
                    used.begin(PAIR).unsigned(1).unsigned(2).commit();
                    used.commit();
                }),
                misuse("no list is open", w -> w.begin(PAIR).endList()),
                misuse(
                        "a list is still open",
                        w -> w.begin(TREE).beginSubTemplateList(ALL_OF, PAIR).commit()),
                misuse(
                        "Template one, field 0 (subTemplateList), in its list of pair, field 1 (vlanId): the last record",
                        w -> w.begin(TREE)
                                .beginSubTemplateList(ALL_OF, PAIR)
                                .unsigned(1)
                                .endList()),
                misuse("beginBasicList() cannot write it", w -> w.begin(TREE).beginBasicList(ALL_OF, Iana.IP_TTL)),
                misuse(
                        "a block belongs directly in",
                        w -> w.begin(TREE).beginSubTemplateList(ALL_OF, PAIR).beginBlock(PAIR)),
                misuse(
                        "Call beginBlock() first",
                        w -> w.begin(one(Iana.SUB_TEMPLATE_MULTI_LIST))
                                .beginMultiList(ALL_OF)
                                .unsigned(1)),
                misuse(
                        "the list has 5 octets, but the field has 6",
                        w -> w.begin(one(Iana.BASIC_LIST.withLength(6)))
                                .beginBasicList(ALL_OF, Iana.IP_TTL)
                                .endList()),
                misuse(
                        "cannot have length 0",
                        w -> w.begin(one(Iana.BASIC_LIST)).beginBasicList(ALL_OF, Iana.INTERFACE_NAME.withLength(0))),
                misuse(
                        "128 does not fit",
                        w -> w.begin(one(Iana.MIB_OBJECT_VALUE_INTEGER.withLength(1)))
                                .signed(128)),
                misuse(
                        "does not fit in a float32",
                        w -> w.begin(one(Iana.ABSOLUTE_ERROR.withLength(4))).floating(1e300)),
                misuse(
                        "does not fit in 6 octets",
                        w -> w.begin(one(Iana.SOURCE_MAC_ADDRESS)).macAddress(1L << 48)),
                misuse("lone surrogate", w -> w.begin(one(Iana.INTERFACE_NAME)).string("a" + (char) 0xd800)),
                misuse(
                        "not well-formed UTF-8",
                        w -> w.begin(one(Iana.INTERFACE_NAME)).octets(new byte[] {(byte) 0xc0, (byte) 0x80})),
                misuse(
                        "the value has 3 octets, but the field has 2",
                        w -> w.begin(one(Iana.INTERFACE_NAME.withLength(2))).string("né")),
                misuse(
                        "the value has 3 octets, but the field has 4",
                        w -> w.begin(one(Iana.SOURCE_IPV4_ADDRESS)).octets(new byte[3])),
                misuse(
                        "lie outside the array",
                        w -> w.begin(one(Iana.APPLICATION_ID)).octets(new byte[3], 2, 2)),
                misuse(
                        "padding is all zero",
                        w -> w.begin(one(Iana.PADDING_OCTETS)).octets(new byte[] {1})),
                misuse(
                        "the time does not lie between",
                        w -> w.begin(one(Iana.FLOW_START_MILLISECONDS)).epochMillis(-1)),
                misuse(
                        "ipv4() cannot write it",
                        w -> w.begin(one(Iana.SOURCE_IPV6_ADDRESS)).address(InetAddress.getLoopbackAddress())),
                misuse(
                        "the argument is null",
                        w -> w.begin(one(Iana.INTERFACE_NAME)).string(null)),
                misuse("has outgrown", w -> w.begin(one(Iana.PADDING_OCTETS)).padding(Integer.MAX_VALUE)),
                misuse("lists may nest at most 64 deep", w -> nest(w.begin(TREE), 65)));
    }

    private static RecordWriter nest(RecordWriter out, int depth) {
        for (int i = 0; i < depth; i++) {
            out.beginSubTemplateList(ALL_OF, TREE);
        }
        return out;
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("misuses")
    void misuseThrowsAtOnceLeavesNoTraceAndTheWriterUsable(String message, Consumer<RecordWriter> calls) {
        assertThatThrownBy(() -> calls.accept(out))
                .isInstanceOfAny(IllegalArgumentException.class, IllegalStateException.class)
                .hasMessageContaining(message);

        out.begin(PAIR).unsigned(1).unsigned(2).commit();
        assertThat(committed)
                .singleElement()
                .satisfies(record -> assertThat(RecordView.of(record).array()).containsExactly(1, 0, 2));
    }

    @Test
    void secondThreadIsRefusedAndLeavesTheRecordInTheMakingAlone() {
        out.begin(PAIR).unsigned(1);

        for (Runnable call : List.<Runnable>of(() -> out.unsigned(9), () -> out.begin(PAIR), out::commit, out::abort)) {
            assertThatThrownBy(CompletableFuture.runAsync(call, task -> new Thread(task, "second").start())::join)
                    .hasMessageContainingAll("Template pair", "second called it", "newWriter()");
        }
        out.unsigned(2).commit();
        assertThat(committed.get(0).unsigned(1)).isEqualTo(2);
    }

    @Test
    void abortDropsTheRecordWithItsOpenLists() {
        nest(out.begin(TREE), 3).abort();
        out.begin(PAIR).unsigned(1).unsigned(2).commit();

        assertThat(committed)
                .singleElement()
                .matches(record -> record.template().equals(PAIR));
    }

    @Test
    void deepestNestingIsWrittenAndRead() {
        nest(out.begin(TREE), 64);
        for (int i = 0; i < 64; i++) {
            out.endList();
        }
        out.commit();

        int depth = 1;
        for (RecordList list = committed.get(0).list(0);
                list.next();
                list = list.item().list(0)) {
            depth++;
        }
        assertThat(depth).isEqualTo(64);
    }

    @Test
    void everyMicrosecondSurvivesReadersThatTruncateAndReadersThatRound() {
        // RFC 7011 section 6.1.9: the fraction counts 2^-32 s, and its low 11 bits are ignored.
        int[] wrong = {0};
        long[] micros = {0};
        Exporter reader = record -> {
            long fraction = Long.parseLong(HexFormat.of().formatHex(record.octets(0), 4, 8), 16);
            long scaled = fraction * 1_000_000;
            boolean right =
                    (fraction & 2047) == 0 && scaled >>> 32 == micros[0] && (scaled + (1L << 31)) >>> 32 == micros[0];
            wrong[0] += right && record.epochNanos(0) == micros[0] * 1000 ? 0 : 1;
            return true;
        };
        RecordWriter writer = reader.newWriter();
        Template time = one(Iana.FLOW_START_MICROSECONDS);
        for (; micros[0] < 1_000_000; micros[0]++) {
            writer.begin(time).epochNanos(micros[0] * 1000 + 999).commit();
        }
        assertThat(wrong[0]).isZero();
    }

    @Test
    void copiedListLongerThanAMessageKeepsItsLength() {
        Template list = one(Iana.SUB_TEMPLATE_MULTI_LIST);
        out.begin(list).beginMultiList(ALL_OF).beginBlock(PAIR);
        for (int i = 0; i < 30_000; i++) {
            out.unsigned(1).unsigned(i);
        }
        out.endList().commit();
        Template moved = Template.builder()
                .field(Iana.IP_TTL)
                .field(Iana.SUB_TEMPLATE_MULTI_LIST)
                .build();
        out.begin(moved).unsigned(1).copy(committed.get(0), 0).commit();

        int items = 0;
        for (RecordList copy = committed.get(1).list(1); copy.next(); ) {
            assertThat(copy.item().unsigned(1)).isEqualTo(items++);
        }
        assertThat(items).isEqualTo(30_000);
    }

    @Test
    void recordPrintsItsValuesWithoutControlCharacters() {
        Template template = Template.builder()
                .field(Iana.SOURCE_IPV4_ADDRESS)
                .field(Iana.INTERFACE_NAME)
                .field(Iana.FLOW_START_SECONDS)
                .build();
        out.begin(template).ipv4(0xc0000201).string("a\nb").epochMillis(1000).commit();

        assertThat(committed.get(0).toString())
                .startsWith("{sourceIPv4Address=192.0.2.1, interfaceName=a")
                .endsWith("b, flowStartSeconds=1970-01-01T00:00:01Z}")
                .doesNotContain("\n");
    }

    @Test
    void readingAFieldAsTheWrongTypeNamesIt() {
        out.begin(PAIR).unsigned(1).unsigned(2).commit();

        assertThatThrownBy(() -> committed.get(0).string(1))
                .hasMessage("Template pair, field 1 (vlanId): a value of type unsigned16 cannot be read as string");
    }
}
