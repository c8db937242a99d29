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
import io.weir.metering.Warning;
import io.weir.metering.internal.extension.Offload;
import io.weir.metering.internal.parse.ParsedPacket;
import java.util.Set;

/** The work of the extension {@code egress}, which its public class {@code Egress} describes. */
public final class EgressExtension extends DirectionalExtension {
    /** Up to here a list fits any message, so that its record needs no flowId. */
    private static final int FEW_PORTS = 16;

    private static final int MAX_PORTS = 4096;
    private static final long LOW_HALF = 0xffff_ffffL;

    /** What a list that cannot be split leaves in a message for an item of another list. */
    private static final int ROOM_FOR_OTHERS = 128;

    private static final FieldSpecifier USUAL_PORT = Iana.EGRESS_INTERFACE.specifier();
    private static final FieldSpecifier SHORT_PORT = Iana.EGRESS_INTERFACE.withLength(Short.BYTES);

    /** Sorted words of an interface, and the number of the last packet that left through it. */
    private final Series ports;

    private final StateField copies;
    private final StateField copiedOctets;

    // The most ports that one packet left through, and the fewest. Packets that were not forwarded are left out.
    private final StateField mostPorts;
    private final StateField fewestPorts;

    private final Template[] templates = new Template[4];
    private final ExtensionSetup setup;
    private final boolean withNames;
    private final Warning tooLong;
    private final StringBuilder number = new StringBuilder();

    /** @param withNames whether each list is followed by its twin of interface names */
    public EgressExtension(ExtensionSetup setup, boolean withNames) {
        this.setup = setup;
        this.withNames = withNames;
        tooLong = setup.warning("egress list too long");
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

    private Template template(boolean multicast, boolean many) {
        FieldSpecifier list = many ? Iana.BASIC_LIST.specifier().splittable() : Iana.BASIC_LIST.specifier();
        InformationElement packets = multicast ? Iana.POST_MCAST_PACKET_DELTA_COUNT : Iana.POST_PACKET_DELTA_COUNT;
        InformationElement octets = multicast ? Iana.POST_MCAST_OCTET_DELTA_COUNT : Iana.POST_OCTET_DELTA_COUNT;
        Template.Builder fields = Template.builder().field(list).field(packets).field(octets);
        return (withNames ? fields.field(list) : fields).build();
    }

    @Override
    public Set<PacketKind> sees() {
        return Set.of(PacketKind.DIRECTED, PacketKind.LARGE);
    }

    @Override
    public void update(Flow flow, Packet packet) {
        Offload.check(packet);
        int count = packet.egressCount();
        if (count == 0) {
            return;
        }
        ParsedPacket counted = packet instanceof ParsedPacket parsed && parsed.countedPackets != 0 ? parsed : null;
        copies.add(flow, counted == null ? count : count * counted.countedPackets);

        // What the host sends through several ports is metered on the first, and left through that one too.
        long distinct = packet.direction() == Direction.EGRESS ? mark(flow, packet.interfaceIndex()) : 0;
        for (int i = 0; i < count; i++) {
            distinct += mark(flow, packet.egressInterface(i));
            copiedOctets.add(flow, counted == null ? packet.egressLength(i) : counted.countedOctets);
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
        boolean many = hasManyPorts(flow);
        boolean multicast =
                flow.isIpv6() ? flow.destinationHigh() >>> 56 == 0xff : (int) flow.destinationLow() >>> 28 == 0xe;
        return templates[indexOf(multicast, many)];
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        int count = portCount(flow);
        ListSemantic semantic = semantic(flow, count);
        FieldSpecifier values = USUAL_PORT;
        if (!semantic.survivesSplitting() && hasManyPorts(flow.forward()) && !fits(flow.forward(), Integer.BYTES)) {
            if (fits(flow.forward(), Short.BYTES)) {
                values = SHORT_PORT;
            } else {
                warnOf(semantic, count);
                semantic = ListSemantic.UNDEFINED;
            }
        }
        out.beginBasicList(semantic, values);
        for (int i = 0; i < count; i++) {
            out.unsigned(port(flow, i));
        }
        out.endList().unsigned(copies.get(flow)).unsigned(copiedOctets.get(flow));
        if (withNames) {
            out.beginBasicList(semantic, Iana.INTERFACE_NAME);
            for (int i = 0; i < count; i++) {
                out.string(name(port(flow, i)));
            }
            out.endList();
        }
    }

    private long port(Flow flow, int index) {
        return ports.getLong(flow, index * Long.BYTES) >>> Integer.SIZE;
    }

    private CharSequence name(long port) {
        String name = setup.interfaceName((int) port);
        number.setLength(0);
        return name != null ? name : number.append(port);
    }

    /** Names can be long, so with them any list may outgrow a message. */
    private boolean hasManyPorts(Flow flow) {
        int few = withNames ? 1 : FEW_PORTS;
        Flow reverse = flow.reverse();
        return portCount(flow) > few || (reverse != null && portCount(reverse) > few);
    }

    /** Whether the lists that cannot be split fit in one message, with so many octets for each port. */
    private boolean fits(Flow flow, int portOctets) {
        Flow reverse = flow.reverse();
        long octets = unsplitOctets(flow, portOctets) + (reverse == null ? 0 : unsplitOctets(reverse, portOctets));
        return octets + ROOM_FOR_OTHERS <= flow.roomForItem();
    }

    private long unsplitOctets(Flow flow, int portOctets) {
        int count = portCount(flow);
        if (semantic(flow, count).survivesSplitting()) {
            return 0;
        } else if (port(flow, count - 1) >>> (portOctets * Byte.SIZE) != 0) {
            return Integer.MAX_VALUE;
        }
        long octets = (long) count * portOctets;
        for (int i = 0; withNames && i < count; i++) {
            CharSequence name = name(port(flow, i));
            octets++;
            for (int at = 0; at < name.length(); at++) {
                octets += name.charAt(at) < 0x80 ? 1 : 3; // At most, in UTF-8.
            }
        }
        return octets;
    }

    private void warnOf(ListSemantic semantic, int count) {
        if (tooLong.isDue()) {
            tooLong.give("an egress list of " + count + " interfaces does not fit in a message, and as " + semantic
                    + " it cannot be split, so it is sent as undefined. A larger max-message keeps its semantic");
        }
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
