package io.weir.metering.internal.parse;

import static io.weir.metering.internal.parse.EtherTypes.behind;
import static io.weir.metering.internal.parse.EtherTypes.next;
import static io.weir.metering.internal.parse.PacketParser.MALFORMED;
import static io.weir.metering.internal.parse.PacketParser.NOT_IP;

import io.weir.metering.Direction;
import io.weir.metering.LinkType;
import java.nio.ByteBuffer;

/** Reads the first header of a frame, by its link type, and returns a position as {@link EtherTypes} does. */
public final class Links {
    public static final int IP_OVER_INFINIBAND = 242;
    public static final int BROADCOM = 281;
    public static final int BROADCOM_IN_FRONT = 282;
    public static final int DSA = 284;
    public static final int ETHERTYPE_DSA = 285;

    static final int PPP_HDLC = 50;
    static final int ATM_RFC1483 = 100;
    static final int CISCO_HDLC = 104;
    static final int MPLS = 219;

    private static final int FDDI = 10;
    private static final int RAW_BSD = 12;
    private static final int RAW_OPENBSD = 14;
    private static final int PPP_ETHER = 51;
    private static final int IEEE802_11 = 105;
    private static final int FRAME_RELAY = 107;
    private static final int LOOP = 108;
    private static final int ENC = 109;
    private static final int PFLOG = 117;
    private static final int RADIOTAP = 127;
    private static final int PPI = 192;
    private static final int PPP_WITH_DIRECTION = 204;
    private static final int IPV4 = 228;
    private static final int IPV6 = 229;
    private static final int NFLOG = 239;

    private static final int ARPHRD_NETLINK = 824;
    private static final int PACKET_OUTGOING = 4;

    private Links() {}

    static long payload(ByteBuffer in, int linkType, int at, int end, int wireEnd, ParsedPacket packet) {
        long position = payload(in, linkType, at, end, packet);
        boolean cooked = linkType == LinkType.LINUX_SLL || linkType == LinkType.LINUX_SLL2;
        return cooked ? CookedTags.mend(in, position, end, wireEnd, packet) : position;
    }

    private static long payload(ByteBuffer in, int linkType, int at, int end, ParsedPacket packet) {
        return linkType == LinkType.ETHERNET
                ? EtherTypes.ethernet(in, at, end, packet)
                : other(in, linkType, at, end, packet);
    }

    /** The link's source address in a frame that holds a packet, or 0 if there is none or the link type is rare. */
    static long sender(ByteBuffer in, int linkType, int at) {
        return switch (linkType) {
            case LinkType.ETHERNET -> in.getLong(at + 6) >>> Short.SIZE;
            case LinkType.LINUX_SLL -> in.getChar(at + 4) == 6 ? in.getLong(at + 6) >>> Short.SIZE : 0;
            case LinkType.LINUX_SLL2 -> in.get(at + 11) == 6 ? in.getLong(at + 12) >>> Short.SIZE : 0;
            default -> 0;
        };
    }

