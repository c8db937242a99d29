package io.weir.metering.internal.parse;

import static io.weir.metering.internal.parse.PacketParser.MALFORMED;
import static io.weir.metering.internal.parse.PacketParser.NOT_IP;

import io.weir.metering.Decapsulator;
import java.nio.ByteBuffer;

/**
 * Steps over the headers between a link and its IP packet, and notes VLAN tags and MPLS labels on the way.
 *
 * <p>Each step returns a {@linkplain #next position}, which says what follows and where, or else a {@link Skip} reason.
 */
public final class EtherTypes {
    /** No EtherType, but a word for tunnels: an IEEE 802.11 frame follows. */
    public static final int WIRELESS = 0x1_0000;

    /** The same for a header of unknown length: an Ethernet frame may follow, and must prove that it does. */
    public static final int PERHAPS_ETHERNET = 0x1_0001;

    /** The same for a label stack that only a port announces, in which not even an explicit null proves IP. */
    public static final int PERHAPS_MPLS = 0x1_0002;

    /** Any value up to this is a length, and LLC follows. */
    static final int LLC = 1500;

    /** Stands for IP of either version too, as tshark and most routers accept both behind it. */
    static final int IPV4 = 0x0800;

    static final int IPV6 = 0x86dd;
    static final int ETHERNET = Decapsulator.Tunnel.ETHERNET;
    static final int PPP = 0x880b;
    static final int PPPOE_SESSION = 0x8864;
    static final int MPLS = 0x8847;
    static final int CUSTOMER_TAG = 0x8100;

    /** The bit in the last entry of a label stack. */
    static final int BOTTOM_OF_STACK = 0x100;

    private static final int MPLS_MULTICAST = 0x8848;
    private static final int SERVICE_TAG = 0x88a8;
    private static final int LEGACY_SERVICE_TAG = 0x9100;
    private static final int JUMBO_LLC = 0x8870;
    private static final int BACKBONE_TAG = 0x88e7;
    private static final int PORT_EXTENSION_TAG = 0x893f;
    private static final int VN_TAG = 0x8926;
    private static final int CISCO_METADATA = 0x8909;
    private static final int FABRIC_PATH = 0x8903;
    private static final int ARISTA = 0xd28b;
    private static final int MACSEC = 0x88e5;
    private static final int NSH = 0x894f;

    private static final int IPV4_EXPLICIT_NULL = 0;
    private static final int IPV6_EXPLICIT_NULL = 2;

    private static final int MACSEC_HAS_CHANNEL = 0x20;
    private static final int MACSEC_ENCRYPTED_OR_CHANGED = 0x0c;

    private EtherTypes() {}

    static long next(int etherType, int at) {
        return (long) etherType << Integer.SIZE | at;
    }

    /** The position behind a header that ends with an EtherType. */
    static long behind(ByteBuffer in, int at, int length, int end) {
        return length > end - at ? MALFORMED : next(in.getChar(at + length - 2), at + length);
    }

    static long ethernet(ByteBuffer in, int at, int end, ParsedPacket packet) {
        packet.macsAt(at);
        return behind(in, at, 14, end);
    }

    /** Where the IP header starts, or a negative outcome. */
    static int ipOffset(ByteBuffer in, long position, int end, int wireEnd, ParsedPacket packet) {
        while (position >= 0) {
            int type = (int) (position >>> Integer.SIZE);
            int at = (int) position;
            if (type == IPV4) {
                return at;
            } else if (type == IPV6) {
                return at < end && (in.get(at) & 0xf0) == 0x60 ? at : MALFORMED;
            }
            position = type == CUSTOMER_TAG ? vlan(in, at, end, packet) : step(in, type, at, end, wireEnd, packet);
        }
        return (int) position;
    }

    private static long step(ByteBuffer in, int type, int at, int end, int wireEnd, ParsedPacket packet) {
        return switch (type) {
            case SERVICE_TAG, LEGACY_SERVICE_TAG -> vlan(in, at, end, packet);
            case MPLS, MPLS_MULTICAST -> mpls(in, at, end, wireEnd, true, packet);
            case PERHAPS_MPLS -> mpls(in, at, end, wireEnd, false, packet);
            case PPPOE_SESSION -> ppp(in, at + 6, end);
            case PPP -> ppp(in, at, end);
            case ETHERNET -> ethernet(in, at, end, packet);
            case BACKBONE_TAG -> ethernet(in, at + 4, end, packet);
            case PORT_EXTENSION_TAG, CISCO_METADATA -> behind(in, at, 8, end);
            case VN_TAG -> behind(in, at, 6, end);
            case FABRIC_PATH -> ethernet(in, at + 2, end, packet);
            case ARISTA -> arista(in, at, end);
            case MACSEC -> macsec(in, at, end);
            case NSH -> serviceHeader(in, at, end);
            case WIRELESS -> Links.tunnelledWireless(in, at, end, packet);
            case PERHAPS_ETHERNET -> Pseudowires.isEthernet(in, at, end, wireEnd) ? next(ETHERNET, at) : NOT_IP;
            default -> type <= LLC || type == JUMBO_LLC ? llc(in, at, end) : Skip.etherType(type);
        };
    }

