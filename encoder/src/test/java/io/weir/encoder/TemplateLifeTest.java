package io.weir.encoder;

import static io.weir.encoder.Templates.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.Destination;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.Await;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When templates, type records and standing options are sent, repeated and withdrawn. */
class TemplateLifeTest {
    private static final InformationElement SCORE = InformationElement.builder(32473, 1, "score", DataType.UNSIGNED8)
            .description("How odd the flow is.")
            .build();
    private static final Template PORT = Templates.of(Iana.EGRESS_INTERFACE);
    private static final Template PARENT = Templates.of(Iana.SUB_TEMPLATE_LIST);
    private static final Template NAMES = Template.builder()
            .scope(Iana.INGRESS_INTERFACE)
            .field(Iana.INTERFACE_NAME)
            .standing()
            .build();

    private static void parent(RecordWriter out, Template items) {
        out.begin(PARENT)
                .beginSubTemplateList(ListSemantic.ALL_OF, items)
                .unsigned(1)
                .endList()
                .commit();
    }

    @Test
    void sequenceNumberCountsEarlierDataRecordsOfItsDomainButNoTemplatesOrListItems() {
        byte[] session = MemorySink.export("", (exporter, out) -> {
            parent(out, PORT);
            parent(out, PORT);
            parent(out.domain(0xffff_ffffL), PORT);
            exporter.flush();
            out.domain(1).begin(NAMES).unsigned(1).string("eth0").commit();
            exporter.flush();
            parent(out, PORT);
            parent(out.domain(0xffff_ffffL), PORT);
        });

        assertThat(Message.allOf(session).stream().map(message -> message.domain() + ":" + message.sequence()))
                .containsExactly("1:0", "4294967295:0", "1:2", "1:3", "4294967295:1");
    }

    @Test
    void domainsThatTakeTurnsStillFillTheirMessages() {
        byte[] session = MemorySink.export("", (exporter, out) -> {
            for (int i = 0; i < 300; i++) {
                out.domain(i % 3).begin(PORT).unsigned(i).commit();
            }
        });

        assertThat(Message.outline(session)).isEqualTo("T256 256 | T256 256 | T256 256");
        assertThat(Decoded.flows(session)).hasSize(300).allMatch(flow -> flow.unsigned(0) % 3 == flow.domain());
    }

    @Test
    void automaticIdsKeepClearOfOneThatIsAskedForAndATakenOneIsReplaced() {
        byte[] session = MemorySink.export("", (exporter, out) -> {
            out.begin(numbered(256, Iana.SUB_TEMPLATE_LIST)).beginSubTemplateList(ListSemantic.ALL_OF, PORT);
            out.endList().commit();
            out.begin(numbered(256, Iana.VLAN_ID)).unsigned(5).commit();
        });

        assertThat(Message.outline(session)).isEqualTo("T257 T256 T258 256 258");
    }

    @Test
    void refreshRepeatsTemplatesInListsTypeRecordsAndStandingOptions() {
        Template scored = Templates.of(SCORE);
        byte[] session = MemorySink.export("refresh=10m", (exporter, out) -> {
            out.begin(NAMES).unsigned(1).string("eth0").commit();
            for (long seconds : new long[] {0, 599, 600}) {
                exporter.advanceTo(seconds * 1000);
                parent(out, scored);
                exporter.flush();
            }
        });

        assertThat(Message.outline(session))
                .isEqualTo("T256 256 | T257 257 | T258 T259 259 | 259 | T256 256 | T257 257 | T258 T259 259");
        assertThat(Message.allOf(session).stream().map(Message::exportTime))
                .containsExactly(0L, 0L, 0L, 599L, 600L, 600L, 600L);
    }

