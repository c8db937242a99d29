package io.weir.metering.internal.extension.egress;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Direction;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.PacketKind;
import io.weir.metering.Series;
import io.weir.metering.StateField;
import io.weir.metering.internal.extension.Offload;
import java.util.Set;

/** The work of the extension {@code egress}, which its public class {@code Egress} describes. */
public final class EgressExtension extends DirectionalExtension {
    /** Up to here a list fits any message, so that its record needs no flowId. */
    private static final int FEW_PORTS = 16;

    private static final int MAX_PORTS = 4096;
    private static final long LOW_HALF = 0xffff_ffffL;

    /** Sorted words of an interface, and the number of the last packet that left through it. */
    private final Series ports;

    private final StateField copies;
    private final StateField copiedOctets;

    // The most ports that one packet left through, and the fewest. Packets that were not forwarded are left out.
    private final StateField mostPorts;
    private final StateField fewestPorts;

    private final Template[] templates = new Template[4];

    public EgressExtension(ExtensionSetup setup) {
        setup.matchesCopies();
        ports = setup.series();
        copies = setup.field("copies", 64);
        copiedOctets = setup.field("copiedOctets", 64);
        mostPorts = setup.field("mostPorts", 32);
        fewestPorts = setup.field("fewestPorts", 32);
        for (boolean multicast : new boolean[] {false, true}) {
            for (boolean many : new boolean[] {false, true}) {
                templates[indexOf(multicast, many)] = template(multicast, many);
            }
        }
    }

    private static int indexOf(boolean multicast, boolean many) {
        return (multicast ? 2 : 0) + (many ? 1 : 0);
    }

    private static Template template(boolean multicast, boolean many) {
        FieldSpecifier list = many ? Iana.BASIC_LIST.specifier().splittable() : Iana.BASIC_LIST.specifier();
        InformationElement packets = multicast ? Iana.POST_MCAST_PACKET_DELTA_COUNT : Iana.POST_PACKET_DELTA_COUNT;
        InformationElement octets = multicast ? Iana.POST_MCAST_OCTET_DELTA_COUNT : Iana.POST_OCTET_DELTA_COUNT;
        return Template.builder().field(list).field(packets).field(octets).build();
    }

    @Override
    public Set<PacketKind> sees() {
        return Set.of(PacketKind.DIRECTED);
    }

    @Override
    public void update(Flow flow, Packet packet) {
        Offload.check(packet);
        int count = packet.egressCount();
        if (count == 0) {
            return;
        }
        copies.add(flow, count);

        // What the host sends through several ports is metered on the first, and left through that one too.
        long distinct = packet.direction() == Direction.EGRESS ? mark(flow, packet.interfaceIndex()) : 0;
        for (int i = 0; i < count; i++) {
            distinct += mark(flow, packet.egressInterface(i));
            copiedOctets.add(flow, packet.egressLength(i));
        }
        long fewest = fewestPorts.get(flow);
        fewestPorts.set(flow, fewest == 0 ? distinct : Math.min(distinct, fewest));
        mostPorts.set(flow, Math.max(distinct, mostPorts.get(flow)));
    }

    /** Lists a port. Returns 1, or 0 if this packet has left through it before. */
    private int mark(Flow flow, int port) {
        long entry = ((long) port << Integer.SIZE) | (flow.packets() & LOW_HALF);
        int count = portCount(flow);
        int low = 0;
        int high = count;
        while (low < high) {
            int middle = (low + high) >>> 1;
            long listed = ports.getLong(flow, middle * Long.BYTES);
            int order = Integer.compareUnsigned((int) (listed >>> Integer.SIZE), port);
            if (order == 0) {
                ports.putLong(flow, middle * Long.BYTES, entry);
                return listed == entry ? 0 : 1;
            } else if (order < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        ports.appendLong(flow, 0);
        for (int i = count; i > low; i--) {
            ports.putLong(flow, i * Long.BYTES, ports.getLong(flow, (i - 1) * Long.BYTES));
        }
        ports.putLong(flow, low * Long.BYTES, entry);
        return 1;
    }

    private int portCount(Flow flow) {
        return ports.length(flow) / Long.BYTES;
    }

    @Override
    public boolean isFull(Flow flow, Packet packet) {
        return portCount(flow) >= MAX_PORTS;
    }

    @Override
    protected Template directionFields(Flow direction) {
        Flow flow = direction.forward();
        Flow reverse = flow.reverse();
        boolean many = portCount(flow) > FEW_PORTS || (reverse != null && portCount(reverse) > FEW_PORTS);
        boolean multicast =
                flow.isIpv6() ? flow.destinationHigh() >>> 56 == 0xff : (int) flow.destinationLow() >>> 28 == 0xe;
        return templates[indexOf(multicast, many)];
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        int count = portCount(flow);
        out.beginBasicList(semantic(flow, count), Iana.EGRESS_INTERFACE);
        for (int i = 0; i < count; i++) {
            out.unsigned(ports.getLong(flow, i * Long.BYTES) >>> Integer.SIZE);
        }
        out.endList().unsigned(copies.get(flow)).unsigned(copiedOctets.get(flow));
    }

    private ListSemantic semantic(Flow flow, int count) {
        if (count <= 1) {
            return ListSemantic.UNDEFINED;
        } else if (fewestPorts.get(flow) == count) {
            return ListSemantic.ALL_OF;
        }
        return mostPorts.get(flow) == 1 ? ListSemantic.EXACTLY_ONE_OF : ListSemantic.ONE_OR_MORE_OF;
    }
}
