package io.weir.metering.internal.extension.tcp;

import static io.weir.metering.internal.extension.Enterprise.CERT;
import static io.weir.metering.internal.extension.Enterprise.NTOP;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.Units;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.StateField;
import io.weir.metering.internal.extension.Segments;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The work of the extension {@code tcp}, which its public class {@code Tcp} describes. */
public final class TcpExtension extends DirectionalExtension {
    private static final int IPV4_TTL = 8;
    private static final int IPV6_HOP_LIMIT = 7;

    private static final InformationElement INITIAL = flags(14, "initialTCPFlags");
    private static final InformationElement UNION = flags(15, "unionTCPFlags");
    private static final InformationElement RESENT = packets(109, "retransmittedPackets");
    private static final InformationElement REVERSE_RESENT = packets(110, "reverseRetransmittedPackets");

    private static final Template OF_ANY = extremes().build();
    private static final Template OF_TCP =
            extremes().field(INITIAL).field(UNION).field(RESENT).build();

    private final Template ofHandshake;
    private final SequenceTracker tracker;
    private final StateField initialFlags;
    private final StateField laterFlags;
    private final StateField minimumTtl;
    private final StateField maximumTtl;
    private final StateField minimumLength;
    private final StateField maximumLength;
    private final StateField retransmitted;

    /** Microseconds plus one, so that 0 means unknown. Kept in the forward direction. */
    private final StateField handshake;

    public TcpExtension(ExtensionSetup setup) {
        setup.readsPayload(0);
        initialFlags = setup.field("initialFlags", 12);
        laterFlags = setup.field("laterFlags", 12);
        minimumTtl = setup.field("minimumTtl", 8);
        maximumTtl = setup.field("maximumTtl", 8);
        minimumLength = setup.field("minimumLength", 32);
        maximumLength = setup.field("maximumLength", 32);
        retransmitted = setup.field("retransmitted", 32);
        handshake = setup.field("handshake", 32);
        tracker = new SequenceTracker(setup);
        ofHandshake = Template.builder().field(rtt(setup.enterprise())).build();
    }

    /** The enterprise elements that this extension adds to a record, with Weir's own under this number. */
    public static List<InformationElement> elements(long enterprise) {
        return List.of(INITIAL, UNION, RESENT, twinOf(INITIAL), twinOf(UNION), REVERSE_RESENT, rtt(enterprise));
    }

    private static InformationElement rtt(long enterprise) {
        return InformationElement.builder(enterprise, 100, "tcpHandshakeRttMicroseconds", DataType.UNSIGNED32)
                .semantics(ElementSemantics.QUANTITY)
                .units(Units.MICROSECONDS)
                .description("The time from the client's last SYN to its first ACK.")
                .build();
    }

    private static Template.Builder extremes() {
        return Template.builder()
                .field(Iana.MINIMUM_TTL)
                .field(Iana.MAXIMUM_TTL)
                .field(Iana.MINIMUM_IP_TOTAL_LENGTH.withLength(4))
                .field(Iana.MAXIMUM_IP_TOTAL_LENGTH.withLength(4));
    }

    private static InformationElement flags(int id, String name) {
        return InformationElement.builder(CERT, id, name, DataType.UNSIGNED16)
                .semantics(ElementSemantics.FLAGS)
                .build();
    }

    private static InformationElement packets(int id, String name) {
        return InformationElement.builder(NTOP, id, name, DataType.UNSIGNED32)
                .semantics(ElementSemantics.DELTA_COUNTER)
                .units(Units.PACKETS)
                .build();
    }

    @Override
    public void update(Flow flow, Packet packet) {
        long ttl = packet.octets()[packet.ipOffset() + (packet.isIpv6() ? IPV6_HOP_LIMIT : IPV4_TTL)] & 0xff;
        long bits = packet.tcpControlBits();
        long length = packet.length();
        if (flow.packets() == 1) {
            initialFlags.set(flow, bits);
            minimumTtl.set(flow, ttl);
            minimumLength.set(flow, length);
        } else {
            laterFlags.set(flow, laterFlags.get(flow) | bits);
            minimumTtl.set(flow, Math.min(minimumTtl.get(flow), ttl));
            minimumLength.set(flow, Math.min(minimumLength.get(flow), length));
        }
        maximumTtl.set(flow, Math.max(maximumTtl.get(flow), ttl));
        maximumLength.set(flow, Math.max(maximumLength.get(flow), length));
        if (Segments.isSegment(packet)) {
            if (tracker.see(flow, packet)) {
                retransmitted.add(flow, 1);
            }
            if (tracker.handshakeMicros() != SequenceTracker.NO_RTT) {
                handshake.set(flow.forward(), tracker.handshakeMicros() + 1);
            }
        }
    }

    @Override
    public boolean outlastsSilence(Flow flow) {
        return tracker.isBackingOff(flow);
    }

    @Override
    protected @Nullable Template directionFields(Flow flow) {
        if (flow.packets() == 0) {
            return null;
        }
        return flow.protocol() == Segments.TCP ? OF_TCP : OF_ANY;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        out.unsigned(minimumTtl.get(flow)).unsigned(maximumTtl.get(flow));
        out.unsigned(minimumLength.get(flow)).unsigned(maximumLength.get(flow));
        if (flow.protocol() == Segments.TCP) {
            out.unsigned(initialFlags.get(flow)).unsigned(laterFlags.get(flow)).unsigned(retransmitted.get(flow));
        }
    }

    @Override
    protected @Nullable Template sharedFields(Flow flow) {
        return handshake.get(flow) == 0 ? null : ofHandshake;
    }

    @Override
    protected void writeShared(Flow flow, RecordWriter out) {
        out.unsigned(handshake.get(flow) - 1);
    }

    /** ntop numbers its reverse elements in its own way. */
    @Override
    protected InformationElement reverseOf(InformationElement element) {
        return element.equals(RESENT) ? REVERSE_RESENT : twinOf(element);
    }
}
