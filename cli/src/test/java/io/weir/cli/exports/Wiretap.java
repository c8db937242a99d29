package io.weir.cli.exports;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Builds captures of export traffic from the RFCs' layouts, a millisecond a frame. */
final class Wiretap {
    static final int RAW = 101;

    private final ByteArrayOutputStream file = new ByteArrayOutputStream();
    private long millis;
    private int snapLength = Integer.MAX_VALUE;

    Wiretap(int linkType, long startSeconds) {
        file.writeBytes(hex("a1b2c3d4 0002 0004 00000000 00000000 00040000 %08x", linkType));
        millis = startSeconds * 1000;
    }

    Wiretap() {
        this(RAW, 1_700_000_000);
    }

    Wiretap snapLength(int octets) {
        snapLength = octets;
        return this;
    }

    Wiretap add(byte[]... frames) {
        return add(List.of(frames));
    }

    Wiretap add(List<byte[]> frames) {
        for (byte[] frame : frames) {
            int captured = Math.min(frame.length, snapLength);
            file.writeBytes(hex("%08x %08x %08x %08x", millis / 1000, millis % 1000 * 1000, captured, frame.length));
            file.write(frame, 0, captured);
            millis++;
        }
        return this;
    }

    byte[] bytes() {
        return file.toByteArray();
    }

    /** An IPFIX message with template 256, packetDeltaCount, if it is the first; and records that count up. */
    static byte[] message(int first, int count) {
        ByteBuffer records = ByteBuffer.allocate(4 * count);
        for (int i = 0; i < count; i++) {
            records.putInt(first + i);
        }
        byte[] sets = join(
                hex(first == 0 ? "0002 000c 0100 0001 0002 0004" : ""),
                hex("0100 %04x", 4 + 4 * count),
                records.array());
        return join(hex("000a %04x 6553f100 %08x 00000001", 16 + sets.length, first), sets);
    }

    static byte[] udp(int sourcePort, int port, byte[] payload) {
        return ipv4(17, 0, datagram(sourcePort, port, payload));
    }

    static byte[] datagram(int sourcePort, int port, byte[] payload) {
        return join(hex("%04x %04x %04x 0000", sourcePort, port, 8 + payload.length), payload);
    }

    static byte[] tcp(int sequence, int flags, byte[] payload) {
        return ipv4(6, 0, join(hex("c000 3039 %08x 00000000 50%02x ffff 0000 0000", sequence, flags), payload));
    }

    /** Without the handshake. */
    static List<byte[]> segments(int sequence, byte[] stream, int size) {
        List<byte[]> segments = new ArrayList<>();
        for (int at = 0; at < stream.length; at += size) {
            segments.add(tcp(sequence + at, 0x10, Arrays.copyOfRange(stream, at, Math.min(stream.length, at + size))));
        }
        return segments;
    }

    static byte[] ipv4(int protocol, int fragment, byte[] payload) {
        String header = "4500 %04x 0007 %04x 40%02x 0000 c0000201 c0000202";
        return join(hex(header, 20 + payload.length, fragment, protocol), payload);
    }

    /** In IPv6, the fragment header follows one of hop-by-hop options. */
    static List<byte[]> fragments(boolean ipv6, int protocol, byte[] payload, int size) {
        List<byte[]> fragments = new ArrayList<>();
        String address = " 20010db8 00000000 00000000 0000000";
        String header = "60000000 %04x 0040" + address + "1" + address + "2 2c00 0104 00000000 %02x00 %04x 00000007";
        for (int at = 0; at < payload.length; at += size) {
            byte[] piece = Arrays.copyOfRange(payload, at, Math.min(payload.length, at + size));
            int more = at + size < payload.length ? 1 : 0;
            fragments.add(
                    ipv6
                            ? join(hex(header, 16 + piece.length, protocol, at | more), piece)
                            : ipv4(protocol, more << 13 | at / 8, piece));
        }
        return fragments;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The formats are built from parts.
    static byte[] hex(String format, Object... values) {
        return HexFormat.of().parseHex(format.formatted(values).replace(" ", ""));
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            all.writeBytes(part);
        }
        return all.toByteArray();
    }
}
