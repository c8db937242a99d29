package io.weir.metering.internal.capture.synthetic;

import io.weir.metering.Frame;
import java.nio.ByteBuffer;

/** Writes one frame's headers in wire order, and as much payload as a short snap length would keep. */
final class PacketWriter {
    static final int ICMP = 1;
    static final int TCP = 6;
    static final int UDP = 17;
    static final int ICMPV6 = 58;

    /** 2001:db8::/32 (RFC 3849). */
    static final long DOCUMENTATION_PREFIX = 0x2001_0db8L << 32;

    private static final int KEPT_PAYLOAD = 64;
    private static final int HOP_LIMIT = 64;
    private static final long LOCAL_MAC = 0x0200_0000_0000L;

    private final ByteBuffer octets = ByteBuffer.allocateDirect(256);
    private int at;
    private boolean labelled;

    /** Starts a frame to a router's port. */
    PacketWriter ethernet(int port) {
        return ethernet(LOCAL_MAC | port, port);
    }

    PacketWriter ethernet(long destination, int port) {
        octets.putLong(0, (destination << 16) | (LOCAL_MAC >>> 32)).putInt(8, 0x100 | port);
        at = 12;
        labelled = false;
        return this;
    }

    PacketWriter vlan(int id) {
        return word(0x8100_0000 | id);
    }

    PacketWriter mpls(int top, int bottom) {
        etherType(0x8847);
        labelled = true;
        return word((top << 12) | HOP_LIMIT).word((bottom << 12) | 0x100 | HOP_LIMIT);
    }

    PacketWriter ipv4(int source, int destination, int protocol, int payloadLength, int identification) {
        etherType(0x0800);
        int first = 0x4500_0000 | (20 + payloadLength);
        int second = (identification << 16) | 0x4000;
        int third = (HOP_LIMIT << 24) | (protocol << 16);
        int sum = halves(first) + halves(second) + halves(third) + halves(source) + halves(destination);
        int checksum = ~halves(halves(sum)) & 0xffff;
        return word(first).word(second).word(third | checksum).word(source).word(destination);
    }

    /** The caller adds the two addresses. */
    PacketWriter ipv6(int protocol, int payloadLength) {
        etherType(0x86dd);
        return word(0x6000_0000).word((payloadLength << 16) | (protocol << 8) | HOP_LIMIT);
    }

    PacketWriter address(long prefix, long host) {
        octets.putLong(at, prefix).putLong(at + 8, host);
        at += 16;
        return this;
    }

    PacketWriter tcp(int sourcePort, int destinationPort, int sequence, int acknowledged, int flags) {
        word((sourcePort << 16) | destinationPort).word(sequence).word(acknowledged);
        return word(0x5000_ffff | (flags << 16)).word(0);
    }

    PacketWriter udp(int sourcePort, int destinationPort, int payloadLength) {
        return word((sourcePort << 16) | destinationPort).word((8 + payloadLength) << 16);
    }

    PacketWriter echo(int type, int identifier, int sequence) {
        return word(type << 24).word((identifier << 16) | (sequence & 0xffff));
    }

    /** Ends the frame with a payload that repeats {@code filler}. */
    Frame payload(int length, long filler, Frame frame) {
        for (int i = 0; i < KEPT_PAYLOAD; i += 8) {
            octets.putLong(at + i, filler);
        }
        return frame.wrap(octets, 0, at + Math.min(length, KEPT_PAYLOAD)).wireLength(at + length);
    }

    private void etherType(int type) {
        if (!labelled) {
            octets.putShort(at, (short) type);
            at += 2;
        }
    }

    private PacketWriter word(int value) {
        octets.putInt(at, value);
        at += 4;
        return this;
    }

    private static int halves(int word) {
        return (word >>> 16) + (word & 0xffff);
    }
}
