package io.weir.metering.internal.copies;

import io.weir.api.internal.Octets;
import io.weir.metering.internal.hash.Checksum;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.ParsedPacket;
import java.util.Arrays;

/**
 * Hashes what neither a bridge nor a router changes. That leaves out the link header, VLAN tags, MPLS labels, hop
 * limit, class of service, IP options, TCP options (a router may clamp the segment size) and both checksums.
 */
final class Fingerprint {
    /** Few enough for any usual snap length. Packets that differ only later are told apart by their order. */
    static final int TRANSPORT_OCTETS = 24;

    private static final int TCP_OCTETS = 16;
    private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;
    private static final long DONT_FRAGMENT = 0x4000;

    private final byte[] transport = new byte[TRANSPORT_OCTETS];
    private final long seed;

    /** A seed that senders cannot know keeps them from crowding one part of the index. */
    Fingerprint(long seed) {
        this.seed = seed;
    }

    /** An even number other than 0. */
    long of(ParsedPacket packet) {
        byte[] octets = packet.octets();
        int from = packet.transportOffset();
        int length = Math.min(packet.protocol() == Key.TCP ? TCP_OCTETS : TRANSPORT_OCTETS, packet.end() - from);
        Arrays.fill(transport, (byte) 0);
        if (length > 0) {
            System.arraycopy(octets, from, transport, 0, length);
            Checksum.erase(packet, from, transport, 0, length);
        }
        long identification = packet.isIpv6() ? 0 : Octets.u32(octets, packet.ipOffset() + 4) & ~DONT_FRAGMENT;
        long hash = mix(seed, (identification << Integer.SIZE) | packet.length);
        hash = mix(hash, packet.kind & (Key.PROTOCOL | Key.IPV6));
        hash = mix(mix(hash, packet.sourceHigh), packet.sourceLow);
        hash = mix(mix(hash, packet.destinationHigh), packet.destinationLow);
        for (int at = 0; at < TRANSPORT_OCTETS; at += Long.BYTES) {
            hash = mix(hash, Octets.i64(transport, at));
        }
        return ((hash * MULTIPLIER) << 2) | 2;
    }

    static int hopLimit(ParsedPacket packet) {
        return Octets.u8(packet.octets(), packet.ipOffset() + (packet.isIpv6() ? 7 : 8));
    }

    private static long mix(long hash, long word) {
        long sum = hash ^ word;
        return (sum * MULTIPLIER) ^ Math.multiplyHigh(sum, MULTIPLIER);
    }
}
