package io.weir.metering.internal.export;

import io.weir.api.RecordWriter;
import io.weir.api.internal.Octets;
import io.weir.api.internal.TrustedFields;

/**
 * The meter's own fields of one record, in wire form. They are not checked, as the table keeps each value in the width
 * of its field.
 */
final class OwnFields {
    /** More than a biflow of IPv6 with every field needs. */
    private final byte[] octets = new byte[256];

    private int length;
    private int count;

    OwnFields clear() {
        length = 0;
        count = 0;
        return this;
    }

    OwnFields put(long value, int width) {
        length = Octets.putLow(octets, length, value, width);
        count++;
        return this;
    }

    OwnFields putIpv6(long high, long low) {
        length = Octets.putLow(octets, length, high, Long.BYTES);
        return put(low, Long.BYTES);
    }

    /** Makes them the first fields of the record that has just begun. */
    void writeTo(RecordWriter out) {
        TrustedFields.put(out, octets, length, count);
    }
}
