package io.weir.metering.internal.extension.tunnels;

import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.u32;
import static io.weir.api.internal.Octets.u8;
import static io.weir.metering.Decapsulator.Tunnel.ETHERNET;

import io.weir.metering.Decapsulator;
import io.weir.metering.Packet;
import io.weir.metering.internal.parse.EtherTypes;
import java.util.BitSet;

/** Steps over tunnel headers. Each method enters one tunnel, and tells whether an IP packet lay in it. */
final class TunnelHeaders implements Decapsulator {
    // IP protocols.
    private static final int IPV4_IN_IP = 4;
    private static final int UDP = 17;
    private static final int IPV6_IN_IP = 41;
    private static final int GRE = 47;
    private static final int AH = 51;
    private static final int PIM = 103;
    private static final int L2TP = 115;
    private static final int MPLS_IN_IP = 137;
    private static final int ETHERNET_IN_IP = 143;

    // EtherTypes.
    private static final int IPV4 = 0x0800;
    private static final int IPV6 = 0x86dd;
    private static final int WCCP = 0x883e;
    private static final int MPLS = 0x8847;
    private static final int CISCO_METADATA = 0x8909;
    private static final int ERSPAN_I_OR_II = 0x88be;
    private static final int ERSPAN_III = 0x22eb;

    private static final int GTP_U_PORT = 2152;
    private static final int VXLAN_PORT = 4789;
    private static final int VXLAN_GPE_PORT = 4790;
    private static final int GRE_IN_UDP_PORT = 4754;
    private static final int GENEVE_PORT = 6081;
    private static final int MPLS_IN_UDP_PORT = 6635;
    private static final int LINUX_VXLAN_PORT = 8472;

    private static final int GRE_CHECKSUM = 0x8000;
    private static final int GRE_ROUTING = 0x4000;
    private static final int GRE_KEY = 0x2000;
    private static final int GRE_SEQUENCE = 0x1000;
    private static final int GRE_ACKNOWLEDGMENT = 0x0080;
    private static final int GRE_VERSION = 0x0007;

    private static final int G_PDU = 255;
    private static final int PIM_REGISTER = 0x21;
    private static final int NULL_REGISTER = 0x40;

    private final BitSet vxlanPorts = new BitSet();

    TunnelHeaders(int[] moreVxlanPorts) {
        vxlanPorts.set(VXLAN_PORT);
        vxlanPorts.set(VXLAN_GPE_PORT);
        vxlanPorts.set(LINUX_VXLAN_PORT);
        for (int port : moreVxlanPorts) {
            vxlanPorts.set(port);
        }
    }

    @Override
    public void decapsulate(Packet packet, Tunnel tunnel) {
        boolean entered = true;
        while (entered && !packet.isLaterFragment()) {
            entered = switch (packet.protocol()) {
                case UDP -> udp(packet, tunnel);
                case GRE -> gre(packet, tunnel, packet.payloadOffset());
                case IPV4_IN_IP -> bare(packet, tunnel, IPV4);
                case IPV6_IN_IP -> bare(packet, tunnel, IPV6);
                case MPLS_IN_IP -> bare(packet, tunnel, MPLS);
                case ETHERNET_IN_IP -> bare(packet, tunnel, ETHERNET);
                case AH -> authenticated(packet, tunnel, packet.payloadOffset());
                case PIM -> register(packet, tunnel, packet.payloadOffset());
                case L2TP -> AccessTunnels.l2tpV3(packet, tunnel, packet.payloadOffset());
                default -> false;
            };
        }
    }

    private static boolean bare(Packet packet, Tunnel tunnel, int etherType) {
        TunnelKind kind = SegmentList.header(packet) >= 0 ? TunnelKind.SRV6 : TunnelKind.IP_IN_IP;
        return tunnel.enter(packet.payloadOffset(), etherType, kind.key(packet, 0));
    }

    /** RFC 4302 in tunnel mode. In transport mode it may still protect GRE. */
    private static boolean authenticated(Packet packet, Tunnel tunnel, int at) {
        if (at + 12 > packet.end()) {
            return false;
        }
        byte[] octets = packet.octets();
        int payload = at + (4 * (u8(octets, at + 1) + 2));
        return switch (u8(octets, at)) {
            case IPV4_IN_IP, IPV6_IN_IP -> ip(packet, tunnel, payload, TunnelKind.AH.key(packet, u32(octets, at + 4)));
            case GRE -> gre(packet, tunnel, payload);
            default -> false;
        };
    }

    /** RFC 7761 section 4.9.3. A null register holds the header of a packet that was never sent. */
    private static boolean register(Packet packet, Tunnel tunnel, int at) {
        return at + 8 <= packet.end()
                && u8(packet.octets(), at) == PIM_REGISTER
                && (u8(packet.octets(), at + 4) & NULL_REGISTER) == 0
                && ip(packet, tunnel, at + 8, TunnelKind.PIM_REGISTER.key(packet, 0));
    }

    private boolean udp(Packet packet, Tunnel tunnel) {
        int at = packet.payloadOffset();
        if (at + 8 > packet.end()) {
            return false;
        }
        // The source port is a hash of the inner flow, but for GTP, which some gateways send from its own port.
        int port = packet.destinationPort();
        if (vxlanPorts.get(port)) {
            return vxlan(packet, tunnel, at);
        } else if (port == GENEVE_PORT) {
            return geneve(packet, tunnel, at);
        } else if (port == GRE_IN_UDP_PORT) {
            return gre(packet, tunnel, at);
        } else if (port == MPLS_IN_UDP_PORT) {
            return tunnel.enter(at, EtherTypes.PERHAPS_MPLS, TunnelKind.MPLS_IN_UDP.key(packet, 0));
        }
        return ((port == GTP_U_PORT || packet.sourcePort() == GTP_U_PORT) && gtpU(packet, tunnel, at))
                || AccessTunnels.overUdp(packet, tunnel, at);
    }

