package io.weir.stages.internal.aggregate;

import io.weir.api.DataType;
import io.weir.api.RecordWriter;
import io.weir.api.internal.Octets;
import io.weir.api.internal.Utf8;
import java.nio.charset.StandardCharsets;

/** How the values of a data type are held in a row of 64-bit words. */
enum Kind {
    UNSIGNED(1),
    /** With the sign bit flipped, so that unsigned order is right for every kind. */
    SIGNED(1),
    /** The bits of a double. */
    FLOAT(1),
    BOOLEAN(1),
    MAC(1),
    IPV4(1),
    IPV6(2),
    UNSIGNED256(4),
    /** Nanoseconds since 1970. */
    TIME(1),
    /** A handle in {@link Blobs}. */
    STRING(1),
    /** A handle in {@link Blobs}. */
    OCTETS(1),
    LIST(0);

    final int words;

    Kind(int words) {
        this.words = words;
    }

    static Kind of(DataType type) {
        return switch (type) {
            case UNSIGNED8, UNSIGNED16, UNSIGNED32, UNSIGNED64 -> UNSIGNED;
            case UNSIGNED256 -> UNSIGNED256;
            case SIGNED8, SIGNED16, SIGNED32, SIGNED64 -> SIGNED;
            case FLOAT32, FLOAT64 -> FLOAT;
            case BOOLEAN -> BOOLEAN;
            case MAC_ADDRESS -> MAC;
            case IPV4_ADDRESS -> IPV4;
            case IPV6_ADDRESS -> IPV6;
            case DATE_TIME_SECONDS, DATE_TIME_MILLISECONDS, DATE_TIME_MICROSECONDS, DATE_TIME_NANOSECONDS -> TIME;
            case STRING -> STRING;
            case OCTET_ARRAY -> OCTETS;
            case BASIC_LIST, SUB_TEMPLATE_LIST, SUB_TEMPLATE_MULTI_LIST -> LIST;
        };
    }

    /** The highest value of an unsigned type of up to 64 bits. */
    static long highest(DataType type) {
        return -1L >>> (Long.SIZE - Byte.SIZE * type.length());
    }

    boolean isAddress() {
        return this == IPV4 || this == IPV6;
    }

    boolean isBlob() {
        return this == STRING || this == OCTETS;
    }

    void write(RecordWriter out, long[] row, int at, Blobs blobs) {
        long word = row[at];
        switch (this) {
            case UNSIGNED -> out.unsigned(word);
            case SIGNED -> out.signed(word ^ Long.MIN_VALUE);
            case FLOAT -> out.floating(Double.longBitsToDouble(word));
            case BOOLEAN -> out.bool(word == 1);
            case MAC -> out.macAddress(word);
            case IPV4 -> out.ipv4((int) word);
            case IPV6 -> out.ipv6(word, row[at + 1]);
            case TIME -> out.epochNanos(word);
            case UNSIGNED256 -> {
                byte[] octets = blobs.scratch(words * Long.BYTES);
                for (int i = 0; i < words; i++) {
                    Octets.put64(octets, i * Long.BYTES, row[at + i]);
                }
                out.octets(octets, 0, words * Long.BYTES);
            }
            case STRING, OCTETS -> {
                int offset = Blobs.offset(word);
                int length = Blobs.length(word);
                if (this == OCTETS || Utf8.isWellFormed(blobs.array(), offset, length)) {
                    out.octets(blobs.array(), offset, length);
                } else {
                    out.string(new String(blobs.array(), offset, length, StandardCharsets.UTF_8));
                }
            }
            case LIST -> throw new IllegalStateException("a row holds no list");
        }
    }
}
