package io.weir.api;

/** How much of IPFIX a destination's collector understands. */
public enum Profile {
    /** Lists, type records, and fixed values as common properties (RFC 5473). */
    STANDARD,
    /** As {@link #STANDARD}, but with fixed values in rich templates (Set ID 4), which few collectors read. */
    RICH,
    /** No lists and no type records, and fixed values in every record. The totals are the same. */
    FLAT
}
