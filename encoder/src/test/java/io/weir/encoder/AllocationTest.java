package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.Destination;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.MessageSink;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.Allocation;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AllocationTest {
    private static final InformationElement SCORE =
            InformationElement.builder(32473, 1, "score", DataType.UNSIGNED8).build();
    private static final Template PLAIN = Templates.of(Iana.FLOW_ID, Iana.INTERFACE_NAME);
    private static final Template ITEM = Template.builder()
            .field(Iana.DIGEST_HASH_VALUE)
            .fixed(Iana.VLAN_ID, out -> out.unsigned(7))
            .build();
    private static final Template LISTS = Templates.of(
            Iana.PACKET_DELTA_COUNT,
            Iana.BASIC_LIST,
            Iana.BASIC_LIST,
            Iana.SUB_TEMPLATE_LIST.specifier().splittable());
    private static final int ROUNDS = 20_000;

    @ParameterizedTest
    @ValueSource(strings = {"profile=standard", "profile=rich", "profile=flat", "max-message=100"})
    void nothingIsAllocatedPerRecord(String settings) throws IOException {
        Destination destination = Destination.custom("nowhere?" + settings);
        MessageSink nowhere = new MessageSink() {
            @Override
            public void send(ByteBuffer message) {}

            @Override
            public Destination destination() {
                return destination;
            }
        };
        try (IpfixExporter exporter = IpfixExporter.to(nowhere)) {
            RecordWriter out = exporter.newWriter();
            // The queue grows in some rounds, up to its bound, and never per record.
            long least = Long.MAX_VALUE;
            for (int round = 0; round < 50 && least >= ROUNDS * 2; round++) {
                long before = Allocation.ofWeir();
                write(out);
                least = Math.min(least, Allocation.ofWeir() - before);
            }

            assertThat(exporter.counters().notSentRecords()).isZero();
            assertThat(least).as("octets for %d records", ROUNDS * 2).isLessThan(ROUNDS * 2);
        }
    }

    private static void write(RecordWriter out) {
        for (int i = 0; i < ROUNDS; i++) {
            out.domain(1000 + i % 3).begin(PLAIN).unsigned(i).string("eth0").commit();
            out.begin(LISTS)
                    .unsigned(1)
                    .beginBasicList(ListSemantic.UNDEFINED, Iana.EGRESS_INTERFACE)
                    .unsigned(4);
            out.endList().beginBasicList(ListSemantic.ALL_OF, SCORE).unsigned(1).endList();
            out.beginSubTemplateList(ListSemantic.ALL_OF, ITEM)
                    .unsigned(1)
                    .unsigned(2)
                    .unsigned(3)
                    .endList()
                    .commit();
        }
    }
}