    private static long other(ByteBuffer in, int linkType, int at, int end, ParsedPacket packet) {
        if (end - at < 4) {
            return MALFORMED;
        }
        return switch (linkType) {
            case LinkType.RAW, RAW_BSD, RAW_OPENBSD, IPV4, IPV6 -> next(EtherTypes.IPV4, at);
            case LinkType.LINUX_SLL -> end - at < 16 ? MALFORMED : sll(in, at, packet);
            case LinkType.LINUX_SLL2 -> end - at < 20 ? MALFORMED : sll2(in, at, packet);
            case LinkType.NULL, LOOP -> family(in.getInt(at), at + 4);
            case ENC -> family(in.getInt(at), at + 12);
            case LinkType.PPP, PPP_HDLC, CISCO_HDLC -> serial(in, at, end);
            case PPP_WITH_DIRECTION -> next(EtherTypes.PPP, at + 1);
            case PPP_ETHER -> in.get(at + 1) == 0 ? next(EtherTypes.PPPOE_SESSION, at) : NOT_IP;
            case MPLS -> next(EtherTypes.MPLS, at);
            case FDDI -> (in.get(at) & 0xf0) == 0x50 ? next(EtherTypes.LLC, at + 13) : NOT_IP;
            case ATM_RFC1483 -> next(EtherTypes.LLC, at);
            case FRAME_RELAY -> frameRelay(in, at, end);
            case PFLOG -> family(in.get(at + 1), at + (((in.get(at) & 0xff) + 3) & ~3));
            case NFLOG -> nflog(in, at, end);
            case IEEE802_11 -> wireless(in, at, end, packet);
            case RADIOTAP -> wireless(in, at + littleEndian16(in, at + 2), end, packet);
            case PPI -> ppi(in, at, end, packet);
            case IP_OVER_INFINIBAND -> infiniBand(in, at, end);
            case DSA -> SwitchTags.marvell(in, at, 12, end, packet);
            case ETHERTYPE_DSA -> SwitchTags.marvell(in, at, 16, end, packet);
            case BROADCOM -> SwitchTags.broadcom(in, at, 12, end, packet);
            case BROADCOM_IN_FRONT -> SwitchTags.broadcom(in, at, 0, end, packet);
            default ->
                Envelopes.isEnvelope(linkType) ? enveloped(in, linkType, at, end, packet) : Skip.linkType(linkType);
        };
    }

    private static long enveloped(ByteBuffer in, int linkType, int at, int end, ParsedPacket packet) {
        long inside = Envelopes.open(in, linkType, at, end);
        if (inside < 0) {
            return inside;
        }
        Envelopes.locate(in, linkType, at, packet);
        return payload(in, (int) (inside >>> Integer.SIZE), (int) inside, end, packet);
    }

    /** RFC 4391's EtherType and two spare octets, behind the 40 that Linux puts in front. */
    private static long infiniBand(ByteBuffer in, int at, int end) {
        return end - at < 44 ? MALFORMED : next(in.getChar(at + 40), at + 44);
    }

    private static long sll(ByteBuffer in, int at, ParsedPacket packet) {
        packet.sourceMacAt = in.getChar(at + 4) == 6 ? at + 6 : -1;
        return cooked(in.getChar(at), in.getChar(at + 2), in.getChar(at + 14), at + 16, packet);
    }

    private static long sll2(ByteBuffer in, int at, ParsedPacket packet) {
        // The capture's own interface is "any", and this is the real one.
        packet.place = (packet.place & ~Key.INTERFACE) | Integer.toUnsignedLong(in.getInt(at + 4));
        packet.sourceMacAt = in.get(at + 11) == 6 ? at + 12 : -1;
        return cooked(in.get(at + 10), in.getChar(at + 8), in.getChar(at), at + 20, packet);
    }

    private static long cooked(int packetType, int hardwareType, int protocol, int at, ParsedPacket packet) {
        packet.stacked = true;
        packet.presume(packetType == PACKET_OUTGOING ? Direction.EGRESS : Direction.INGRESS);
        if (hardwareType == ARPHRD_NETLINK) {
            return NOT_IP;
        }
        return switch (protocol) {
            case 3 -> next(EtherTypes.ETHERNET, at);
            case 4 -> next(EtherTypes.LLC, at);
            default -> protocol > EtherTypes.LLC ? next(protocol, at) : NOT_IP;
        };
    }

    /** An address family in either byte order. Each system has its own number for IPv6. */
    private static long family(int family, int at) {
        return switch ((family & 0xffff) == 0 ? Integer.reverseBytes(family) : family) {
            case 2, EtherTypes.IPV4 -> next(EtherTypes.IPV4, at);
            case 10, 23, 24, 28, 30, EtherTypes.IPV6 -> next(EtherTypes.IPV6, at);
            default -> NOT_IP;
        };
    }

