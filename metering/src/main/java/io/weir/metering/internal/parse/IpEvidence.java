package io.weir.metering.internal.parse;

import java.nio.ByteBuffer;

/**
 * Judges whether octets are an IP header. No single field can decide that: offload and anonymisers spoil checksums and
 * addresses, mirrors cut packets short of their lengths, and an Ethernet header matches any one field by chance.
 */
final class IpEvidence {
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int DONT_FRAGMENT = 0x4000;
    private static final int MORE_FRAGMENTS = 0x2000;
    private static final int URGENT = 0x20;
    private static final int IGMP = 2;
    private static final int END_OF_OPTIONS = 0;
    private static final int NO_OPERATION = 1;

    /** Room behind a packet for padding, a check sequence, and the trailers of taps and of MACsec. */
    private static final int LONGEST_TRAILER = 48;

    /** The payload and check sequence of the shortest Ethernet frame. */
    private static final int PADDED = 50;

    private static final int USUAL_MTU = 1500;

    private IpEvidence() {}

    /** Whether a packet that a header announces is there. One sign is enough for that. */
    static boolean confirms(ByteBuffer in, int at, int end, int wireEnd) {
        return confirmsIpv4(in, at, end, wireEnd) || confirmsIpv6(in, at, end, wireEnd);
    }

    static boolean confirmsIpv4(ByteBuffer in, int at, int end, int wireEnd) {
        if (end - at < IPV4_HEADER || in.get(at) != 0x45) {
            return isSoundIpv4(in, at, end, wireEnd) || provesSpoiltIpv4(in, at, end, wireEnd);
        }
        return ipv4Fits(in, at, wireEnd) || hasChecksum(in, at, IPV4_HEADER);
    }

    static boolean confirmsIpv6(ByteBuffer in, int at, int end, int wireEnd) {
        if (end - at < 8 || (in.get(at) & 0xf0) != 0x60) {
            return false;
        }
        boolean fits = fits(IPV6_HEADER + in.getChar(at + 4), wireEnd - at);
        // Where the snap length has left too little for a flow, there is still enough to rule out another reading.
        return fits || (end - at >= IPV6_HEADER && hasAssignedAddresses(in, at));
    }

    /** Whether this is a packet, where nothing announces one and an Ethernet frame could lie instead. */
    static boolean proves(ByteBuffer in, int at, int end, int wireEnd) {
        return isSoundIpv4(in, at, end, wireEnd)
                || provesSpoiltIpv4(in, at, end, wireEnd)
                || provesIpv6(in, at, end, wireEnd);
    }

    /** Whether both the length and the checksum are right. */
    static boolean isSoundIpv4(ByteBuffer in, int at, int end, int wireEnd) {
        if (end - at < IPV4_HEADER || (in.get(at) & 0xf0) != 0x40) {
            return false;
        }
        int headerLength = (in.get(at) & 0xf) * 4;
        return headerLength >= IPV4_HEADER
                && headerLength <= end - at
                && fits(in.getChar(at + 2), wireEnd - at)
                && hasChecksum(in, at, headerLength);
    }

    private static boolean provesSpoiltIpv4(ByteBuffer in, int at, int end, int wireEnd) {
        if (end - at < IPV4_HEADER || in.get(at) < 0x45 || in.get(at) > 0x4f) {
            return false;
        }
        int headerLength = (in.get(at) & 0xf) * 4;
        // With options, the first octet could start the MAC address of a real host.
        if (headerLength > IPV4_HEADER
                && !(ipv4Fits(in, at, wireEnd) && areOptions(in, at + IPV4_HEADER, at + headerLength, end))) {
            return false;
        }
        int payload = in.getChar(at + 2) - headerLength;
        int fragment = in.getChar(at + 6);
        int protocol = in.get(at + 9) & 0xff;
        boolean whole = (fragment & ~DONT_FRAGMENT) == 0;
        if (whole && transportAgrees(in, protocol, at + headerLength, end, payload)) {
            return true;
        } else if (in.get(at + 8) == 0 || !(whole || (isCommon(protocol) && canBeFragment(fragment, payload)))) {
            return false;
        } else if (headerLength <= end - at && hasChecksum(in, at, headerLength)) {
            return true;
        } else if (!ipv4Fits(in, at, wireEnd) || namesProtocol(in, at)) {
            return false;
        }
        // Offload leaves zeros, which an address seldom does. What an anonymiser leaves could be anything.
        return in.getChar(at + 10) == 0
                || ((whole ? isCommon(protocol) : isOftenFragmented(protocol))
                        && (payload < 0 || fills(headerLength + payload, wireEnd - at))
                        && !statesLength(in, at, wireEnd));
    }

    /** Whether IPv4 options that are in use, and then only zeros, fill the header as far as it was captured. */
    private static boolean areOptions(ByteBuffer in, int start, int headerEnd, int end) {
        int captured = Math.min(headerEnd, end);
        int at = start;
        while (at < captured && in.get(at) != END_OF_OPTIONS) {
            if (in.get(at) == NO_OPERATION) {
                at++;
            } else if (at + 1 < captured && isOption(in.get(at) & 0xff) && in.get(at + 1) >= 2) {
                at += in.get(at + 1);
            } else {
                return false;
            }
        }
        boolean any = at > start;
        while (at < captured && in.get(at) == END_OF_OPTIONS) {
            at++;
        }
        return any && at >= captured && at <= headerEnd;
    }

    /** Record route, timestamp, security labels, source routes, stream ID and router alert. */
    private static boolean isOption(int type) {
        return switch (type) {
            case 7, 68, 130, 131, 133, 134, 136, 137, 148 -> true;
            default -> false;
        };
    }

