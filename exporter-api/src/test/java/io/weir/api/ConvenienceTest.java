package io.weir.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What spares a user code: values by element, stages in a line, flows as values, and Java records. */
class ConvenienceTest {
    private static final Template HOP = Template.builder().field(Iana.IP_TTL).build();
    private static final Template FLOW = Template.builder()
            .field(Iana.OCTET_DELTA_COUNT)
            .field(Iana.SUB_TEMPLATE_LIST)
            .field(Iana.BASIC_LIST)
            .fixed(Iana.VLAN_ID, out -> out.unsigned(7))
            .build();
    private static final Template OPTIONS = Template.builder()
            .scope(Iana.INGRESS_INTERFACE)
            .field(Iana.INTERFACE_NAME)
            .build();

    private final List<DataRecord> kept = new ArrayList<>();
    private final Exporter keeper = record -> kept.add(record.copy());

    private static boolean flow(Exporter exporter, long octets) {
        RecordWriter out = exporter.newWriter().begin(FLOW).unsigned(octets);
        out.beginSubTemplateList(ListSemantic.ORDERED, HOP)
                .unsigned(64)
                .unsigned(63)
                .endList();
        return out.beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE)
                .unsigned(4)
                .unsigned(5)
                .endList()
                .commit();
    }

    @Test
    void valuesAreFoundByElementAndListsByWhatTheyHold() {
        flow(keeper, 100);
        DataRecord record = kept.get(0);
        assertThat(record.isOptions()).isFalse();
        assertThat(record.unsigned(Iana.OCTET_DELTA_COUNT, -1)).isEqualTo(100);
        assertThat(record.unsigned(Iana.VLAN_ID, -1)).isEqualTo(7);
        assertThat(record.unsigned(Iana.PACKET_DELTA_COUNT, -1)).isEqualTo(-1);
        assertThat(record.string(Iana.INTERFACE_NAME, "none")).isEqualTo("none");
        assertThat(record.listOf(Iana.VLAN_ID).next()).isFalse();
        RecordList hops = record.listOf(Iana.IP_TTL);
        RecordList ports = record.listOf(Iana.EGRESS_INTERFACE);
        List<Long> sideBySide = new ArrayList<>();
        while (hops.next() && ports.next()) {
            sideBySide.addAll(List.of(hops.item().unsigned(0), ports.item().unsigned(0)));
        }
        assertThat(sideBySide).containsExactly(64L, 4L, 63L, 5L);
    }

    @Test
    void aKeptRecordListOrItemThrows() {
        List<RecordList> lists = new ArrayList<>();
        flow(
                record -> {
                    lists.add(record.list(2));
                    lists.get(0).next();
                    return kept.addAll(List.of(record, lists.get(0).item()));
                },
                1);
        assertThatIllegalStateException()
                .isThrownBy(() -> kept.get(0).unsigned(0))
                .withMessageContaining("copy()");
        assertThatIllegalStateException().isThrownBy(() -> kept.get(0).template());
        assertThatIllegalStateException().isThrownBy(() -> kept.get(1).unsigned(0));
        assertThatIllegalStateException().isThrownBy(lists.get(0)::next);
    }

    @Test
    void aFilterKeepsOptionsAndATeeOutlivesOneBranchAndClosesAll() {
        List<String> calls = new ArrayList<>();
        Exporter last = new ForwardingExporter(keeper) {
            @Override
            public void advanceTo(long epochMillis) {
                calls.add("time " + epochMillis);
            }

            @Override
            public void close() {
                calls.add("close");
            }
        };
        Exporter dead = record -> {
            throw new UncheckedIOException(new IOException("disk full"));
        };
        Exporter chain =
                Exporter.tee(dead, Exporter.filter(record -> record.unsigned(Iana.OCTET_DELTA_COUNT, 0) > 10, last));
        chain.advanceTo(Instant.ofEpochSecond(2));
        flow(chain, 5);
        assertThat(flow(chain, 50)).isFalse();
        chain.newWriter().begin(OPTIONS).unsigned(1).string("eth0").commit();
        assertThat(chain.confirm().toCompletableFuture()).isCompletedWithValue(false);
        assertThatIOException().isThrownBy(chain::close).withMessage("disk full");
        assertThat(kept).extracting(record -> record.unsigned(0)).containsExactly(50L, 1L);
        assertThat(calls).containsExactly("time 2000", "close");
        assertThatThrownBy(() -> flow(Exporter.tee(dead, dead), 1)).isInstanceOf(UncheckedIOException.class);
    }

    @Test
    void aSplitBiflowBecomesOneValue() throws IOException {
        Template part = Template.builder()
                .field(Iana.SOURCE_IPV4_ADDRESS)
                .field(Iana.DESTINATION_IPV4_ADDRESS)
                .field(Iana.FLOW_ID)
                .field(Iana.PACKET_DELTA_COUNT)
                .field(Iana.PACKET_DELTA_COUNT.reverse())
                .field(Iana.BASIC_LIST)
                .field(Iana.BASIC_LIST)
                .build();
        List<FlowRecord> flows = new ArrayList<>();
        try (Exporter exporter = FlowRecord.to(flows::add)) {
            RecordWriter out = exporter.newWriter();
            for (int i = 1; i >= 0; i--) {
                out.begin(part)
                        .ipv4(0xc0000201)
                        .ipv4(0xc0000202)
                        .unsigned(9)
                        .unsigned(3L * i)
                        .unsigned(2L * i);
                out.beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE)
                        .unsigned(5 - i)
                        .endList();
                out.beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE)
                        .unsigned(8 - i)
                        .endList()
                        .commit();
            }
        }
        assertThat(flows)
                .singleElement()
                .hasToString("192.0.2.1 > 192.0.2.2 protocol ?, 3 packets, ? octets, egress [4, 5]"
                        + "; reverse 2 packets, ? octets");
        FlowRecord back = flows.get(0).reverse().orElseThrow();
        assertThat(back)
                .hasToString("192.0.2.2 > 192.0.2.1 protocol ?, 2 packets, ? octets, egress [7, 8]"
                        + "; reverse 3 packets, ? octets");
        assertThat(back.reverse()).contains(flows.get(0));
        assertThat(back.start()).isNull();
        assertThat(back.laterParts()).hasSize(1);
    }

    private record Hop(short ipTTL, String interfaceName) {}

    private record Trace(
            int sourceIPv4Address,
            Instant observationTimeMilliseconds,
            double depth,
            Set<Integer> egressInterface,
            List<Hop> hops) {}

    private record Misspelt(long octetDeltaCont) {}

    private record Mistyped(long flowStartMilliseconds) {}

    @Test
    void aJavaRecordIsItsOwnTemplate() {
        InformationElement depth =
                InformationElement.builder(9, 1, "depth", DataType.FLOAT64).build();
        RecordMapping<Trace> mapping = RecordMapping.of(Trace.class, depth);
        RecordWriter out = keeper.newWriter();
        Instant time = Instant.ofEpochMilli(1234);
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        mapping.write(out, new Trace(1, time, 0, Set.of(), List.of(new Hop((short) 1, null)))))
                .withMessageContaining("Hop.interfaceName");
        mapping.write(out, new Trace(0xc0000201, time, 0.5, Set.of(4), List.of(new Hop((short) 200, "eth0"))));
        assertThat(kept).hasSize(1);
        DataRecord record = kept.get(0);
        assertThat(record.address(Iana.SOURCE_IPV4_ADDRESS, null).getHostAddress())
                .isEqualTo("192.0.2.1");
        assertThat(record.epochMillis(Iana.OBSERVATION_TIME_MILLISECONDS, 0)).isEqualTo(1234);
        assertThat(record.floating(depth, 0)).isEqualTo(0.5);
        assertThat(record.listOf(Iana.EGRESS_INTERFACE).semantic()).isEqualTo(ListSemantic.ALL_OF);
        RecordList hops = record.listOf(Iana.IP_TTL);
        assertThat(hops.next()).isTrue();
        assertThat(hops.item().unsigned(Iana.IP_TTL, 0)).isEqualTo(200);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RecordMapping.of(Misspelt.class))
                .withMessageContaining("did you mean 'octetDeltaCount'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RecordMapping.of(Mistyped.class))
                .withMessageContaining("Mistyped.flowStartMilliseconds");
    }

    private record Narrow(int octetDeltaCount, List<Short> packetDeltaCount) {}

    @Test
    void aNegativeIntDoesNotBecomeAHugeCount() {
        RecordMapping<Narrow> mapping = RecordMapping.of(Narrow.class);
        RecordWriter out = keeper.newWriter();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> mapping.write(out, new Narrow(-1, List.of())))
                .withMessageContaining("octetDeltaCount is unsigned, but was -1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> mapping.write(out, new Narrow(0, List.of((short) -2))))
                .withMessageContaining("packetDeltaCount is unsigned, but was -2");
        assertThat(kept).isEmpty();
    }

    @Test
    void twoElementsWithOneIdAreRefused() {
        Template.Builder fields = Template.builder()
                .field(InformationElement.builder(9, 1, "depth", DataType.UNSIGNED16)
                        .build())
                .field(InformationElement.builder(9, 1, "width", DataType.UNSIGNED16)
                        .build());
        assertThatIllegalStateException()
                .isThrownBy(fields::build)
                .withMessageContaining("depth (unsigned16) and width (unsigned16) are both 9/1");
    }
}
