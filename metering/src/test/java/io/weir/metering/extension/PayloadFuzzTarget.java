package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.ipv4;
import static io.weir.metering.extension.Wire.ipv6;
import static io.weir.metering.extension.Wire.tcp;
import static io.weir.metering.extension.Wire.udp;

import io.weir.metering.FlowMeter;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Whatever packets carry, metering them throws nothing and loses none. The input is a row of packets, each a carrier,
 * options, a jump in sequence numbers, a length of two octets, and the payload.
 */
public final class PayloadFuzzTarget {
    static final int HEADER = 5;

    /** How a payload is sent. */
    enum Carrier {
        TCP,
        DNS_OVER_TCP,
        DNS,
        SSDP,
        QUIC_DATAGRAM,
        QUIC_FRAMES,
        IP_PACKET,
        SEGMENT_ROUTING
    }

    private static final List<Carrier> CARRIERS = List.of(Carrier.values());
    private static final int SYN = 1;
    private static final int CUT = 2;
    private static final int FAR = 4;

    private PayloadFuzzTarget() {}

    static int numberOf(Carrier carrier) {
        return CARRIERS.indexOf(carrier);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        FlowMeter.Builder builder =
                FlowMeter.builder().biflow(input.length % 2 == 0).maxFlows(1024);
        Rig rig = new Rig(builder.with(Tcp::new).with(Tunnels::new).with(App::new), 484);
        ByteBuffer in = ByteBuffer.wrap(input);
        int sequence = 0;
        int packets = 0;
        for (; in.remaining() >= HEADER; packets++) {
            Carrier carrier = CARRIERS.get(in.get() & 7);
            int options = in.get();
            sequence += in.get() << ((options & FAR) != 0 ? (options >>> 3) & 31 : 0);
            byte[] payload = new byte[Math.min(in.getShort() & 0x3fff, in.remaining())];
            in.get(payload);
            byte[] packet = packet(carrier, sequence, (options & SYN) != 0 ? Wire.SYN : Wire.ACK, payload);
            rig.sendCut(packet, packet.length - ((options & CUT) != 0 ? payload.length / 2 : 0));
            sequence += payload.length;
        }
        long reverse = rig.rows().stream()
                .mapToLong(row -> Long.parseLong(row.fields().getOrDefault("reversePacketDeltaCount", "0")))
                .sum();
        if (rig.total("packetDeltaCount") + reverse != packets) {
            throw new AssertionError(packets + " packets gave " + rig.rows());
        }
    }

    private static byte[] packet(Carrier carrier, int sequence, int bits, byte[] payload) {
        return switch (carrier) {
            case TCP -> Wire.toServer(sequence, bits, payload);
            case DNS_OVER_TCP -> ipv4(1, 2, 6, tcp(40000, 53, sequence, bits, payload));
            case DNS -> ipv4(1, 2, 17, udp(40000, 53, payload));
            case SSDP -> ipv4(1, 2, 17, udp(40000, 1900, payload));
            case QUIC_DATAGRAM -> AppQuicTest.datagram(payload);
            case QUIC_FRAMES -> AppQuicTest.datagram(AppQuicTest.CLIENT.initial(AppQuicTest.ID, 0, payload));
            case IP_PACKET -> ipv4(3, 4, 4, payload);
            case SEGMENT_ROUTING -> ipv6(3, 4, 43, Wire.hex("29 00 04 00 00000000"), payload);
        };
    }
}
