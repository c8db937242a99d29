package io.weir.metering;

/**
 * Octets that an extension keeps in each flow, and that grow as it appends to them. An empty series takes no memory
 * but its word. Offsets count from 0 and are checked. The length can change only before the flow is written. It
 * belongs to the extension's thread. Only Weir implements this interface.
 */
public interface Series {
    /** The most octets in one series. See {@link FlowExtension#isFull} for going on beyond it. */
    int MAX_LENGTH = 1 << 17;

    int length(Flow flow);

    /** Cuts the series short, or fills it up with zeros. A length of 0 frees its memory. */
    void setLength(Flow flow, int length);

    void appendInt(Flow flow, int value);

    void appendLong(Flow flow, long value);

    void append(Flow flow, byte[] octets, int from, int length);

    int getInt(Flow flow, int offset);

    long getLong(Flow flow, int offset);

    /** Copies octets out of the series. */
    void get(Flow flow, int offset, byte[] octets, int to, int length);

    void putInt(Flow flow, int offset, int value);

    void putLong(Flow flow, int offset, long value);

    /** Overwrites octets of the series. */
    void put(Flow flow, int offset, byte[] octets, int from, int length);
}
