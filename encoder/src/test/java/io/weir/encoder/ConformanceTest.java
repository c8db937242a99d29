package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.Destination;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Statistics;
import io.weir.api.Template;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Items of the exporter checklist of RFC 5471 section 3. The expected octets follow from RFC 7011 sections 3 to 7. */
class ConformanceTest {
    private static List<String> sets(Template template, Consumer<RecordWriter> values) {
        byte[] session = MemorySink.export("type-records=off", (exporter, out) -> {
            values.accept(out.begin(template));
            out.commit();
        });
        return Message.setsOf(session).stream().map(Message.Set::content).toList();
    }

    private static String hex(String spaced) {
        return spaced.replace(" ", "");
    }

    private static InformationElement own(DataType type) {
        return InformationElement.builder(32473, 1 + type.code(), type.name(), type)
                .build();
    }

    @Test
    void everyTypeIsWrittenAtItsFullSizeAsFieldAndAsScope() {
        Template.Builder fields = Template.builder();
        Template.Builder scopes = Template.builder();
        for (DataType type : DataType.values()) {
            int length = type.isList() ? 5 : Math.min(type.length(), 32);
            if (type != DataType.SUB_TEMPLATE_LIST && type != DataType.SUB_TEMPLATE_MULTI_LIST) {
                fields.field(own(type).withLength(type.length() == 65_535 && !type.isList() ? 2 : length));
                scopes.scope(own(type).withLength(type.length() == 65_535 && !type.isList() ? 2 : length));
            }
        }
        Consumer<RecordWriter> values = out -> {
            out.octets(new byte[] {1, 2})
                    .unsigned(255)
                    .unsigned(65_535)
                    .unsigned(1L << 31)
                    .unsigned(-1);
            out.signed(-128)
                    .signed(-2)
                    .signed(3)
                    .signed(Long.MIN_VALUE)
                    .floating(1)
                    .floating(-2)
                    .bool(false);
            out.macAddress(0x00005e005301L)
                    .string("a")
                    .epochMillis(1500)
                    .epochMillis(1500)
                    .epochMillis(1500);
            out.epochMillis(1500).ipv4(0xc0000201).ipv6(0x20010db8L << 32, 1);
            out.beginBasicList(ListSemantic.NONE_OF, Iana.IP_TTL).endList().unsigned(258);
        };

        String expected = hex("0102 ff ffff 80000000 ffffffffffffffff 80 fffe 00000003 8000000000000000"
                + " 3f800000 c000000000000000 02 00005e005301 6100 00000001 00000000000005dc 83aa7e8180000000"
                + " 83aa7e8180000000 c0000201 20010db8000000000000000000000001 00 00c0 0001 " + "00".repeat(30)
                + "0102");
        assertThat(sets(fields.build(), values).get(1)).isEqualTo(expected);
        List<String> options = sets(scopes.build(), values);
        assertThat(options.get(0)).startsWith(hex("0100 0016 0016 8001 0002 00007ed9"));
        assertThat(options.get(1)).isEqualTo(expected);
    }

    @Test
    void variableLengthsStandAloneBeforeAndAfterAFixedFieldAndTogether() {
        assertThat(sets(Templates.of(Iana.INTERFACE_NAME), out -> out.string("a")))
                .containsExactly(hex("0100 0001 0052ffff"), "0161");
        Template several = Templates.of(
                Iana.INTERFACE_NAME,
                Iana.IP_TTL,
                Iana.INTERFACE_NAME.specifier().longPrefix(),
                Iana.INTERFACE_NAME);
        assertThat(sets(several, out -> out.string("a").unsigned(9).string("b").string(""))
                        .get(1))
                .isEqualTo(hex("0161 09 ff000162 00"));
    }

    @Test
    void setsAreNeverPadded() {
        assertThat(sets(Templates.of(Iana.IP_TTL), out -> out.unsigned(9)))
                .containsExactly(hex("0100 0001 00c00001"), "09");
    }

