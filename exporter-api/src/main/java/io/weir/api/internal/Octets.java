package io.weir.api.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Big-endian integers in arrays. */
public final class Octets {
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Octets() {}

    public static int u8(byte[] octets, int at) {
        return octets[at] & 0xff;
    }

    public static int u16(byte[] octets, int at) {
        return (octets[at] & 0xff) << 8 | (octets[at + 1] & 0xff);
    }

    public static long u32(byte[] octets, int at) {
        return (long) u16(octets, at) << 16 | u16(octets, at + 2);
    }

    public static long i64(byte[] octets, int at) {
        return (long) LONG.get(octets, at);
    }

    /** An unsigned integer of one to eight octets. */
    public static long unsigned(byte[] octets, int at, int length) {
        if (at <= octets.length - Long.BYTES) {
            return i64(octets, at) >>> (Long.SIZE - Byte.SIZE * length);
        }
        long value = 0;
        for (int i = 0; i < length; i++) {
            value = value << Byte.SIZE | u8(octets, at + i);
        }
        return value;
    }

    public static void put16(byte[] octets, int at, int value) {
        octets[at] = (byte) (value >>> 8);
        octets[at + 1] = (byte) value;
    }

    public static void put32(byte[] octets, int at, long value) {
        put16(octets, at, (int) (value >>> 16));
        put16(octets, at + 2, (int) value);
    }

    /** Writes the low octets of a value and returns the index after them. It overwrites eight, which must be there. */
    public static int putLow(byte[] octets, int at, long value, int length) {
        LONG.set(octets, at, value << (Long.SIZE - Byte.SIZE * length));
        return at + length;
    }

    public static void put64(byte[] octets, int at, long value) {
        LONG.set(octets, at, value);
    }
}
