package io.weir.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.internal.elements.ElementFileFuzzTarget;
import io.weir.testing.Needs;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ElementRegistryTest {
    private static final String CSV = """
            ElementID,Name,Abstract Data Type,Data Type Semantics,Status,Description,Units,Range,PEN\r
            0,Reserved,,,,,,,\r
            105-127,Assigned for NetFlow v9 compatibility,,,,,,,\r
            7,queueDepth,unsigned16,quantity,current,"How deep, in ""packets"",\r
            the queue was.",packets,0-0x1FFF,32473\r
            """;
    private static final String XML = """
            <?xml version="1.0" encoding="UTF-8"?>
            <registry xmlns="http://www.iana.org/assignments" xmlns:my="urn:example"><registry>
              <record><name>Unassigned</name><elementId>1-6</elementId></record>
              <record>
                <name>queueDepth</name><dataType>unsigned16</dataType><dataTypeSemantics>quantity</dataTypeSemantics>
                <my:enterpriseId>32473</my:enterpriseId><elementId>7</elementId><units>packets</units><range>0-8191</range>
                <description><paragraph>How deep, in &quot;packets&quot;,</paragraph><paragraph>the queue was.</paragraph></description>
              </record>
              <record><value>3</value><description>A row of another registry</description></record>
            </registry></registry>
            """;

    @TempDir
    Path folder;

    private ElementRegistry load(String text, Charset charset) throws IOException {
        return ElementRegistry.iana().with(Files.writeString(folder.resolve("elements"), text, charset));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void xmlAndCsvAreReadAsPeopleSaveThem(Charset charset) throws IOException {
        for (String text : List.of(CSV, XML)) {
            ElementRegistry registry = load("\ufeff" + text, charset);

            InformationElement element = registry.find(32473, 7);
            assertThat(registry.elements())
                    .hasSize(ElementRegistry.iana().elements().size() + 1);
            assertThat(registry.find("queueDepth")).isSameAs(element);
            assertThat(List.<Object>of(
                            element.type(),
                            element.semantics(),
                            element.units(),
                            element.rangeEnd(),
                            element.description()))
                    .containsExactly(
                            DataType.UNSIGNED16,
                            ElementSemantics.QUANTITY,
                            Units.PACKETS,
                            8191L,
                            "How deep, in \"packets\", the queue was.");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {",", ";", "\t"})
    void csvIsReadAsSpreadsheetsSaveIt(String separator) throws IOException {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            String text = """
                    Our elements|||
                    |||
                    Element ID|Name|Data_Type|PEN|Description
                    7|queueDepth|unsigned16|32473|"Caf\u00e9, bar;
                    queue"
                    8|lost|unsigned8|32473.0
                    """;
            String saved = text.replace("|", separator).replace("\n", lineEnd);
            ElementRegistry registry = load(saved, Charset.forName("windows-1252"));

            assertThat(registry.find(32473, 7).description()).isEqualTo("Caf\u00e9, bar; queue");
            assertThat(registry.find(32473, 8).name()).isEqualTo("lost");
        }
    }

    @Test
    void registryOfLibfixbufIsReadWithItsReverseElements() throws IOException {
        Path cert = Path.of("/usr/share/libfixbuf/cert_ipfix.xml");
        Needs.that(Files.exists(cert), "needs " + cert + ", from libfixbuf-tools");

        ElementRegistry registry = ElementRegistry.iana().with(cert);

        assertThat(registry.find(6871, 14).name()).isEqualTo("initialTCPFlags");
        assertThat(registry.find(6871, 0x4000 + 14).name()).isEqualTo("reverseInitialTCPFlags");
    }

    @Test
    void constantsAreThoseOfTheCsv() throws IOException {
        ElementRegistry loaded =
                ElementRegistry.iana().with(Needs.root().resolve("exporter-api/src/iana/elements.csv"));

        assertThat(loaded.find(0, 533)).isNotSameAs(Iana.PATH_DELAY_SUM_DELTA_MICROSECONDS);
        assertThat(ElementRegistry.iana().elements())
                .hasSize(502)
                .map(ElementRegistryTest::definition)
                .isEqualTo(loaded.elements().stream()
                        .map(ElementRegistryTest::definition)
                        .toList());
    }

    private static List<Object> definition(InformationElement e) {
        return List.of(e.id(), e.name(), e.type(), e.semantics(), e.units(), e.rangeBegin(), e.rangeEnd());
    }

    @Test
    void reverseElementsAreFoundByNumberAndName() {
        assertThat(ElementRegistry.iana().find(29305, 1).name()).isEqualTo("reverseOctetDeltaCount");
        assertThat(ElementRegistry.iana().find("reverseVRFname").id()).isEqualTo(236);
        assertThat(ElementRegistry.iana().find("reverseFlowId")).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id,name,dataType;1,a,string;2,b,unsinged8   | line 3: unknown data type 'unsinged8'; did you mean 'unsigned8'?
            id,name,dataType;x,a,string                 | line 2: the element ID needs a number, not 'x'
            id,name,dataType;40000,a,string             | line 2: an element ID is at most 32767
            pen,id,name,dataType,semantics;9,1,a,string,flags | line 2: a is of type string, which cannot have the semantics flags
            id,name,dataType;1,"a,string                | line 2: a quotation mark is never closed
            id,name,dataType                            | it defines no element
            hello                                       | line 1: expected XML, or CSV with the columns
            <registry>;<record></registry>              | line 2: this is not well-formed XML
            <!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>    | a file of elements has no DOCTYPE
            """)
    void mistakeIsNamedWithFileAndLine(String text, String message) {
        assertThatThrownBy(() -> load(text.replace(';', '\n'), StandardCharsets.UTF_8))
                .isInstanceOf(IOException.class)
                .hasMessageStartingWith(folder.resolve("elements") + ": " + message);
    }

    @Test
    void missingFileIsNamed() {
        assertThatThrownBy(() -> ElementRegistry.iana().with(folder.resolve("none.xml")))
                .hasMessageEndingWith("none.xml: cannot read elements: no such file or folder");
    }

    @Test
    void damagedFilesAreRefusedOrRead() {
        Random random = new Random(5610);
        for (int i = 0; i < 1000; i++) {
            byte[] damaged = (i % 2 == 0 ? CSV : XML).getBytes(StandardCharsets.UTF_8);
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            ElementFileFuzzTarget.fuzzerTestOneInput(damaged);
        }
    }
}
