package io.weir.metering.internal.parse;

import io.weir.metering.Frame;
import java.nio.ByteBuffer;

/**
 * Hashes what neither a bridge nor a router changes. That leaves out the link header, VLAN tags, MPLS labels, hop
 * limit, class of service, IP options, TCP options (a router may clamp the segment size) and both checksums.
 *
 * <p>It reads the frame in place, and of the transport only 24 octets, which any usual snap length keeps.
 */
public final class Fingerprints {
    private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;
    private static final long ALL = -1;
    private static final long PORTS = 0xffff_ffff_0000_0000L;
    private static final long ICMP_IDENTIFIER = 0xffff_0000L;
    private static final int DCCP = 33;
    private static final int SCTP = 132;
    private static final int UDP_LITE = 136;

    /** Of a packet without a checksum. They reach the transport header inside any usual tunnel. */
    private static final int COMPARED_OCTETS = 128;

    /** Ethernet with six tags or labels, which one view of a packet may have and another lack. */
    private static final int LINK_ROOM = 38;

    private final long seed;
    private final boolean forDuplicates;

    /** A seed that senders cannot know keeps them from crowding one part of an index. */
    public Fingerprints(long seed, boolean forDuplicates) {
        this.seed = seed;
        this.forDuplicates = forDuplicates;
    }

    /**
     * Fills in a packet's fingerprint, and what goes with it.
     *
     * @param origin the place in the buffer from which the packet's offsets count
     * @param end where the captured part of the IP packet ends in the buffer
     */
    void take(Frame frame, int origin, int end, ParsedPacket packet) {
        ByteBuffer in = frame.buffer();
        int ip = origin + packet.ipOffset;
        int at = origin + packet.transportOffset;
        boolean ipv6 = packet.isIpv6();
        packet.hopLimit = in.get(ip + (ipv6 ? 7 : 8)) & 0xff;
        packet.identification = ipv6 ? 0 : in.getChar(ip + 4);
        packet.fragmentOffset = ipv6 ? 0 : (in.getChar(ip + 6) & 0x1fff) * 8;

        long first = word(in, at, end);
        long second = word(in, at + 8, end);
        long third = word(in, at + 16, end);
        long checksum = 0;
        long translatable = 0; // What NAT may change in the first word.
        long quoted = 0; // The source address in the packet that an ICMP error quotes, which NAT changes too.
        switch (packet.isLaterFragment() ? -1 : packet.protocol()) {
            case Key.TCP -> {
                checksum = third >>> 48;
                third = 0;
                translatable = PORTS;
            }
            case Key.UDP, UDP_LITE, DCCP -> {
                checksum = first & 0xffff;
                first ^= checksum;
                translatable = PORTS;
            }
            case SCTP -> {
                checksum = second >>> Integer.SIZE;
                second &= ALL >>> Integer.SIZE;
                translatable = PORTS;
            }
            case Key.ICMP, Key.ICMPV6 -> {
                checksum = (first >>> Integer.SIZE) & 0xffff;
                first ^= checksum << Integer.SIZE;
                translatable = ICMP_IDENTIFIER;
                quoted = third;
                third = 0;
            }
            default -> {}
        }
        long kind = packet.kind & (packet.isLaterFragment() && ipv6 ? Key.IPV6 : Key.PROTOCOL | Key.IPV6);
        long header = kind | (long) packet.identification << Short.SIZE | packet.fragmentOffset;
        long content = mix(mix(mix(mix(seed, header), first & ~translatable), second), third);
        long ends = mix(
                mix(mix(mix(seed, packet.sourceHigh), packet.sourceLow), packet.destinationHigh),
                packet.destinationLow);
        if (forDuplicates) {
            packet.particulars = particulars(frame, ip, at, end, checksum, packet);
        }
        packet.content = content;
        packet.fingerprint = (mix(mix(mix(mix(content, packet.length), first), quoted), ends) * MULTIPLIER) << 2 | 2;
    }

    private static long particulars(Frame frame, int ip, int at, int end, long checksum, ParsedPacket packet) {
        ByteBuffer in = frame.buffer();
        // The fragment header stays out of the fingerprint, as a firewall that reassembles gives it a new ID.
        long hash = packet.isIpv6() && packet.isFragment() ? mix(checksum, word(in, at - Long.BYTES, end)) : checksum;
        if (checksum != 0 || (packet.protocol() == Key.TCP && !packet.isLaterFragment())) {
            return hash;
        }
        int reach = ip + Math.min(packet.length, at - ip + COMPARED_OCTETS);
        if (frame.capturedLength() < frame.wireLength()) {
            // The snap length leaves less of a view with more tags, and all views must be read equally far.
            reach = Math.min(reach, ip + frame.capturedLength() - LINK_ROOM);
        }
        for (int from = at; from < reach && reach <= end; from += Long.BYTES) {
            hash = mix(hash + 1, word(in, from, reach));
        }
        return hash;
    }

    /** Eight octets, of which those from the end on read as zero. */
    private static long word(ByteBuffer in, int at, int end) {
        if (end - at >= Long.BYTES) {
            return in.getLong(at);
        }
        // The IP header lies before, so the last eight octets can be read.
        return end <= at ? 0 : in.getLong(end - Long.BYTES) << (Byte.SIZE * (at + Long.BYTES - end));
    }

    /** Adds a word to a running hash. */
    public static long mix(long hash, long word) {
        long sum = hash ^ word;
        return (sum * MULTIPLIER) ^ Math.multiplyHigh(sum, MULTIPLIER);
    }
}
