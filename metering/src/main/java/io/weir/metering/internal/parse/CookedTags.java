package io.weir.metering.internal.parse;

import static io.weir.metering.internal.parse.EtherTypes.next;

import java.nio.ByteBuffer;

/**
 * Mends what Linux makes of a received frame with several VLAN tags in a cooked capture. It strips the outer tag and
 * names the protocol behind the last one, but leaves the inner tags in front of that protocol's header.
 */
final class CookedTags {
    /** How far an Ethernet header would start before a tag's control field, if the EtherType behind that were its own. */
    private static final int ETHERNET_BEFORE_TAG = 10;

    private CookedTags() {}

    /** Corrects the position behind a cooked header, as {@link EtherTypes} has them. */
    static long mend(ByteBuffer in, long position, int end, int wireEnd, ParsedPacket packet) {
        int type = (int) (position >>> Integer.SIZE);
        int at = (int) position;
        if (position < 0 || end - at < 8) {
            return position;
        }
        if (EtherTypes.isTag(type)) { // libpcap has put the outer tag back.
            EtherTypes.addTag(packet, in.getChar(at));
            type = in.getChar(at + 2);
            at += 4;
        }
        return next(startsWithTags(in, type, at, end, wireEnd) ? EtherTypes.CUSTOMER_TAG : type, at);
    }

    private static boolean startsWithTags(ByteBuffer in, int type, int at, int end, int wireEnd) {
        int last = at + 2;
        while (end - last >= 6 && EtherTypes.isTag(in.getChar(last))) {
            last += 4;
        }
        if (in.getChar(last) != type) {
            return false;
        }
        // A length, flow label or session ID can equal the EtherType by chance.
        return (type == EtherTypes.IPV4 || type == EtherTypes.IPV6)
                ? !IpEvidence.confirms(in, at, end, wireEnd)
                : Pseudowires.isEthernet(in, at - ETHERNET_BEFORE_TAG, end, wireEnd);
    }
}
