package io.weir.metering.internal.parse;

import io.weir.metering.Frame;
import java.nio.ByteBuffer;

/**
 * What a device has parsed or counted itself, as the octets of a frame with a link type of its own. In that form it is
 * held and timed as any frame is.
 */
public final class StatedHeaders {
    /** No capture has it. */
    public static final int LINK_TYPE = Integer.MIN_VALUE;

    public static final int SOURCE = 0;
    public static final int DESTINATION = 16;

    /** How many packets the counters stand for, or 0 for a single packet. */
    public static final int PACKETS = 32;

    public static final int OCTETS = 40;
    public static final int LAST_NANOS = 48;
    public static final int LENGTH = 56;

    /** Both ports, or ICMP's type and code, as they are on the wire. */
    public static final int PORTS = 60;

    public static final int CONTROL_BITS = 64;
    public static final int CLASS_OF_SERVICE = 66;
    public static final int PROTOCOL = 67;
    public static final int VERSION = 68;
    public static final int SIZE = 69;

    private StatedHeaders() {}

    static boolean areIn(Frame frame) {
        return frame.linkType() == LINK_TYPE && frame.capturedLength() == SIZE && frame.offset() == 0;
    }

    static void fill(ByteBuffer in, ParsedPacket packet) {
        boolean ipv6 = in.get(VERSION) == 6;
        int protocol = in.get(PROTOCOL) & 0xff;
        packet.kind |= ipv6 ? Key.IPV6 : 0;
        packet.sourceHigh = in.getLong(SOURCE);
        packet.sourceLow = in.getLong(SOURCE + Long.BYTES);
        packet.destinationHigh = in.getLong(DESTINATION);
        packet.destinationLow = in.getLong(DESTINATION + Long.BYTES);
        packet.transport(
                protocol,
                protocol == Key.UDP ? in.getInt(PORTS) : IpParser.otherPorts(in, protocol, PORTS, Integer.BYTES, ipv6),
                0,
                0);
        packet.length = in.getInt(LENGTH);
        packet.tcpControlBits = in.getChar(CONTROL_BITS);
        packet.classOfService = in.get(CLASS_OF_SERVICE);
        packet.fragment = ParsedPacket.WHOLE;
        packet.sequenceNumber = 0;
        packet.ipOffset = 0;
        packet.end = 0;
        packet.fingerprint = 0;
        packet.countedPackets = in.getLong(PACKETS);
        packet.countedOctets = in.getLong(OCTETS);
        packet.lastNanos = in.getLong(LAST_NANOS);
    }
}
