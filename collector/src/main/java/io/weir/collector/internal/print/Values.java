package io.weir.collector.internal.print;

import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.internal.NtpTime;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.math.BigInteger;

/** Writes the value of any field but a list. */
public final class Values {
    private static final long LAST_MILLI_OF_9999 = 253_402_300_799_999L;
    private static final long NANOS = 1_000_000_000;

    private Values() {}

    /** Writes a JSON value; or, for people, the same without the quotes around addresses, times and octets. */
    public static void put(TextBuffer out, RecordView record, int field, boolean json) {
        FieldSpecifier specifier = record.template().fields().get(field);
        DataType type = specifier.element().type();
        byte[] array = record.array();
        int at = record.offset(field);
        int length = record.length(field);
        if (type == DataType.STRING && specifier.length() != FieldSpecifier.VARIABLE_LENGTH) {
            while (length > 0 && array[at + length - 1] == 0) {
                length--;
            }
        }
        put(out, type, array, at, length, json);
    }

    /** The same for a value in wire form. An address with one octet more is a prefix of that length. */
    public static void put(TextBuffer out, DataType type, byte[] array, int at, int length, boolean json) {
        switch (type) {
            case UNSIGNED8, UNSIGNED16, UNSIGNED32, UNSIGNED64 -> out.unsigned(Octets.unsigned(array, at, length));
            case UNSIGNED256 -> out.put(new BigInteger(1, array, at, length).toString());
            case SIGNED8, SIGNED16, SIGNED32, SIGNED64 -> {
                int shift = Long.SIZE - Byte.SIZE * length;
                out.signed(Octets.unsigned(array, at, length) << shift >> shift);
            }
            case FLOAT32, FLOAT64 -> floating(out, Octets.unsigned(array, at, length), length, json);
            case BOOLEAN -> {
                // Only 1 and 2 are defined, and no guess is made at the others.
                int code = Octets.u8(array, at);
                out.put(code == 1 ? "true" : code == 2 ? "false" : Integer.toString(code));
            }
            case STRING -> out.put('"').escaped(array, at, at + length).put('"');
            default -> {
                if (type == DataType.DATE_TIME_MILLISECONDS
                        && Long.compareUnsigned(Octets.i64(array, at), LAST_MILLI_OF_9999) > 0) {
                    out.unsigned(Octets.i64(array, at));
                } else if (json) {
                    text(out.put('"'), type, array, at, length).put('"');
                } else {
                    text(type == DataType.OCTET_ARRAY ? out.put("0x") : out, type, array, at, length);
                }
            }
        }
    }

    private static TextBuffer text(TextBuffer out, DataType type, byte[] array, int at, int length) {
        return switch (type) {
            case MAC_ADDRESS -> out.mac(array, at);
            case IPV4_ADDRESS, IPV6_ADDRESS -> {
                TextBuffer address = type == DataType.IPV4_ADDRESS ? out.ipv4(array, at) : out.ipv6(array, at);
                yield length > type.length() ? address.put('/').unsigned(Octets.u8(array, at + length - 1)) : address;
            }
            case DATE_TIME_SECONDS -> out.time(Octets.u32(array, at), 0, 0);
            case DATE_TIME_MILLISECONDS -> {
                long millis = Octets.i64(array, at);
                yield out.time(millis / 1000, millis % 1000, 3);
            }
            case DATE_TIME_MICROSECONDS -> {
                long nanos = NtpTime.microsToEpochNanos(Octets.i64(array, at));
                yield out.time(nanos / NANOS, nanos % NANOS / 1000, 6);
            }
            case DATE_TIME_NANOSECONDS -> {
                long nanos = NtpTime.nanosToEpochNanos(Octets.i64(array, at));
                yield out.time(nanos / NANOS, nanos % NANOS, 9);
            }
            default -> out.hex(array, at, length);
        };
    }

    private static void floating(TextBuffer out, long bits, int length, boolean json) {
        double value = length == Float.BYTES ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
        String text = length == Float.BYTES ? Float.toString((float) value) : Double.toString(value);
        if (json && !Double.isFinite(value)) {
            out.quoted(text);
        } else {
            out.put(text);
        }
    }
}
