package io.weir.metering.internal.extension.tunnels;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Decapsulator;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.PacketKind;
import io.weir.metering.Series;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The work of the extension {@code tunnels}, which its public class {@code Tunnels} describes. */
public final class TunnelsExtension extends DirectionalExtension {
    /** Room for the inner headers of several tunnels, Geneve's options included. */
    private static final int PAYLOAD = 1024;

    // A layer in the series. Its segments follow it.
    private static final int KEY = 0;
    private static final int KIND_AND_VERSION = 8;
    private static final int SEGMENT_OCTETS = 12;
    private static final int SOURCE = 16;
    private static final int DESTINATION = 32;
    private static final int LAYER = 48;

    /** In messages of this size, two layers repeat in each part of a split record. Any others are in one part. */
    private static final int ROOMY_MESSAGE = 1024;

    /** What a layer takes in a record beside its segments: two addresses, a name and a list's header. */
    private static final int BESIDE_SEGMENTS = 45;

    private static final FieldSpecifier LAYERS = Iana.SUB_TEMPLATE_MULTI_LIST.specifier();
    private static final InformationElement SEGMENTS = Iana.SRH_SEGMENT_IPV6_BASIC_LIST;
    private static final Template SHALLOW = Template.builder().field(LAYERS).build();
    private static final Template DEEP =
            Template.builder().field(LAYERS.splittable()).build();

    private final Template routed;
    private final int repeatedLayers;
    private final Series layers;

    /** The segments of a metered packet that has a segment routing header itself. */
    private final Series segments;

    /** Finds tunnels on their usual ports. */
    public TunnelsExtension(ExtensionSetup setup) {
        this(setup, new int[0]);
    }

    private TunnelsExtension(ExtensionSetup setup, int[] vxlanPorts) {
        setup.readsPayload(PAYLOAD);
        setup.decapsulates(new TunnelHeaders(vxlanPorts));
        repeatedLayers = setup.maxMessage() < ROOMY_MESSAGE ? 0 : 2;
        layers = setup.series();
        segments = setup.series();
        Template.Builder lists = Template.builder().field(SEGMENTS.specifier().splittable());
        routed = (setup.biflow() ? lists.field(twinOf(SEGMENTS).specifier().splittable()) : lists).build();
    }

    /** Finds VXLAN on these UDP ports too, besides 4789, 4790 and 8472. */
    public static Factory withVxlanPorts(int... ports) {
        int[] copy = ports.clone();
        for (int port : copy) {
            if (port < 1 || port > 0xffff) {
                throw new IllegalArgumentException("a VXLAN port lies between 1 and 65535, but was " + port);
            }
        }
        return setup -> new TunnelsExtension(setup, copy);
    }

    public static Decapsulator decapsulator() {
        return new TunnelHeaders(new int[0]);
    }

    /** The enterprise elements that this extension adds to a record, all inside its list. */
    public static List<InformationElement> elements() {
        return List.of(TunnelKind.tunnelId());
    }

    @Override
    public Set<PacketKind> sees() {
        return Set.of(PacketKind.FIRST);
    }

    @Override
    public void update(Flow flow, Packet packet) {
        if (flow.packets() == 1) {
            appendLayersAround(flow, packet);
            SegmentList.append(packet, segments, flow);
        }
    }

    private void appendLayersAround(Flow flow, Packet packet) {
        Packet outer = packet.outer();
        if (outer != null) {
            appendLayersAround(flow, outer);
            int at = layers.length(flow);
            layers.setLength(flow, at + LAYER);
            TunnelKind kind = TunnelKind.of(outer, packet.tunnelId());
            int segmentOctets = kind == TunnelKind.SRV6 ? SegmentList.append(outer, layers, flow) : 0;
            layers.putLong(flow, at + KEY, packet.tunnelId());
            layers.putInt(flow, at + KIND_AND_VERSION, (2 * kind.number()) + (outer.isIpv6() ? 1 : 0));
            layers.putInt(flow, at + SEGMENT_OCTETS, segmentOctets);
            layers.putLong(flow, at + SOURCE, outer.sourceHigh());
            layers.putLong(flow, at + SOURCE + Long.BYTES, outer.sourceLow());
            layers.putLong(flow, at + DESTINATION, outer.destinationHigh());
            layers.putLong(flow, at + DESTINATION + Long.BYTES, outer.destinationLow());
        }
    }

    @Override
    protected @Nullable Template directionFields(Flow flow) {
        int octets = bothWays(layers, flow);
        if (octets == 0) {
            return null;
        }
        return octets <= repeatedLayers * LAYER && bothWays(segments, flow) == 0 ? SHALLOW : DEEP;
    }

    private static int bothWays(Series series, Flow flow) {
        Flow reverse = flow.reverse();
        return series.length(flow.forward()) + (reverse == null ? 0 : series.length(reverse));
    }

    /** A flow's own segments follow the layers of both directions. */
    @Override
    protected @Nullable Template sharedFields(Flow flow) {
        return bothWays(segments, flow) == 0 ? null : routed;
    }

    @Override
    protected void writeShared(Flow flow, RecordWriter out) {
        SegmentList.write(segments, flow, 0, segments.length(flow), out);
        Flow reverse = flow.reverse();
        if (reverse != null) {
            SegmentList.write(segments, reverse, 0, segments.length(reverse), out);
        }
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        out.beginMultiList(ListSemantic.ORDERED);
        for (int at = 0; at < layers.length(flow); ) {
            int kindAndVersion = layers.getInt(flow, at + KIND_AND_VERSION);
            int segmentOctets = layers.getInt(flow, at + SEGMENT_OCTETS);
            boolean ipv6 = kindAndVersion % 2 != 0;
            // A layer cannot be split, so it goes without segments that do not fit.
            boolean withSegments = segmentOctets > 0 && BESIDE_SEGMENTS + segmentOctets <= flow.roomForItem();
            TunnelKind kind = withSegments ? TunnelKind.SRV6_WITH_SEGMENTS : TunnelKind.numbered(kindAndVersion / 2);
            kind.beginBlock(ipv6, out);
            writeAddress(flow, at + SOURCE, ipv6, out);
            writeAddress(flow, at + DESTINATION, ipv6, out);
            if (withSegments) {
                SegmentList.write(layers, flow, at + LAYER, segmentOctets, out);
            } else {
                kind.writeId(layers.getLong(flow, at + KEY), out);
            }
            at += LAYER + segmentOctets;
        }
        out.endList();
    }

    private void writeAddress(Flow flow, int at, boolean ipv6, RecordWriter out) {
        long low = layers.getLong(flow, at + Long.BYTES);
        if (ipv6) {
            out.ipv6(layers.getLong(flow, at), low);
        } else {
            out.ipv4((int) low);
        }
    }
}
