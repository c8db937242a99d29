package io.weir.metering;

/** Why a device dropped a packet, as {@code forwardingStatus} can say it (RFC 7270 section 4.12). */
public enum DropReason {
    /** The device gives no reason. */
    UNSPECIFIED(128),
    /** An access list denies the packet. */
    ACL_DENY(129),
    /** An access list says to drop it. */
    ACL_DROP(130),
    /** There is no route. */
    UNROUTABLE(131),
    /** The next hop cannot be reached. */
    ADJACENCY(132),
    /** It is too large, and must not be fragmented. */
    FRAGMENTATION_NEEDED(133),
    BAD_HEADER_CHECKSUM(134),
    BAD_TOTAL_LENGTH(135),
    BAD_HEADER_LENGTH(136),
    BAD_TTL(137),
    /** It exceeds a rate limit. */
    POLICER(138),
    /** A queue has dropped it early. */
    WRED(139),
    /** It fails the reverse path check. */
    RPF(140),
    /** It was addressed to the device, which did not take it. */
    FOR_US(141),
    BAD_OUTPUT_INTERFACE(142),
    HARDWARE(143);

    private final int forwardingStatus;

    DropReason(int forwardingStatus) {
        this.forwardingStatus = forwardingStatus;
    }

    /** The value of the element. */
    public int forwardingStatus() {
        return forwardingStatus;
    }
}
