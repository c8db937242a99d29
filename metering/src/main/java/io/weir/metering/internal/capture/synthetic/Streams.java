package io.weir.metering.internal.capture.synthetic;

import static io.weir.metering.internal.capture.synthetic.PacketWriter.DOCUMENTATION_PREFIX;
import static io.weir.metering.internal.capture.synthetic.PacketWriter.UDP;

import io.weir.metering.Direction;
import io.weir.metering.Frame;

/** UDP streams that never end, and take turns. */
public final class Streams extends Traffic {
    private static final int SENDERS = 0xc000_0200; // 192.0.2.0/24
    private static final int RECEIVERS = 0xc633_6400; // 198.51.100.0/24
    private static final int GROUPS = 0xe9fc_0000; // 233.252.0.0/24 (RFC 6676)
    private static final long IPV6_GROUPS = 0xff3eL << 48;
    private static final int EGRESS_PORTS = 8;
    private static final int RTP = 5004;

    private final Stream[] streams;
    private long sent;

    private enum Forwarding {
        /** To a group, through all the ports. */
        REPLICATED,

        /** To a group whose member behind the first port comes and goes. */
        CHANGING,

        /** To a host, through one of the ports. */
        BALANCED
    }

    /** Bit {@code n} of {@code ports} stands for interface {@code n}. */
    private record Stream(int host, boolean ipv6, int payload, int ingress, int ports, Forwarding forwarding) {}

    private Streams(long seed, int count) {
        super(seed, 1000);
        streams = new Stream[count];
    }

    public static Traffic multicast(long seed) {
        Streams traffic = new Streams(seed, 16);
        // The interfaces of the example in RFC 6313 section 9.1.
        traffic.streams[0] = new Stream(1, false, 1316, 9, (1 << 1) | (1 << 4) | (1 << 8), Forwarding.REPLICATED);
        for (int i = 1; i < 16; i++) {
            Forwarding forwarding = i < 12 ? Forwarding.REPLICATED : i < 14 ? Forwarding.CHANGING : Forwarding.BALANCED;
            traffic.add(i, 1316, 2 + traffic.below(4), forwarding);
        }
        return traffic;
    }

    public static Traffic unicast(long seed) {
        Streams traffic = new Streams(seed, 8);
        for (int i = 0; i < 8; i++) {
            traffic.add(i, i < 6 ? 172 : 1200, 1, Forwarding.BALANCED);
        }
        return traffic;
    }

    private void add(int index, int payload, int portCount, Forwarding forwarding) {
        int ports = 0;
        while (Integer.bitCount(ports) < portCount) {
            ports |= 2 << below(EGRESS_PORTS);
        }
        int ingress = 1 + EGRESS_PORTS + below(PORTS - EGRESS_PORTS);
        streams[index] = new Stream(index + 1, index % 4 == 3, payload, ingress, ports, forwarding);
    }

    @Override
    void write(Frame frame) {
        Stream stream = streams[(int) (sent % streams.length)];
        int round = (int) (sent++ / streams.length);
        int host = stream.host;
        int length = 8 + stream.payload;
        boolean group = stream.forwarding != Forwarding.BALANCED;
        if (group) {
            packet.ethernet((stream.ipv6 ? 0x3333_0000_0000L : 0x0100_5e7c_0000L) | host, stream.ingress);
        } else {
            packet.ethernet(stream.ingress);
        }
        if (stream.ipv6) {
            packet.ipv6(UDP, length)
                    .address(DOCUMENTATION_PREFIX | 1, host)
                    .address(group ? IPV6_GROUPS : DOCUMENTATION_PREFIX | 2, host);
        } else {
            packet.ipv4(SENDERS | host, (group ? GROUPS : RECEIVERS) | host, UDP, length, round);
        }
        packet.udp(40_000 + 2 * host, RTP, stream.payload)
                .payload(stream.payload, random(), frame)
                .observedOn(stream.ingress, Direction.INGRESS);
        for (int ports = egress(stream, round); ports != 0; ports &= ports - 1) {
            frame.forwardedTo(Integer.numberOfTrailingZeros(ports));
        }
    }

    private static int egress(Stream stream, int round) {
        int ports = stream.ports;
        if (stream.forwarding == Forwarding.BALANCED) {
            for (int passed = Math.floorMod(round, Integer.bitCount(ports)); passed > 0; passed--) {
                ports &= ports - 1;
            }
            return Integer.lowestOneBit(ports);
        }
        boolean absent = stream.forwarding == Forwarding.CHANGING && (round & 16) != 0;
        return absent ? ports & (ports - 1) : ports;
    }
}
