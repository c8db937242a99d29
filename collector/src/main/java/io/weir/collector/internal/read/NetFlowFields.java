package io.weir.collector.internal.read;

import static io.weir.collector.internal.read.ReceivedTemplate.pack;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;

/** NetFlow's fields as information elements. Most types are IANA's numbers already (RFC 7012 section 4). */
final class NetFlowFields {
    /** The IDs under which version 5, which has no templates, appears. */
    static final int FLOWS_5 = Template.MIN_ID;

    static final int SAMPLING_5 = Template.MIN_ID + 1;

    /** A vendor's type does not say whose it is, so it goes under an enterprise number that IANA never assigns. */
    private static final long UNNAMED_VENDOR = 0xffff_ffffL;

    private static final int VENDOR_BIT = 0x8000;

    private NetFlowFields() {}

    static long field(int type, int length) {
        // Cisco's ASA used these numbers before IANA had any.
        return switch (type) {
            case 40001 -> field(Iana.POST_NAT_SOURCE_IPV4_ADDRESS, length);
            case 40002 -> field(Iana.POST_NAT_DESTINATION_IPV4_ADDRESS, length);
            case 40003 -> field(Iana.POST_NAPT_SOURCE_TRANSPORT_PORT, length);
            case 40004 -> field(Iana.POST_NAPT_DESTINATION_TRANSPORT_PORT, length);
            case 40005 -> field(Iana.FIREWALL_EVENT, length);
            default -> pack(type < VENDOR_BIT ? 0 : UNNAMED_VENDOR, type & ~VENDOR_BIT, length);
        };
    }

    /** Scopes have numbers of their own: system, interface, line card, cache and template (RFC 3954 section 6.1). */
    static long scope(int type, int length) {
        return switch (type) {
            case 1 -> field(length == 16 ? Iana.EXPORTER_IPV6_ADDRESS : Iana.EXPORTING_PROCESS_ID, length);
            case 2 -> field(Iana.INGRESS_INTERFACE, length);
            case 3 -> field(Iana.LINE_CARD_ID, length);
            case 4 -> field(Iana.METERING_PROCESS_ID, length);
            case 5 -> field(Iana.TEMPLATE_ID, length);
            default -> field(type, length);
        };
    }

    static long field(InformationElement element, int length) {
        return pack(0, element.id(), length);
    }

    static ReceivedTemplate flows5() {
        long[] fields = {
            field(Iana.SOURCE_IPV4_ADDRESS, 4),
            field(Iana.DESTINATION_IPV4_ADDRESS, 4),
            field(Iana.IP_NEXT_HOP_IPV4_ADDRESS, 4),
            field(Iana.INGRESS_INTERFACE, 2),
            field(Iana.EGRESS_INTERFACE, 2),
            field(Iana.PACKET_DELTA_COUNT, 4),
            field(Iana.OCTET_DELTA_COUNT, 4),
            field(Iana.FLOW_START_SYS_UP_TIME, 4),
            field(Iana.FLOW_END_SYS_UP_TIME, 4),
            field(Iana.SOURCE_TRANSPORT_PORT, 2),
            field(Iana.DESTINATION_TRANSPORT_PORT, 2),
            field(Iana.PADDING_OCTETS, 1),
            field(Iana.TCP_CONTROL_BITS, 1),
            field(Iana.PROTOCOL_IDENTIFIER, 1),
            field(Iana.IP_CLASS_OF_SERVICE, 1),
            field(Iana.BGP_SOURCE_AS_NUMBER, 2),
            field(Iana.BGP_DESTINATION_AS_NUMBER, 2),
            field(Iana.SOURCE_IPV4_PREFIX_LENGTH, 1),
            field(Iana.DESTINATION_IPV4_PREFIX_LENGTH, 1),
            field(Iana.PADDING_OCTETS, 2)
        };
        return Conversion.ofNetFlow(FLOWS_5, 0, fields);
    }

    /** The options record for the header's rate. It has no samplingAlgorithm, beside which nfcapd 1.7.1 ignores that. */
    static ReceivedTemplate sampling5() {
        long[] fields = {field(Iana.SAMPLING_INTERVAL, 4)};
        return Conversion.ofNetFlow(SAMPLING_5, Conversion.DOMAIN_SCOPE, fields);
    }
}
