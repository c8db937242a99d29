package io.weir.api;

/** How much of IPFIX a destination's collector understands. */
public enum Profile {
    /** Lists, type records, and fixed values as common properties (RFC 5473). */
    STANDARD,
    /** As {@link #STANDARD}, but with fixed values in rich templates (Set ID 4), which few collectors read. */
    RICH,
    /** No lists and no type records, and fixed values in every record. The totals are the same. */
    FLAT,
    /**
     * For collectors that grew up with NetFlow: only well-known IANA elements of fixed length, a biflow as two records,
     * and the sampling rate always stated. NetFlow versions 5 and 9 carry these records.
     */
    CLASSIC
}
