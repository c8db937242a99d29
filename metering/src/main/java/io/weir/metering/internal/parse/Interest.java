package io.weir.metering.internal.parse;

import io.weir.metering.PacketKind;
import java.util.Set;

/**
 * What a meter's extensions ask of its packets. Sets of {@link PacketKind} are bits, both of what an extension sees and
 * of what a packet is.
 *
 * @param kinds the kinds of selected packet that any extension sees, but for a condenser
 * @param tcpPayload how many octets they read behind TCP's header, or {@link PacketParser#NO_OCTETS}
 * @param udpPayload the same for UDP
 * @param condenses whether one has a {@link Condenser}
 */
public record Interest(int kinds, int tcpPayload, int udpPayload, boolean condenses) {
    public static final int ALL = 1;
    public static final int FIRST = 2;
    public static final int TCP = 4;
    public static final int UDP = 8;
    public static final int DIRECTED = 16;
    public static final int LARGE = 32;

    private static final int ETHERNET_MTU = 1500;

    public static int of(Set<PacketKind> kinds) {
        int bits = 0;
        for (PacketKind kind : kinds) {
            bits |= switch (kind) {
                case ALL -> ALL;
                case FIRST -> FIRST;
                case TCP -> TCP;
                case UDP -> UDP;
                case LARGE -> LARGE;
                case DIRECTED -> DIRECTED;
            };
        }
        return bits;
    }

    /** What its key's {@linkplain Key kind} and its length say of a packet. */
    static int of(long kind, int length) {
        int protocol = Key.protocol(kind);
        return ALL
                | (Masks.equal(protocol, Key.TCP) & TCP)
                | (Masks.equal(protocol, Key.UDP) & UDP)
                | (((ETHERNET_MTU - length) >> 31) & LARGE)
                | (~Masks.isZero(kind & Key.DIRECTION) & DIRECTED);
    }

    /** All that a packet is, given whether it is the first of its direction in a record. */
    public static int of(ParsedPacket packet, boolean first) {
        return of(packet.kind, packet.length)
                | (packet.egressCount() > 0 || packet.dropReason() != null ? DIRECTED : 0)
                | (first ? FIRST : 0);
    }

    boolean readsOctets() {
        return Math.max(tcpPayload, udpPayload) != PacketParser.NO_OCTETS;
    }
}
