package io.weir.metering;

import java.util.HexFormat;

/** Frames for tests, put together from hex. Host 1 is 192.0.2.1 or 2001:db8::1. */
final class Frames {
    static final long EPOCH_MILLIS = 1_700_000_000_000L;
    static final String MACS = "020000000002 020000000001";
    static final int FIN = 0x01;
    static final int SYN = 0x02;
    static final int RST = 0x04;
    static final int ACK = 0x10;

    private Frames() {}

    static byte[] octets(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    static Frame frame(int linkType, long millis, String hex) {
        byte[] octets = octets(hex);
        return new Frame()
                .wrap(octets, 0, octets.length)
                .linkType(linkType)
                .timeNanos((EPOCH_MILLIS + millis) * 1_000_000);
    }

    static Frame raw(long millis, String ip) {
        return frame(LinkType.RAW, millis, ip);
    }

    static Frame ethernet(String behindMacs) {
        return frame(LinkType.ETHERNET, 0, MACS + behindMacs);
    }

    static String ipv4(int from, int to, int protocol, String payload) {
        return ipv4(from, to, protocol, 0, 0, payload);
    }

    static String ipv4(int from, int to, int protocol, int identification, int fragment, String payload) {
        return String.format(
                "4500 %04x %04x %04x 40%02x 0000 %08x %08x %s",
                20 + octets(payload).length,
                identification,
                fragment,
                protocol,
                0xc0000200 + from,
                0xc0000200 + to,
                payload);
    }

    static String ipv6(int from, int to, int next, String payload) {
        return String.format(
                "60000000 %04x %02x40 20010db8%024x 20010db8%024x %s", octets(payload).length, next, from, to, payload);
    }

    static String udp(int from, int to) {
        return String.format("%04x %04x 000c 0000 64617461", from, to);
    }

    static String tcp(int from, int to, int bits) {
        return String.format("%04x %04x 00000001 00000001 5%03x ffff 00000000", from, to, bits);
    }

    /** A packet of 32 octets from a host to host 2. */
    static Frame datagram(long millis, int host) {
        return raw(millis, ipv4(host, 2, 17, udp(1000, 53)));
    }

    /** A segment of 40 octets from the client, host 9, or from the server, host 2. */
    static Frame client(long millis, int bits) {
        return raw(millis, ipv4(9, 2, 6, tcp(40000, 80, bits)));
    }

    static Frame server(long millis, int bits) {
        return raw(millis, ipv4(2, 9, 6, tcp(80, 40000, bits)));
    }
}
