package io.weir.metering.internal.table;

import io.weir.metering.internal.parse.Row;

/**
 * The words of a flow, in the table and on the way to the export thread. The shared words come first, then a side for
 * each direction, then the {@linkplain Connections sequence numbers}, then the flow ID if extensions may need one.
 */
public final class Entry {
    // The key, as in a row.
    public static final int KIND = 0;
    public static final int ADDRESSES = 1;
    public static final int PLACE = 2;

    public static final int START = 3;
    public static final int END = 4;

    /** When silence ends the flow, on the meter's clock. */
    static final int IDLE_DEADLINE = 5;

    /** When age ends the record, or {@link #NO_RECORD}. */
    static final int ACTIVE_DEADLINE = 6;

    /** The ID of the rest of a wide key, and below it the entry's position in the timer wheel. */
    static final int LINKS = 7;

    // A finished flow uses the same three words for how it ended.
    public static final int ENDED_CLOCK = IDLE_DEADLINE;
    public static final int ENDED_NANOS = ACTIVE_DEADLINE;
    public static final int END_REASON = LINKS;

    /** Where the forward side starts. */
    public static final int SIDES = 8;

    // The words of a side. Those of the extensions follow.
    public static final int PACKETS = 0;
    public static final int OCTETS = 1;

    /** From the top: interface 32, unused 2, four flags, direction 2, class of service 8, TCP control bits 16. */
    public static final int TRAITS = 2;

    static final int SIDE_WORDS = 3;

    public static final int CLASS_OF_SERVICE_SHIFT = Row.CLASS_OF_SERVICE_SHIFT;
    public static final int DIRECTION_SHIFT = 24;
    static final long CLOSED = 1L << 26;

    /** The side has a sequence number. */
    static final long SEQUENCED = 1L << 27;

    /** That number is the one of its SYN. */
    static final long SYNCHRONIZED = 1L << 28;

    /** On the forward side: no handshake was seen, so the ports have decided which side that is. */
    public static final long GUESSED = 1L << 29;

    /** The traits that carry over into the next record. */
    static final long LASTING_TRAITS = SEQUENCED | SYNCHRONIZED | GUESSED;

    public static final int INTERFACE_SHIFT = 32;

    /** A flow outlives its records, so that its direction and lasting state survive an active timeout. */
    static final long NO_RECORD = Long.MAX_VALUE;

    private Entry() {}
}
