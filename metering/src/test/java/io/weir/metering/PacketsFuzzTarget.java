package io.weir.metering;

import io.weir.metering.internal.parse.EtherTypes;
import io.weir.metering.internal.parse.PacketParser;
import io.weir.metering.internal.parse.ParsedPacket;
import java.io.IOException;
import java.util.List;

/** The first two octets choose the link type and where a tunnel starts; the rest is the frame. */
public final class PacketsFuzzTarget {
    private static final int[] ETHER_TYPES = {
        0x0800, 0x86dd, 0x6558, 0x8847, 0x880b, EtherTypes.WIRELESS, EtherTypes.PERHAPS_ETHERNET
    };
    private static int tunnel;

    private static final PacketParser PARSER = new PacketParser(64, List.of((packet, way) -> {
        while (way.enter(packet.payloadOffset() + tunnel / 8, ETHER_TYPES[tunnel % ETHER_TYPES.length], tunnel)) {
            check(packet);
        }
    }));

    private static final ParsedPacket PACKET = new ParsedPacket();

    private PacketsFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length < 2) {
            return;
        }
        // The link types above 255 take the places of numbers that the parser does not know.
        int low = input[0] & 0xff;
        int linkType = low == 2 || (low >= 20 && low < 30) ? 256 + low : low;
        tunnel = input[1] & 0xff;
        Frame frame = new Frame().wrap(input, 2, input.length - 2).linkType(linkType);
        if (PARSER.parse(frame, PACKET) == PacketParser.PARSED) {
            check(PACKET);
            if (PACKET.end() > frame.capturedLength()) {
                throw new AssertionError("the packet ends behind its frame");
            }
        }
    }

    private static void check(Packet packet) {
        int header = packet.isIpv6() ? 40 : 20;
        if (packet.length() < header
                || packet.ipOffset() + header > packet.end()
                || packet.end() > packet.octets().length
                || packet.transportOffset() < packet.ipOffset() + header
                || packet.payloadOffset() < packet.transportOffset()) {
            throw new AssertionError("the packet's offsets contradict each other");
        }
    }

    /** Writes a seed for each kind of link into a folder. */
    public static void main(String[] args) throws IOException {
        Seeds.write(
                args[0],
                LinksTest.ALL.stream()
                        .map(link -> Frames.octets("%02x00".formatted(link.type() & 0xff) + link.hex()))
                        .toList());
    }
}
