package io.weir.cluster.internal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Numbers in as few octets as they need: seven bits in each, the lowest first, with the sign below them. */
final class Varints {
    private Varints() {}

    static void writeSigned(DataOutput out, long value) throws IOException {
        long left = (value << 1) ^ (value >> 63);
        for (; (left & ~0x7fL) != 0; left >>>= 7) {
            out.writeByte((int) left | 0x80);
        }
        out.writeByte((int) left);
    }

    static long readSigned(DataInput in) throws IOException {
        long value = 0;
        for (int shift = 0, octet = -1; octet < 0; shift += 7) {
            octet = in.readByte();
            value |= (octet & 0x7fL) << shift;
        }
        return (value >>> 1) ^ -(value & 1);
    }
}
