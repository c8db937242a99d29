package io.weir.api;

import java.net.InetAddress;

/**
 * A view of one record, as a {@link RecordWriter} committed it or a reader decoded it. It is borrowed: valid only on
 * the thread and during the call that received it, unless {@linkplain #copy copied}. Fields are numbered from 0 in
 * the template's order, and asking for the wrong type throws. Only Weir implements this interface.
 */
public interface DataRecord {
    Template template();

    /** The observation domain ID. */
    long domain();

    /** The index of the first field with this element, or -1. */
    default int indexOf(InformationElement element) {
        return template().indexOf(element);
    }

    /** An unsigned integer of up to 64 bits, or a MAC address. Values from 2^63 on come out negative. */
    long unsigned(int field);

    long signed(int field);

    double floating(int field);

    boolean bool(int field);

    int ipv4(int field);

    /** The first 64 bits of an IPv6 address. */
    long ipv6High(int field);

    /** The last 64 bits of an IPv6 address. */
    long ipv6Low(int field);

    /** An address of either version, in a new object. */
    InetAddress address(int field);

    /** A time of any resolution, in milliseconds since 1970. */
    long epochMillis(int field);

    /** A time of any resolution, in nanoseconds since 1970; {@link Long#MAX_VALUE} after the year 2262. */
    long epochNanos(int field);

    /** A string, without the zeros that fill a fixed length, and with U+FFFD for what is ill-formed. */
    String string(int field);

    /** The length of any field's value in octets, without a length prefix. */
    int length(int field);

    /** A copy of any field's octets, without a length prefix. */
    byte[] octets(int field);

    /** Opens a list, before its first item. The cursor is reused by the next call on this record. */
    RecordList list(int field);

    /** A record with the same content that may be kept, and handed to another thread. */
    DataRecord copy();
}
