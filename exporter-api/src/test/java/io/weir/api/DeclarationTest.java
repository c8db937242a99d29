package io.weir.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is refused when an element or a template is declared. */
class DeclarationTest {
    private static InformationElement.Builder own(DataType type) {
        return InformationElement.builder(32473, 1, "own", type);
    }

    /** RFC 5610 section 3.10, and RFC 6313 section 4.2.1 for lists. */
    @ParameterizedTest
    @CsvSource({
        "UNSIGNED32, LIST",
        "SIGNED8, FLAGS LIST",
        "FLOAT64, IDENTIFIER FLAGS LIST",
        "STRING, QUANTITY TOTAL_COUNTER DELTA_COUNTER IDENTIFIER FLAGS LIST SNMP_COUNTER SNMP_GAUGE",
        "BASIC_LIST, QUANTITY TOTAL_COUNTER DELTA_COUNTER IDENTIFIER FLAGS SNMP_COUNTER SNMP_GAUGE"
    })
    void invalidPairsOfTypeAndSemanticsAreRefused(DataType type, String invalid) {
        for (ElementSemantics semantics : ElementSemantics.values()) {
            if (Arrays.asList(invalid.split(" ")).contains(semantics.name())) {
                assertThatThrownBy(() -> own(type).semantics(semantics)).hasMessageContainingAll("own", "RFC 5610");
            } else {
                assertThat(own(type).semantics(semantics).build().semantics()).isEqualTo(semantics);
            }
        }
    }

    @Test
    void nulInANameOrDescriptionIsRefused() {
        assertThatThrownBy(() -> InformationElement.builder(32473, 1, "a\0", DataType.STRING))
                .hasMessageContaining("U+0000");
        assertThatThrownBy(() -> own(DataType.STRING).description("a\0")).hasMessageContaining("U+0000");
    }

    @Test
    void numbersOutOfRangeAreRefused() {
        assertThatThrownBy(() -> InformationElement.builder(1, 0x8000, "a", DataType.STRING))
                .hasMessageContaining("32768");
        assertThatThrownBy(() -> InformationElement.builder(1L << 32, 1, "a", DataType.STRING))
                .hasMessageContaining("32 bits");
        assertThatThrownBy(() -> Template.builder().id(255)).hasMessageContaining("255");
    }

    @Test
    void addressesAndTimesCannotShrink() {
        for (InformationElement element :
                List.of(Iana.SOURCE_IPV4_ADDRESS, Iana.FLOW_START_MILLISECONDS, Iana.IP_TTL)) {
            assertThatThrownBy(() -> element.withLength(2)).hasMessageContaining("cannot have length 2");
        }
    }

    @Test
    void exactlyTheElementsOfRfc5103HaveNoReverse() throws IOException {
        List<Integer> expected = Files.readAllLines(Needs.shared("spec/iana-enums.csv")).stream()
                .filter(line -> line.startsWith("nonReversible,"))
                .map(line -> Integer.valueOf(line.split(",", -1)[1]))
                .toList();

        assertThat(ElementRegistry.iana().elements().stream()
                        .filter(element -> !element.isReversible())
                        .map(InformationElement::id))
                .hasSize(25)
                .containsExactlyInAnyOrderElementsOf(expected);
        assertThatThrownBy(Iana.FLOW_ID::reverse).hasMessageContaining("flowId has no reverse");
    }

    @Test
    void templatesThatNoCollectorCouldReadAreRefused() {
        assertThatThrownBy(() -> Template.builder().build()).hasMessageContaining("needs a field");
        assertThatThrownBy(() -> Template.builder()
                        .field(Iana.INTERFACE_NAME.withLength(0))
                        .build())
                .hasMessageContaining("at least one octet");
        assertThatThrownBy(() -> Template.builder().field(Iana.IP_TTL).scope(Iana.VLAN_ID))
                .hasMessageContaining("must come before");
        assertThatThrownBy(
                        () -> Template.builder().field(Iana.IP_TTL).standing().build())
                .hasMessageContaining("needs a scope");
        assertThatThrownBy(() -> Template.builder()
                        .field(Iana.IP_TTL)
                        .fixed(Iana.VLAN_ID, out -> {})
                        .build())
                .hasMessageContaining("vlanId");
        assertThatThrownBy(() -> Template.builder().note(Statistics.METERING, out -> {}))
                .hasMessageContaining("templateId as its first scope");
    }
}