    @Test
    void refreshGoesOnWhileThereIsNoData() throws IOException {
        MemorySink sink = new MemorySink("refresh=20ms");
        try (IpfixExporter exporter = IpfixExporter.to(sink)) {
            parent(exporter.newWriter(), PORT);
            exporter.flush();
            Await.until("two refreshes", () -> Message.outline(sink.octets()).contains("257 | T256 T257 | T256 T257"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "tcp://collector,  T300 300 | W300 T301 301 | T300 300",
        "sctp://collector, T300 300 | W300 T301 301 | T300 300",
        // RFC 5655 section 7.2: a file withdraws only to reuse an ID.
        "flows.ipfix,      T300 300 | T301 301 | W300 T300 300",
        // RFC 7011 section 8.4: no withdrawal, and the ID rests for three refresh intervals.
        "udp://collector,  T300 300 | T301 301 | T256 256"
    })
    void withdrawalAndReuseFollowTheTransport(String destination, String outline) {
        MemorySink sink = new MemorySink(Destination.parse(destination)).replay((exporter, out) -> {
            Template first = numbered(300, Iana.EGRESS_INTERFACE);
            out.begin(first).unsigned(1).commit();
            exporter.withdraw(first);
            out.begin(numbered(301, Iana.IP_TTL)).unsigned(2).commit();
            exporter.flush();
            out.begin(numbered(300, Iana.VLAN_ID)).unsigned(3).commit();
        });

        assertThat(Message.outline(sink.octets())).isEqualTo(outline);
    }

    @Test
    void idIsReusedOverUdpOnceItHasRested() throws IOException {
        MemorySink sink = new MemorySink("refresh=10ms");
        try (IpfixExporter exporter = IpfixExporter.to(sink)) {
            RecordWriter out = exporter.newWriter();
            Template first = numbered(60_000, Iana.EGRESS_INTERFACE);
            out.begin(first).unsigned(1).commit();
            long start = System.nanoTime();
            exporter.withdraw(first);
            Await.until("three intervals", () -> System.nanoTime() - start > 30_000_000 && sink.octets().length > 0);
            Await.until("the ID to be free", () -> {
                out.begin(numbered(60_000, Iana.VLAN_ID)).unsigned(3).commit();
                exporter.flush();
                return Message.setsOf(sink.octets()).contains(new Message.Set(60_000, "0003"));
            });
        }
        assertThat(Message.outline(sink.octets())).doesNotContain("W");
    }

    @Test
    void listNeverNamesAWithdrawnTemplate() {
        byte[] session = MemorySink.export("", (exporter, out) -> {
            parent(out, PORT);
            exporter.withdraw(PORT);
            exporter.withdraw(Templates.of(Iana.IP_TTL));
            parent(out, PORT);
        });

        assertThat(Message.outline(session)).isEqualTo("T256 T257 257 | W256 T258 257");
        assertThat(Decoded.text(session)).hasSize(2).allMatch(record -> record.contains("{egressInterface:1}"));
    }

    @Test
    void templateStaysWhileFixedValuesNameIt() {
        Template holder = Template.builder()
                .field(Iana.IP_TTL)
                .fixed(
                        Iana.SUB_TEMPLATE_LIST,
                        out -> out.beginSubTemplateList(ListSemantic.ALL_OF, PORT)
                                .endList())
                .build();
        byte[] session = MemorySink.export("", (exporter, out) -> {
            out.begin(holder).unsigned(1).commit();
            exporter.withdraw(PORT);
            exporter.flush();
            exporter.withdraw(holder);
            exporter.withdraw(PORT);
        });

        assertThat(Message.outline(session)).isEqualTo("T257 T258 T256 257 258 | W258 T65535 65535 W257 W256");
    }

    @Test
    void recordsFollowTheWithdrawalOfAllTemplates() {
        Template scored = Templates.of(SCORE);
        byte[] session = MemorySink.export("", (exporter, out) -> {
            for (int i = 0; i < 2; i++) {
                out.begin(NAMES).unsigned(1).string("eth0").commit();
                parent(out, scored);
                exporter.withdrawAllTemplates();
                exporter.withdrawAllOptionsTemplates();
            }
        });

        assertThat(Message.outline(session)).endsWith("| W2 W3 T260 260 T261 T262 262 | W2 W3");
        assertThat(Decoded.flows(session)).hasSize(2);
    }

    @Test
    void moreTemplatesThanIdsAreServedByWithdrawingTheOld() {
        byte[] session = MemorySink.export("", (exporter, out) -> {
            for (int i = 0; i < 70_000; i++) {
                assertThat(out.begin(Templates.of(Iana.FLOW_ID)).unsigned(i).commit())
                        .isTrue();
            }
        });

        assertThat(Decoded.values(session, Iana.FLOW_ID))
                .isEqualTo(LongStream.range(0, 70_000).boxed().toList());
    }

    @Test
    void typeRecordComesOnceBeforeTheElementEvenIfOnlyAListNamesIt() {
        Template template = Templates.of(Iana.BASIC_LIST, Iana.OCTET_DELTA_COUNT.reverse());
        byte[] session = MemorySink.export("", (exporter, out) -> {
            for (int i = 0; i < 2; i++) {
                out.begin(template)
                        .beginBasicList(ListSemantic.ALL_OF, SCORE)
                        .unsigned(9)
                        .endList();
                out.unsigned(1).commit();
                exporter.flush();
            }
        });

        assertThat(Decoded.text(session)).hasSize(3);
        assertThat(Decoded.text(session).get(0)).contains("ElementName:score", "Description:How odd the flow is.");
        assertThat(Decoded.text(session).get(1)).contains("element:score,values:[9]");
    }

    @Test
    void typeRecordsCanBeSwitchedOffForAnElementOrADestination() {
        InformationElement quiet = InformationElement.builder(32473, 2, "quiet", DataType.UNSIGNED8)
                .withoutTypeRecord()
                .build();

        assertThat(Message.outline(MemorySink.export(
                        "",
                        (x, out) -> out.begin(Templates.of(quiet)).unsigned(1).commit())))
                .isEqualTo("T256 256");
        assertThat(Message.outline(MemorySink.export(
                        "type-records=off",
                        (x, out) -> out.begin(Templates.of(SCORE)).unsigned(1).commit())))
                .isEqualTo("T256 256");
    }

    @Test
    void typeRecordLosesItsDescriptionRatherThanBreakTheLimit() {
        byte[] session = MemorySink.export(
                "max-message=64",
                (x, out) -> out.begin(Templates.of(SCORE)).unsigned(1).commit());

        assertThat(Message.allOf(session)).allMatch(message -> message.length() <= 64);
        assertThat(Decoded.text(session)).last().isEqualTo("{score:1}");
    }

    @Test
    void eachSessionStartsWithTheLatestStandingRecordOfEachScope() {
        MemorySink sink = new MemorySink(Destination.parse("%S.ipfix?rotate=1s")) {
            private long began;

            @Override
            public void beginSession(long clockMillis) throws IOException {
                began = clockMillis / 1000;
                super.beginSession(clockMillis);
            }

            @Override
            public boolean sessionOver(long clockMillis) {
                return clockMillis / 1000 > began;
            }
        };
        sink.replay((exporter, out) -> {
            out.begin(NAMES).unsigned(1).string("old").commit();
            out.begin(NAMES).unsigned(2).string("two").commit();
            out.begin(PORT).unsigned(7).commit();
            out.begin(NAMES).unsigned(1).string("new").commit();
            exporter.advanceTo(1000);
            out.domain(2).begin(PORT).unsigned(8).commit();
        });

        String two = "{ingressInterface:2,interfaceName:two}";
        String renamed = "{ingressInterface:1,interfaceName:new}";
        assertThat(sink.sessions().stream().map(Decoded::text))
                .containsExactly(
                        List.of("{ingressInterface:1,interfaceName:old}", two, "{egressInterface:7}", renamed),
                        List.of(two, renamed, "{egressInterface:8}"));
    }

    @Test
    void eachKafkaMessageDecodesAloneWithinTheLimit() {
        MemorySink sink = new MemorySink(Destination.parse("kafka://broker/flows?max-message=400")) {
            @Override
            public boolean sessionOver(long clockMillis) {
                return true;
            }
        };
        Template flow = Template.builder()
                .field(Iana.SUB_TEMPLATE_LIST.specifier().splittable())
                .fixed(Iana.VLAN_ID, out -> out.unsigned(7))
                .build();
        Template scored = Templates.of(SCORE, Iana.FLOW_ID);
        sink.replay((exporter, out) -> {
            out.begin(NAMES).unsigned(1).string("eth0").commit();
            for (int i = 0; i < 100; i++) {
                out.begin(PORT).unsigned(i).commit();
                out.begin(flow).beginSubTemplateList(ListSemantic.ALL_OF, scored);
                for (int item = 0; item < i; item++) {
                    out.unsigned(1).unsigned(item);
                }
                assertThat(out.endList().commit()).isTrue();
            }
        });

        List<String> records = new ArrayList<>();
        for (byte[] session : sink.sessions()) {
            assertThat(Message.allOf(session)).singleElement().matches(message -> message.length() <= 400);
            records.addAll(Decoded.text(session));
        }
        assertThat(records)
                .filteredOn(record -> record.contains("egressInterface"))
                .hasSize(100);
        assertThat(String.join("", records).split("score:1", -1)).hasSize(4950 + 1);
    }
}
