package io.weir.encoder.internal.classic;

import static io.weir.encoder.internal.classic.FlowColumn.BGP_NEXT_HOP_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.CLASS_OF_SERVICE;
import static io.weir.encoder.internal.classic.FlowColumn.COUNTERS;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_AS;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_MASK_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_PORT;
import static io.weir.encoder.internal.classic.FlowColumn.EGRESS;
import static io.weir.encoder.internal.classic.FlowColumn.END;
import static io.weir.encoder.internal.classic.FlowColumn.INGRESS;
import static io.weir.encoder.internal.classic.FlowColumn.IPV6;
import static io.weir.encoder.internal.classic.FlowColumn.NEXT_HOP_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.OCTETS;
import static io.weir.encoder.internal.classic.FlowColumn.PACKETS;
import static io.weir.encoder.internal.classic.FlowColumn.PROTOCOL;
import static io.weir.encoder.internal.classic.FlowColumn.RATE;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_AS;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_MASK_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_PORT;
import static io.weir.encoder.internal.classic.FlowColumn.START;
import static io.weir.encoder.internal.classic.FlowColumn.TCP_FLAGS;
import static io.weir.encoder.internal.classic.FlowColumn.TOTAL_OCTETS;
import static io.weir.encoder.internal.classic.FlowColumn.TOTAL_PACKETS;

import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.encoder.internal.profile.RecordBuffer;
import io.weir.encoder.internal.profile.Refusal;

/** Classic flows in the widths of NetFlow version 5, as they wait in the queue. */
public final class Version5Records {
    /** The header has 14 bits for it. */
    public static final int LARGEST_RATE = 0x3fff;

    /** The times and the rate, which depend on the datagram, and then version 5's other fields in its order. */
    public static final Template TEMPLATE = Template.builder()
            .name("of NetFlow version 5")
            .field(START.field)
            .field(END.field)
            .field(Iana.SAMPLING_INTERVAL.withLength(2))
            .field(SOURCE_IPV4.field)
            .field(DESTINATION_IPV4.field)
            .field(NEXT_HOP_IPV4.field)
            .field(Iana.INGRESS_INTERFACE.withLength(2))
            .field(Iana.EGRESS_INTERFACE.withLength(2))
            .field(Iana.PACKET_DELTA_COUNT.withLength(4))
            .field(Iana.OCTET_DELTA_COUNT.withLength(4))
            .field(SOURCE_PORT.field)
            .field(DESTINATION_PORT.field)
            .field(Iana.PADDING_OCTETS.withLength(1))
            .field(TCP_FLAGS.field)
            .field(PROTOCOL.field)
            .field(CLASS_OF_SERVICE.field)
            .field(Iana.BGP_SOURCE_AS_NUMBER.withLength(2))
            .field(Iana.BGP_DESTINATION_AS_NUMBER.withLength(2))
            .field(SOURCE_MASK_IPV4.field)
            .field(DESTINATION_MASK_IPV4.field)
            .build();

    private static final long MAX_16 = 0xffff;
    private static final long MAX_32 = 0xffff_ffffL;

    /** So that one record with a wild count cannot keep the exporter busy for hours. */
    private static final int MAX_PARTS = 1 << 16;

    /** Stands for any AS number of four octets (RFC 6793). */
    private static final int AS_TRANS = 23_456;

    private Version5Records() {}

    /**
     * The number of records that a flow's counters need.
     *
     * @throws Refusal if version 5 cannot say the flow
     */
    static int parts(ClassicFlow flow, Caveats caveats) {
        if (flow.hasAny(IPV6)) {
            throw new Refusal("NetFlow version 5 has no IPv6. Use version=9");
        }
        if (!flow.hasAny(COUNTERS)) {
            throw new Refusal("it counts nothing, and NetFlow version 5 has no events. Use version=9");
        }
        long most = Math.max(packets(flow), octets(flow));
        if (packets(flow) < 0 || octets(flow) < 0 || most > MAX_PARTS * MAX_32) {
            throw new Refusal("its counts would need over " + MAX_PARTS + " records of version 5. Use version=9");
        }
        if (flow.hasAny(TOTAL_PACKETS.bit | TOTAL_OCTETS.bit)) {
            caveats.warn(Caveats.Kind.TOTALS_AS_DELTAS);
        }
        if ((flow.get(INGRESS) | flow.get(EGRESS)) > MAX_16) {
            caveats.warn(Caveats.Kind.INTERFACE_TOO_LARGE);
        }
        return (int) Math.max(1, (most + MAX_32 - 1) / MAX_32);
    }

    /** Writes one of the flow's records. They share its counts evenly, so that each has plausible packet sizes. */
    static void write(ClassicFlow flow, int part, int parts, RecordBuffer out) {
        out.put(flow.get(START), 8);
        out.put(flow.get(END), 8);
        out.put(flow.get(RATE), 2);
        out.put(flow.get(SOURCE_IPV4), 4);
        out.put(flow.get(DESTINATION_IPV4), 4);
        out.put(flow.get(flow.hasAny(NEXT_HOP_IPV4.bit) ? NEXT_HOP_IPV4 : BGP_NEXT_HOP_IPV4), 4);
        out.put(narrow(flow.get(INGRESS), 0), 2);
        out.put(narrow(flow.get(EGRESS), 0), 2);
        out.put(share(packets(flow), part, parts), 4);
        out.put(share(octets(flow), part, parts), 4);
        out.put(flow.get(SOURCE_PORT), 2);
        out.put(flow.get(DESTINATION_PORT), 2);
        out.put(0, 1);
        out.put(flow.get(TCP_FLAGS), 1);
        out.put(flow.get(PROTOCOL), 1);
        out.put(flow.get(CLASS_OF_SERVICE), 1);
        out.put(narrow(flow.get(SOURCE_AS), AS_TRANS), 2);
        out.put(narrow(flow.get(DESTINATION_AS), AS_TRANS), 2);
        out.put(flow.get(SOURCE_MASK_IPV4), 1);
        out.put(flow.get(DESTINATION_MASK_IPV4), 1);
    }

    private static long packets(ClassicFlow flow) {
        return flow.get(PACKETS) | flow.get(TOTAL_PACKETS);
    }

    private static long octets(ClassicFlow flow) {
        return flow.get(OCTETS) | flow.get(TOTAL_OCTETS);
    }

    private static long share(long count, int part, int parts) {
        return count / parts + (part < count % parts ? 1 : 0);
    }

    private static long narrow(long value, long otherwise) {
        return value <= MAX_16 ? value : otherwise;
    }
}
