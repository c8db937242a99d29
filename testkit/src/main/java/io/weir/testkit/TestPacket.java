package io.weir.testkit;

import io.weir.metering.Direction;
import io.weir.metering.Frame;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;

/**
 * Builds an Ethernet frame for a test, with right lengths and checksums. Immutable: each method gives a changed copy, so
 * one packet can be the pattern of a whole flow.
 *
 * <pre>{@code
 * TestPacket query = TestPacket.udp("192.0.2.1", 5000, "198.51.100.2", 53).payload(30);
 * List<TestPacket> flow = List.of(query, query.reply().payload(90).at(Duration.ofMillis(20)));
 * }</pre>
 */
public final class TestPacket {
    /** The time of a packet unless {@link #at} says otherwise. */
    public static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

    // TCP's control bits.
    public static final int FIN = 0x01;
    public static final int SYN = 0x02;
    public static final int RST = 0x04;
    public static final int PSH = 0x08;
    public static final int ACK = 0x10;

    private final PacketDraft draft;

    private TestPacket(PacketDraft draft) {
        this.draft = draft;
    }

    /** A UDP packet without payload. The addresses are literals, both IPv4 or both IPv6. */
    public static TestPacket udp(String source, int sourcePort, String destination, int destinationPort) {
        return new TestPacket(new PacketDraft(
                source,
                destination,
                PacketDraft.UDP,
                unsigned("a port", sourcePort, 16),
                unsigned("a port", destinationPort, 16)));
    }

    /** A TCP segment without payload, with ACK set. */
    public static TestPacket tcp(String source, int sourcePort, String destination, int destinationPort) {
        return new TestPacket(new PacketDraft(
                source,
                destination,
                PacketDraft.TCP,
                unsigned("a port", sourcePort, 16),
                unsigned("a port", destinationPort, 16)));
    }

    /** An ICMP or ICMPv6 message, whose payload follows the eight octets of its header. */
    public static TestPacket icmp(String source, String destination, int type, int code) {
        return new TestPacket(new PacketDraft(
                source, destination, PacketDraft.ICMP, unsigned("a type", type, 8), unsigned("a code", code, 8)));
    }

    /** The same with source and destination swapped, and without egress interfaces. An ICMP type stays as it is. */
    public TestPacket reply() {
        return with(PacketDraft::turnAround);
    }

    /** With this payload. */
    public TestPacket payload(byte[] octets) {
        return with(copy -> copy.payload = octets.clone());
    }

    /** With a payload of this text in UTF-8. */
    public TestPacket payload(String text) {
        return payload(text.getBytes(StandardCharsets.UTF_8));
    }

    /** With a payload of so many zeros. */
    public TestPacket payload(int length) {
        return payload(new byte[unsigned("a payload's length", length, 16)]);
    }

    /** With these TCP control bits, as in {@code SYN | ACK}. */
    public TestPacket flags(int controlBits) {
        return with(copy -> copy.controlBits = unsigned("the control bits", controlBits, 12));
    }

    /** With these TCP sequence and acknowledgment numbers. Both are 0 by default. */
    public TestPacket sequence(long number, long acknowledgment) {
        return with(copy -> {
            copy.sequence = (int) number;
            copy.acknowledgment = (int) acknowledgment;
        });
    }

    /** With this TTL or hop limit. The default is 64. */
    public TestPacket ttl(int hops) {
        return with(copy -> copy.ttl = unsigned("a TTL", hops, 8));
    }

    /** With this octet of DSCP and ECN. */
    public TestPacket classOfService(int octet) {
        return with(copy -> copy.classOfService = unsigned("a class of service", octet, 8));
    }

    /** With an 802.1Q tag. */
    public TestPacket vlan(int id) {
        return with(copy -> copy.vlan = unsigned("a VLAN ID", id, 12));
    }

    /** Seen so long after {@link #START}. */
    public TestPacket at(Duration sinceStart) {
        return with(copy -> copy.sinceStart = sinceStart);
    }

    /** Seen on this interface. */
    public TestPacket observedOn(int interfaceIndex, Direction direction) {
        return with(copy -> {
            copy.interfaceIndex = interfaceIndex;
            copy.direction = direction;
        });
    }

    /** Forwarded to these interfaces. */
    public TestPacket forwardedTo(int... egressInterfaces) {
        return with(copy -> copy.egress = egressInterfaces.clone());
    }

    /** The frame's octets, from its Ethernet header on. */
    public byte[] octets() {
        return draft.octets();
    }

    /** A new frame with these octets, and their time and interfaces. */
    public Frame frame() {
        byte[] octets = octets();
        Frame frame = new Frame()
                .wrap(octets, 0, octets.length)
                .time(START.plus(draft.sinceStart))
                .observedOn(draft.interfaceIndex, draft.direction);
        for (int egress : draft.egress) {
            frame.forwardedTo(egress);
        }
        return frame;
    }

    private TestPacket with(Consumer<PacketDraft> change) {
        PacketDraft copy = draft.copy();
        change.accept(copy);
        return new TestPacket(copy);
    }

    private static int unsigned(String what, int value, int bits) {
        if (value >>> bits != 0) {
            throw new IllegalArgumentException(what + " must fit in " + bits + " bits, but was " + value);
        }
        return value;
    }
}
