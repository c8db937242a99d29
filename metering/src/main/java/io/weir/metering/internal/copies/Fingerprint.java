package io.weir.metering.internal.copies;

import io.weir.api.internal.Octets;
import io.weir.metering.internal.hash.Slice;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.ParsedPacket;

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

    private final Slice transport = new Slice();
    private final long seed;

    /** A seed that senders cannot know keeps them from crowding one part of the index. */
    Fingerprint(long seed) {
        this.seed = seed;
    }

    /** An even number other than 0. */
    long of(ParsedPacket packet) {
        int size = packet.protocol() == Key.TCP ? TCP_OCTETS : TRANSPORT_OCTETS;
        transport.wrap(packet, packet.transportOffset(), size).withoutChecksum(packet);
        long identification = packet.isIpv6() ? 0 : Octets.u32(packet.octets(), packet.ipOffset() + 4) & ~DONT_FRAGMENT;
        long hash = mix(seed, (identification << Integer.SIZE) | packet.length);
        hash = mix(hash, packet.kind & (Key.PROTOCOL | Key.IPV6));
        hash = mix(mix(hash, packet.sourceHigh), packet.sourceLow);
        hash = mix(mix(hash, packet.destinationHigh), packet.destinationLow);
        for (int at = 0; at < size; at += Long.BYTES) {
            hash = mix(hash, ((long) transport.word(at) << Integer.SIZE) ^ transport.word(at + Integer.BYTES));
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
