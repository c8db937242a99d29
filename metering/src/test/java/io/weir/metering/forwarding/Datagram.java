package io.weir.metering.forwarding;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** An IP packet for a test. Each change gives a new one, as a hop along its way would. */
final class Datagram {
    private static final int UDP = 17;

    private final byte[] ip;
    private final int vlan;

    private Datagram(byte[] ip, int vlan) {
        this.ip = ip;
        this.vlan = vlan;
    }

    static Datagram hex(String ip) {
        return new Datagram(HexFormat.of().parseHex(ip.replace(" ", "")), 0);
    }

    /** 128 octets of UDP from port 4000 to 5000, which start with a number. */
    static Datagram udp(String source, String destination, int number) {
        return of(source, destination, UDP, 128, number);
    }

    static Datagram of(String source, String destination, int protocol, int length, int number) {
        ByteBuffer ip = ByteBuffer.allocate(length);
        if (source.contains(":")) {
            ip.putInt(6 << 28)
                    .putShort((short) (length - 40))
                    .put((byte) protocol)
                    .put((byte) 64);
        } else {
            ip.putInt(0x4500_0000 | length)
                    .putInt(0x4000)
                    .put((byte) 64)
                    .put((byte) protocol)
                    .putShort((short) 0);
        }
        ip.put(address(source)).put(address(destination)).putShort((short) 4000).putShort((short) 5000);
        if (protocol == UDP) {
            ip.putShort((short) (ip.remaining() + 4)).putShort((short) 0).putInt(number);
        } else {
            ip.putInt(number).putInt(0).putShort((short) 0x5010);
        }
        return new Datagram(ip.array(), 0);
    }

    private static byte[] address(String text) {
        try {
            return InetAddress.getByName(text).getAddress();
        } catch (UnknownHostException e) {
            throw new UncheckedIOException(e);
        }
    }

    int headerLength() {
        return isIpv6() ? 40 : 20;
    }

    private boolean isIpv6() {
        return ip[0] >> 4 == 6;
    }

    /** Overwrites octets, counted from the start of the IP header. */
    Datagram with(int offset, int... octets) {
        byte[] changed = ip.clone();
        for (int i = 0; i < octets.length; i++) {
            changed[offset + i] = (byte) octets[i];
        }
        return new Datagram(changed, vlan);
    }

    /** With a lower hop limit, another class of service, and for IPv4 another header checksum. */
    Datagram routed() {
        return isIpv6()
                ? with(7, ip[7] - 1).with(0, 0x6b)
                : with(8, ip[8] - 1).with(1, 0xb8).with(10, 0x12, 0x34);
    }

    /** The answer, between the same ports. */
    Datagram reversed() {
        int size = isIpv6() ? 16 : 4;
        int ports = headerLength();
        byte[] changed = ip.clone();
        System.arraycopy(ip, ports - size, changed, ports - 2 * size, size);
        System.arraycopy(ip, ports - 2 * size, changed, ports - size, size);
        System.arraycopy(ip, ports + 2, changed, ports, 2);
        System.arraycopy(ip, ports, changed, ports + 2, 2);
        return new Datagram(changed, vlan);
    }

    /** The IPv4 fragment that carries these octets of what follows the header. */
    Datagram fragment(int from, int to) {
        ByteBuffer part = ByteBuffer.allocate(20 + to - from).put(ip, 0, 20).put(ip, 20 + from, to - from);
        part.putShort(2, (short) part.capacity()).putShort(6, (short) ((20 + to < ip.length ? 0x2000 : 0) | from / 8));
        return new Datagram(part.array(), vlan);
    }

    /** With this IPv4 identification. */
    Datagram numbered(int identification) {
        return with(4, identification >> 8, identification);
    }

    Datagram tagged(int vlanId) {
        return new Datagram(ip, vlanId);
    }

    /** Followed by octets that its length does not cover, or cut short. */
    Datagram captured(int length, int filler) {
        byte[] changed = Arrays.copyOf(ip, length);
        Arrays.fill(changed, Math.min(length, ip.length), length, (byte) filler);
        return new Datagram(changed, vlan);
    }

    byte[] ethernet() {
        ByteBuffer frame =
                ByteBuffer.allocate(ip.length + (vlan == 0 ? 14 : 18)).position(12);
        if (vlan != 0) {
            frame.putShort((short) 0x8100).putShort((short) vlan);
        }
        return frame.putShort(etherType()).put(ip).array();
    }

    byte[] sll2(int interfaceIndex, boolean outgoing, int sender) {
        ByteBuffer frame = ByteBuffer.allocate(20 + ip.length);
        frame.putShort(etherType()).putShort((short) 0).putInt(interfaceIndex).putShort((short) 1);
        return frame.put((byte) (outgoing ? 4 : 2))
                .put((byte) 6)
                .putLong((long) sender << 16)
                .put(ip)
                .array();
    }

    private short etherType() {
        return (short) (isIpv6() ? 0x86dd : 0x0800);
    }
}