    /** Writers mix up PPP and Cisco HDLC, which the address octet tells apart. */
    static boolean isCiscoHdlc(ByteBuffer in, int at) {
        return (in.get(at) & 0x7f) == 0x0f;
    }

    private static long serial(ByteBuffer in, int at, int end) {
        if (!isCiscoHdlc(in, at)) {
            return next(EtherTypes.PPP, at);
        }
        return in.getChar(at + 2) > EtherTypes.LLC ? behind(in, at, 4, end) : NOT_IP;
    }

    /** RFC 2427, or Cisco's form with an EtherType. */
    private static long frameRelay(ByteBuffer in, int at, int end) {
        int type = in.getChar(at + 2);
        return switch (type) {
            case 0x03cc, 0x038e -> next(EtherTypes.IPV4, at + 4);
            case 0x0300 -> end - at >= 10 && in.getInt(at + 4) == 0x80_000000 ? behind(in, at, 10, end) : NOT_IP;
            default -> type > EtherTypes.LLC ? next(type, at + 4) : NOT_IP;
        };
    }

    /** Attributes in the writer's byte order, which the small type number gives away. */
    private static long nflog(ByteBuffer in, int start, int end) {
        for (int at = start + 4; end - at >= 4; ) {
            boolean little = in.get(at + 2) != 0;
            int length = little ? littleEndian16(in, at) : in.getChar(at);
            if (in.get(little ? at + 2 : at + 3) == 9) {
                return family(in.get(start), at + 4);
            }
            at += Math.max(4, (length + 3) & ~3);
        }
        return NOT_IP;
    }

    private static long ppi(ByteBuffer in, int at, int end, ParsedPacket packet) {
        int payload = at + littleEndian16(in, at + 2);
        return switch (end - at < 8 ? -1 : littleEndian16(in, at + 4)) {
            case LinkType.ETHERNET -> next(EtherTypes.ETHERNET, payload);
            case IEEE802_11 -> wireless(in, payload, end, packet);
            default -> NOT_IP;
        };
    }

    private static long wireless(ByteBuffer in, int at, int end, ParsedPacket packet) {
        return end - at < 24 ? Skip.WIRELESS : wireless(in, littleEndian16(in, at), at, end, packet);
    }

    /** Cisco's access points swap the two octets of frame control in their tunnels. */
    static long tunnelledWireless(ByteBuffer in, int at, int end, ParsedPacket packet) {
        boolean swapped = end - at >= 24 && (in.get(at) & 0x0f) != 0x08;
        return swapped ? wireless(in, in.getChar(at), at, end, packet) : wireless(in, at, end, packet);
    }

    /** IEEE 802.11 data frames that are not encrypted. */
    private static long wireless(ByteBuffer in, int control, int at, int end, ParsedPacket packet) {
        if ((control & 0x404f) != 0x0008) {
            return Skip.WIRELESS;
        }
        boolean fourAddresses = (control & 0x300) == 0x300;
        // The addresses are the receiver's, the sender's, and then those ends of the path that differ from them.
        packet.destinationMacAt = at + ((control & 0x100) != 0 ? 16 : 4);
        packet.sourceMacAt = at + (fourAddresses ? 24 : (control & 0x200) != 0 ? 16 : 10);
        boolean qos = (control & 0x80) != 0;
        boolean highThroughput = qos && (control & 0x8000) != 0;
        int length = 24 + (fourAddresses ? 6 : 0) + (qos ? 2 : 0) + (highThroughput ? 4 : 0);
        // Some drivers pad the header to a multiple of four.
        boolean padded = length % 4 != 0 && end - at >= length + 4 && in.getChar(at + length + 2) == 0xaaaa;
        return next(EtherTypes.LLC, at + length + (padded ? 2 : 0));
    }

    private static int littleEndian16(ByteBuffer in, int at) {
        return Character.reverseBytes(in.getChar(at));
    }
}