    /** RFC 2784, with the key and sequence number of RFC 2890, the routing of RFC 1701 and PPTP's RFC 2637. */
    private static boolean gre(Packet packet, Tunnel tunnel, int start) {
        if (start + 8 > packet.end()) {
            return false;
        }
        byte[] octets = packet.octets();
        int flags = u16(octets, start);
        int etherType = u16(octets, start + 2);
        int version = flags & GRE_VERSION;
        int keyAt = start + ((flags & (GRE_CHECKSUM | GRE_ROUTING)) != 0 ? 8 : 4);
        int words = GRE_KEY | GRE_SEQUENCE | (version == 1 ? GRE_ACKNOWLEDGMENT : 0);
        int at = keyAt + (4 * Integer.bitCount(flags & words));
        for (boolean more = (flags & GRE_ROUTING) != 0; more && at + 4 <= packet.end(); ) {
            int routeLength = u8(octets, at + 3);
            more = routeLength != 0;
            at += 4 + routeLength;
        }
        if (version > 1 || at + 12 > packet.end()) {
            return false;
        }
        if (etherType == ERSPAN_I_OR_II || etherType == ERSPAN_III) {
            return (etherType == ERSPAN_I_OR_II && (flags & GRE_SEQUENCE) == 0)
                    ? tunnel.enter(at, ETHERNET, TunnelKind.ERSPAN_I.key(packet, 0))
                    : erspan(packet, tunnel, at);
        }
        long key;
        if ((flags & GRE_KEY) == 0) {
            key = TunnelKind.GRE.key(packet, 0);
        } else if (version == 1) {
            // The other half of PPTP's key is the payload's length.
            key = TunnelKind.PPTP.key(packet, u16(octets, keyAt + 2));
        } else {
            key = TunnelKind.KEYED_GRE.key(packet, u32(octets, keyAt));
        }
        if (etherType == WCCP) {
            return tunnel.enter(u8(octets, at) >>> 4 == 4 ? at : at + 4, IPV4, key);
        } else if (etherType == CISCO_METADATA) {
            // Here the EtherType of the payload comes first, and not last as on Ethernet.
            return tunnel.enter(at + 4 + (4 * u8(octets, at + 3)), u16(octets, at), key);
        }
        return tunnel.enter(at, etherType, key);
    }

    /** Types II and III, which their version fields call 1 and 2. */
    private static boolean erspan(Packet packet, Tunnel tunnel, int at) {
        byte[] octets = packet.octets();
        int version = u8(octets, at) >>> 4;
        long key = TunnelKind.ERSPAN.key(packet, u16(octets, at + 2) & 0x3ff);
        if (version != 2) {
            return version == 1 && tunnel.enter(at + 8, ETHERNET, key);
        }
        int flags = u16(octets, at + 10);
        int payload = at + ((flags & 1) != 0 ? 20 : 12);
        int frameType = (flags >>> 10) & 0x1f;
        return frameType == 0
                ? tunnel.enter(payload, ETHERNET, key)
                : frameType == 2 && ip(packet, tunnel, payload, key);
    }

    /** RFC 7348, and the generic protocol extension, whose flag says that a next protocol is named. */
    private static boolean vxlan(Packet packet, Tunnel tunnel, int at) {
        byte[] octets = packet.octets();
        long vni = u32(octets, at + 4) >>> 8;
        int flags = u8(octets, at);
        if ((flags & 0x04) != 0) {
            int etherType = EtherTypes.ofNextProtocol(u8(octets, at + 3));
            return tunnel.enter(at + 8, etherType, TunnelKind.VXLAN_GPE.key(packet, vni));
        }
        return (flags & 0x08) != 0 && tunnel.enter(at + 8, ETHERNET, TunnelKind.VXLAN.key(packet, vni));
    }

    /** RFC 8926. */
    private static boolean geneve(Packet packet, Tunnel tunnel, int at) {
        byte[] octets = packet.octets();
        int first = u8(octets, at);
        long key = TunnelKind.GENEVE.key(packet, u32(octets, at + 4) >>> 8);
        return first >>> 6 == 0 && tunnel.enter(at + 8 + (4 * first), u16(octets, at + 2), key);
    }

    /** 3GPP TS 29.281. */
    private static boolean gtpU(Packet packet, Tunnel tunnel, int start) {
        byte[] octets = packet.octets();
        int flags = u8(octets, start);
        if ((flags & 0xf0) != 0x30 || u8(octets, start + 1) != G_PDU) {
            return false;
        }
        int at = start + ((flags & 0x07) != 0 ? 12 : 8);
        // Each header ends with the type of the next extension, which starts with its length in words.
        while ((flags & 0x04) != 0 && at < packet.end() && octets[at - 1] != 0) {
            if (octets[at] == 0) {
                return false;
            }
            at += 4 * u8(octets, at);
        }
        return ip(packet, tunnel, at, TunnelKind.GTP_U.key(packet, u32(octets, start + 4)));
    }

    private static boolean ip(Packet packet, Tunnel tunnel, int at, long key) {
        return at < packet.end() && tunnel.enter(at, u8(packet.octets(), at) >>> 4 == 6 ? IPV6 : IPV4, key);
    }
}
