package io.weir.api;

import org.jspecify.annotations.Nullable;

/** The units of an element (RFC 5610 section 3.7). */
public enum Units {
    NONE(0, "none"),
    BITS(1, "bits"),
    OCTETS(2, "octets"),
    PACKETS(3, "packets"),
    FLOWS(4, "flows"),
    SECONDS(5, "seconds"),
    MILLISECONDS(6, "milliseconds"),
    MICROSECONDS(7, "microseconds"),
    NANOSECONDS(8, "nanoseconds"),
    FOUR_OCTET_WORDS(9, "4-octet words"),
    MESSAGES(10, "messages"),
    HOPS(11, "hops"),
    ENTRIES(12, "entries"),
    FRAMES(13, "frames"),
    PORTS(14, "ports"),
    INFERRED(15, "inferred");

    private static final Units[] ALL = values();

    private final int code;
    private final String ianaName;

    Units(int code, String ianaName) {
        this.code = code;
        this.ianaName = ianaName;
    }

    /** The constant with this number in IANA's registry, or null. */
    public static @Nullable Units ofCode(int code) {
        for (Units candidate : ALL) {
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

    /** The name in IANA's registry. */
    @Override
    public String toString() {
        return ianaName;
    }
}
