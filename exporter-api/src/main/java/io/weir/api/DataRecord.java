package io.weir.api;

import io.weir.api.internal.RecordView;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A view of one record, as a {@link RecordWriter} committed it or a reader decoded it. It is borrowed: valid only on
 * the thread and during the call that received it, unless {@linkplain #copy copied}; afterwards it throws. Fields are numbered from 0 in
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

    /** Opens a list, before its first item. Opening the same field again rewinds the same cursor. */
    RecordList list(int field);

    /** Whether this is an options record, which says something about the exporter or its flows, and is no flow. */
    default boolean isOptions() {
        return template().scopeCount() > 0;
    }

    /** The value of the first field or fixed value with this element, or {@code otherwise} if there is none. */
    default long unsigned(InformationElement element, long otherwise) {
        DataRecord holder = template().holderOf(element, this);
        return holder == null ? otherwise : holder.unsigned(holder.indexOf(element));
    }

    /** The same for a signed integer. */
    default long signed(InformationElement element, long otherwise) {
        DataRecord holder = template().holderOf(element, this);
        return holder == null ? otherwise : holder.signed(holder.indexOf(element));
    }

    /** The same for a float. */
    default double floating(InformationElement element, double otherwise) {
        DataRecord holder = template().holderOf(element, this);
        return holder == null ? otherwise : holder.floating(holder.indexOf(element));
    }

    /** The same for a boolean. */
    default boolean bool(InformationElement element, boolean otherwise) {
        DataRecord holder = template().holderOf(element, this);
        return holder == null ? otherwise : holder.bool(holder.indexOf(element));
    }

    /** The same for a time. */
    default long epochMillis(InformationElement element, long otherwise) {
        DataRecord holder = template().holderOf(element, this);
        return holder == null ? otherwise : holder.epochMillis(holder.indexOf(element));
    }

    /** The same for a string. */
    default @Nullable String string(InformationElement element, @Nullable String otherwise) {
        DataRecord holder = template().holderOf(element, this);
        return holder == null ? otherwise : holder.string(holder.indexOf(element));
    }

    /** The same for an address. */
    default @Nullable InetAddress address(InformationElement element, @Nullable InetAddress otherwise) {
        DataRecord holder = template().holderOf(element, this);
        return holder == null ? otherwise : holder.address(holder.indexOf(element));
    }

    /**
     * Opens the first list whose items have this element, as in {@code listOf(Iana.EGRESS_INTERFACE)}. Without such a
     * list the cursor has no items. Lists within lists are found by asking the items.
     */
    default RecordList listOf(InformationElement element) {
        List<FieldSpecifier> fields = template().fields();
        for (int field = 0; field < fields.size(); field++) {
            if (fields.get(field).element().type().isList()
                    && RecordView.of(this).listHolds(field, element)) {
                return list(field);
            }
        }
        DataRecord fixed = template().fixedValues();
        return fixed == null ? NoList.INSTANCE : fixed.listOf(element);
    }

    /** A record with the same content that may be kept, and handed to another thread. */
    DataRecord copy();
}
