package io.weir.cli.chain;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.BitSet;

/** Marks off flows whose two ports are their number, which survives a meter, anonymisation and aggregation. */
final class Ports implements Exporter {
    private static final Template TEMPLATE = Template.builder()
            .key(Iana.SOURCE_IPV4_ADDRESS)
            .key(Iana.DESTINATION_IPV4_ADDRESS)
            .key(Iana.SOURCE_TRANSPORT_PORT)
            .key(Iana.DESTINATION_TRANSPORT_PORT)
            .field(Iana.PACKET_DELTA_COUNT)
            .field(Iana.OCTET_DELTA_COUNT)
            .build();

    private final BitSet seen = new BitSet();
    private long packets;

    /** Exports the flows from one number up to another, which is left out. */
    static void write(Exporter exporter, int from, int to) {
        RecordWriter writer = exporter.newWriter();
        for (int number = from; number < to; number++) {
            writer.begin(TEMPLATE).ipv4(0xc0000201).ipv4(0xc0000202);
            writer.unsigned(number >>> 16).unsigned(number & 0xffff);
            writer.unsigned(1).unsigned(28).commit();
        }
    }

    static boolean isFlow(DataRecord record) {
        return record.template().scopeCount() == 0;
    }

    static int numberOf(DataRecord flow) {
        return (int) (flow.unsigned(flow.indexOf(Iana.SOURCE_TRANSPORT_PORT)) << 16
                | flow.unsigned(flow.indexOf(Iana.DESTINATION_TRANSPORT_PORT)));
    }

    @Override
    public boolean export(DataRecord record) {
        if (isFlow(record)) {
            seen.set(numberOf(record));
            packets += record.unsigned(record.indexOf(Iana.PACKET_DELTA_COUNT));
        }
        return true;
    }

    /** The flows so far, none of which may have come twice. */
    BitSet eachOnce() {
        assertThat(packets).as("packets, one for each flow").isEqualTo(seen.cardinality());
        return seen;
    }
}
