package io.weir.metering.extension;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Decapsulator;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.Series;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Meters the innermost packet of tunnels such as GRE, ERSPAN, VXLAN, Geneve, GTP-U, L2TP and IP in IP, and lists the
 * layers around it, outermost first. A layer that another {@link Decapsulator} entered is listed as
 * {@code other}. Tunnel IDs are part of the flow key. Only the meter calls an instance, on one thread.
 */
public final class Tunnels implements FlowExtension {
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

    private static final int LIST_OCTETS = 4;
    private static final int BLOCK_OCTETS = 56;

    /** What a message must keep free beside a layer's segments, since a layer cannot be split. */
    private static final int OTHER_OCTETS = 400;

    private final int repeatedLayers;
    private final int mostSegmentOctets;
    private final Series layers;

    /** The segments of a metered packet that has a segment routing header itself. */
    private final Series segments;

    private final Template shallow;
    private final Template deep;
    private final Template routed;
    private final Template deepAndRouted;

    /** Finds tunnels on their usual ports. */
    public Tunnels(ExtensionSetup setup) {
        this(setup, new int[0]);
    }

    private Tunnels(ExtensionSetup setup, int[] vxlanPorts) {
        setup.readsPayload(PAYLOAD);
        setup.decapsulates(new TunnelHeaders(vxlanPorts));
        repeatedLayers = repeatedLayers(setup);
        layers = setup.series();
        FieldSpecifier list = Iana.SUB_TEMPLATE_MULTI_LIST.specifier();
        shallow = template(list, setup.biflow());
        deep = template(list.splittable(), setup.biflow());
        mostSegmentOctets = (setup.maxMessage() - OTHER_OCTETS) / (setup.biflow() ? 2 : 1);
        segments = setup.series();
        routed = withSegments(Template.builder(), setup.biflow());
        Template.Builder both = Template.builder().field(list.splittable());
        deepAndRouted = withSegments(setup.biflow() ? both.field(list.splittable()) : both, setup.biflow());
    }

    /** Finds VXLAN on these UDP ports too, besides 4789, 4790 and 8472. */
    public static Factory withVxlanPorts(int... ports) {
        int[] copy = ports.clone();
        for (int port : copy) {
            if (port < 1 || port > 0xffff) {
                throw new IllegalArgumentException("a VXLAN port lies between 1 and 65535, but was " + port);
            }
        }
        return setup -> new Tunnels(setup, copy);
    }

    /** Enters the tunnels that this extension knows, for one that wants the innermost packet and no list. */
    public static Decapsulator decapsulator() {
        return new TunnelHeaders(new int[0]);
    }

    /** The enterprise elements that this extension adds to a record, all inside its list. */
    public static List<InformationElement> elements() {
        return List.of(TunnelKind.tunnelId());
    }

    private static int repeatedLayers(ExtensionSetup setup) {
        return setup.maxMessage() < ROOMY_MESSAGE ? 0 : 2;
    }

    /** The most room that this extension takes in each part of a split record. */
    static int repeatedOctets(ExtensionSetup setup) {
        return (2 * LIST_OCTETS) + (repeatedLayers(setup) * BLOCK_OCTETS);
    }

    private static Template template(FieldSpecifier list, boolean biflow) {
        Template.Builder fields = Template.builder().field(list);
        return (biflow ? fields.field(list) : fields).build();
    }

    private static Template withSegments(Template.Builder fields, boolean biflow) {
        InformationElement list = Iana.SRH_SEGMENT_IPV6_BASIC_LIST;
        fields.field(list.specifier().splittable());
        return (biflow ? fields.field(list.reverse().specifier().splittable()) : fields).build();
    }

    @Override
    public void update(Flow flow, Packet packet) {
        if (flow.packets() == 1) {
            appendLayersAround(flow, packet);
            SegmentList.append(packet, Series.MAX_LENGTH, segments, flow);
        }
    }

    private void appendLayersAround(Flow flow, Packet packet) {
        Packet outer = packet.outer();
        if (outer != null) {
            appendLayersAround(flow, outer);
            int at = layers.length(flow);
            layers.setLength(flow, at + LAYER);
            TunnelKind kind = TunnelKind.of(outer, packet.tunnelId());
            int segmentOctets =
                    kind == TunnelKind.SRV6 ? SegmentList.append(outer, mostSegmentOctets, layers, flow) : 0;
            int number = (segmentOctets > 0 ? TunnelKind.SRV6_WITH_SEGMENTS : kind).number();
            layers.putLong(flow, at + KEY, packet.tunnelId());
            layers.putInt(flow, at + KIND_AND_VERSION, (2 * number) + (outer.isIpv6() ? 1 : 0));
            layers.putInt(flow, at + SEGMENT_OCTETS, segmentOctets);
            layers.putLong(flow, at + SOURCE, outer.sourceHigh());
            layers.putLong(flow, at + SOURCE + Long.BYTES, outer.sourceLow());
            layers.putLong(flow, at + DESTINATION, outer.destinationHigh());
            layers.putLong(flow, at + DESTINATION + Long.BYTES, outer.destinationLow());
        }
    }

    @Override
    public @Nullable Template fields(Flow flow) {
        int octets = bothWays(layers, flow);
        if (bothWays(segments, flow) > 0) {
            return octets == 0 ? routed : deepAndRouted;
        } else if (octets == 0) {
            return null;
        }
        return octets <= repeatedLayers * LAYER ? shallow : deep;
    }

    private static int bothWays(Series series, Flow flow) {
        Flow reverse = flow.reverse();
        return series.length(flow) + (reverse == null ? 0 : series.length(reverse));
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        Flow reverse = flow.reverse();
        if (bothWays(layers, flow) > 0) {
            writeLayers(flow, out);
            if (reverse != null) {
                writeLayers(reverse, out);
            }
        }
        if (bothWays(segments, flow) > 0) {
            SegmentList.write(segments, flow, 0, segments.length(flow), out);
            if (reverse != null) {
                SegmentList.write(segments, reverse, 0, segments.length(reverse), out);
            }
        }
    }

    private void writeLayers(Flow flow, RecordWriter out) {
        out.beginMultiList(ListSemantic.ORDERED);
        for (int at = 0; at < layers.length(flow); ) {
            int kindAndVersion = layers.getInt(flow, at + KIND_AND_VERSION);
            int segmentOctets = layers.getInt(flow, at + SEGMENT_OCTETS);
            boolean ipv6 = kindAndVersion % 2 != 0;
            TunnelKind kind = TunnelKind.numbered(kindAndVersion / 2);
            kind.beginBlock(ipv6, out);
            writeAddress(flow, at + SOURCE, ipv6, out);
            writeAddress(flow, at + DESTINATION, ipv6, out);
            if (segmentOctets > 0) {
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
