package io.weir.metering.extension;

import static io.weir.metering.internal.app.Enterprise.CERT;
import static io.weir.metering.internal.app.Enterprise.NTOP;
import static io.weir.metering.internal.app.Enterprise.REVERSE;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.Units;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.Word;
import io.weir.metering.internal.app.Segments;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a connection fared: its first and later TCP flags, retransmissions and the handshake's round-trip time. Flows of
 * every protocol get their extremes of TTL and packet length. Only the meter calls an instance, on one thread.
 */
public final class Tcp implements FlowExtension {
    private static final int IPV4_TTL = 8;
    private static final int IPV6_HOP_LIMIT = 7;
    private static final long UNSIGNED32 = 0xffff_ffffL;

    // The bits of an index into the templates.
    private static final int IS_TCP = 1;
    private static final int HAS_REVERSE = 2;
    private static final int HAS_RTT = 4;
    private static final int HAS_FORWARD = 8;

    private static final InformationElement INITIAL = flags(14, "initialTCPFlags");
    private static final InformationElement UNION = flags(15, "unionTCPFlags");
    private static final InformationElement RESENT = packets(109, "retransmittedPackets");
    private static final InformationElement REVERSE_INITIAL = flags(14 | REVERSE, "reverseInitialTCPFlags");
    private static final InformationElement REVERSE_UNION = flags(15 | REVERSE, "reverseUnionTCPFlags");
    private static final InformationElement REVERSE_RESENT = packets(110, "reverseRetransmittedPackets");

    private final @Nullable Template[] templates = new Template[HAS_FORWARD * 2];
    private final SequenceTracker tracker;

    /** From the top, 16 bits each: initial flags, union of later flags, minimum TTL, maximum TTL. */
    private final Word header;

    /** The minimum above the maximum. */
    private final Word lengths;

    private final Word retransmitted;

    /** Microseconds plus one, so that 0 means unknown. Kept in the forward direction. */
    private final Word handshake;

    /** Declares the state. There are no settings. */
    public Tcp(ExtensionSetup setup) {
        setup.readsPayload(0);
        header = setup.word();
        lengths = setup.word();
        retransmitted = setup.word();
        handshake = setup.word();
        tracker = new SequenceTracker(setup);
        InformationElement rtt = rtt(setup.enterprise());
        for (int shape = 0; shape < templates.length; shape++) {
            if ((shape & (HAS_FORWARD | HAS_REVERSE)) != 0) {
                templates[shape] = template(shape, rtt);
            }
        }
    }

    /** The enterprise elements that this extension adds to a record, with Weir's own under this number. */
    public static List<InformationElement> elements(long enterprise) {
        return List.of(INITIAL, UNION, RESENT, REVERSE_INITIAL, REVERSE_UNION, REVERSE_RESENT, rtt(enterprise));
    }

    private static InformationElement rtt(long enterprise) {
        return InformationElement.builder(enterprise, 100, "tcpHandshakeRttMicroseconds", DataType.UNSIGNED32)
                .semantics(ElementSemantics.QUANTITY)
                .units(Units.MICROSECONDS)
                .description("The time from the client's last SYN to its first ACK.")
                .build();
    }

    private static Template template(int shape, InformationElement rtt) {
        Template.Builder fields = Template.builder();
        if ((shape & HAS_FORWARD) != 0) {
            fields.field(Iana.MINIMUM_TTL)
                    .field(Iana.MAXIMUM_TTL)
                    .field(Iana.MINIMUM_IP_TOTAL_LENGTH.withLength(4))
                    .field(Iana.MAXIMUM_IP_TOTAL_LENGTH.withLength(4));
            if ((shape & IS_TCP) != 0) {
                fields.field(INITIAL).field(UNION).field(RESENT);
            }
        }
        if ((shape & HAS_REVERSE) != 0) {
            fields.field(Iana.MINIMUM_TTL.reverse())
                    .field(Iana.MAXIMUM_TTL.reverse())
                    .field(Iana.MINIMUM_IP_TOTAL_LENGTH.reverse().withLength(4))
                    .field(Iana.MAXIMUM_IP_TOTAL_LENGTH.reverse().withLength(4));
            if ((shape & IS_TCP) != 0) {
                fields.field(REVERSE_INITIAL).field(REVERSE_UNION).field(REVERSE_RESENT);
            }
        }
        return ((shape & HAS_RTT) != 0 ? fields.field(rtt) : fields).build();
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
            header.set(flow, (bits << 48) | (ttl << 16) | ttl);
            lengths.set(flow, (length << 32) | length);
        } else {
            long seen = header.get(flow);
            long ttls = (Math.min((char) (seen >>> 16), ttl) << 16) | Math.max((char) seen, ttl);
            header.set(flow, (((seen >>> 32) | bits) << 32) | ttls);
            long extremes = lengths.get(flow);
            lengths.set(flow, (Math.min(extremes >>> 32, length) << 32) | Math.max(extremes & UNSIGNED32, length));
        }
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
    public @Nullable Template fields(Flow flow) {
        Flow reverse = flow.reverse();
        return templates[
                (flow.protocol() == Segments.TCP ? IS_TCP : 0)
                        | (flow.packets() != 0 ? HAS_FORWARD : 0)
                        | (reverse != null && reverse.packets() != 0 ? HAS_REVERSE : 0)
                        | (handshake.get(flow) != 0 ? HAS_RTT : 0)];
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        if (flow.packets() != 0) {
            writeDirection(flow, out);
        }
        Flow reverse = flow.reverse();
        if (reverse != null && reverse.packets() != 0) {
            writeDirection(reverse, out);
        }
        if (handshake.get(flow) != 0) {
            out.unsigned(handshake.get(flow) - 1);
        }
    }

    private void writeDirection(Flow flow, RecordWriter out) {
        long seen = header.get(flow);
        long extremes = lengths.get(flow);
        out.unsigned((char) (seen >>> 16)).unsigned((char) seen);
        out.unsigned(extremes >>> 32).unsigned(extremes & UNSIGNED32);
        if (flow.protocol() == Segments.TCP) {
            out.unsigned(seen >>> 48).unsigned((char) (seen >>> 32));
            out.unsigned(Math.min(retransmitted.get(flow), UNSIGNED32));
        }
    }
}