    /** Steps over the VLAN tags, MACsec, timestamps and SNAP of an Ethernet frame, and notes nothing. */
    static long behindTags(ByteBuffer in, long position, int end) {
        while (position >= 0) {
            int type = (int) (position >>> Integer.SIZE);
            int at = (int) position;
            if (isTag(type)) {
                position = behind(in, at, 4, end);
            } else if (type == MACSEC) {
                position = macsec(in, at, end);
            } else if (type == ARISTA) {
                position = arista(in, at, end);
            } else if (type <= LLC) {
                position = llc(in, at, end);
            } else {
                break;
            }
        }
        return position;
    }

    static boolean isTag(int type) {
        return type == CUSTOMER_TAG || type == SERVICE_TAG || type == LEGACY_SERVICE_TAG;
    }

    /** Subtype 1 is a timestamp, and the format says whether it has 64 bits or 48. */
    private static long arista(ByteBuffer in, int at, int end) {
        if (end - at < 4) {
            return MALFORMED;
        }
        return switch (in.getInt(at) & 0xffff_00f0) {
            case 0x1_0010 -> behind(in, at, 14, end);
            case 0x1_0020 -> behind(in, at, 12, end);
            default -> Skip.etherType(ARISTA);
        };
    }

    /** IEEE 802.1AE, where it protects only the frame's integrity. */
    private static long macsec(ByteBuffer in, int at, int end) {
        int flags = at < end ? in.get(at) : 0;
        return (flags & MACSEC_ENCRYPTED_OR_CHANGED) != 0
                ? Skip.MACSEC
                : behind(in, at, (flags & MACSEC_HAS_CHANNEL) != 0 ? 16 : 8, end);
    }

    /** RFC 8300. */
    private static long serviceHeader(ByteBuffer in, int at, int end) {
        int length = end - at < 8 ? 0 : 4 * (in.get(at + 1) & 0x3f);
        if (length < 8) {
            return MALFORMED;
        }
        int type = ofNextProtocol(in.get(at + 3));
        return type == 0 ? Skip.etherType(NSH) : next(type, at + length);
    }

    /** The EtherType for one of the numbers that the network service header shares with VXLAN-GPE, or 0. */
    public static int ofNextProtocol(int number) {
        return switch (number) {
            case 1 -> IPV4;
            case 2 -> IPV6;
            case 3 -> ETHERNET;
            case 4 -> NSH;
            case 5 -> MPLS;
            default -> 0;
        };
    }

    private static long vlan(ByteBuffer in, int at, int end, ParsedPacket packet) {
        if (end - at < 4) {
            return MALFORMED;
        }
        int tag = in.getInt(at);
        addTag(packet, tag >>> 16);
        return next(tag & 0xffff, at + 4);
    }

    static void addTag(ParsedPacket packet, int tagControl) {
        long vlan = tagControl & 0xfff;
        if (packet.vlanTags == 0) {
            packet.kind |= vlan << Key.VLAN_SHIFT;
            packet.vlanTags = 1;
        } else if (packet.vlanTags == 1) {
            packet.kind |= Key.TWO_TAGS;
            packet.place |= vlan << Key.CUSTOMER_VLAN_SHIFT;
            packet.vlanTags = 2;
        } else {
            packet.tunnel = KeyHash.chain(packet.tunnel, vlan);
        }
    }

    private static long mpls(ByteBuffer in, int at, int end, int wireEnd, boolean certain, ParsedPacket packet) {
        int entry;
        do {
            if (end - at < 4) {
                return MALFORMED;
            }
            entry = in.getInt(at);
            packet.pushLabel(entry);
            at += 4;
        } while ((entry & BOTTOM_OF_STACK) == 0);
        packet.kind |= Key.LABELLED;
        packet.place = (packet.place & ~Key.LABEL) | (long) (entry >>> 12) << Key.LABEL_SHIFT;
        int label = entry >>> 12;
        boolean namesIp =
                (label == IPV4_EXPLICIT_NULL || label == IPV6_EXPLICIT_NULL) && at < end && (in.get(at) & 0xd0) == 0x40;
        return certain && namesIp ? next(IPV4, at) : Pseudowires.payload(in, at, end, wireEnd);
    }

    private static long ppp(ByteBuffer in, int at, int end) {
        if (end - at >= 2 && in.getChar(at) == 0xff03) {
            at += 2;
        }
        if (end - at < 2) {
            return MALFORMED;
        }
        int protocol = in.getChar(at);
        boolean compressed = (protocol & 0x100) != 0;
        return compressed ? pppProtocol(protocol >>> 8, at + 1) : pppProtocol(protocol, at + 2);
    }

    private static long pppProtocol(int protocol, int at) {
        return switch (protocol) {
            case 0x21 -> next(IPV4, at);
            case 0x57 -> next(IPV6, at);
            case 0x281, 0x283 -> next(MPLS, at);
            default -> Skip.pppProtocol(protocol);
        };
    }

    private static long llc(ByteBuffer in, int at, int end) {
        if (end - at < 8) {
            return Skip.LLC;
        }
        long header = in.getLong(at);
        int type = (int) header & 0xffff;
        if (header >>> 16 == 0xaaaa03_000000L || header >>> 16 == 0xaaaa03_0000f8L) {
            return type > LLC ? next(type, at + 8) : Skip.LLC;
        } else if (header == 0xaaaa03_0080c2_0001L || header == 0xaaaa03_0080c2_0007L) {
            return next(ETHERNET, at + 10); // Bridged, behind two octets of padding (RFC 2684).
        }
        return header >>> 40 == 0x060603 ? next(IPV4, at + 3) : Skip.LLC;
    }
}
