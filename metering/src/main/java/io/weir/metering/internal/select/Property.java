package io.weir.metering.internal.select;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.metering.Direction;
import io.weir.metering.Packet;

/** The elements that a selector can match. A packet that lacks one matches no value of it. */
@SuppressWarnings("ImmutableEnumChecker") // Elements are immutable.
enum Property {
    IP_VERSION(Iana.IP_VERSION, 15),
    SOURCE_IPV4(Iana.SOURCE_IPV4_ADDRESS, -1),
    DESTINATION_IPV4(Iana.DESTINATION_IPV4_ADDRESS, -1),
    SOURCE_IPV6(Iana.SOURCE_IPV6_ADDRESS, -1),
    DESTINATION_IPV6(Iana.DESTINATION_IPV6_ADDRESS, -1),
    PROTOCOL(Iana.PROTOCOL_IDENTIFIER, 0xff),
    SOURCE_PORT(Iana.SOURCE_TRANSPORT_PORT, 0xffff),
    DESTINATION_PORT(Iana.DESTINATION_TRANSPORT_PORT, 0xffff),
    ICMP_IPV4(Iana.ICMP_TYPE_CODE_IPV4, 0xffff),
    ICMP_IPV6(Iana.ICMP_TYPE_CODE_IPV6, 0xffff),
    TCP_CONTROL_BITS(Iana.TCP_CONTROL_BITS, 0xfff),
    CLASS_OF_SERVICE(Iana.IP_CLASS_OF_SERVICE, 0xff),
    CODE_POINT(Iana.IP_DIFF_SERV_CODE_POINT, 63),
    TOTAL_LENGTH(Iana.IP_TOTAL_LENGTH, Integer.MAX_VALUE),
    VLAN(Iana.VLAN_ID, 0xfff),
    INGRESS_INTERFACE(Iana.INGRESS_INTERFACE, Algorithm.MAX_UNSIGNED32),
    EGRESS_INTERFACE(Iana.EGRESS_INTERFACE, Algorithm.MAX_UNSIGNED32),
    DIRECTION(Iana.FLOW_DIRECTION, 1);

    final InformationElement element;
    final long most;

    Property(InformationElement element, long most) {
        this.element = element;
        this.most = most;
    }

    boolean isAddress() {
        return element.type() == DataType.IPV4_ADDRESS || element.type() == DataType.IPV6_ADDRESS;
    }

    /** Only an IPv6 address has a {@code high} half. */
    boolean matches(Packet packet, long high, long value) {
        boolean ipv6 = packet.isIpv6();
        boolean outgoing = packet.direction() == Direction.EGRESS;
        return switch (this) {
            case IP_VERSION -> value == (ipv6 ? 6 : 4);
            case SOURCE_IPV4 -> !ipv6 && (int) packet.sourceLow() == (int) value;
            case DESTINATION_IPV4 -> !ipv6 && (int) packet.destinationLow() == (int) value;
            case SOURCE_IPV6 -> ipv6 && packet.sourceHigh() == high && packet.sourceLow() == value;
            case DESTINATION_IPV6 -> ipv6 && packet.destinationHigh() == high && packet.destinationLow() == value;
            case PROTOCOL -> packet.protocol() == value;
            case SOURCE_PORT -> packet.sourcePort() == value;
            case DESTINATION_PORT -> packet.destinationPort() == value;
            case ICMP_IPV4 -> !ipv6 && packet.icmpTypeCode() == value;
            case ICMP_IPV6 -> ipv6 && packet.icmpTypeCode() == value;
            case TCP_CONTROL_BITS -> packet.tcpControlBits() == value;
            case CLASS_OF_SERVICE -> packet.classOfService() == value;
            case CODE_POINT -> packet.classOfService() >> 2 == value;
            case TOTAL_LENGTH -> packet.length() == value;
            case VLAN -> packet.vlanId() == value;
            case INGRESS_INTERFACE -> (outgoing ? 0 : packet.interfaceIndex()) == (int) value;
            case EGRESS_INTERFACE ->
                (outgoing && packet.interfaceIndex() == (int) value) || wasForwardedTo(packet, (int) value);
            case DIRECTION -> packet.direction() == (value == 0 ? Direction.INGRESS : Direction.EGRESS);
        };
    }

    private static boolean wasForwardedTo(Packet packet, int egressInterface) {
        for (int i = 0; i < packet.egressCount(); i++) {
            if (packet.egressInterface(i) == egressInterface) {
                return true;
            }
        }
        return false;
    }
}
