package io.weir.metering.internal.hash;

import io.weir.metering.Packet;
import io.weir.metering.internal.parse.Key;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.function.ToIntFunction;

/**
 * Hashes what routers and firewalls leave alone. Unlike the input of RFC 5475 that is without the fragment flags, IPv6's
 * extension headers and the options of a SYN, so that a packet and its first fragment have the same hash.
 */
public final class StableHasher implements ToIntFunction<Packet> {
    /** Seven packets of an MPEG transport stream, as many as fit into an Ethernet frame. */
    public static final int STREAM_OCTETS = 7 * 188;

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final int UDP_HEADER = 8;
    private static final int TCP_HEADER = 20;
    private static final int SYN = 2;
    private static final int TS_PACKET = 188;
    private static final int TS_SYNC = 0x47;
    private static final int DCCP = 33;
    private static final int SCTP = 132;
    private static final int UDP_LITE = 136;

    /** What the first fragment holds if a router cuts for an MTU of 576. */
    private static final int FIRST_FRAGMENT_OCTETS = 512;

    /** Blocks of BOB that are read at once, as three longs. */
    private static final int STRIDE = 24;

    private final int initialValue;
    private final int size;
    private final boolean acrossNat;
    private final Bob bob = new Bob();

    public StableHasher(int initialValue, int size, boolean acrossNat) {
        this.initialValue = initialValue;
        this.size = size;
        this.acrossNat = acrossNat;
    }

    @Override
    public int applyAsInt(Packet packet) {
        byte[] octets = packet.octets();
        int ip = packet.ipOffset();
        int at = packet.transportOffset();
        int identity = packet.isIpv6() ? 0 : Slice.word(octets, ip + 4) & 0xffff;
        int source = acrossNat ? 0 : packet.isIpv6() ? fold(octets, ip + 8) : Slice.word(octets, ip + 12);
        int destination = acrossNat ? 0 : packet.isIpv6() ? fold(octets, ip + 24) : Slice.word(octets, ip + 16);
        bob.start(initialValue);
        if (packet.isLaterFragment()) {
            // A router may cut it again, and only its place in the datagram is then the same.
            bob.add(packet.isIpv6() ? Slice.word(octets, at - 4) : identity, source, destination);
            return bob.finish(fragmentOffset(packet), 0, 0);
        }
        int protocol = packet.protocol();
        if (packet.isIpv6() && protocol == Key.TCP && !packet.isFragment() && (packet.tcpControlBits() & SYN) == 0) {
            identity = packet.length() - (at - ip);
        }
        int end = Math.min(packet.end(), at + octetsToRead(packet));
        long first = read(octets, at, end) & firstMask(packet, protocol);
        long second = read(octets, at + 8, end) & secondMask(packet, protocol);
        long third = read(octets, at + 16, end) & (protocol == Key.TCP ? ~0xffffL : -1);
        bob.add(identity | (protocol << 16), source, destination);
        add(first, second, third);
        for (at += STRIDE; end - at > Long.BYTES; at += STRIDE) {
            add(read(octets, at, end), read(octets, at + 8, end), read(octets, at + 16, end));
        }
        long last = read(octets, at, end);
        return bob.finish((int) last, (int) (last >>> 32), end - packet.transportOffset());
    }

    /** How much it reads of a packet from the transport header on, if the packet has that much. */
    public int octetsToRead(Packet packet) {
        int protocol = packet.protocol();
        if (protocol == Key.TCP) {
            return (packet.tcpControlBits() & SYN) == 0 ? size : Math.min(size, TCP_HEADER);
        } else if (protocol == Key.UDP) {
            return isUnnumberedStream(packet)
                    ? Math.max(size, packet.isIpv6() ? UDP_HEADER + STREAM_OCTETS : FIRST_FRAGMENT_OCTETS)
                    : size;
        }
        // NAT rewrites the packet that an ICMP error quotes.
        return acrossNat && isIcmpError(packet) ? Math.min(size, 8) : size;
    }

    /** MPEG-TS in plain UDP often starts with padding. Without an IP identification only the rest tells packets apart. */
    private static boolean isUnnumberedStream(Packet packet) {
        byte[] octets = packet.octets();
        int udp = packet.transportOffset();
        if (packet.end() <= udp + UDP_HEADER || octets[udp + UDP_HEADER] != TS_SYNC) {
            return false;
        }
        int length = ((octets[udp + 4] & 0xff) << 8) | (octets[udp + 5] & 0xff);
        return length % TS_PACKET == UDP_HEADER
                && (packet.isIpv6() || (Slice.word(octets, packet.ipOffset() + 4) & 0xffff) == 0);
    }

    private static boolean isIcmpError(Packet packet) {
        if (packet.protocol() != (packet.isIpv6() ? Key.ICMPV6 : Key.ICMP)
                || packet.end() <= packet.transportOffset()) {
            return false;
        }
        int type = packet.octets()[packet.transportOffset()] & 0xff;
        return packet.isIpv6() ? type < 128 : type != 0 && type != 8;
    }

    /** Leaves out the checksum, which offload changes, and the ports or echo identifier, which NAT does. */
    private long firstMask(Packet packet, int protocol) {
        long ports = acrossNat ? ~0xffff_ffffL : -1;
        return switch (protocol) {
            case Key.TCP, SCTP -> ports;
            case Key.UDP, UDP_LITE, DCCP -> ports & 0xffff_ffff_ffffL;
            case Key.ICMP, Key.ICMPV6 -> acrossNat && !isIcmpError(packet) ? ~0xffff_ffff_0000L : ~0xffff_0000L;
            default -> -1;
        };
    }

    /** A router that adds an MSS option to a SYN changes the header's length too. */
    private static long secondMask(Packet packet, int protocol) {
        if (protocol == SCTP) {
            return ~0xffff_ffffL;
        }
        return protocol == Key.TCP && (packet.tcpControlBits() & SYN) != 0 ? ~(0xf0L << 32) : -1;
    }

    /** Where a fragment lies in its datagram, in units of 8 octets. */
    public static int fragmentOffset(Packet packet) {
        if (!packet.isLaterFragment()) {
            return 0;
        }
        int at = packet.isIpv6() ? packet.transportOffset() - 6 : packet.ipOffset() + 6;
        int word = ((packet.octets()[at] & 0xff) << 8) | (packet.octets()[at + 1] & 0xff);
        return packet.isIpv6() ? word >>> 3 : word & 0x1fff;
    }

    /** Whether a fragment is not its datagram's last. */
    public static boolean hasMoreFragments(Packet packet) {
        if (!packet.isLaterFragment()) {
            return packet.isFragment();
        }
        byte[] octets = packet.octets();
        return (packet.isIpv6() ? octets[packet.transportOffset() - 5] & 1 : octets[packet.ipOffset() + 6] & 0x20) != 0;
    }

    private void add(long first, long second, long third) {
        bob.add((int) first, (int) (first >>> 32), (int) second);
        bob.add((int) (second >>> 32), (int) third, (int) (third >>> 32));
    }

    private static int fold(byte[] octets, int address) {
        return Long.hashCode((long) LONG.get(octets, address) * 31 + (long) LONG.get(octets, address + 8));
    }

    /** Eight octets, with zeros for those at or beyond the end. */
    private static long read(byte[] octets, int at, int end) {
        int left = end - at;
        if (left >= Long.BYTES) {
            return (long) LONG.get(octets, at);
        }
        // An IP header lies before the end, so the eight octets that end there exist.
        return left <= 0 ? 0 : (long) LONG.get(octets, end - Long.BYTES) >>> (Byte.SIZE * (Long.BYTES - left));
    }
}