    @Test
    void paddingOctetsAreZeroAtFixedAndVariableSizes() {
        for (int size : new int[] {1, 2, 7, 254}) {
            Template template = Templates.of(Iana.PADDING_OCTETS.withLength(size), Iana.IP_TTL, Iana.PADDING_OCTETS);
            assertThat(sets(template, out -> out.padding(size).unsigned(9).padding(size))
                            .get(1))
                    .isEqualTo("00".repeat(size) + "09" + "%02x".formatted(size) + "00".repeat(size));
        }
    }

    @Test
    void repeatedElementsKeepTheirOrder() {
        Template template = Templates.of(Iana.VLAN_ID, Iana.VLAN_ID, Iana.IP_TTL, Iana.VLAN_ID);

        assertThat(sets(template, out -> out.unsigned(1).unsigned(2).unsigned(9).unsigned(3)))
                .containsExactly(hex("0100 0004 003a0002 003a0002 00c00001 003a0002"), hex("0001 0002 09 0003"));
    }

    @Test
    void statisticsTemplatesHaveTheFieldsOfRfc7011() {
        assertThat(sets(
                                Statistics.METERING,
                                out -> out.unsigned(1).unsigned(2).unsigned(3).unsigned(4))
                        .get(0))
                .isEqualTo(hex("0100 0004 0001 00950004 00290008 002a0008 00280008"));
        assertThat(sets(
                                Statistics.METERING_RELIABILITY,
                                out -> out.unsigned(1)
                                        .unsigned(2)
                                        .unsigned(3)
                                        .epochMillis(4)
                                        .epochMillis(5))
                        .get(0))
                .isEqualTo(hex("0100 0005 0001 00950004 00a40008 00a50008 01430008 01430008"));
        assertThat(sets(
                                Statistics.EXPORTING_RELIABILITY,
                                out -> out.unsigned(1)
                                        .unsigned(2)
                                        .unsigned(3)
                                        .unsigned(4)
                                        .epochMillis(5)
                                        .epochMillis(6))
                        .get(0))
                .isEqualTo(hex("0100 0006 0001 00900004 00a60008 00a70008 00a80008 01430008 01430008"));
    }

    @Test
    void flowKeysAreAnnouncedWhereTheProfilePutsThem() throws IOException {
        Template flow = Template.builder()
                .id(300)
                .key(Iana.IP_TTL)
                .field(Iana.PACKET_DELTA_COUNT)
                .key(Iana.VLAN_ID)
                .fixed(Iana.PROTOCOL_IDENTIFIER, out -> out.unsigned(6))
                .build();
        MemorySink standard = new MemorySink("");
        MemorySink flat = new MemorySink("profile=flat");
        try (IpfixExporter exporter =
                IpfixExporter.builder().to(standard, flat).flowKeys(true).build()) {
            exporter.newWriter().begin(flow).unsigned(1).unsigned(2).unsigned(3).commit();
        }

        assertThat(Decoded.text(flat.octets())).contains("{templateId:300,flowKeyIndicator:" + 0b101 + "}");
        assertThat(Decoded.text(standard.octets())).contains("{templateId:300,flowKeyIndicator:" + 0b1010 + "}");
    }

    @Test
    void largestTemplateFitsAUdpMessageAndOneMoreFieldIsRefused() {
        MemorySink sink = new MemorySink(Destination.parse("udp://127.0.0.1?max-message=65507"))
                .replay((exporter, out) -> {
                    for (int fields : new int[] {16_370, 16_371}) {
                        Template.Builder template = Template.builder();
                        for (int i = 0; i < fields; i++) {
                            template.field(Iana.IP_TTL);
                        }
                        out.begin(template.build());
                        for (int i = 0; i < fields; i++) {
                            out.unsigned(i % 256);
                        }
                        assertThat(out.commit()).isEqualTo(fields == 16_370);
                    }
                });

        assertThat(Decoded.flows(sink.octets())).singleElement().matches(flow -> flow.unsigned(16_369) == 16_369 % 256);
    }
}
