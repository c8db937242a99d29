package io.weir.metering.internal.parse;

import static io.weir.metering.internal.parse.EtherTypes.next;

import io.weir.metering.Direction;
import io.weir.metering.Frame;
import java.nio.ByteBuffer;

/** Reads the tag by which a switch chip and its processor tell each other a frame's port, which becomes the interface. */
final class SwitchTags {
    private static final int FROM_CPU = 1;
    private static final int TO_SNIFFER = 2;
    private static final int FORWARD = 3;
    private static final int HAD_VLAN_TAG = 1 << 29;

    /** Marks a trunk in a forwarded frame, and an arrival in a mirrored one. */
    private static final int TRUNK_OR_ARRIVAL = 1 << 18;

    private static final int INTERFACES_PER_SWITCH = 256;
    private static final int FIRST_TRUNK = 128;

    private SwitchTags() {}

    /** Marvell's DSA tag, which the EtherType follows. It takes the place of a VLAN tag. */
    static long marvell(ByteBuffer in, int frame, int tagOffset, int end, ParsedPacket packet) {
        int at = frame + tagOffset;
        if (end - at < 6) {
            return Skip.MALFORMED;
        }
        packet.macsAt(frame);
        int tag = in.getInt(at);
        int mode = tag >>> 30;
        boolean marked = (tag & TRUNK_OR_ARRIVAL) != 0;
        int port = ((tag >>> 19) & 0x1f) + (mode == FORWARD && marked ? FIRST_TRUNK : 0);
        boolean leaves = mode == FROM_CPU || (mode == TO_SNIFFER && !marked);
        observedOn(packet, ((tag >>> 24) & 0x1f) * INTERFACES_PER_SWITCH + port, leaves);
        if ((tag & HAD_VLAN_TAG) != 0) {
            EtherTypes.addTag(packet, tag);
        }
        return next(in.getChar(at + 4), at + 6);
    }

    /** Broadcom's tag, which lies before or behind the MAC addresses. */
    static long broadcom(ByteBuffer in, int frame, int tagOffset, int end, ParsedPacket packet) {
        if (end - frame < 18) {
            return Skip.MALFORMED;
        }
        packet.macsAt(tagOffset == 0 ? frame + 4 : frame);
        int tag = in.getInt(frame + tagOffset);
        int ports = tag & 0x1ff;
        if (tag >>> 29 == 0) {
            observedOn(packet, tag & 0x1f, false);
        } else if (tag >>> 29 == FROM_CPU) {
            observedOn(packet, ports == 0 ? 0 : Integer.numberOfTrailingZeros(ports), true);
            for (int rest = Integer.bitCount(ports) > 1 ? ports : 0; rest != 0; rest &= rest - 1) {
                packet.forwardedTo(Integer.numberOfTrailingZeros(rest), 0, Frame.UNKNOWN_TRANSIT);
            }
        }
        return next(in.getChar(frame + 16), frame + 18);
    }

    private static void observedOn(ParsedPacket packet, int port, boolean leaves) {
        packet.place = (packet.place & ~Key.INTERFACE) | port;
        packet.kind = (packet.kind & ~Key.DIRECTION) | Key.of(leaves ? Direction.EGRESS : Direction.INGRESS);
    }
}
