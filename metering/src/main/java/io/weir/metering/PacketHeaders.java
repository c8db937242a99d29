package io.weir.metering;

import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.StatedHeaders;
import java.nio.ByteBuffer;

/**
 * What a device has parsed of a packet, for a {@link MeterInput}. Its owner refills it for each packet, starting with
 * {@link #ipv4} or {@link #ipv6}, and nothing allocates. One thread uses it at a time.
 *
 * <pre>{@code
 * input.onPacket(headers.ipv4(source, destination).udp(5000, 5004).length(1344).timeNanos(now).observedOn(3).forwardedTo(4));
 * }</pre>
 */
public final class PacketHeaders {
    private static final int UNSET = 0;

    private final ByteBuffer fields = ByteBuffer.allocate(StatedHeaders.SIZE);
    private final Frame frame = new Frame().linkType(StatedHeaders.LINK_TYPE);
    private boolean hasProtocol;
    private boolean egressWasPushed;

    /** Makes empty headers. */
    public PacketHeaders() {}

    /** Starts an IPv4 packet, and forgets all about the last one but its time. 192.0.2.1 is {@code 0xc0000201}. */
    public PacketHeaders ipv4(int source, int destination) {
        return start(4, 0, Integer.toUnsignedLong(source), 0, Integer.toUnsignedLong(destination));
    }

    /** The same for IPv6, from the first and last 64 bits of each address. */
    public PacketHeaders ipv6(long sourceHigh, long sourceLow, long destinationHigh, long destinationLow) {
        return start(6, sourceHigh, sourceLow, destinationHigh, destinationLow);
    }

    private PacketHeaders start(
            int version, long sourceHigh, long sourceLow, long destinationHigh, long destinationLow) {
        frame.wrap(fields, 0, StatedHeaders.SIZE);
        fields.putLong(StatedHeaders.SOURCE, sourceHigh).putLong(StatedHeaders.SOURCE + Long.BYTES, sourceLow);
        fields.putLong(StatedHeaders.DESTINATION, destinationHigh)
                .putLong(StatedHeaders.DESTINATION + Long.BYTES, destinationLow);
        fields.putInt(StatedHeaders.LENGTH, UNSET)
                .put(StatedHeaders.CLASS_OF_SERVICE, (byte) 0)
                .put(StatedHeaders.VERSION, (byte) version);
        hasProtocol = false;
        egressWasPushed = false;
        return this;
    }

    /** Makes it UDP. */
    public PacketHeaders udp(int sourcePort, int destinationPort) {
        return protocol(Key.UDP, sourcePort, destinationPort);
    }

    /** Makes it TCP, with the twelve control bits, such as 0x02 for SYN. */
    public PacketHeaders tcp(int sourcePort, int destinationPort, int controlBits) {
        protocol(Key.TCP, sourcePort, destinationPort);
        fields.putChar(StatedHeaders.CONTROL_BITS, (char) atMost("the control bits", controlBits, 0xfff));
        return this;
    }

    /** Makes it ICMP, or ICMPv6 in an IPv6 packet. */
    public PacketHeaders icmp(int type, int code) {
        int protocol = fields.get(StatedHeaders.VERSION) == 6 ? Key.ICMPV6 : Key.ICMP;
        return protocol(
                protocol, atMost("an ICMP type", type, 0xff) << Byte.SIZE | atMost("an ICMP code", code, 0xff), 0);
    }

    /** Sets any protocol. The ports count for TCP, UDP, SCTP, DCCP and UDP-Lite; pass 0 for the others. */
    public PacketHeaders protocol(int number, int sourcePort, int destinationPort) {
        fields.put(StatedHeaders.PROTOCOL, (byte) atMost("a protocol", number, 0xff));
        fields.putInt(
                StatedHeaders.PORTS,
                atMost("a port", sourcePort, 0xffff) << Short.SIZE | atMost("a port", destinationPort, 0xffff));
        fields.putChar(StatedHeaders.CONTROL_BITS, (char) 0);
        hasProtocol = true;
        return this;
    }

    /** Sets the length of the IP packet, with its IP header and without the link's. Counters need none. */
    public PacketHeaders length(int octets) {
        fields.putInt(StatedHeaders.LENGTH, atMost("a length", octets, Integer.MAX_VALUE));
        return this;
    }

    /** Sets the time of observation, in nanoseconds since 1970. Counters need none. */
    public PacketHeaders timeNanos(long epochNanos) {
        frame.timeNanos(epochNanos);
        return this;
    }

    /** Sets the octet that holds the DSCP and ECN. The default is 0. */
    public PacketHeaders classOfService(int octet) {
        fields.put(StatedHeaders.CLASS_OF_SERVICE, (byte) atMost("a class of service", octet, 0xff));
        return this;
    }

    /** Sets the VLAN. By default there is none. */
    public PacketHeaders vlan(int id) {
        frame.strippedVlan(atMost("a VLAN ID", id, 0xfff));
        return this;
    }

    /** Says on which interface the packet arrived. */
    public PacketHeaders observedOn(int interfaceIndex) {
        return observedOn(interfaceIndex, Direction.INGRESS);
    }

    /** Says where the packet was seen. The defaults are 0 and unknown. */
    public PacketHeaders observedOn(int interfaceIndex, Direction direction) {
        frame.observedOn(interfaceIndex, direction);
        return this;
    }

    /**
     * Adds an interface to which the device forwarded the packet. The extension {@code Egress} lists them.
     *
     * @throws IllegalStateException if those of a pushed packet are still here, which would then be counted again
     */
    public PacketHeaders forwardedTo(int egressInterface) {
        return forwardedTo(egressInterface, Frame.UNKNOWN_TRANSIT);
    }

    /** The same for a device that knows how long after the packet's time the copy left. */
    public PacketHeaders forwardedTo(int egressInterface, long nanos) {
        if (egressWasPushed) {
            throw new IllegalStateException("forwardedTo() would add to the interfaces of the last push. Start again"
                    + " with ipv4() or ipv6(), or push the headers without it to keep them.");
        }
        frame.forwardedTo(egressInterface, nanos);
        return this;
    }

    /** Says that the device dropped the packet, and why. */
    public PacketHeaders dropped(DropReason reason) {
        frame.dropped(reason);
        return this;
    }

    Frame asPacket() {
        requireKey();
        if (length() == UNSET) {
            throw new IllegalArgumentException("a packet's headers need length(), after ipv4() or ipv6()");
        }
        fields.putLong(StatedHeaders.PACKETS, 0);
        return pushed();
    }

    Frame asCounters(long packets, long octets, long lastNanos) {
        requireKey();
        fields.putLong(StatedHeaders.PACKETS, packets)
                .putLong(StatedHeaders.OCTETS, octets)
                .putLong(StatedHeaders.LAST_NANOS, lastNanos);
        return pushed();
    }

    int length() {
        return fields.getInt(StatedHeaders.LENGTH);
    }

    private Frame pushed() {
        egressWasPushed = frame.egressCount() > 0;
        return frame;
    }

    private void requireKey() {
        if (!hasProtocol || fields.get(StatedHeaders.VERSION) == UNSET) {
            throw new IllegalArgumentException(
                    "headers need ipv4() or ipv6(), and then udp(), tcp(), icmp() or protocol()");
        }
    }

    private static int atMost(String what, int value, int most) {
        if (value < 0 || value > most) {
            throw new IllegalArgumentException(what + " must lie between 0 and " + most + ", but was " + value);
        }
        return value;
    }
}
