package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What becomes of a record that is larger than a message. {@link RoundTripTest} has the general property. */
class SplittingTest {
    private static final Template FLOW = Templates.of(
            Iana.PACKET_DELTA_COUNT,
            Iana.OCTET_DELTA_COUNT,
            Iana.BASIC_LIST.specifier().splittable());

    private static RecordWriter ports(RecordWriter out, ListSemantic semantic) {
        out.beginBasicList(semantic, Iana.EGRESS_INTERFACE);
        for (int i = 0; i < 100; i++) {
            out.unsigned(i);
        }
        return out.endList();
    }

    @ParameterizedTest
    @EnumSource
    void listIsSplitOnlyIfItsPartsKeepItsMeaning(ListSemantic semantic) {
        boolean keeps = semantic != ListSemantic.EXACTLY_ONE_OF && semantic != ListSemantic.ONE_OR_MORE_OF;
        byte[] session = MemorySink.export("max-message=244", (exporter, out) -> {
            assertThat(ports(out.begin(FLOW).unsigned(1).unsigned(40), semantic).commit())
                    .isEqualTo(keeps);
        });

        assertThat(Decoded.flows(session)).hasSize(keeps ? 2 : 0);
    }

    @Test
    void recordWithOneItemTooLargeIsRefusedWholeLoggedOnceAndReported() {
        try (Logs logs = new Logs()) {
            byte[] session = MemorySink.export("max-message=200", (exporter, out) -> {
                for (long millis : new long[] {1000, 2000}) {
                    exporter.advanceTo(millis);
                    out.begin(FLOW).unsigned(3).unsigned(120).beginBasicList(ListSemantic.ALL_OF, Iana.INTERFACE_NAME);
                    assertThat(out.string("a".repeat(100))
                                    .string("b".repeat(200))
                                    .endList()
                                    .commit())
                            .isFalse();
                }
                assertThat(exporter.counters().notSentRecords()).isEqualTo(2);
            });

            assertThat(Decoded.text(session))
                    .containsExactly("{exportingProcessId:1,notSentFlowTotalCount:2,notSentPacketTotalCount:6,"
                            + "notSentOctetTotalCount:240,observationTimeMilliseconds:1970-01-01T00:00:01.000Z,"
                            + "observationTimeMilliseconds#2:1970-01-01T00:00:02.000Z}");
            assertThat(logs.lines).singleElement().asString().contains("memory", "Raise max-message");
        }
    }

    @Test
    void repeatedListsLoseTheirDeltaCountersTooWhileTotalsAndDelaysRepeat() {
        Template template = Templates.of(
                Iana.BASIC_LIST,
                Iana.PACKET_TOTAL_COUNT,
                Iana.PATH_DELAY_MIN_DELTA_MICROSECONDS,
                Iana.BASIC_LIST.specifier().splittable());
        byte[] session = MemorySink.export("max-message=300", (exporter, out) -> {
            out.begin(template)
                    .beginBasicList(ListSemantic.ORDERED, Iana.PACKET_DELTA_COUNT)
                    .unsigned(5)
                    .endList();
            ports(out.unsigned(6).unsigned(7), ListSemantic.ALL_OF).commit();
        });

        List<String> parts = Decoded.text(session);
        assertThat(parts).hasSize(2);
        assertThat(parts.get(0)).contains("values:[5]},packetTotalCount:6,pathDelayMinDeltaMicroseconds:7");
        assertThat(parts.get(1)).contains("values:[0]},packetTotalCount:6,pathDelayMinDeltaMicroseconds:7");
    }

    @Test
    void eachDestinationHasItsOwnLimitAndProfile() throws IOException {
        List<MemorySink> sinks =
                List.of(new MemorySink(""), new MemorySink("max-message=144"), new MemorySink("profile=flat"));
        try (IpfixExporter exporter = IpfixExporter.to(sinks.toArray(MemorySink[]::new))) {
            ports(exporter.newWriter().begin(FLOW).unsigned(9).unsigned(400), ListSemantic.ALL_OF)
                    .commit();
            assertThat(exporter.maxMessage()).isEqualTo(144);
        }

        assertThat(sinks.stream().map(sink -> Decoded.values(sink.octets(), Iana.PACKET_DELTA_COUNT)))
                .containsExactly(List.of(9L), List.of(9L, 0L, 0L, 0L), List.of(9L));
        DataRecord flat = Decoded.flows(sinks.get(2).octets()).get(0);
        assertThat(flat.template().fields()).hasSize(2);
    }
}
