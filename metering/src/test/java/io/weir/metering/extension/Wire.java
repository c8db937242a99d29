package io.weir.metering.extension;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;

/** Builds packets as their RFCs lay them out. Hosts are 10.0.0.N and 2001:db8::N. */
final class Wire {
    static final int FIN = 0x01;
    static final int SYN = 0x02;
    static final int RST = 0x04;
    static final int PSH = 0x08;
    static final int ACK = 0x10;

    private Wire() {}

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    /** One octet for each character. */
    static byte[] text(String text) {
        return text.getBytes(ISO_8859_1);
    }

    static byte[] number(int octets, long value) {
        return Arrays.copyOfRange(hex(HexFormat.of().toHexDigits(value)), Long.BYTES - octets, Long.BYTES);
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            joined.writeBytes(part);
        }
        return joined.toByteArray();
    }

    /** The parts behind their length. */
    static byte[] vector(int lengthOctets, byte[]... parts) {
        byte[] joined = join(parts);
        return join(number(lengthOctets, joined.length), joined);
    }

    static byte[] ipv4(int from, int to, int protocol, byte[]... parts) {
        byte[] payload = join(parts);
        byte[] addresses = join(number(4, 0x0a00_0000 + from), number(4, 0x0a00_0000 + to));
        return join(
                hex("4500"),
                number(2, 20 + payload.length),
                hex("0001 0000 40"),
                number(1, protocol),
                hex("0000"),
                addresses,
                payload);
    }

    static byte[] ipv6(int from, int to, int nextHeader, byte[]... parts) {
        byte[] payload = join(parts);
        byte[] prefix = hex("20010db8 00000000");
        byte[] addresses = join(prefix, number(8, from), prefix, number(8, to));
        return join(hex("60000000"), number(2, payload.length), number(1, nextHeader), hex("40"), addresses, payload);
    }

    /** The part of an IP packet's payload between two offsets, of which the first is a multiple of 8. */
    static byte[] fragment(byte[] packet, int from, int to) {
        boolean ipv4 = packet[0] == 0x45;
        int header = ipv4 ? 20 : 40;
        int more = header + to < packet.length ? 1 : 0;
        byte[] part = Arrays.copyOfRange(packet, header + from, Math.min(packet.length, header + to));
        if (!ipv4) {
            return ipv6(
                    packet[23],
                    packet[39],
                    44,
                    number(1, packet[6]),
                    hex("00"),
                    number(2, from + more),
                    number(4, 7),
                    part);
        }
        byte[] fragment = ipv4(packet[15], packet[19], packet[9], part);
        System.arraycopy(number(2, (more << 13) + (from / 8)), 0, fragment, 6, 2);
        return fragment;
    }

    static byte[] ethernet(byte[] ipv4) {
        return join(hex("020000000002 020000000001 0800"), ipv4);
    }

    static byte[] udp(int from, int to, byte[]... parts) {
        byte[] payload = join(parts);
        return join(number(2, from), number(2, to), number(2, 8 + payload.length), hex("0000"), payload);
    }

    static byte[] tcp(int from, int to, int sequence, int bits, byte[] data) {
        byte[] ports = join(number(2, from), number(2, to));
        return join(ports, number(4, sequence), hex("00000000 50"), number(1, bits), hex("ffff 0000 0000"), data);
    }

    /** A segment from host 1 to port 80 of host 2. */
    static byte[] toServer(int sequence, int bits, byte[] data) {
        return ipv4(1, 2, 6, tcp(40000, 80, sequence, bits, data));
    }

    static byte[] toClient(int sequence, int bits, byte[] data) {
        return ipv4(2, 1, 6, tcp(80, 40000, sequence, bits, data));
    }

    static byte[] dnsName(String name) {
        byte[] labels = {};
        for (String label : name.split("\\.", -1)) {
            labels = join(labels, vector(1, text(label)));
        }
        return join(labels, hex("00"));
    }

    static byte[] dnsQuery(int id, String name) {
        return join(number(2, id), hex("0100 0001 0000 0000 0000"), dnsName(name), hex("0001 0001"));
    }

    /** A handshake message that offers TLS 1.3, h2 and http/1.1, with the name behind 300 octets of padding. */
    static byte[] clientHello(String serverName) {
        byte[] extensions = vector(
                2,
                hex("002b 0007 06 7a7a 0304 0303"),
                join(hex("0015"), vector(2, new byte[300])),
                join(hex("0000"), vector(2, vector(2, hex("00"), vector(2, text(serverName))))),
                join(hex("0010"), vector(2, vector(2, vector(1, text("h2")), vector(1, text("http/1.1"))))),
                join(hex("0033"), vector(2, new byte[100])));
        return join(hex("01"), vector(3, hex("0303"), new byte[32], hex("00 0002 1301 01 00"), extensions));
    }

    static byte[] tlsRecord(byte[] handshake) {
        return join(hex("16 0301"), vector(2, handshake));
    }
}
