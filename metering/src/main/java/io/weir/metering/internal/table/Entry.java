package io.weir.metering.internal.table;

/**
 * The words of a flow, in the table and on the way to the export thread. The shared words come first, then a side for
 * each direction, then the flow ID if extensions may need one.
 */
public final class Entry {
    public static final int SOURCE_HIGH = 0;
    public static final int SOURCE_LOW = 1;
    public static final int DESTINATION_HIGH = 2;
    public static final int DESTINATION_LOW = 3;
    public static final int KIND = 4;
    public static final int PLACE = 5;
    public static final int TUNNEL = 6;
    public static final int START = 7;
    public static final int END = 8;

    /** When silence ends the flow, on the meter's clock. */
    static final int IDLE_DEADLINE = 9;

    /** When age ends the record, or {@link #NO_RECORD}. */
    static final int ACTIVE_DEADLINE = 10;

    /** The key's hash, and below it the entry's position in the timer wheel. */
    static final int LINKS = 11;

    // A finished flow uses the same three words for how it ended.
    public static final int ENDED_CLOCK = IDLE_DEADLINE;
    public static final int ENDED_NANOS = ACTIVE_DEADLINE;
    public static final int END_REASON = LINKS;

    /** Where the forward side starts. */
    public static final int SIDES = 12;

    // The words of a side. Those of the extensions follow.
    public static final int PACKETS = 0;
    public static final int OCTETS = 1;

    /** From the top: interface 32, unused 5, closed 1, direction 2, class of service 8, TCP control bits 16. */
    public static final int TRAITS = 2;

    static final int SIDE_WORDS = 3;

    public static final int CLASS_OF_SERVICE_SHIFT = 16;
    public static final int DIRECTION_SHIFT = 24;
    static final long CLOSED = 1L << 26;
    public static final int INTERFACE_SHIFT = 32;

    /** A flow outlives its records, so that its direction and lasting state survive an active timeout. */
    static final long NO_RECORD = Long.MAX_VALUE;

    private Entry() {}
}
