package io.weir.api;

import org.jspecify.annotations.Nullable;

/** The abstract data type of an element (RFC 7011 section 6, RFC 6313 section 4.1). */
public enum DataType {
    OCTET_ARRAY(0, "octetArray", FieldSpecifier.VARIABLE_LENGTH),
    UNSIGNED8(1, "unsigned8", 1),
    UNSIGNED16(2, "unsigned16", 2),
    UNSIGNED32(3, "unsigned32", 4),
    UNSIGNED64(4, "unsigned64", 8),
    SIGNED8(5, "signed8", 1),
    SIGNED16(6, "signed16", 2),
    SIGNED32(7, "signed32", 4),
    SIGNED64(8, "signed64", 8),
    FLOAT32(9, "float32", 4),
    FLOAT64(10, "float64", 8),
    BOOLEAN(11, "boolean", 1),
    MAC_ADDRESS(12, "macAddress", 6),
    STRING(13, "string", FieldSpecifier.VARIABLE_LENGTH),
    DATE_TIME_SECONDS(14, "dateTimeSeconds", 4),
    DATE_TIME_MILLISECONDS(15, "dateTimeMilliseconds", 8),
    DATE_TIME_MICROSECONDS(16, "dateTimeMicroseconds", 8),
    DATE_TIME_NANOSECONDS(17, "dateTimeNanoseconds", 8),
    IPV4_ADDRESS(18, "ipv4Address", 4),
    IPV6_ADDRESS(19, "ipv6Address", 16),
    BASIC_LIST(20, "basicList", FieldSpecifier.VARIABLE_LENGTH),
    SUB_TEMPLATE_LIST(21, "subTemplateList", FieldSpecifier.VARIABLE_LENGTH),
    SUB_TEMPLATE_MULTI_LIST(22, "subTemplateMultiList", FieldSpecifier.VARIABLE_LENGTH),
    UNSIGNED256(23, "unsigned256", 32);

    private static final DataType[] ALL = values();

    private final int code;
    private final String ianaName;
    private final int length;

    DataType(int code, String ianaName, int length) {
        this.code = code;
        this.ianaName = ianaName;
        this.length = length;
    }

    /** The constant with this number in IANA's registry, or null. */
    public static @Nullable DataType ofCode(int code) {
        for (DataType candidate : ALL) {
            if (candidate.code == code) {
                return candidate;
            }
        }
        return null;
    }

    /** The number in IANA's registry. */
    public int code() {
        return code;
    }

    /** The full size in octets, or {@link FieldSpecifier#VARIABLE_LENGTH}. */
    public int length() {
        return length;
    }

    /** Whether this is one of the three list types. */
    public boolean isList() {
        return this == BASIC_LIST || this == SUB_TEMPLATE_LIST || this == SUB_TEMPLATE_MULTI_LIST;
    }

    /** Whether this is an unsigned integer of any size. */
    public boolean isUnsigned() {
        return this == UNSIGNED8
                || this == UNSIGNED16
                || this == UNSIGNED32
                || this == UNSIGNED64
                || this == UNSIGNED256;
    }

    /** Whether this is a signed integer of any size. */
    public boolean isSigned() {
        return this == SIGNED8 || this == SIGNED16 || this == SIGNED32 || this == SIGNED64;
    }

    /** Whether a field of this type may have this length (RFC 7011 sections 6.2 and 7). */
    public boolean allowsLength(int fieldLength) {
        if (length == FieldSpecifier.VARIABLE_LENGTH) {
            int header = this == BASIC_LIST ? 5 : this == SUB_TEMPLATE_LIST ? 3 : isList() ? 1 : 0;
            return fieldLength >= header && fieldLength <= length;
        }
        if (isUnsigned() || isSigned()) {
            return fieldLength >= 1 && fieldLength <= length;
        }
        return fieldLength == length || (this == FLOAT64 && fieldLength == Float.BYTES);
    }

    /** The name in IANA's registry. */
    @Override
    public String toString() {
        return ianaName;
    }
}
