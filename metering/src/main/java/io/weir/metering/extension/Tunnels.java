package io.weir.metering.extension;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.Series;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Meters the innermost packet of GRE, ERSPAN, VXLAN, Geneve, GTP-U and IP in IP, and lists the layers around it,
 * outermost first. Tunnel IDs are part of the flow key. Only the meter calls an instance, on one thread.
 */
public final class Tunnels implements FlowExtension {
    /** Room for the inner headers of several tunnels, Geneve's options included. */
    private static final int PAYLOAD = 1024;

    // A layer in the series.
    private static final int KEY = 0;
    private static final int IS_IPV6 = 8;
    private static final int SOURCE = 16;
    private static final int DESTINATION = 32;
    private static final int LAYER = 48;

    /** In messages of this size, two layers repeat in each part of a split record. Any others are in one part. */
    private static final int ROOMY_MESSAGE = 1024;

    private static final int LIST_OCTETS = 4;
    private static final int BLOCK_OCTETS = 56;

    private final int repeatedLayers;
    private final Series layers;
    private final Template shallow;
    private final Template deep;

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

    @Override
    public void update(Flow flow, Packet packet) {
        if (flow.packets() == 1) {
            appendLayersAround(flow, packet);
        }
    }

    private void appendLayersAround(Flow flow, Packet packet) {
        Packet outer = packet.outer();
        if (outer != null) {
            appendLayersAround(flow, outer);
            layers.appendLong(flow, packet.tunnelId());
            layers.appendLong(flow, outer.isIpv6() ? 1 : 0);
            layers.appendLong(flow, outer.sourceHigh());
            layers.appendLong(flow, outer.sourceLow());
            layers.appendLong(flow, outer.destinationHigh());
            layers.appendLong(flow, outer.destinationLow());
        }
    }

    @Override
    public @Nullable Template fields(Flow flow) {
        Flow reverse = flow.reverse();
        int count = (layers.length(flow) + (reverse == null ? 0 : layers.length(reverse))) / LAYER;
        if (count == 0) {
            return null;
        }
        return count <= repeatedLayers ? shallow : deep;
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        writeLayers(flow, out);
        Flow reverse = flow.reverse();
        if (reverse != null) {
            writeLayers(reverse, out);
        }
    }

    private void writeLayers(Flow flow, RecordWriter out) {
        out.beginMultiList(ListSemantic.ORDERED);
        for (int at = 0; at < layers.length(flow); at += LAYER) {
            long key = layers.getLong(flow, at + KEY);
            boolean ipv6 = layers.getLong(flow, at + IS_IPV6) != 0;
            TunnelKind kind = TunnelKind.ofKey(key);
            kind.beginBlock(ipv6, out);
            writeAddress(flow, at + SOURCE, ipv6, out);
            writeAddress(flow, at + DESTINATION, ipv6, out);
            kind.writeId(key, out);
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
