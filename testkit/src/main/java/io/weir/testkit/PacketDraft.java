package io.weir.testkit;

import io.weir.metering.Direction;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;

/** The fields of a {@link TestPacket}, and their form on the wire. */
final class PacketDraft implements Cloneable {
    static final int ICMP = 1;
    static final int TCP = 6;
    static final int UDP = 17;
    private static final int ICMPV6 = 58;
    private static final int ACK = 0x10;

    byte[] payload = {};
    int controlBits = ACK;
    int sequence;
    int acknowledgment;
    int ttl = 64;
    int classOfService;
    int vlan = -1;
    Duration sinceStart = Duration.ZERO;
    int interfaceIndex;
    Direction direction = Direction.UNKNOWN;
    int[] egress = {};

    private final int protocol;
    private byte[] source;
    private byte[] destination;

    // For ICMP, the type and the code.
    private int sourcePort;
    private int destinationPort;

    PacketDraft(String source, String destination, int protocol, int sourcePort, int destinationPort) {
        this.source = literal(source);
        this.destination = literal(destination);
        if (this.source.length != this.destination.length) {
            throw new IllegalArgumentException(source + " and " + destination + " are of different IP versions");
        }
        this.protocol = protocol;
        this.sourcePort = sourcePort;
        this.destinationPort = destinationPort;
    }

    /** Never looks a name up. */
    private static byte[] literal(String text) {
        String octet = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
        try {
            if (text.contains(":") || text.matches("(" + octet + "\\.){3}" + octet)) {
                return InetAddress.getByName(text.contains(":") ? "[" + text + "]" : text)
                        .getAddress();
            }
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("'" + text + "' is no IPv6 address", e);
        }
        throw new IllegalArgumentException("'" + text + "' is no IP address");
    }

    PacketDraft copy() {
        try {
            return (PacketDraft) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    void turnAround() {
        byte[] address = source;
        source = destination;
        destination = address;
        if (protocol != ICMP) {
            int port = sourcePort;
            sourcePort = destinationPort;
            destinationPort = port;
        }
        egress = new int[0];
    }

    byte[] octets() {
        boolean ipv6 = source.length > Integer.BYTES;
        int number = protocol == ICMP && ipv6 ? ICMPV6 : protocol;
        byte[] transport = transport(number);
        ByteBuffer out = ByteBuffer.allocate(18 + 40 + transport.length);
        putMac(out, destination);
        putMac(out, source);
        if (vlan >= 0) {
            out.putShort((short) 0x8100).putShort((short) vlan);
        }
        if (ipv6) {
            out.putShort((short) 0x86dd).putInt(6 << 28 | classOfService << 20).putShort(length(transport.length));
            out.put((byte) number).put((byte) ttl).put(source).put(destination);
        } else {
            ByteBuffer header = ByteBuffer.allocate(20).put((byte) 0x45).put((byte) classOfService);
            header.putShort(length(20 + transport.length)).putInt(0x4000); // Don't fragment.
            header.put((byte) ttl)
                    .put((byte) number)
                    .putShort((short) 0)
                    .put(source)
                    .put(destination);
            out.putShort((short) 0x0800)
                    .put(header.putShort(10, checksum(0, header.array())).array());
        }
        return Arrays.copyOf(out.put(transport).array(), out.position());
    }

    /** A local address that ends as the IP address does. */
    private static void putMac(ByteBuffer out, byte[] address) {
        out.putShort((short) 0x0200).put(address, address.length - Integer.BYTES, Integer.BYTES);
    }

    private byte[] transport(int number) {
        ByteBuffer out = ByteBuffer.allocate((protocol == TCP ? 20 : 8) + payload.length);
        if (protocol == ICMP) {
            out.put((byte) sourcePort).put((byte) destinationPort);
        } else {
            out.putShort((short) sourcePort).putShort((short) destinationPort);
        }
        if (protocol == TCP) {
            out.putInt(sequence)
                    .putInt(acknowledgment)
                    .putShort((short) (5 << 12 | controlBits))
                    .putShort((short) 0xffff);
        } else if (protocol == UDP) {
            out.putShort(length(out.capacity()));
        }
        out.put(out.capacity() - payload.length, payload);
        long pseudoHeader = number == ICMP ? 0 : sum(source) + sum(destination) + number + out.capacity();
        short checksum = checksum(pseudoHeader, out.array());
        // To UDP, 0 says that there is none.
        return out.putShort(
                        protocol == TCP ? 16 : protocol == UDP ? 6 : 2,
                        protocol == UDP && checksum == 0 ? -1 : checksum)
                .array();
    }

    private static short length(int octets) {
        if (octets > 0xffff) {
            throw new IllegalArgumentException(
                    "the payload is too long for an IP packet by " + (octets - 0xffff) + " octets");
        }
        return (short) octets;
    }

    private static long sum(byte[] octets) {
        long sum = 0;
        for (int i = 0; i < octets.length; i++) {
            sum += (octets[i] & 0xffL) << (i % 2 == 0 ? Byte.SIZE : 0);
        }
        return sum;
    }

    /** RFC 1071. */
    private static short checksum(long start, byte[] octets) {
        long sum = start + sum(octets);
        while (sum > 0xffff) {
            sum = (sum & 0xffff) + (sum >>> Short.SIZE);
        }
        return (short) ~sum;
    }
}
