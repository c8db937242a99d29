package io.weir.api.internal.query;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/**
 * One end of a flow: an address, or the prefix of an aggregate.
 *
 * @param length null beside a whole address, where a prefix length describes the route to it
 */
record AddressSource(Place address, @Nullable Place length) implements CellSource {
    static CellSource of(Places places, boolean source) {
        AddressSource ipv4 = source
                ? of(places, Iana.SOURCE_IPV4_ADDRESS, Iana.SOURCE_IPV4_PREFIX, Iana.SOURCE_IPV4_PREFIX_LENGTH)
                : of(
                        places,
                        Iana.DESTINATION_IPV4_ADDRESS,
                        Iana.DESTINATION_IPV4_PREFIX,
                        Iana.DESTINATION_IPV4_PREFIX_LENGTH);
        AddressSource ipv6 = source
                ? of(places, Iana.SOURCE_IPV6_ADDRESS, Iana.SOURCE_IPV6_PREFIX, Iana.SOURCE_IPV6_PREFIX_LENGTH)
                : of(
                        places,
                        Iana.DESTINATION_IPV6_ADDRESS,
                        Iana.DESTINATION_IPV6_PREFIX,
                        Iana.DESTINATION_IPV6_PREFIX_LENGTH);
        if (ipv4 == null || ipv6 == null) {
            return ipv4 != null ? ipv4 : ipv6 != null ? ipv6 : NOTHING;
        }
        // Some exporters have one template for both versions, and fill the other with zeros.
        Place otherEnd = places.take(source ? Iana.DESTINATION_IPV6_ADDRESS : Iana.SOURCE_IPV6_ADDRESS);
        return (record, into) -> {
            boolean isIpv6 = ipv4.address.isZero(record)
                    && !(ipv6.address.isZero(record) && (otherEnd == null || otherEnd.isZero(record)));
            (isIpv6 ? ipv6 : ipv4).read(record, into);
        };
    }

    private static @Nullable AddressSource of(
            Places places, InformationElement whole, InformationElement prefix, InformationElement prefixLength) {
        Place found = places.take(whole, prefix);
        if (found == null) {
            return null;
        }
        return new AddressSource(found, found.element().id() == prefix.id() ? places.take(prefixLength) : null);
    }

    @Override
    public void read(RecordView record, Cells into) {
        RecordView holder = address.holder(record);
        DataType type = address.element().type();
        into.add(type, holder.array(), holder.offset(address.field()), type.length());
        if (length != null) {
            into.mask((int) Math.min(length.unsigned(record) & Long.MAX_VALUE, QueryColumn.WHOLE));
        }
    }
}
