package io.weir.metering;

import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.parse.EtherTypes;
import io.weir.metering.internal.parse.PacketParser;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.ParsedPacket;
import io.weir.metering.internal.parse.Row;
import io.weir.metering.internal.parse.StraightParser;
import java.io.IOException;
import java.nio.ByteBuffer;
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

    private static final PacketParser GENERAL = new PacketParser(PacketParser.NO_OCTETS, List.of());
    private static final StraightParser STRAIGHT = new StraightParser(null);
    private static final FrameBatch BATCH = new FrameBatch(LinkType.ETHERNET, false);
    private static final PacketRows ROWS = new PacketRows(2, 2, null);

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
        compareParsers(input);
    }

    /** Whatever the straight loops take of the frame, read as Ethernet, the general parser must see alike. */
    private static void compareParsers(byte[] input) {
        BATCH.set(0, 2, input.length - 2, input.length - 2 + tunnel, 0);
        BATCH.handTo(frame -> {}, ByteBuffer.wrap(input), 1);
        ROWS.clear();
        if (!STRAIGHT.parse(BATCH, BATCH.times, ROWS, ROWS.extend(2), 0).isEmpty()) {
            return;
        }
        ParsedPacket packet = new ParsedPacket();
        if (GENERAL.parse(BATCH.show(0), packet) != PacketParser.PARSED) {
            throw new AssertionError("only the straight loops find a packet");
        }
        ROWS.set(1, packet);
        long[] words = ROWS.words;
        for (int column : new int[] {Row.KIND, Row.ADDRESSES, Row.PLACE}) {
            if (words[column] != words[column + 1]) {
                throw new AssertionError("the parsers differ on the key");
            }
        }
        if (Row.length(words[Row.TRAITS]) != packet.length() || (char) words[Row.TRAITS] != packet.tcpControlBits()) {
            throw new AssertionError("the parsers differ on the length or the control bits");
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
