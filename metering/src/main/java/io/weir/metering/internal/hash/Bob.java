package io.weir.metering.internal.hash;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The hash function of RFC 5475 appendix A.2, in 32-bit words. */
final class Bob {
    static final int BLOCK = 12;

    private static final int GOLDEN_RATIO = 0x9e3779b9;
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private Bob() {}

    /** Hashes the first octets of an array. A block of zeros must follow them, which spares the tail its own code. */
    static int hash(byte[] padded, int length, int initialValue) {
        int a = GOLDEN_RATIO;
        int b = GOLDEN_RATIO;
        int c = initialValue;
        for (int at = 0; at <= length; at += BLOCK) {
            int third = (int) WORD.get(padded, at + 8);
            a += (int) WORD.get(padded, at);
            b += (int) WORD.get(padded, at + 4);
            c += length - at >= BLOCK ? third : (third << 8) + length;

            a = (a - b - c) ^ (c >>> 13);
            b = (b - c - a) ^ (a << 8);
            c = (c - a - b) ^ (b >>> 13);
            a = (a - b - c) ^ (c >>> 12);
            b = (b - c - a) ^ (a << 16);
            c = (c - a - b) ^ (b >>> 5);
            a = (a - b - c) ^ (c >>> 3);
            b = (b - c - a) ^ (a << 10);
            c = (c - a - b) ^ (b >>> 15);
        }
        return c;
    }
}
