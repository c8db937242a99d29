package io.weir.api;

import java.util.List;

/** A field's kind and length in one int, so that the writer checks a value with one load. */
final class Slot {
    /** Kinds. An unsigned integer of up to eight octets is kind 0, and its slot the bits of a long that it lacks. */
    static final int UNSIGNED = 0;

    static final int WIDE_UNSIGNED = 1 << 16;
    static final int SIGNED = 2 << 16;
    static final int FLOAT = 3 << 16;
    static final int BOOLEAN = 4 << 16;
    static final int MAC = 5 << 16;
    static final int IPV4 = 6 << 16;
    static final int IPV6 = 7 << 16;
    static final int STRING = 8 << 16;
    static final int OCTETS = 9 << 16;
    static final int PADDING = 10 << 16;
    static final int SECONDS = 11 << 16;
    static final int MILLISECONDS = 12 << 16;
    static final int MICROSECONDS = 13 << 16;
    static final int NANOSECONDS = 14 << 16;
    static final int BASIC_LIST = 15 << 16;
    static final int SUB_TEMPLATE_LIST = 16 << 16;
    static final int MULTI_LIST = 17 << 16;

    /** No value is due. */
    static final int END = 18 << 16;

    private static final int PADDING_OCTETS = 210;

    private Slot() {}

    static int kind(int slot) {
        return slot & ~0xffff;
    }

    static int length(int slot) {
        return kind(slot) == UNSIGNED ? unsignedLength(slot) : slot & 0xffff;
    }

    static int unsignedLength(int slot) {
        return Long.BYTES - (slot >>> 3);
    }

    /** Whether this is an unsigned integer of up to eight octets, with room for the value. */
    static boolean holdsUnsigned(int slot, long value) {
        return Long.numberOfLeadingZeros(value) >= slot;
    }

    static int[] of(List<FieldSpecifier> fields) {
        int[] slots = new int[fields.size() + 1];
        for (int i = 0; i < fields.size(); i++) {
            int kind = kind(fields.get(i));
            int length = fields.get(i).length();
            slots[i] = kind == UNSIGNED ? Long.SIZE - Byte.SIZE * length : kind | length;
        }
        slots[fields.size()] = END;
        return slots;
    }

    private static int kind(FieldSpecifier field) {
        InformationElement element = field.element();
        return switch (element.type()) {
            case UNSIGNED8, UNSIGNED16, UNSIGNED32, UNSIGNED64, UNSIGNED256 ->
                field.length() <= Long.BYTES ? UNSIGNED : WIDE_UNSIGNED;
            case SIGNED8, SIGNED16, SIGNED32, SIGNED64 -> SIGNED;
            case FLOAT32, FLOAT64 -> FLOAT;
            case BOOLEAN -> BOOLEAN;
            case MAC_ADDRESS -> MAC;
            case IPV4_ADDRESS -> IPV4;
            case IPV6_ADDRESS -> IPV6;
            case STRING -> STRING;
            case OCTET_ARRAY -> element.enterprise() == 0 && element.id() == PADDING_OCTETS ? PADDING : OCTETS;
            case DATE_TIME_SECONDS -> SECONDS;
            case DATE_TIME_MILLISECONDS -> MILLISECONDS;
            case DATE_TIME_MICROSECONDS -> MICROSECONDS;
            case DATE_TIME_NANOSECONDS -> NANOSECONDS;
            case BASIC_LIST -> BASIC_LIST;
            case SUB_TEMPLATE_LIST -> SUB_TEMPLATE_LIST;
            case SUB_TEMPLATE_MULTI_LIST -> MULTI_LIST;
        };
    }
}
