package io.weir.metering.internal.parse;

import static io.weir.metering.internal.parse.EtherTypes.ETHERNET;
import static io.weir.metering.internal.parse.EtherTypes.IPV4;
import static io.weir.metering.internal.parse.EtherTypes.IPV6;
import static io.weir.metering.internal.parse.EtherTypes.next;

import java.nio.ByteBuffer;

/**
 * Tells what follows a label stack, which nothing in the frame names. The first four bits are only a hint (RFC 4385):
 * without a control word they belong to a MAC address, and can be anything. So a reading is believed only if the
 * lengths, checksums and addresses that it implies agree with the frame.
 */
final class Pseudowires {
    private static final int CONTROL_WORD = 4;
    private static final int ARP = 0x0806;

    /** Room behind a packet for padding, a check sequence, and the trailers of taps and of MACsec. */
    private static final int LONGEST_TRAILER = 48;

    private Pseudowires() {}

    /** The position of the payload, as {@link EtherTypes} has them. */
    static long payload(ByteBuffer in, int at, int end, int wireEnd) {
        if (end - at < 20) {
            return Skip.MPLS;
        }
        int first = in.getInt(at);
        // A frame with a VLAN tag also reads as a control word and a frame without one. No MAC address has four zeros.
        boolean ethernet = first != 0 && isEthernet(in, at, end, wireEnd);
        if (first >>> 24 == 0x45 && fits(first & 0xffff, wireEnd - at) && (!ethernet || hasChecksum(in, at, 20))) {
            return next(IPV4, at);
        } else if (ethernet) {
            return next(ETHERNET, at);
        }
        boolean controlWord = first >>> 28 == 0;
        if (controlWord && isEthernet(in, at + CONTROL_WORD, end, wireEnd)) {
            return next(ETHERNET, at + CONTROL_WORD);
        }
        // An associated channel numbers IP as PPP does.
        int ip = first == 0x1000_0021 || first == 0x1000_0057 ? at + CONTROL_WORD : at;
        if (isIp(in, ip, end, wireEnd)) {
            return next(IPV4, ip);
        }
        return first == 0 && isEthernet(in, at, end, wireEnd) ? next(ETHERNET, at) : Skip.MPLS;
    }

    /** Whether an Ethernet header starts here, and what it announces is really behind it. */
    static boolean isEthernet(ByteBuffer in, int start, int end, int wireEnd) {
        int at = start + 14;
        while (end - at >= 4 && EtherTypes.isTag(in.getChar(at - 2))) {
            at += 4;
        }
        if (end - at < 8) {
            return false;
        }
        return switch (in.getChar(at - 2)) {
            case IPV4 -> isIpv4(in, at, end, wireEnd);
            case IPV6 -> end - at < 40 ? isCutIpv6(in, at, wireEnd) : isIpv6(in, at, end, wireEnd);
            case ARP -> in.getInt(at + 2) == 0x0800_0604;
            case EtherTypes.PPPOE_SESSION -> in.getChar(at) == 0x1100 && fits(6 + in.getChar(at + 4), wireEnd - at);
            // A second label stack proves nothing, so it is believed only where this cannot be IP.
            case EtherTypes.MPLS -> !isIp(in, start, end, wireEnd);
            default -> false;
        };
    }

    static boolean isIp(ByteBuffer in, int at, int end, int wireEnd) {
        return isIpv4(in, at, end, wireEnd) || isIpv6(in, at, end, wireEnd);
    }

    private static boolean isIpv4(ByteBuffer in, int at, int end, int wireEnd) {
        if (end - at < 20 || (in.get(at) & 0xf0) != 0x40) {
            return false;
        }
        int headerLength = (in.get(at) & 0xf) * 4;
        int length = in.getChar(at + 2);
        if (headerLength == 20) {
            // Offload and anonymisers spoil checksums, and mirrors cut frames. As a MAC address, 0x45 would be a group.
            return fits(length, wireEnd - at)
                    || hasChecksum(in, at, headerLength)
                    || (length == 0 && in.get(at + 9) == Key.TCP);
        }
        return headerLength > 20
                && fits(length, wireEnd - at)
                && headerLength <= end - at
                && hasChecksum(in, at, headerLength);
    }

    /** With no checksum to go by, its length or its addresses must be plausible; both, if it also reads as Ethernet. */
    private static boolean isIpv6(ByteBuffer in, int at, int end, int wireEnd) {
        if (end - at < 40 || (in.get(at) & 0xf0) != 0x60) {
            return false;
        }
        boolean hopByHop = in.get(at + 6) == 0 && end - at >= 42 && (in.get(at + 41) & 0xf8) == 0;
        if (!isLikelyNextHeader(in.get(at + (hopByHop ? 40 : 6)) & 0xff)) {
            return false;
        }
        boolean fits = fits(40 + in.getChar(at + 4), wireEnd - at);
        boolean assigned = isAssigned(in.getLong(at + 8)) && isAssigned(in.getLong(at + 24));
        int type = in.getChar(at + 12);
        boolean readsAsEthernet = (in.get(at + 6) & 1) == 0
                && (hopByHop
                        || (type > 2 && type <= EtherTypes.LLC)
                        || type == IPV4
                        || type == IPV6
                        || type == EtherTypes.MPLS
                        || EtherTypes.isTag(type)
                        || !Skip.name(type).isEmpty());
        return readsAsEthernet ? fits && assigned : fits || assigned;
    }

    /** The snap length has left too little for a flow, but enough to rule out another reading. */
    private static boolean isCutIpv6(ByteBuffer in, int at, int wireEnd) {
        return (in.get(at) & 0xf0) == 0x60 && fits(40 + in.getChar(at + 4), wireEnd - at);
    }

    /** In an Ethernet frame this octet would start the source address, and could not be odd. */
    private static boolean isLikelyNextHeader(int protocol) {
        return switch (protocol) {
            case 4, 6, 44, 46, 50, 58, 60, 88, 112, 132, 136 -> true;
            default -> protocol % 2 == 1;
        };
    }

    /** Whether an address with these first 64 bits lies in space that IANA has handed out. */
    private static boolean isAssigned(long prefix) {
        int first = (int) (prefix >>> 48);
        return (first >= 0x2001 && first < 0x2e00)
                || first >= 0xfc00
                || first == 0x3fff
                || first == 0x5f00
                || prefix >>> 32 == 0x64_ff9b
                || prefix == 0;
    }

    private static boolean fits(int length, int room) {
        return length >= 8 && length <= room && room - length <= LONGEST_TRAILER;
    }

    private static boolean hasChecksum(ByteBuffer in, int at, int headerLength) {
        int sum = 0;
        for (int i = 0; i < headerLength; i += 2) {
            sum += in.getChar(at + i);
        }
        return sum % 0xffff == 0;
    }
}
