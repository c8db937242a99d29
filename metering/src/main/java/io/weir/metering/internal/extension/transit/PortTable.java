package io.weir.metering.internal.extension.transit;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Frame;
import io.weir.metering.Packet;
import io.weir.metering.StateTable;

/** For each egress port of a flow: the copies that left through it, and how long they stayed in the device. */
final class PortTable {
    private static final int MAX_PORTS = 2048;

    private static final Template COUNTED = counters().name("of an egress port").build();

    private final Template timed;
    private final StateTable ports;
    private final StateTable.Column packets;
    private final StateTable.Column octets;
    private final StateTable.Column timedPackets;
    private final StateTable.Column shortest;
    private final StateTable.Column longest;
    private final StateTable.Column total;

    PortTable(ExtensionSetup setup, TransitElements elements) {
        timed = counters()
                .name("of an egress port with times")
                .field(elements.min())
                .field(elements.mean())
                .field(elements.max())
                .build();
        ports = setup.table("ports", MAX_PORTS);
        packets = ports.column("packets", 64);
        octets = ports.column("octets", 64);
        timedPackets = ports.column("timedPackets", 64);
        shortest = ports.column("shortest", 64);
        longest = ports.column("longest", 64);
        total = ports.column("total", 63);
    }

    private static Template.Builder counters() {
        return Template.builder()
                .field(Iana.EGRESS_INTERFACE)
                .field(Iana.PACKET_DELTA_COUNT)
                .field(Iana.OCTET_DELTA_COUNT);
    }

    boolean lacksRoomFor(Flow flow, Packet packet) {
        return ports.size(flow) + packet.egressCount() > MAX_PORTS;
    }

    void add(Flow flow, Packet packet) {
        for (int i = 0; i < packet.egressCount(); i++) {
            int row = ports.findOrAdd(flow, Integer.toUnsignedLong(packet.egressInterface(i)));
            packets.add(flow, row, 1);
            octets.add(flow, row, packet.egressLength(i));
            if (packet.transitNanos(i) != Frame.UNKNOWN_TRANSIT) {
                time(flow, row, packet.transitNanos(i));
            }
        }
    }

    private void time(Flow flow, int row, long nanos) {
        if (timedPackets.get(flow, row) == 0 || nanos < shortest.get(flow, row)) {
            shortest.set(flow, row, nanos);
        }
        if (nanos > longest.get(flow, row)) {
            longest.set(flow, row, nanos);
        }
        timedPackets.add(flow, row, 1);
        total.add(flow, row, nanos);
    }

    void write(Flow flow, RecordWriter out) {
        boolean hasTimes = hasTimes(flow);
        out.beginSubTemplateList(ListSemantic.ALL_OF, hasTimes ? timed : COUNTED);
        for (int row = 0; row < ports.size(flow); row++) {
            out.unsigned(ports.key(flow, row)).unsigned(packets.get(flow, row)).unsigned(octets.get(flow, row));
            if (hasTimes) {
                out.unsigned(shortest.get(flow, row))
                        .unsigned(total.get(flow, row) / timedPackets.get(flow, row))
                        .unsigned(longest.get(flow, row));
            }
        }
        out.endList();
    }

    /** The times of a few copies would not stand for the rest: in a queue of identical packets only the first has one. */
    private boolean hasTimes(Flow flow) {
        for (int row = 0; row < ports.size(flow); row++) {
            if (2 * timedPackets.get(flow, row) <= packets.get(flow, row)) {
                return false;
            }
        }
        return true;
    }
}
