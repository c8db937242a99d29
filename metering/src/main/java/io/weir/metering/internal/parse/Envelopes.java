package io.weir.metering.internal.parse;

import static io.weir.metering.internal.parse.EtherTypes.next;

import io.weir.metering.Direction;
import io.weir.metering.LinkType;
import java.nio.ByteBuffer;

/** Opens the link types that are only a capture device's header around a frame of another link type. */
public final class Envelopes {
    public static final int ERF = 197;
    public static final int ERF_HEADER = 16;

    private static final int JUNIPER_ETHERNET = 178;
    private static final int PKTAP = 258;

    /** macOS writes PKTAP under a number that is meant for private use. */
    private static final int APPLE_PKTAP = 149;

    private static final int PKTAP_HEADER = 108;
    private static final int PKTAP_FLAGS = 36;
    private static final int JUNIPER_MAGIC = 0x4d4743;
    private static final int JUNIPER_INCOMING = 0x01;
    private static final int JUNIPER_NO_LINK_HEADER = 0x02;
    private static final int JUNIPER_EXTENSIONS = 0x80;

    private Envelopes() {}

    public static boolean isEnvelope(int linkType) {
        return linkType == ERF || linkType == JUNIPER_ETHERNET || linkType == PKTAP || linkType == APPLE_PKTAP;
    }

    /** The link type of the frame inside, in the upper half, and where it starts; or a {@link Skip} reason. */
    public static long open(ByteBuffer in, int linkType, int at, int end) {
        long inside = linkType == ERF
                ? erf(in, at, end)
                : linkType == JUNIPER_ETHERNET ? juniper(in, at, end) : pktap(in, at, end);
        if (inside < 0) {
            return linkType == APPLE_PKTAP ? Skip.linkType(linkType) : inside;
        }
        return (int) inside > end || isEnvelope((int) (inside >>> Integer.SIZE)) ? Skip.MALFORMED : inside;
    }

    /** Notes what an envelope that could be opened says of the frame's port or direction. */
    static void locate(ByteBuffer in, int linkType, int at, ParsedPacket packet) {
        if (linkType == ERF) {
            packet.place = (packet.place & ~Key.INTERFACE) | erfInterface(in, at);
        } else if (linkType == JUNIPER_ETHERNET) {
            packet.presume((in.get(at + 3) & JUNIPER_INCOMING) != 0 ? Direction.INGRESS : Direction.EGRESS);
        } else if ((in.get(at + PKTAP_FLAGS) & 3) != 0) {
            packet.presume((in.get(at + PKTAP_FLAGS) & 1) != 0 ? Direction.INGRESS : Direction.EGRESS);
        }
    }

    /** The card's port, counted from 1 as the interfaces of pcapng are. */
    public static int erfInterface(ByteBuffer in, int record) {
        return (in.get(record + 9) & 3) + 1;
    }

    private static long erf(ByteBuffer in, int record, int end) {
        if (end - record < ERF_HEADER) {
            return Skip.MALFORMED;
        }
        int type = in.get(record + 8);
        int at = record + ERF_HEADER;
        // The top bit of the type, and of each extension header, says that one more follows.
        for (boolean more = type < 0; more; at += 8) {
            if (end - at < 8) {
                return Skip.MALFORMED;
            }
            more = in.get(at) < 0;
        }
        return switch (type & 0x7f) {
            case 2, 11, 16, 20 -> next(LinkType.ETHERNET, at + 2);
            case 1, 10, 15, 19 -> serial(in, at, end);
            case 5, 17 -> serial(in, at + 4, end);
            case 3, 4 -> next(Links.ATM_RFC1483, at + 4);
            case 7, 9 -> next(Links.ATM_RFC1483, at + 8);
            case 22, 23 -> next(LinkType.RAW, at);
            default -> Skip.NOT_IP;
        };
    }

    private static long serial(ByteBuffer in, int at, int end) {
        return next(at < end && Links.isCiscoHdlc(in, at) ? Links.CISCO_HDLC : Links.PPP_HDLC, at);
    }

    private static long juniper(ByteBuffer in, int start, int end) {
        if (end - start < 6 || in.getInt(start) >>> 8 != JUNIPER_MAGIC) {
            return Skip.MALFORMED;
        }
        int flags = in.get(start + 3);
        int at = start + ((flags & JUNIPER_EXTENSIONS) != 0 ? 6 + in.getChar(start + 4) : 4);
        if ((flags & JUNIPER_NO_LINK_HEADER) == 0) {
            return next(LinkType.ETHERNET, at);
        } else if (end - at < 4) {
            return Skip.MALFORMED;
        }
        // A protocol number, in the router's byte order, stands in for the link header.
        return switch (in.get(at) | in.get(at + 3)) {
            case 2, 3, 6, 7 -> next(LinkType.RAW, at + 4);
            case 4, 5, 8 -> next(Links.MPLS, at + 4);
            case 0 -> at + 4 < end && startsLikeIp(in.get(at + 4)) ? next(LinkType.RAW, at + 4) : Skip.NOT_IP;
            default -> Skip.NOT_IP;
        };
    }

    /** What tcpdump goes by, where a router names no protocol. */
    private static boolean startsLikeIp(int octet) {
        return (octet >= 0x45 && octet <= 0x4f) || octet >> 4 == 6;
    }

    private static long pktap(ByteBuffer in, int at, int end) {
        int length = end - at < PKTAP_HEADER ? 0 : Integer.reverseBytes(in.getInt(at));
        if (length < PKTAP_HEADER || length > end - at) {
            return Skip.MALFORMED;
        }
        boolean holdsPacket = Integer.reverseBytes(in.getInt(at + 4)) == 1;
        return holdsPacket ? next(Character.reverseBytes(in.getChar(at + 8)), at + length) : Skip.NOT_IP;
    }
}
