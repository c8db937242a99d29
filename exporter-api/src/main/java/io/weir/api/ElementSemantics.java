package io.weir.api;

import org.jspecify.annotations.Nullable;

/** What the value of an element means to one who combines records (RFC 7012 section 3.2). */
public enum ElementSemantics {
    DEFAULT(0, "default"),
    QUANTITY(1, "quantity"),
    TOTAL_COUNTER(2, "totalCounter"),
    DELTA_COUNTER(3, "deltaCounter"),
    IDENTIFIER(4, "identifier"),
    FLAGS(5, "flags"),
    LIST(6, "list"),
    SNMP_COUNTER(7, "snmpCounter"),
    SNMP_GAUGE(8, "snmpGauge");

    private static final ElementSemantics[] ALL = values();

    private final int code;
    private final String ianaName;

    ElementSemantics(int code, String ianaName) {
        this.code = code;
        this.ianaName = ianaName;
    }

    /** The constant with this number in IANA's registry, or null. */
    public static @Nullable ElementSemantics ofCode(int code) {
        for (ElementSemantics candidate : ALL) {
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

    /** Whether an enterprise may declare an element of this type with these semantics (RFC 5610 section 3.10). */
    public boolean suits(DataType type) {
        if (this == DEFAULT) {
            return true;
        }
        if (this == LIST || type.isList()) {
            return this == LIST && type.isList();
        }
        if (type == DataType.FLOAT32 || type == DataType.FLOAT64) {
            return this != IDENTIFIER && this != FLAGS;
        }
        return type.isUnsigned() || (type.isSigned() && this != FLAGS);
    }

    /** The name in IANA's registry. */
    @Override
    public String toString() {
        return ianaName;
    }
}
