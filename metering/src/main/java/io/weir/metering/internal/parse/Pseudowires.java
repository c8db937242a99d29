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

    private Pseudowires() {}

    /** The position of the payload, as {@link EtherTypes} has them. */
    static long payload(ByteBuffer in, int at, int end, int wireEnd) {
        if (end - at < 20) {
            return Skip.MPLS;
        }
        int first = in.getInt(at);
        // A frame with a VLAN tag also reads as a control word and a frame without one. No MAC address has four zeros.
        if (first != 0 && isEthernet(in, at, end, wireEnd)) {
            return next(IpEvidence.isSoundIpv4(in, at, end, wireEnd) ? IPV4 : ETHERNET, at);
        }
        boolean controlWord = first >>> 28 == 0;
        if (controlWord && isEthernet(in, at + CONTROL_WORD, end, wireEnd)) {
            return next(ETHERNET, at + CONTROL_WORD);
        }
        // An associated channel numbers IP as PPP does.
        boolean channel = first == 0x1000_0021 || first == 0x1000_0057;
        if (channel && IpEvidence.confirms(in, at + CONTROL_WORD, end, wireEnd)) {
            return next(IPV4, at + CONTROL_WORD);
        } else if (IpEvidence.proves(in, at, end, wireEnd)) {
            return next(IPV4, at);
        }
        return first == 0 && isEthernet(in, at, end, wireEnd) ? next(ETHERNET, at) : Skip.MPLS;
    }

    /** Whether an Ethernet header starts here, and what it announces is really behind it. */
    static boolean isEthernet(ByteBuffer in, int start, int end, int wireEnd) {
        long position = EtherTypes.behindTags(in, EtherTypes.behind(in, start, 14, end), end);
        int at = (int) position;
        if (position < 0 || end - at < 8) {
            return false;
        }
        return switch ((int) (position >>> Integer.SIZE)) {
            case IPV4 -> IpEvidence.confirmsIpv4(in, at, end, wireEnd);
            case IPV6 -> IpEvidence.confirmsIpv6(in, at, end, wireEnd);
            case ARP -> in.getInt(at + 2) == 0x0800_0604;
            case EtherTypes.PPPOE_SESSION ->
                in.getChar(at) == 0x1100 && IpEvidence.fits(6 + in.getChar(at + 4), wireEnd - at);
            // A second label stack proves nothing, so it is believed only where this cannot be IP.
            case EtherTypes.MPLS -> !IpEvidence.proves(in, start, end, wireEnd);
            default -> false;
        };
    }
}
