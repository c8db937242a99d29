package io.weir.metering.internal.parse;

import io.weir.metering.KeyPart;
import java.nio.ByteBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads an IP header and the transport header behind it. The offsets that it notes are those of the buffer. */
final class IpParser {
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int MORE_FRAGMENTS = 0x2000;
    private static final int FRAGMENT_OFFSET = 0x1fff;

    private static final int HOP_BY_HOP = 0;
    private static final int DCCP = 33;
    private static final int ROUTING = 43;
    private static final int FRAGMENT = 44;
    private static final int NO_NEXT_HEADER = 59;
    private static final int DESTINATION_OPTIONS = 60;
    private static final int SCTP = 132;
    private static final int UDP_LITE = 136;

    private final Set<KeyPart> ignored;
    private @Nullable Fragments fragments;

    IpParser(Set<KeyPart> ignored) {
        this.ignored = ignored;
    }

    /**
     * Returns false if the IP header is cut off or contradicts itself.
     *
     * @param end where the captured octets end
     * @param wireEnd where they would end without a snap length
     */
    boolean parse(ByteBuffer in, int at, int end, int wireEnd, ParsedPacket packet) {
        if (end - at < IPV4_HEADER) {
            return false;
        }
        long head = in.getLong(at);
        packet.ipOffset = at;
        packet.tcpControlBits = 0;
        packet.fragment = ParsedPacket.WHOLE;
        return head >>> 60 == 4
                ? ipv4(in, head, at, end, wireEnd, packet)
                : head >>> 60 == 6 && end - at >= IPV6_HEADER && ipv6(in, head, at, end, wireEnd, packet);
    }

    private boolean ipv4(ByteBuffer in, long head, int at, int end, int wireEnd, ParsedPacket packet) {
        int headerLength = (int) (head >>> 54) & 0x3c;
        int length = (int) (head >>> 32) & 0xffff;
        if (length == 0) {
            length = wireEnd - at; // Left open for segmentation offload.
        }
        if (headerLength < IPV4_HEADER || length < headerLength) {
            return false;
        }
        packet.ipv4Addresses(in.getLong(at + 12));
        packet.classOfService = (byte) (head >>> 48);
        packet.extent(length, end);
        int protocol = in.get(at + 9) & 0xff;
        if ((head & (MORE_FRAGMENTS | FRAGMENT_OFFSET)) == 0) {
            transport(in, protocol, at + headerLength, packet);
        } else {
            ipv4Fragment(in, protocol, at + headerLength, (int) head, packet);
        }
        return true;
    }

    private void ipv4Fragment(ByteBuffer in, int protocol, int at, int secondWord, ParsedPacket packet) {
        fragment(in, protocol, at, secondWord >>> 16, (secondWord & FRAGMENT_OFFSET) == 0, packet);
    }

    private boolean ipv6(ByteBuffer in, long head, int at, int end, int wireEnd, ParsedPacket packet) {
        int payloadLength = (int) head >>> 16;
        // A jumbogram, or segmentation offload, leaves the length open.
        int length = payloadLength == 0 ? wireEnd - at : IPV6_HEADER + payloadLength;
        packet.kind |= Key.IPV6;
        packet.sourceHigh = in.getLong(at + 8);
        packet.sourceLow = in.getLong(at + 16);
        packet.destinationHigh = in.getLong(at + 24);
        packet.destinationLow = in.getLong(at + 32);
        packet.classOfService = (byte) (head >>> 52);
        packet.extent(length, end);
        int next = (int) (head >>> 8) & 0xff;
        if (next == Key.TCP || next == Key.UDP) {
            transport(in, next, at + IPV6_HEADER, packet);
            return true;
        }
        extensionHeaders(in, next, at + IPV6_HEADER, packet);
        if (payloadLength == 0 && packet.protocol() == NO_NEXT_HEADER) {
            packet.length = IPV6_HEADER;
            packet.end = at + IPV6_HEADER;
        }
        return true;
    }

    /** AH and ESP count as protocols of their own, as in IPv4. */
    private void extensionHeaders(ByteBuffer in, int next, int at, ParsedPacket packet) {
        int fragmentHeader = -1;
        while (packet.end - at >= (next == FRAGMENT ? 8 : 2)) {
            int length;
            if (next == HOP_BY_HOP || next == ROUTING || next == DESTINATION_OPTIONS) {
                length = ((in.get(at + 1) & 0xff) + 1) * 8;
            } else if (next == FRAGMENT) {
                length = 8;
                fragmentHeader = (in.getChar(at + 2) & 0xfff9) == 0 ? fragmentHeader : at; // Unless it is atomic.
            } else {
                break;
            }
            next = in.get(at) & 0xff;
            at += length;
            if (fragmentHeader >= 0 && !isFirst(in, fragmentHeader)) {
                break;
            }
        }
        if (fragmentHeader < 0) {
            transport(in, next, at, packet);
        } else {
            fragment(in, next, at, in.getInt(fragmentHeader + 4), isFirst(in, fragmentHeader), packet);
        }
    }

    private static boolean isFirst(ByteBuffer in, int fragmentHeader) {
        return in.getChar(fragmentHeader + 2) >>> 3 == 0;
    }

    private void fragment(ByteBuffer in, int protocol, int at, int identification, boolean first, ParsedPacket packet) {
        if (fragments == null) {
            fragments = new Fragments(ignored);
        }
        if (first) {
            packet.fragment = ParsedPacket.FIRST_FRAGMENT;
            transport(in, protocol, at, packet);
            fragments.remember(packet, identification);
        } else {
            packet.transport(protocol, 0, at, 0);
            packet.fragment = fragments.complete(packet, identification)
                    ? ParsedPacket.LATER_FRAGMENT
                    : ParsedPacket.EARLY_FRAGMENT;
        }
    }

    private static void transport(ByteBuffer in, int protocol, int at, ParsedPacket packet) {
        int available = packet.end - at;
        if (protocol == Key.TCP && available >= 14) {
            int offsetAndBits = in.getChar(at + 12);
            packet.tcpControlBits = (char) (offsetAndBits & 0xfff);
            packet.sequenceNumber = in.getInt(at + 4);
            packet.transport(protocol, in.getInt(at), at, Math.max(20, (offsetAndBits >>> 12) * 4));
        } else if (protocol == Key.UDP && available >= 4) {
            packet.transport(protocol, in.getInt(at), at, 8);
        } else {
            int headerLength = protocol == Key.TCP ? 20 : protocol == Key.UDP ? 8 : 0;
            packet.transport(protocol, otherPorts(in, protocol, at, available, packet.isIpv6()), at, headerLength);
        }
    }

    static int otherPorts(ByteBuffer in, int protocol, int at, int available, boolean ipv6) {
        if (protocol == (ipv6 ? Key.ICMPV6 : Key.ICMP) && available >= 2) {
            int typeCode = in.getChar(at);
            int type = typeCode >>> 8;
            boolean echo = ipv6 ? type == 128 || type == 129 : type == 8 || type == 0;
            int answer = echo ? typeCode ^ (ipv6 ? 0x100 : 0x800) : typeCode;
            return typeCode << 16 | answer;
        }
        boolean hasPorts = protocol == Key.TCP || protocol == SCTP || protocol == DCCP || protocol == UDP_LITE;
        return hasPorts && available >= 4 ? in.getInt(at) : 0;
    }
}
