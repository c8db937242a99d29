package io.weir.stages.internal.anonymize;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.CommunityId;
import io.weir.api.internal.RecordView;

/**
 * Replaces a Community ID, from which the real addresses could be found by trying, with that of the pseudonyms. For
 * one thread at a time.
 */
final class CommunityIds {
    private static final int UNKNOWN = -1;

    private final CommunityId hash = new CommunityId(0);
    private final byte[] addresses = new byte[32];

    /** Fills in the erased ID of an anonymous record, unless that lacks a part of the flow's key. */
    void replace(RecordView record, int field) {
        byte[] octets = record.array();
        int at = record.offset(field);
        int width = copyAddresses(record, Iana.SOURCE_IPV4_ADDRESS, Iana.DESTINATION_IPV4_ADDRESS);
        if (width == UNKNOWN) {
            width = copyAddresses(record, Iana.SOURCE_IPV6_ADDRESS, Iana.DESTINATION_IPV6_ADDRESS);
        }
        int protocol = (int) number(record, Iana.PROTOCOL_IDENTIFIER);
        long ports = portsOf(record, protocol, width > Integer.BYTES);
        if (width != UNKNOWN && protocol != UNKNOWN && ports != UNKNOWN && record.length(field) >= CommunityId.LENGTH) {
            hash.write(addresses, width, protocol, (int) ports, octets, at);
        }
    }

    /** Returns the length of each. */
    private int copyAddresses(RecordView record, InformationElement source, InformationElement destination) {
        int width = source.type().length();
        int from = record.indexOf(source);
        int to = record.indexOf(destination);
        if (from < 0 || to < 0 || record.length(from) != width || record.length(to) != width) {
            return UNKNOWN;
        }
        System.arraycopy(record.array(), record.offset(from), addresses, 0, width);
        System.arraycopy(record.array(), record.offset(to), addresses, width, width);
        return width;
    }

    private static long portsOf(RecordView record, int protocol, boolean ipv6) {
        if (CommunityId.isIcmp(protocol, ipv6)) {
            return number(record, ipv6 ? Iana.ICMP_TYPE_CODE_IPV6 : Iana.ICMP_TYPE_CODE_IPV4);
        } else if (!CommunityId.hasPorts(protocol)) {
            return 0;
        }
        long source = number(record, Iana.SOURCE_TRANSPORT_PORT);
        long destination = number(record, Iana.DESTINATION_TRANSPORT_PORT);
        return source == UNKNOWN || destination == UNKNOWN ? UNKNOWN : source << 16 | destination;
    }

    private static long number(RecordView record, InformationElement element) {
        int field = record.indexOf(element);
        boolean usable =
                field >= 0 && record.template().fields().get(field).element().type() == element.type();
        return usable ? record.unsigned(field) : UNKNOWN;
    }
}
