package io.weir.metering.source;

import java.util.HexFormat;

/** Frames and their parts, in hex. */
final class Packets {
    static final String MACS = "020000000002020000000001";

    private Packets() {}

    /** An Ethernet frame from 10.0.0.1 to 10.0.0.2. */
    static String udp(int port, int payloadLength) {
        return MACS + "0800" + ipv4(1, 2, 0, udpHeader(1000, port, payloadLength) + "ab".repeat(payloadLength));
    }

    /** UDP between hosts of 10.0.0.0/16. */
    static String ipv4(int source, int destination, int fragmentField, String payload) {
        int length = 20 + payload.length() / 2;
        int sum = 0x4500 + length + 1 + fragmentField + 0x4011 + 0x0a00 + source + 0x0a00 + destination;
        return "4500%04x0001%04x4011%04x0a00%04x0a00%04x%s"
                .formatted(length, fragmentField, 0xffff - sum % 0xffff, source, destination, payload);
    }

    /** UDP between hosts of 2001:db8::/32. */
    static String ipv6(int source, int destination, String payload) {
        return "60000000%04x114020010db8%024x20010db8%024x%s"
                .formatted(payload.length() / 2, source, destination, payload);
    }

    static String udpHeader(int sourcePort, int destinationPort, int payloadLength) {
        return "%04x%04x%04x0000".formatted(sourcePort, destinationPort, 8 + payloadLength);
    }

    static String tagged(int vlan, String frame) {
        return MACS + "8100%04x".formatted(vlan) + frame.substring(MACS.length());
    }

    static byte[] octets(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }
}
