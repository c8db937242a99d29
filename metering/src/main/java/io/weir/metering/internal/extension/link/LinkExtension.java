package io.weir.metering.internal.extension.link;

import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.PacketKind;
import io.weir.metering.StateField;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The MAC addresses of each direction's first packet in a record, as far as its link header has them. */
final class LinkExtension extends DirectionalExtension {
    private static final Template SOURCE =
            Template.builder().field(Iana.SOURCE_MAC_ADDRESS).build();
    private static final Template BOTH = Template.builder()
            .field(Iana.SOURCE_MAC_ADDRESS)
            .field(Iana.DESTINATION_MAC_ADDRESS)
            .build();

    private final StateField source;
    private final StateField destination;

    /** How many of the two are known. No link header has only a destination. */
    private final StateField known;

    LinkExtension(ExtensionSetup setup) {
        setup.readsPayload(0);
        source = setup.field("sourceMac", 48);
        destination = setup.field("destinationMac", 48);
        known = setup.field("knownMacs", 2);
    }

    @Override
    public Set<PacketKind> sees() {
        return Set.of(PacketKind.FIRST);
    }

    @Override
    public void update(Flow flow, Packet packet) {
        long from = packet.sourceMac();
        if (from != Packet.NO_MAC) {
            long to = packet.destinationMac();
            source.set(flow, from);
            destination.set(flow, to == Packet.NO_MAC ? 0 : to);
            known.set(flow, to == Packet.NO_MAC ? 1 : 2);
        }
    }

    @Override
    protected @Nullable Template directionFields(Flow flow) {
        return switch ((int) known.get(flow)) {
            case 0 -> null;
            case 1 -> SOURCE;
            default -> BOTH;
        };
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        out.macAddress(source.get(flow));
        if (known.get(flow) == 2) {
            out.macAddress(destination.get(flow));
        }
    }
}
