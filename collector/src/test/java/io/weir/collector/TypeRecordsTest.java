package io.weir.collector;

import static io.weir.collector.Wire.bytes;
import static io.weir.collector.Wire.list;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.messageIn;
import static io.weir.collector.Wire.read;
import static io.weir.collector.Wire.set;
import static io.weir.collector.Wire.string;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.ElementRegistry;
import io.weir.api.InformationElement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of RFC 5610 sections 3.8 to 4. */
class TypeRecordsTest {
    /** Template 300 for type records; template 256 with the element 9/1 in two octets. */
    private static final String TEMPLATES =
            set(3, "012c 0006 0002 012f 0002 015a 0004 0153 0001 0158 0001 0155 ffff 0154 ffff")
                    + set(2, "0100 0001 8001 0002 00000009");

    private static final String DATA = set(256, "0102");
    private static final String AS_OCTETS = "{'9/1':'0102'}";

    private static String type(int id, int dataType, int semantics, String name) {
        return set(300, "%04x 00000009 %02x %02x".formatted(id, dataType, semantics), string(name), string(""));
    }

    @Test
    void aTypeRecordAppliesFromThenOnAlsoToEarlierTemplates() {
        assertThat(read(message(0, TEMPLATES, DATA, type(1, 2, 1, "size"), DATA))
                        .flows())
                .containsExactly(AS_OCTETS, "{'size':258}");
    }

    @Test
    void itHoldsForOneDomainOfOneSession() {
        byte[] teaches = bytes(message(0, TEMPLATES, type(1, 2, 1, "size")), messageIn(2, 0, TEMPLATES, DATA));

        assertThat(read(IpfixReader.builder(), teaches, bytes(message(0, TEMPLATES, DATA)))
                        .flows())
                .containsExactly(AS_OCTETS, AS_OCTETS);
    }

    @Test
    void theEnterpriseBitOfTheIdIsIgnored() {
        assertThat(read(message(0, TEMPLATES, type(0x8001, 2, 1, "size"), DATA)).flows())
                .containsExactly("{'size':258}");
    }

    @Test
    void withoutAnEnterpriseNumberItDescribesOneOfIanas() {
        Wire.Read read = read(message(
                0,
                set(3, "012c 0003 0001 012f 0002 0153 0001 0155 ffff") + set(2, "0100 0001 7000 0002"),
                set(300, "7000 02", string("future")) + DATA));

        assertThat(read.flows()).containsExactly("{'future':258}");
    }

    @Test
    void aKnownElementCannotBeRedefined() {
        ElementRegistry registry = ElementRegistry.iana()
                .with(List.of(InformationElement.builder(9, 1, "mine", DataType.UNSIGNED16)
                        .build()));
        Wire.Read read = read(
                IpfixReader.builder().elements(registry),
                bytes(message(
                        0,
                        TEMPLATES + type(1, 13, 0, "theirs") + DATA,
                        set(300, "000a 00000000 12 00", string("address"), string("")),
                        Wire.PORT_TEMPLATE + set(256, "00000009"))));

        assertThat(read.flows()).containsExactly("{'mine':258}", "{'ingressInterface':9}");
    }

    @ParameterizedTest
    @CsvSource({"6, 5", "9, 4", "13, 1", "0, 5", "2, 6", "99, 0", "2, 99"})
    void anInvalidPairOfTypeAndSemanticsIsIgnored(int dataType, int semantics) {
        Wire.Read read = read(message(0, TEMPLATES, type(1, dataType, semantics, "size"), DATA));

        assertThat(read.flows()).containsExactly(AS_OCTETS);
        assertThat(read.kinds()).containsExactly(ReadProblem.Kind.IGNORED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a\0b", "", "octetDeltaCount", "reverseOctetDeltaCount", "@domain", "other", "9/2", "x#2"})
    void anUnusableNameGivesWayToTheNumbersButTheTypeIsLearnt(String name) {
        assertThat(read(message(0, TEMPLATES, type(2, 1, 0, "other"), type(1, 2, 1, name), DATA))
                        .flows())
                .containsExactly("{'9/1':258}");
    }

    @Test
    void aDescriptionWithANulIsIgnoredAlone() {
        String type = set(300, "0001 00000009 02 01", string("size"), string("a\0b"));

        assertThat(read(message(0, TEMPLATES, type, DATA)).flows()).containsExactly("{'size':258}");
    }

    @Test
    void aRepeatIsHarmlessButAConflictEndsTheElementForGood() {
        String size = type(1, 2, 1, "size");
        Wire.Read read = read(message(0, TEMPLATES, size, size, DATA, type(1, 6, 1, "size"), DATA, size, DATA));

        assertThat(read.flows()).containsExactly("{'size':258}", AS_OCTETS, AS_OCTETS);
        assertThat(read.kinds()).containsExactly(ReadProblem.Kind.IGNORED);
    }

    @Test
    void aLearntListIsOpenedAndItsLearntValuesAreNamed() {
        Wire.Read read = read(message(
                0,
                TEMPLATES + type(1, 2, 1, "size") + type(2, 20, 6, "sizes"),
                set(2, "0101 0001 8002 ffff 00000009"),
                set(257, list("04 8001 0002 00000009 0102"))));

        assertThat(read.flows()).containsExactly("{'sizes':{'semantic':'ordered','element':'size','values':[258]}}");
    }

    @Test
    void aNameFromTheWireStaysText() {
        Wire.Read read = read(message(0, TEMPLATES, type(1, 2, 1, "a\"\\\n\033[2J"), DATA));

        assertThat(read.text()).doesNotContain("\033");
        assertThat(read.records().get(1).get("a\"\\\n\033[2J").asInt()).isEqualTo(258);
    }

    @Test
    void forwardingKeepsTheMeaningAndDropsTheRecord() {
        byte[] octets = bytes(message(0, TEMPLATES, type(1, 2, 1, "size"), DATA));

        assertThat(read(IpfixReader.builder().forwarding(true), octets).lines()).containsExactly("{'size':258}");
    }
}
