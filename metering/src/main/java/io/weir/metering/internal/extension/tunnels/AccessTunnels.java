package io.weir.metering.internal.extension.tunnels;

import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.u32;
import static io.weir.api.internal.Octets.u8;
import static io.weir.metering.Decapsulator.Tunnel.ETHERNET;
import static io.weir.metering.internal.parse.EtherTypes.PERHAPS_ETHERNET;
import static io.weir.metering.internal.parse.EtherTypes.WIRELESS;

import io.weir.metering.Decapsulator.Tunnel;
import io.weir.metering.Packet;

/**
 * The tunnels of access networks: L2TP, CAPWAP, Teredo and TZSP. Their well-known port may be either of a packet's two,
 * and another program may have drawn it by chance, so each header is checked as closely as it allows.
 */
final class AccessTunnels {
    private static final int L2TP_PORT = 1701;
    private static final int TEREDO_PORT = 3544;
    private static final int CAPWAP_DATA_PORT = 5247;
    private static final int TZSP_PORT = 37008;

    private static final int IPV6 = 0x86dd;
    private static final int PPP = 0x880b;

    private static final int L2TP_LENGTH = 0x4000;
    private static final int L2TP_SEQUENCE = 0x0800;
    private static final int L2TP_OFFSET = 0x0200;
    private static final int L2TP_PRIORITY = 0x0100;

    /** The longest cookie, and the default sublayer. */
    private static final int L2TP_V3_OPTIONS = 12;

    private static final int CAPWAP_NATIVE = 0x100;
    private static final int CAPWAP_FRAGMENT = 0x80;
    private static final int CAPWAP_KEEP_ALIVE = 0x08;

    private static final int TEREDO_ORIGIN = 0;
    private static final int TEREDO_AUTHENTICATION = 1;
    private static final long TEREDO_PREFIX = 0x2001_0000;

    private static final int TZSP_PADDING = 0;
    private static final int TZSP_END = 1;

    private AccessTunnels() {}

    /** Enters the tunnel in a UDP payload of eight octets or more, if there is one. */
    static boolean overUdp(Packet packet, Tunnel tunnel, int at) {
        return (uses(packet, L2TP_PORT) && l2tp(packet, tunnel, at))
                || (uses(packet, CAPWAP_DATA_PORT) && capwap(packet, tunnel, at))
                || (uses(packet, TZSP_PORT) && tzsp(packet, tunnel, at))
                || teredo(packet, tunnel, at);
    }

    private static boolean uses(Packet packet, int port) {
        return packet.destinationPort() == port || packet.sourcePort() == port;
    }

    /** The data messages of RFC 2661, or of version 3. */
    private static boolean l2tp(Packet packet, Tunnel tunnel, int start) {
        byte[] octets = packet.octets();
        int flags = u16(octets, start);
        if (flags == 3) {
            return l2tpV3(packet, tunnel, start + 4);
        } else if ((flags & ~(L2TP_LENGTH | L2TP_SEQUENCE | L2TP_OFFSET | L2TP_PRIORITY)) != 2) {
            return false;
        }
        int ids = start + ((flags & L2TP_LENGTH) != 0 ? 4 : 2);
        int at = ids + ((flags & L2TP_SEQUENCE) != 0 ? 8 : 4);
        if ((flags & L2TP_OFFSET) != 0 && at + 2 <= packet.end()) {
            at += 2 + u16(octets, at);
        }
        return tunnel.enter(at, PPP, TunnelKind.L2TP.key(packet, u32(octets, ids)));
    }

    /** RFC 3931, from the session ID on. Only the two ends know whether a cookie and a sublayer follow it. */
    static boolean l2tpV3(Packet packet, Tunnel tunnel, int at) {
        long session = at + 4 <= packet.end() ? u32(packet.octets(), at) : 0;
        long key = TunnelKind.L2TP_V3.key(packet, session);
        for (int options = 0; session != 0 && options <= L2TP_V3_OPTIONS; options += 4) {
            if (tunnel.enter(at + 4 + options, PERHAPS_ETHERNET, key)) {
                return true;
            }
        }
        return false;
    }

    /** RFC 5415 section 4.3. The first octet is 0 unless DTLS hides the rest. */
    private static boolean capwap(Packet packet, Tunnel tunnel, int at) {
        long header = u32(packet.octets(), at);
        int length = 4 * (int) (header >>> 19);
        return header >>> 24 == 0
                && length >= 8
                && (header & (CAPWAP_FRAGMENT | CAPWAP_KEEP_ALIVE)) == 0
                && tunnel.enter(
                        at + length,
                        (header & CAPWAP_NATIVE) != 0 ? WIRELESS : ETHERNET,
                        TunnelKind.CAPWAP.key(packet, 0));
    }

    /** Version 1, with a frame that was received or is to be sent, behind a list of tags. */
    private static boolean tzsp(Packet packet, Tunnel tunnel, int start) {
        byte[] octets = packet.octets();
        int link = u16(octets, start + 2);
        if ((u16(octets, start) & ~1) != 0x0100 || (link != 1 && link != 18)) {
            return false;
        }
        for (int at = start + 4; at + 2 <= packet.end(); ) {
            if (octets[at] == TZSP_END) {
                return tunnel.enter(at + 1, link == 1 ? ETHERNET : WIRELESS, TunnelKind.TZSP.key(packet, 0));
            }
            at += octets[at] == TZSP_PADDING ? 1 : 2 + u8(octets, at + 1);
        }
        return false;
    }

    /** RFC 4380. Only servers use its port; between clients and relays, a Teredo address gives it away. */
    private static boolean teredo(Packet packet, Tunnel tunnel, int start) {
        byte[] octets = packet.octets();
        boolean server = uses(packet, TEREDO_PORT);
        int at = start;
        if (server && u16(octets, at) == TEREDO_AUTHENTICATION) {
            at += 13 + u8(octets, at + 2) + u8(octets, at + 3);
        }
        if (server && at + 2 <= packet.end() && u16(octets, at) == TEREDO_ORIGIN) {
            at += 8;
        }
        if (at + 40 > packet.end() || u8(octets, at) >>> 4 != 6) {
            return false;
        }
        // Trailers may follow the packet (RFC 6081).
        int room = packet.transportOffset() + u16(octets, packet.transportOffset() + 4) - at;
        int trailers = room - 40 - u16(octets, at + 4);
        boolean teredoAddress = u32(octets, at + 8) == TEREDO_PREFIX || u32(octets, at + 24) == TEREDO_PREFIX;
        boolean linkLocal = u32(octets, at + 8) == 0xfe80_0000L;
        return (teredoAddress ? trailers >= 0 : server && (linkLocal ? trailers >= 0 : trailers == 0))
                && tunnel.enter(at, IPV6, TunnelKind.TEREDO.key(packet, 0));
    }
}
