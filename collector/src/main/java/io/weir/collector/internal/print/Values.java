package io.weir.collector.internal.print;

import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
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
        switch (type) {
            case UNSIGNED8, UNSIGNED16, UNSIGNED32, UNSIGNED64 -> out.unsigned(Octets.unsigned(array, at, length));
            case UNSIGNED256 -> out.put(new BigInteger(1, array, at, length).toString());
            case SIGNED8, SIGNED16, SIGNED32, SIGNED64 -> out.signed(record.signed(field));
            case FLOAT32, FLOAT64 -> floating(out, record.floating(field), length, json);
            case BOOLEAN -> {
                // Only 1 and 2 are defined, and no guess is made at the others.
                int code = Octets.u8(array, at);
                out.put(code == 1 ? "true" : code == 2 ? "false" : Integer.toString(code));
            }
            case STRING -> {
                while (specifier.length() != FieldSpecifier.VARIABLE_LENGTH
                        && length > 0
                        && array[at + length - 1] == 0) {
                    length--;
                }
                out.put('"').escaped(array, at, at + length).put('"');
            }
            default -> {
                if (type == DataType.DATE_TIME_MILLISECONDS
                        && Long.compareUnsigned(record.epochMillis(field), LAST_MILLI_OF_9999) > 0) {
                    out.unsigned(record.epochMillis(field));
                } else if (json) {
                    text(out.put('"'), record, field, type).put('"');
                } else {
                    text(type == DataType.OCTET_ARRAY ? out.put("0x") : out, record, field, type);
                }
            }
        }
    }

    private static TextBuffer text(TextBuffer out, RecordView record, int field, DataType type) {
        byte[] array = record.array();
        int at = record.offset(field);
        return switch (type) {
            case MAC_ADDRESS -> out.mac(array, at);
            case IPV4_ADDRESS -> out.ipv4(array, at);
            case IPV6_ADDRESS -> out.ipv6(array, at);
            case DATE_TIME_SECONDS -> out.time(Octets.u32(array, at), 0, 0);
            case DATE_TIME_MILLISECONDS -> {
                long millis = record.epochMillis(field);
                yield out.time(millis / 1000, millis % 1000, 3);
            }
            case DATE_TIME_MICROSECONDS -> {
                long nanos = record.epochNanos(field);
                yield out.time(nanos / NANOS, nanos % NANOS / 1000, 6);
            }
            case DATE_TIME_NANOSECONDS -> {
                long nanos = record.epochNanos(field);
                yield out.time(nanos / NANOS, nanos % NANOS, 9);
            }
            default -> out.hex(array, at, record.length(field));
        };
    }

    private static void floating(TextBuffer out, double value, int length, boolean json) {
        String text = length == Float.BYTES ? Float.toString((float) value) : Double.toString(value);
        if (json && !Double.isFinite(value)) {
            out.quoted(text);
        } else {
            out.put(text);
        }
    }
}
