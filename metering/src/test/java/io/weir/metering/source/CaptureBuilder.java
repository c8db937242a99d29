package io.weir.metering.source;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;

/** Lays out captures field by field, as the IETF's drafts on pcap and pcapng draw them. */
final class CaptureBuilder {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private ByteOrder order;

    CaptureBuilder(boolean bigEndian) {
        order(bigEndian);
    }

    CaptureBuilder order(boolean bigEndian) {
        order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        return this;
    }

    /** A field is as wide as its Java type. A string is hex. */
    byte[] fields(Object... values) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (Object value : values) {
            ByteBuffer number = ByteBuffer.allocate(8).order(order);
            if (value instanceof Short field) {
                number.putShort(field);
            } else if (value instanceof Integer field) {
                number.putInt(field);
            } else if (value instanceof Long field) {
                number.putLong(field);
            } else {
                all.writeBytes(value instanceof String hex ? Packets.octets(hex) : (byte[]) value);
            }
            all.write(number.array(), 0, number.position());
        }
        return all.toByteArray();
    }

    CaptureBuilder put(Object... values) {
        out.writeBytes(fields(values));
        return this;
    }

    CaptureBuilder pcap(int magic, int linkType) {
        return put(magic, (short) 2, (short) 4, 0L, 65535, linkType);
    }

    CaptureBuilder record(int seconds, int fraction, String frame) {
        return put(seconds, fraction, frame.length() / 2, frame.length() / 2, frame);
    }

    CaptureBuilder block(int type, Object... body) {
        byte[] padded = padded(fields(body));
        return put(type, padded.length + 12, padded, padded.length + 12);
    }

    CaptureBuilder section() {
        return block(0x0a0d0d0a, 0x1a2b3c4d, (short) 1, (short) 0, -1L);
    }

    CaptureBuilder describe(int linkType, int snapLength, byte[]... options) {
        return block(1, (short) linkType, (short) 0, snapLength, fields((Object[]) options));
    }

    CaptureBuilder packet(int id, long ticks, String frame, byte[]... options) {
        int length = frame.length() / 2;
        byte[] octets = padded(fields(frame));
        return block(6, id, (int) (ticks >>> 32), (int) ticks, length, length, octets, fields((Object[]) options));
    }

    byte[] option(int code, Object value) {
        byte[] octets = fields(value);
        return fields((short) code, (short) octets.length, padded(octets));
    }

    byte[] text(int code, String text) {
        return option(code, text.getBytes(StandardCharsets.UTF_8));
    }

    byte[] octets() {
        return out.toByteArray();
    }

    Recorder read() throws IOException {
        return new Recorder().drain(source(octets()));
    }

    static Captures source(byte[] octets) {
        return Captures.of(new ByteArrayInputStream(octets), "sample");
    }

    static byte[] gzip(byte[] octets) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(octets);
        }
        return packed.toByteArray();
    }

    private static byte[] padded(byte[] octets) {
        return Arrays.copyOf(octets, (octets.length + 3) & ~3);
    }
}
