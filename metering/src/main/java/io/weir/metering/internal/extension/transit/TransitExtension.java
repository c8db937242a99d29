package io.weir.metering.internal.extension.transit;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Direction;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.DropReason;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowKey;
import io.weir.metering.Packet;
import io.weir.metering.PacketKind;
import io.weir.metering.StateField;
import io.weir.metering.StateTable;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says what became of the packets that came into a device: where and when they left, and how many left nowhere. */
final class TransitExtension extends DirectionalExtension {
    // The values of forwardingStatus that are no drop.
    private static final int UNKNOWN = 0;
    private static final int FORWARDED = 64;
    private static final int FRAGMENTED = 65;

    private static final FieldSpecifier STATUS = Iana.FORWARDING_STATUS.withLength(1);
    private static final Template DROP = Template.builder()
            .name("of a reason for drops")
            .field(STATUS)
            .field(Iana.DROPPED_PACKET_DELTA_COUNT)
            .build();

    private final PortTable ports;
    private final Translation translation;
    private final StateField forwarded;
    private final StateField fragmented;
    private final StateField unforwarded;

    /** A row for each forwardingStatus with which the device has stated drops. */
    private final StateTable drops;

    private final StateTable.Column dropped;
    private final Map<Translation.Form, Template> withoutDrops = new EnumMap<>(Translation.Form.class);
    private final Map<Translation.Form, Template> withDrops = new EnumMap<>(Translation.Form.class);

    TransitExtension(ExtensionSetup setup) {
        setup.matchesTranslations();
        TransitElements elements = TransitElements.under(setup.enterprise());
        ports = new PortTable(setup, elements);
        translation = new Translation(setup);
        forwarded = setup.field("forwarded", 1);
        fragmented = setup.field("fragmented", 1);
        unforwarded = setup.field("unforwarded", 62);
        drops = setup.table("drops", DropReason.values().length);
        dropped = drops.column("dropped", 64);
        for (Translation.Form form : Translation.Form.values()) {
            withoutDrops.put(form, fields(elements, form).build());
            withDrops.put(
                    form,
                    fields(elements, form)
                            .field(Iana.DROPPED_PACKET_DELTA_COUNT)
                            .field(Iana.SUB_TEMPLATE_LIST)
                            .build());
        }
    }

    private static Template.Builder fields(TransitElements elements, Translation.Form form) {
        Template.Builder fields = Template.builder()
                .field(Iana.SUB_TEMPLATE_LIST.specifier().splittable())
                .field(elements.unforwarded())
                .field(STATUS);
        form.addTo(fields);
        return fields;
    }

    @Override
    public Set<PacketKind> sees() {
        return Set.of(PacketKind.DIRECTED);
    }

    @Override
    public boolean isFull(Flow flow, Packet packet) {
        FlowKey translated = packet.translated();
        return ports.lacksRoomFor(flow, packet) || (translated != null && translation.differs(flow, translated));
    }

    @Override
    public void update(Flow flow, Packet packet) {
        DropReason reason = packet.dropReason();
        if (reason != null) {
            dropped.add(flow, drops.findOrAdd(flow, reason.forwardingStatus()), 1);
        }
        if (packet.egressCount() == 0) {
            unforwarded.add(flow, reason != null || packet.direction() == Direction.INGRESS ? 1 : 0);
            return;
        }
        forwarded.set(flow, 1);
        ports.add(flow, packet);
        for (int i = 0; i < packet.egressCount(); i++) {
            if (packet.egressLength(i) < packet.length()) {
                fragmented.set(flow, 1);
            }
        }
        FlowKey translated = packet.translated();
        if (translated != null) {
            translation.note(flow, translated);
        }
    }

    @Override
    protected @Nullable Template directionFields(Flow direction) {
        Flow flow = direction.forward();
        Flow reverse = flow.reverse();
        if (!hasFate(flow) && (reverse == null || !hasFate(reverse))) {
            return null;
        }
        return (drops.size(direction) == 0 ? withoutDrops : withDrops).get(translation.formOf(direction));
    }

    /** Not so for what the host sent, or where the source tells no direction. */
    private boolean hasFate(Flow flow) {
        return forwarded.get(flow) != 0 || unforwarded.get(flow) != 0;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        ports.write(flow, out);
        out.unsigned(unforwarded.get(flow)).unsigned(status(flow));
        translation.write(flow, out);
        if (drops.size(flow) > 0) {
            out.unsigned(droppedPackets(flow)).beginSubTemplateList(ListSemantic.ALL_OF, DROP);
            for (int row = 0; row < drops.size(flow); row++) {
                out.unsigned(drops.key(flow, row)).unsigned(dropped.get(flow, row));
            }
            out.endList();
        }
    }

    /** A packet that left nowhere may have been for the host, or have left through a port that is not observed. */
    private long status(Flow flow) {
        if (forwarded.get(flow) != 0) {
            return fragmented.get(flow) != 0 ? FRAGMENTED : FORWARDED;
        } else if (drops.size(flow) == 0 || droppedPackets(flow) < flow.packets()) {
            return UNKNOWN;
        }
        return drops.size(flow) == 1 ? drops.key(flow, 0) : DropReason.UNSPECIFIED.forwardingStatus();
    }

    private long droppedPackets(Flow flow) {
        long sum = 0;
        for (int row = 0; row < drops.size(flow); row++) {
            sum += dropped.get(flow, row);
        }
        return sum;
    }
}
