package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How fixed values, common properties, notes and lists travel in each profile. */
class ProfileTest {
    private static final Template IN_VLAN = Template.builder()
            .field(Iana.EGRESS_INTERFACE)
            .fixed(Iana.VLAN_ID, out -> out.unsigned(7))
            .build();
    private static final Template PROPERTIES = Template.builder()
            .scope(Iana.COMMON_PROPERTIES_ID)
            .field(Iana.VLAN_ID)
            .build();
    private static final Template WITHDRAWAL =
            Template.builder().scope(Iana.COMMON_PROPERTIES_ID).build();

    private static String last(byte[] session) {
        List<String> text = Decoded.text(session);
        return text.get(text.size() - 1).replaceAll("commonPropertiesId:\\d+,", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"standard", "rich", "flat"})
    void fixedValuesReachTheReaderInRecordsAndInOptionsRecords(String profile) {
        Template options = Template.builder()
                .scope(Iana.LINE_CARD_ID)
                .field(Iana.IP_TTL)
                .fixed(Iana.INTERFACE_NAME, out -> out.string("eth0"))
                .build();

        assertThat(last(MemorySink.export(
                        "profile=" + profile,
                        (x, out) -> out.begin(IN_VLAN).unsigned(1).commit())))
                .isEqualTo("{egressInterface:1,vlanId:7}");
        assertThat(last(MemorySink.export(
                        "profile=" + profile,
                        (x, out) -> out.begin(options).unsigned(1).unsigned(2).commit())))
                .isEqualTo("{lineCardId:1,ipTTL:2,interfaceName:eth0}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"standard", "rich"})
    void fixedValuesMayHoldListsAndBeNamedFromLists(String profile) {
        Template holder = Template.builder()
                .field(Iana.SUB_TEMPLATE_MULTI_LIST)
                .fixed(
                        Iana.SUB_TEMPLATE_LIST,
                        out -> out.beginSubTemplateList(ListSemantic.ALL_OF, IN_VLAN)
                                .unsigned(9)
                                .endList())
                .build();
        byte[] session = MemorySink.export("profile=" + profile, (exporter, out) -> {
            out.begin(holder)
                    .beginMultiList(ListSemantic.ORDERED)
                    .beginBlock(IN_VLAN)
                    .unsigned(1)
                    .unsigned(2);
            out.endList().commit();
        });

        assertThat(last(session))
                .isEqualTo("{subTemplateMultiList:{semantic:ordered,blocks:[{records:[{egressInterface:1,vlanId:7},"
                        + "{egressInterface:2,vlanId:7}]}]},"
                        + "subTemplateList:{semantic:allOf,records:[{egressInterface:9,vlanId:7}]}}");
    }

    @Test
    void listThatGrowsByItsCommonPropertiesIsSplitAfterwards() {
        Template flow = Templates.of(Iana.SUB_TEMPLATE_LIST.specifier().splittable());
        byte[] session = MemorySink.export("", (exporter, out) -> {
            out.begin(flow).beginSubTemplateList(ListSemantic.ALL_OF, IN_VLAN);
            for (int i = 0; i < 10_000; i++) {
                out.unsigned(i);
            }
            out.endList().commit();
        });

        // 12 octets an item, and 65,509 octets for the items of a message.
        assertThat(Message.setsOf(session).stream()
                        .filter(set -> set.id() == 258)
                        .map(set -> set.content().length() / 2))
                .containsExactly(6 + 12 * 5459, 6 + 12 * 4541);
    }

    @Test
    void richTemplateCarriesTheCommonPropertiesIdThatWasAskedFor() {
        Template template = Template.builder()
                .field(Iana.IP_TTL)
                .fixed(Iana.VLAN_ID, out -> out.unsigned(7))
                .commonPropertiesId(0x1234)
                .build();
        byte[] session = MemorySink.export(
                "profile=rich", (x, out) -> out.begin(template).unsigned(1).commit());

        assertThat(Message.setsOf(session).get(0))
                .isEqualTo(new Message.Set(4, "0100" + "0001" + "0001" + "1234" + "00c00001" + "003a0002" + "0007"));
    }

    @Test
    void commonPropertiesAreDefinedOnceAndWithdrawnBeforeTheyChange() {
        // RFC 5473 section 6: a collector closes the connection if a live ID is defined again, or an unknown one
        // withdrawn.
        byte[] session = MemorySink.export("", (exporter, out) -> ownProperties(out));

        assertThat(Message.outline(session)).isEqualTo("T256 256 | T65535 65535 256 | 65535");
    }

    @Test
    void commonPropertiesAreNeverWithdrawnOverUdp() {
        byte[] session = MemorySink.export("refresh=10m", (exporter, out) -> ownProperties(out));

        assertThat(Message.outline(session)).isEqualTo("T256 256 | 256");
    }

    private static void ownProperties(RecordWriter out) {
        out.begin(PROPERTIES).unsigned(1).unsigned(7).commit();
        out.begin(PROPERTIES).unsigned(1).unsigned(7).commit();
        out.begin(PROPERTIES).unsigned(1).unsigned(8).commit();
        out.begin(WITHDRAWAL).unsigned(1).commit();
        out.begin(WITHDRAWAL).unsigned(2).commit();
    }

    @Test
    void fixedValuesAndOwnCommonPropertiesNeverShareAnId() {
        byte[] session = MemorySink.export("", (exporter, out) -> {
            out.begin(PROPERTIES).unsigned(1).unsigned(100).commit();
            out.begin(IN_VLAN).unsigned(1).commit();
            assertThat(out.begin(PROPERTIES).unsigned(2).unsigned(200).commit()).isFalse();
        });

        assertThat(Decoded.text(session)).last().isEqualTo("{commonPropertiesId:2,egressInterface:1,vlanId:7}");
    }

    @Test
    void flatKeepsTheTotalsAndPutsOnePortAndTheLabelsIntoClassicFields() {
        Template flow = Templates.of(
                Iana.PACKET_DELTA_COUNT, Iana.BASIC_LIST, Iana.BASIC_LIST, Iana.SUB_TEMPLATE_LIST, Iana.IP_TTL);
        byte[] session = MemorySink.export("profile=flat", (exporter, out) -> {
            for (int count = 0; count <= 2; count++) {
                out.begin(flow).unsigned(10).beginBasicList(ListSemantic.ORDERED, Iana.MPLS_TOP_LABEL_STACK_SECTION);
                for (byte i = 1; i <= count; i++) {
                    out.octets(new byte[] {0, i, 0});
                }
                out.endList().beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE);
                for (int i = 0; i < count; i++) {
                    out.unsigned(4 + i);
                }
                out.endList()
                        .beginSubTemplateList(ListSemantic.ALL_OF, IN_VLAN)
                        .unsigned(1)
                        .endList();
                out.unsigned(64).commit();
            }
        });

        assertThat(Decoded.text(session))
                .containsExactly(
                        "{packetDeltaCount:10,ipTTL:64}",
                        "{packetDeltaCount:10,ipTTL:64,egressInterface:4,mplsTopLabelStackSection:000100}",
                        "{packetDeltaCount:10,ipTTL:64,mplsTopLabelStackSection:000100,mplsLabelStackSection2:000200}");
    }

    @Test
    void flatRefusesARecordOfOnlyListsButOmitsSuchOptions() {
        Template options =
                Template.builder().scope(Iana.BASIC_LIST).field(Iana.IP_TTL).build();
        byte[] session = MemorySink.export("profile=flat", (exporter, out) -> {
            out.begin(Templates.of(Iana.BASIC_LIST))
                    .beginBasicList(ListSemantic.ALL_OF, Iana.IP_TTL)
                    .endList();
            assertThat(out.commit()).isFalse();
            out.begin(options)
                    .beginBasicList(ListSemantic.ALL_OF, Iana.IP_TTL)
                    .endList()
                    .unsigned(1);
            assertThat(out.commit()).isTrue();
        });

        assertThat(Decoded.text(session)).singleElement().asString().contains("notSentFlowTotalCount:1");
    }

    private static Template maskedWithNotes() {
        Template aboutField = Template.builder()
                .scope(Iana.TEMPLATE_ID)
                .scope(Iana.INFORMATION_ELEMENT_ID)
                .field(Iana.ANONYMIZATION_TECHNIQUE)
                .build();
        return Template.builder()
                .id(500)
                .field(Iana.SOURCE_IPV4_PREFIX)
                .field(Iana.SOURCE_IPV4_PREFIX_LENGTH)
                .fixed(Iana.DESTINATION_IPV4_PREFIX, out -> out.ipv4(0x0a000000))
                .note(
                        aboutField,
                        out -> out.unsigned(Iana.SOURCE_IPV4_PREFIX.id()).unsigned(6))
                .note(
                        aboutField,
                        out -> out.unsigned(Iana.DESTINATION_IPV4_PREFIX.id()).unsigned(6))
                .build();
    }

    @Test
    void flatSendsAMaskedPrefixAsAnAddressAndItsNoteFollows() {
        byte[] session = MemorySink.export(
                "profile=flat",
                (x, out) -> out.begin(maskedWithNotes())
                        .ipv4(0xc0000200)
                        .unsigned(24)
                        .commit());

        assertThat(Decoded.text(session))
                .containsExactly(
                        "{templateId:500,informationElementId:8,anonymizationTechnique:6}",
                        "{templateId:500,informationElementId:45,anonymizationTechnique:6}",
                        "{sourceIPv4Address:192.0.2.0,sourceIPv4PrefixLength:24,destinationIPv4Prefix:10.0.0.0}");
    }

    @Test
    void noteAboutAFixedValueFollowsItIntoTheCommonProperties() {
        byte[] session = MemorySink.export(
                "",
                (x, out) -> out.begin(maskedWithNotes()).ipv4(0).unsigned(24).commit());

        assertThat(Decoded.values(session, Iana.TEMPLATE_ID)).containsExactly(500L, 256L);
    }
}
