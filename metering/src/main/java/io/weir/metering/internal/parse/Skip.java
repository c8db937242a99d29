package io.weir.metering.internal.parse;

import java.util.HexFormat;

/**
 * Why a frame gave no packet. A reason is a negative number, so that a step of the parser can return it in place of a
 * position. Some reasons carry 16 bits of detail, such as the EtherType.
 */
public final class Skip {
    static final int NOT_IP = PacketParser.NOT_IP;
    static final int MALFORMED = PacketParser.MALFORMED;
    static final int LLC = -3;
    static final int MPLS = -4;
    static final int MACSEC = -5;
    static final int WIRELESS = -6;

    private static final int DETAIL = 1 << 16;
    private static final int ETHER_TYPE = 1;
    private static final int PPP_PROTOCOL = 2;
    private static final int LINK_TYPE = 3;

    /** No reason lies below the negative of this. */
    public static final int REASONS = 4 * DETAIL;

    private Skip() {}

    static int etherType(int etherType) {
        return of(ETHER_TYPE, etherType);
    }

    static int pppProtocol(int protocol) {
        return of(PPP_PROTOCOL, protocol);
    }

    static int linkType(int linkType) {
        return of(LINK_TYPE, linkType);
    }

    private static int of(int kind, int detail) {
        return -(kind * DETAIL + (detail & 0xffff));
    }

    public static boolean isUnknownLink(int reason) {
        return -reason / DETAIL == LINK_TYPE;
    }

    public static String describe(int reason) {
        int detail = -reason % DETAIL;
        String hex = "0x" + HexFormat.of().toHexDigits((char) detail);
        return switch (-reason / DETAIL) {
            case ETHER_TYPE -> "EtherType " + hex + (name(detail).isEmpty() ? "" : " (" + name(detail) + ")");
            case PPP_PROTOCOL -> "PPP protocol " + hex;
            case LINK_TYPE -> "link type " + detail;
            default ->
                switch (reason) {
                    case MALFORMED -> "a header that is cut off or contradicts itself";
                    case LLC -> "LLC without IP, such as spanning tree";
                    case MPLS -> "MPLS in which no IP can be recognised";
                    case MACSEC -> "encrypted MACsec (EtherType 0x88e5)";
                    case WIRELESS -> "802.11 that is encrypted or holds no data";
                    default -> "a link header that announces no IP";
                };
        };
    }

    /** The name of a common protocol that is not IP, or an empty one. */
    static String name(int etherType) {
        return switch (etherType) {
            case 0x0806 -> "ARP";
            case 0x0842 -> "Wake-on-LAN";
            case 0x22f0 -> "AVTP";
            case 0x22f3 -> "TRILL";
            case 0x6002 -> "MOP";
            case 0x6003 -> "DECnet";
            case 0x8035 -> "RARP";
            case 0x809b -> "AppleTalk";
            case 0x8137 -> "IPX";
            case 0x8808 -> "flow control";
            case 0x8809 -> "LACP";
            case 0x8863 -> "PPPoE discovery";
            case 0x888e -> "EAPOL";
            case 0x8892 -> "PROFINET";
            case 0x88a4 -> "EtherCAT";
            case 0x88b5, 0x88b6 -> "experimental";
            case 0x88b8 -> "GOOSE";
            case 0x88cc -> "LLDP";
            case 0x88e5 -> "MACsec";
            case 0x88f7 -> "PTP";
            case 0x8902 -> "CFM";
            case 0x8906 -> "FCoE";
            case 0x8915 -> "RoCE";
            case 0x9000 -> "loopback test";
            default -> "";
        };
    }
}
