package io.weir.api.internal.query;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/** ICMP's type times 256 plus its code, wherever an exporter states them. NetFlow has them in the destination port. */
final class IcmpSource implements CellSource {
    private static final int ICMP = 1;
    private static final int ICMPV6 = 58;

    private final long number;
    private final Place protocol;
    private final @Nullable Place typeCode;
    private final @Nullable Place type;
    private final @Nullable Place code;
    private final @Nullable Place sourcePort;
    private final @Nullable Place port;

    private IcmpSource(Places places, boolean ipv6, Place protocol) {
        number = ipv6 ? ICMPV6 : ICMP;
        this.protocol = protocol;
        // Some exporters use the elements of IPv4 for both versions.
        typeCode = places.find(ipv6 ? Iana.ICMP_TYPE_CODE_IPV6 : Iana.ICMP_TYPE_CODE_IPV4, Iana.ICMP_TYPE_CODE_IPV4);
        type = places.find(ipv6 ? Iana.ICMP_TYPE_IPV6 : Iana.ICMP_TYPE_IPV4, Iana.ICMP_TYPE_IPV4);
        code = places.find(ipv6 ? Iana.ICMP_CODE_IPV6 : Iana.ICMP_CODE_IPV4, Iana.ICMP_CODE_IPV4);
        sourcePort = places.find(Iana.SOURCE_TRANSPORT_PORT);
        port = places.find(Iana.DESTINATION_TRANSPORT_PORT);
    }

    /** Null for any other element, and where nothing tells which flows are ICMP. */
    static @Nullable CellSource of(InformationElement element, Places places) {
        boolean ipv6 = element.equals(Iana.ICMP_TYPE_CODE_IPV6);
        Place protocol = places.find(Iana.PROTOCOL_IDENTIFIER);
        return protocol != null && (ipv6 || element.equals(Iana.ICMP_TYPE_CODE_IPV4))
                ? new IcmpSource(places, ipv6, protocol)
                : null;
    }

    /** A port that is 0 for ICMP, which has none. */
    static CellSource port(Place port, Places places) {
        Place protocol = places.find(Iana.PROTOCOL_IDENTIFIER);
        return protocol == null
                ? port
                : (record, into) -> {
                    long number = protocol.unsigned(record);
                    into.add(DataType.UNSIGNED64, number == ICMP || number == ICMPV6 ? 0 : port.unsigned(record));
                };
    }

    @Override
    public void read(RecordView record, Cells into) {
        if (protocol.unsigned(record) != number) {
            return;
        }
        long value = valueOf(typeCode, record);
        if (value == 0 && type != null) {
            value = (type.unsigned(record) << Byte.SIZE) | valueOf(code, record);
        } else if (value == 0 && valueOf(sourcePort, record) == 0) {
            value = valueOf(port, record);
        }
        // A port of 0 may be an echo reply, or may not have been filled in.
        if (value != 0 || typeCode != null || type != null) {
            into.add(DataType.UNSIGNED64, value);
        }
    }

    private static long valueOf(@Nullable Place place, RecordView record) {
        return place == null ? 0 : place.unsigned(record);
    }
}
