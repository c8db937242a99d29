package io.weir.metering.internal.table;

import io.weir.metering.PacketKind;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.ParsedPacket;
import java.util.Set;

/** Sets of {@link PacketKind} as bits: what an extension sees, and what a packet is. */
final class Interest {
    static final int ALL = 1;
    static final int FIRST = 2;
    static final int TCP = 4;
    static final int UDP = 8;
    static final int DIRECTED = 16;
    static final int LARGE = 32;

    private static final int ETHERNET_MTU = 1500;

    private Interest() {}

    static int of(Set<PacketKind> kinds) {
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
                | (protocol == Key.TCP ? TCP : 0)
                | (protocol == Key.UDP ? UDP : 0)
                | (length > ETHERNET_MTU ? LARGE : 0)
                | ((kind & Key.DIRECTION) != 0 ? DIRECTED : 0);
    }

    static int ofPacket(ParsedPacket packet, boolean first) {
        return of(packet.kind, packet.length)
                | (packet.egressCount() > 0 || packet.dropReason() != null ? DIRECTED : 0)
                | (first ? FIRST : 0);
    }
}