    private static boolean provesIpv6(ByteBuffer in, int at, int end, int wireEnd) {
        if (end - at < IPV6_HEADER || (in.get(at) & 0xf0) != 0x60) {
            return false;
        }
        int payload = in.getChar(at + 4);
        int next = in.get(at + 6) & 0xff;
        int length = IPV6_HEADER + payload;
        boolean fits = fits(length, wireEnd - at);
        boolean assigned = hasAssignedAddresses(in, at);
        if ((fits || assigned) && transportAgrees(in, next, at + IPV6_HEADER, end, payload)) {
            return true;
        }
        boolean hopByHop = next == 0 && end - at >= 42 && (in.get(at + 41) & 0xf8) == 0;
        int protocol = hopByHop ? in.get(at + IPV6_HEADER) & 0xff : next;
        boolean common = isCommon(protocol) && protocol != IGMP;
        boolean foreign = namesProtocol(in, at) || mayNameProtocol(in, at) || statesLength(in, at, wireEnd);
        if (fits && assigned) {
            return common || (next != 0 && !foreign);
        }
        boolean openOrCut = payload == 0 || (length > wireEnd - at && length <= USUAL_MTU);
        return common && !foreign && (fills(length, wireEnd - at) || (assigned && openOrCut));
    }

    /** Whether a TCP or UDP header was captured here, and is what a sender would write for so many octets. */
    private static boolean transportAgrees(ByteBuffer in, int protocol, int at, int end, int length) {
        if (protocol == Key.UDP) {
            return end - at >= 8 && length >= 8 && in.getChar(at + 4) == length;
        } else if (protocol != Key.TCP || end - at < 20) {
            return false;
        }
        int offsetAndBits = in.getChar(at + 12);
        return offsetAndBits >>> 12 >= 5
                && (offsetAndBits & 0xe00) == 0
                && (offsetAndBits & 0x1f) != 0
                && (offsetAndBits & URGENT) == 0
                && in.getChar(at + 18) == 0;
    }

    /** Segmentation offload leaves the length open. */
    private static boolean ipv4Fits(ByteBuffer in, int at, int wireEnd) {
        int length = in.getChar(at + 2);
        return fits(length, wireEnd - at) || (length == 0 && in.get(at + 9) == Key.TCP);
    }

    private static boolean canBeFragment(int flagsAndOffset, int payload) {
        boolean last = flagsAndOffset < MORE_FRAGMENTS;
        return flagsAndOffset < DONT_FRAGMENT && (last || payload % 8 == 0);
    }

    /** Whether, as an Ethernet frame, this has an EtherType that is well known. */
    private static boolean namesProtocol(ByteBuffer in, int frame) {
        int type = in.getChar(frame + 12);
        return type == EtherTypes.IPV4
                || type == EtherTypes.IPV6
                || !Skip.name(type).isEmpty();
    }

    /** Whether it has its own length in that place, as a frame with LLC does. */
    private static boolean statesLength(ByteBuffer in, int frame, int wireEnd) {
        int length = in.getChar(frame + 12);
        return length > 2 && length <= EtherTypes.LLC && fits(14 + length, wireEnd - frame);
    }

    /** Nearly all other EtherTypes in use start with 0x80, 0x81, 0x88 or 0x89. */
    private static boolean mayNameProtocol(ByteBuffer in, int frame) {
        return (in.get(frame + 12) & 0xf6) == 0x80;
    }

    /** Transports, tunnels, IPv6's extension headers, and what routers speak. */
    private static boolean isCommon(int protocol) {
        return switch (protocol) {
            case 1, 2, 4, 6, 17, 41, 43, 44, 46, 47, 50, 51, 58, 60, 88, 89, 103, 112, 115, 132 -> true;
            default -> false;
        };
    }

    /** ICMP, TCP, UDP, GRE and ESP. */
    private static boolean isOftenFragmented(int protocol) {
        return switch (protocol) {
            case 1, 6, 17, 47, 50 -> true;
            default -> false;
        };
    }

    private static boolean hasAssignedAddresses(ByteBuffer in, int header) {
        return isAssigned(in, header + 8) && isAssigned(in, header + 24);
    }

    /** Whether an IPv6 address lies in space that IANA has handed out, which is the start of every second /8. */
    private static boolean isAssigned(ByteBuffer in, int at) {
        long prefix = in.getLong(at);
        int first = (int) (prefix >>> 48);
        if (prefix == 0) { // Padding looks like the unspecified address.
            return in.getChar(at + 8) == 0 && in.getLong(at + 8) != 0;
        }
        return (first & 0xf1c0) == 0x2000
                || first >>> 9 == 0xfc00 >>> 9
                || first == 0xfe80
                || (first & 0xff80) == 0xff00
                || first == 0x3fff
                || first == 0x5f00
                || prefix >>> 32 == 0x64_ff9b;
    }

    /** Whether something of this length about fills the room that the frame has for it. */
    static boolean fits(int length, int room) {
        return length >= 8 && length <= room && room - length <= LONGEST_TRAILER;
    }

    /** The same, with nothing behind it but a short frame's padding, a check sequence, or MACsec's check value. */
    private static boolean fills(int length, int room) {
        int trailer = room - length;
        return trailer == 0 || trailer == 4 || trailer == 16 || (trailer > 0 && room <= PADDED);
    }

    private static boolean hasChecksum(ByteBuffer in, int at, int headerLength) {
        long sum = 0;
        for (int i = 0; i < headerLength; i += Integer.BYTES) {
            sum += Integer.toUnsignedLong(in.getInt(at + i));
        }
        return sum % 0xffff == 0;
    }
}
