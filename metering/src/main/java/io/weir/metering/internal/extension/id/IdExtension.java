package io.weir.metering.internal.extension.id;

import io.weir.api.DataType;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.CommunityId;
import io.weir.api.internal.Octets;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.PacketKind;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The Community ID. It follows from the flow's key, so this extension sees no packet and keeps no state. */
final class IdExtension implements FlowExtension {
    private final CommunityId hash;
    private final Template fields;
    private final byte[] addresses = new byte[32];
    private final byte[] text = new byte[CommunityId.LENGTH];

    IdExtension(ExtensionSetup setup, int seed) {
        hash = new CommunityId(seed);
        fields = Template.builder()
                .field(element(setup.enterprise()).withLength(CommunityId.LENGTH))
                .build();
    }

    static InformationElement element(long enterprise) {
        return InformationElement.builder(enterprise, 330, CommunityId.NAME, DataType.STRING)
                .description("The Community ID flow hash, version 1.")
                .build();
    }

    @Override
    public Set<PacketKind> sees() {
        return Set.of();
    }

    @Override
    public void update(Flow flow, Packet packet) {}

    /** Ports of 0 stand for ones that were not seen, as in a fragment without its first. Its ID cannot be known. */
    @Override
    public @Nullable Template fields(Flow flow) {
        return CommunityId.hasPorts(flow.protocol()) && portsOf(flow) == 0 ? null : fields;
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        if (flow.isIpv6()) {
            Octets.put64(addresses, 0, flow.sourceHigh());
            Octets.put64(addresses, 8, flow.sourceLow());
            Octets.put64(addresses, 16, flow.destinationHigh());
            Octets.put64(addresses, 24, flow.destinationLow());
        } else {
            Octets.put32(addresses, 0, flow.sourceLow());
            Octets.put32(addresses, 4, flow.destinationLow());
        }
        hash.write(addresses, flow.isIpv6() ? 16 : 4, flow.protocol(), portsOf(flow), text, 0);
        out.octets(text);
    }

    private static int portsOf(Flow flow) {
        return flow.icmpTypeCode() >= 0 ? flow.icmpTypeCode() : flow.sourcePort() << 16 | flow.destinationPort();
    }
}
