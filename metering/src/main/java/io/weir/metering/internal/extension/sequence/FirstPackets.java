package io.weir.metering.internal.extension.sequence;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.Series;
import io.weir.metering.StateField;
import io.weir.metering.internal.extension.Enterprise;

/** A flow's first packets, of both directions in one list. Each is listed in the record that counts it. */
final class FirstPackets {
    static final int MOST = 4096;

    static final InformationElement DIRECTION = InformationElement.builder(
                    Enterprise.CESNET, 1016, "packetDirection", DataType.SIGNED8)
            .description("1 for a packet from the flow's source, and -1 for one to it.")
            .build();

    static final Template FIELDS = Template.builder()
            .field(Iana.SUB_TEMPLATE_LIST.specifier().splittable())
            .build();

    private static final Template PACKET = Template.builder()
            .name("packet of a sequence")
            .field(Iana.IP_TOTAL_LENGTH.withLength(4))
            .field(Iana.OBSERVATION_TIME_NANOSECONDS)
            .field(DIRECTION)
            .field(Iana.TCP_CONTROL_BITS)
            .build();

    // Where a packet's values lie in the series.
    private static final int TIME = 0;
    private static final int LENGTH = 8;
    private static final int FLAGS = 12;
    private static final int PACKET_OCTETS = 16;

    /** A flag beside the twelve of TCP. */
    private static final int REVERSE = 1 << 12;

    private final int limit;
    private final StateField listed;
    private final Series packets;

    FirstPackets(ExtensionSetup setup, int limit) {
        this.limit = limit;
        listed = setup.lastingField("listedPackets", 13);
        packets = setup.series();
    }

    void see(Flow direction, Packet packet) {
        Flow flow = direction.forward();
        if (listed.get(flow) < limit) {
            listed.add(flow, 1);
            packets.appendLong(flow, packet.timeNanos());
            packets.appendInt(flow, packet.length());
            packets.appendInt(flow, packet.tcpControlBits() | (direction.isReverse() ? REVERSE : 0));
        }
    }

    boolean isEmpty(Flow flow) {
        return packets.length(flow) == 0;
    }

    void write(Flow flow, RecordWriter out) {
        out.beginSubTemplateList(ListSemantic.ORDERED, PACKET);
        for (int at = 0, end = packets.length(flow); at < end; at += PACKET_OCTETS) {
            int flags = packets.getInt(flow, at + FLAGS);
            out.unsigned(packets.getInt(flow, at + LENGTH))
                    .epochNanos(packets.getLong(flow, at + TIME))
                    .signed((flags & REVERSE) == 0 ? 1 : -1)
                    .unsigned(flags & ~REVERSE);
        }
        out.endList();
    }
}
