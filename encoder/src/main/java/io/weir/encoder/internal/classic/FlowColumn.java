package io.weir.encoder.internal.classic;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import java.util.List;

/** Every field that a classic flow record can have, in wire order. A set of them is a {@code long} of their bits. */
enum FlowColumn {
    // The NetFlow writers find the two times at the start of each record.
    START(Iana.FLOW_START_MILLISECONDS),
    END(Iana.FLOW_END_MILLISECONDS),
    SOURCE_IPV4(Iana.SOURCE_IPV4_ADDRESS),
    DESTINATION_IPV4(Iana.DESTINATION_IPV4_ADDRESS),
    SOURCE_IPV6(Iana.SOURCE_IPV6_ADDRESS),
    DESTINATION_IPV6(Iana.DESTINATION_IPV6_ADDRESS),
    PROTOCOL(Iana.PROTOCOL_IDENTIFIER),
    SOURCE_PORT(Iana.SOURCE_TRANSPORT_PORT),
    DESTINATION_PORT(Iana.DESTINATION_TRANSPORT_PORT),
    ICMP_IPV4(Iana.ICMP_TYPE_CODE_IPV4),
    ICMP_IPV6(Iana.ICMP_TYPE_CODE_IPV6),
    PACKETS(Iana.PACKET_DELTA_COUNT),
    OCTETS(Iana.OCTET_DELTA_COUNT),
    TOTAL_PACKETS(Iana.PACKET_TOTAL_COUNT),
    TOTAL_OCTETS(Iana.OCTET_TOTAL_COUNT),
    FLOWS(Iana.DELTA_FLOW_COUNT),
    RATE(Iana.SAMPLING_INTERVAL),
    TCP_FLAGS(Iana.TCP_CONTROL_BITS.withLength(1)),
    CLASS_OF_SERVICE(Iana.IP_CLASS_OF_SERVICE),
    INGRESS(Iana.INGRESS_INTERFACE),
    EGRESS(Iana.EGRESS_INTERFACE),
    DIRECTION(Iana.FLOW_DIRECTION),
    END_REASON(Iana.FLOW_END_REASON),
    FORWARDING_STATUS(Iana.FORWARDING_STATUS.withLength(1)),
    VLAN(Iana.VLAN_ID),
    POST_VLAN(Iana.POST_VLAN_ID),
    DOT1Q_VLAN(Iana.DOT1Q_VLAN_ID),
    CUSTOMER_VLAN(Iana.DOT1Q_CUSTOMER_VLAN_ID),
    SOURCE_MAC(Iana.SOURCE_MAC_ADDRESS),
    DESTINATION_MAC(Iana.DESTINATION_MAC_ADDRESS),
    SOURCE_MASK_IPV4(Iana.SOURCE_IPV4_PREFIX_LENGTH),
    DESTINATION_MASK_IPV4(Iana.DESTINATION_IPV4_PREFIX_LENGTH),
    SOURCE_MASK_IPV6(Iana.SOURCE_IPV6_PREFIX_LENGTH),
    DESTINATION_MASK_IPV6(Iana.DESTINATION_IPV6_PREFIX_LENGTH),
    SOURCE_AS(Iana.BGP_SOURCE_AS_NUMBER),
    DESTINATION_AS(Iana.BGP_DESTINATION_AS_NUMBER),
    NEXT_HOP_IPV4(Iana.IP_NEXT_HOP_IPV4_ADDRESS),
    NEXT_HOP_IPV6(Iana.IP_NEXT_HOP_IPV6_ADDRESS),
    BGP_NEXT_HOP_IPV4(Iana.BGP_NEXT_HOP_IPV4_ADDRESS),
    BGP_NEXT_HOP_IPV6(Iana.BGP_NEXT_HOP_IPV6_ADDRESS),
    MINIMUM_TTL(Iana.MINIMUM_TTL),
    MAXIMUM_TTL(Iana.MAXIMUM_TTL),
    FLOW_LABEL(Iana.FLOW_LABEL_IPV6),
    INGRESS_VRF(Iana.INGRESS_VRFID),
    EGRESS_VRF(Iana.EGRESS_VRFID),
    NAT_SOURCE(Iana.POST_NAT_SOURCE_IPV4_ADDRESS),
    NAT_DESTINATION(Iana.POST_NAT_DESTINATION_IPV4_ADDRESS),
    NAT_SOURCE_PORT(Iana.POST_NAPT_SOURCE_TRANSPORT_PORT),
    NAT_DESTINATION_PORT(Iana.POST_NAPT_DESTINATION_TRANSPORT_PORT),
    NAT_EVENT(Iana.NAT_EVENT),
    FIREWALL_EVENT(Iana.FIREWALL_EVENT),
    LABEL_1(Iana.MPLS_TOP_LABEL_STACK_SECTION.withLength(3)),
    LABEL_2(Iana.MPLS_LABEL_STACK_SECTION2.withLength(3)),
    LABEL_3(Iana.MPLS_LABEL_STACK_SECTION3.withLength(3)),
    LABEL_4(Iana.MPLS_LABEL_STACK_SECTION4.withLength(3)),
    LABEL_5(Iana.MPLS_LABEL_STACK_SECTION5.withLength(3)),
    LABEL_6(Iana.MPLS_LABEL_STACK_SECTION6.withLength(3)),
    LABEL_7(Iana.MPLS_LABEL_STACK_SECTION7.withLength(3)),
    LABEL_8(Iana.MPLS_LABEL_STACK_SECTION8.withLength(3)),
    LABEL_9(Iana.MPLS_LABEL_STACK_SECTION9.withLength(3)),
    LABEL_10(Iana.MPLS_LABEL_STACK_SECTION10.withLength(3));

    static final List<FlowColumn> ALL = List.of(values());
    static final List<FlowColumn> LABELS = ALL.subList(LABEL_1.index, LABEL_10.index + 1);

    static final long COUNTERS = setOf(PACKETS, OCTETS, TOTAL_PACKETS, TOTAL_OCTETS);
    static final long IPV4 = setOf(SOURCE_IPV4, DESTINATION_IPV4);
    static final long IPV6 = setOf(SOURCE_IPV6, DESTINATION_IPV6);

    /** Collectors expect these of every flow, and take 0 for unknown. */
    static final long ALWAYS = setOf(
            START, END, PROTOCOL, SOURCE_PORT, DESTINATION_PORT, RATE, TCP_FLAGS, CLASS_OF_SERVICE, INGRESS, EGRESS);

    @SuppressWarnings("ImmutableEnumChecker") // A field specifier only caches.
    final FieldSpecifier field;

    @SuppressWarnings("EnumOrdinal") // It numbers bits and array slots, and is never stored.
    final int index = ordinal();

    final long bit = 1L << index;

    FlowColumn(InformationElement element) {
        this(element.specifier());
    }

    FlowColumn(FieldSpecifier field) {
        this.field = field;
    }

    static long setOf(FlowColumn... columns) {
        long set = 0;
        for (FlowColumn column : columns) {
            set |= column.bit;
        }
        return set;
    }

    /** The first column of a set that is not empty. */
    static FlowColumn first(long set) {
        return ALL.get(Long.numberOfTrailingZeros(set));
    }
}
