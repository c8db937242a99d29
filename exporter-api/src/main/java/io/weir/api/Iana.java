// Generated from elements.csv by: java exporter-api/src/iana/GenerateIana.java
package io.weir.api;

import java.util.ArrayList;
import java.util.List;

/** The elements of IANA's IPFIX registry. */
public final class Iana {
    static final List<InformationElement> ALL = new ArrayList<>(502);

    /** {@code octetDeltaCount} (1): unsigned64, deltaCounter, in octets. */
    public static final InformationElement OCTET_DELTA_COUNT =
            add(1, "octetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code packetDeltaCount} (2): unsigned64, deltaCounter, in packets. */
    public static final InformationElement PACKET_DELTA_COUNT =
            add(2, "packetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code deltaFlowCount} (3): unsigned64, deltaCounter, in flows. */
    public static final InformationElement DELTA_FLOW_COUNT =
            add(3, "deltaFlowCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.FLOWS, 0L, 0L);

    /** {@code protocolIdentifier} (4): unsigned8, identifier. */
    public static final InformationElement PROTOCOL_IDENTIFIER =
            add(4, "protocolIdentifier", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ipClassOfService} (5): unsigned8, identifier. */
    public static final InformationElement IP_CLASS_OF_SERVICE =
            add(5, "ipClassOfService", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code tcpControlBits} (6): unsigned16, flags. */
    public static final InformationElement TCP_CONTROL_BITS =
            add(6, "tcpControlBits", DataType.UNSIGNED16, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code sourceTransportPort} (7): unsigned16, identifier. */
    public static final InformationElement SOURCE_TRANSPORT_PORT =
            add(7, "sourceTransportPort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code sourceIPv4Address} (8): ipv4Address. */
    public static final InformationElement SOURCE_IPV4_ADDRESS =
            add(8, "sourceIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code sourceIPv4PrefixLength} (9): unsigned8, in bits, range 0-32. */
    public static final InformationElement SOURCE_IPV4_PREFIX_LENGTH =
            add(9, "sourceIPv4PrefixLength", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.BITS, 0L, 32L);

    /** {@code ingressInterface} (10): unsigned32, identifier. */
    public static final InformationElement INGRESS_INTERFACE =
            add(10, "ingressInterface", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code destinationTransportPort} (11): unsigned16, identifier. */
    public static final InformationElement DESTINATION_TRANSPORT_PORT =
            add(11, "destinationTransportPort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code destinationIPv4Address} (12): ipv4Address. */
    public static final InformationElement DESTINATION_IPV4_ADDRESS =
            add(12, "destinationIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code destinationIPv4PrefixLength} (13): unsigned8, in bits, range 0-32. */
    public static final InformationElement DESTINATION_IPV4_PREFIX_LENGTH =
            add(13, "destinationIPv4PrefixLength", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.BITS, 0L, 32L);

    /** {@code egressInterface} (14): unsigned32, identifier. */
    public static final InformationElement EGRESS_INTERFACE =
            add(14, "egressInterface", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ipNextHopIPv4Address} (15): ipv4Address. */
    public static final InformationElement IP_NEXT_HOP_IPV4_ADDRESS =
            add(15, "ipNextHopIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code bgpSourceAsNumber} (16): unsigned32, identifier. */
    public static final InformationElement BGP_SOURCE_AS_NUMBER =
            add(16, "bgpSourceAsNumber", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code bgpDestinationAsNumber} (17): unsigned32, identifier. */
    public static final InformationElement BGP_DESTINATION_AS_NUMBER =
            add(17, "bgpDestinationAsNumber", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code bgpNextHopIPv4Address} (18): ipv4Address. */
    public static final InformationElement BGP_NEXT_HOP_IPV4_ADDRESS =
            add(18, "bgpNextHopIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postMCastPacketDeltaCount} (19): unsigned64, deltaCounter, in packets. */
    public static final InformationElement POST_MCAST_PACKET_DELTA_COUNT =
            add(19, "postMCastPacketDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code postMCastOctetDeltaCount} (20): unsigned64, deltaCounter, in octets. */
    public static final InformationElement POST_MCAST_OCTET_DELTA_COUNT =
            add(20, "postMCastOctetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code flowEndSysUpTime} (21): unsigned32, in milliseconds. */
    public static final InformationElement FLOW_END_SYS_UP_TIME =
            add(21, "flowEndSysUpTime", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code flowStartSysUpTime} (22): unsigned32, in milliseconds. */
    public static final InformationElement FLOW_START_SYS_UP_TIME =
            add(22, "flowStartSysUpTime", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code postOctetDeltaCount} (23): unsigned64, deltaCounter, in octets. */
    public static final InformationElement POST_OCTET_DELTA_COUNT =
            add(23, "postOctetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code postPacketDeltaCount} (24): unsigned64, deltaCounter, in packets. */
    public static final InformationElement POST_PACKET_DELTA_COUNT =
            add(24, "postPacketDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code minimumIpTotalLength} (25): unsigned64, in octets. */
    public static final InformationElement MINIMUM_IP_TOTAL_LENGTH =
            add(25, "minimumIpTotalLength", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code maximumIpTotalLength} (26): unsigned64, in octets. */
    public static final InformationElement MAXIMUM_IP_TOTAL_LENGTH =
            add(26, "maximumIpTotalLength", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code sourceIPv6Address} (27): ipv6Address. */
    public static final InformationElement SOURCE_IPV6_ADDRESS =
            add(27, "sourceIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code destinationIPv6Address} (28): ipv6Address. */
    public static final InformationElement DESTINATION_IPV6_ADDRESS =
            add(28, "destinationIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code sourceIPv6PrefixLength} (29): unsigned8, in bits, range 0-128. */
    public static final InformationElement SOURCE_IPV6_PREFIX_LENGTH =
            add(29, "sourceIPv6PrefixLength", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.BITS, 0L, 128L);

    /** {@code destinationIPv6PrefixLength} (30): unsigned8, in bits, range 0-128. */
    public static final InformationElement DESTINATION_IPV6_PREFIX_LENGTH =
            add(30, "destinationIPv6PrefixLength", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.BITS, 0L, 128L);

    /** {@code flowLabelIPv6} (31): unsigned32, identifier, range 0-0xFFFFF. */
    public static final InformationElement FLOW_LABEL_IPV6 =
            add(31, "flowLabelIPv6", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 1048575L);

    /** {@code icmpTypeCodeIPv4} (32): unsigned16, identifier. */
    public static final InformationElement ICMP_TYPE_CODE_IPV4 =
            add(32, "icmpTypeCodeIPv4", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code igmpType} (33): unsigned8, identifier. */
    public static final InformationElement IGMP_TYPE =
            add(33, "igmpType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code samplingInterval} (34): unsigned32, quantity, in packets, deprecated by IANA. */
    public static final InformationElement SAMPLING_INTERVAL =
            add(34, "samplingInterval", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.PACKETS, 0L, 0L);

    /** {@code samplingAlgorithm} (35): unsigned8, identifier, deprecated by IANA. */
    public static final InformationElement SAMPLING_ALGORITHM =
            add(35, "samplingAlgorithm", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code flowActiveTimeout} (36): unsigned16, in seconds. */
    public static final InformationElement FLOW_ACTIVE_TIMEOUT =
            add(36, "flowActiveTimeout", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code flowIdleTimeout} (37): unsigned16, in seconds. */
    public static final InformationElement FLOW_IDLE_TIMEOUT =
            add(37, "flowIdleTimeout", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code engineType} (38): unsigned8, identifier, deprecated by IANA. */
    public static final InformationElement ENGINE_TYPE =
            add(38, "engineType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code engineId} (39): unsigned8, identifier, deprecated by IANA. */
    public static final InformationElement ENGINE_ID =
            add(39, "engineId", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code exportedOctetTotalCount} (40): unsigned64, totalCounter, in octets. */
    public static final InformationElement EXPORTED_OCTET_TOTAL_COUNT =
            add(40, "exportedOctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code exportedMessageTotalCount} (41): unsigned64, totalCounter, in messages. */
    public static final InformationElement EXPORTED_MESSAGE_TOTAL_COUNT =
            add(41, "exportedMessageTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.MESSAGES, 0L, 0L);

    /** {@code exportedFlowRecordTotalCount} (42): unsigned64, totalCounter, in flows. */
    public static final InformationElement EXPORTED_FLOW_RECORD_TOTAL_COUNT =
            add(42, "exportedFlowRecordTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.FLOWS, 0L, 0L);

    /** {@code ipv4RouterSc} (43): ipv4Address, deprecated by IANA. */
    public static final InformationElement IPV4_ROUTER_SC =
            add(43, "ipv4RouterSc", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code sourceIPv4Prefix} (44): ipv4Address. */
    public static final InformationElement SOURCE_IPV4_PREFIX =
            add(44, "sourceIPv4Prefix", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code destinationIPv4Prefix} (45): ipv4Address. */
    public static final InformationElement DESTINATION_IPV4_PREFIX =
            add(45, "destinationIPv4Prefix", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsTopLabelType} (46): unsigned8, identifier. */
    public static final InformationElement MPLS_TOP_LABEL_TYPE =
            add(46, "mplsTopLabelType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code mplsTopLabelIPv4Address} (47): ipv4Address. */
    public static final InformationElement MPLS_TOP_LABEL_IPV4_ADDRESS =
            add(47, "mplsTopLabelIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code samplerId} (48): unsigned8, identifier, deprecated by IANA. */
    public static final InformationElement SAMPLER_ID =
            add(48, "samplerId", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code samplerMode} (49): unsigned8, identifier, deprecated by IANA. */
    public static final InformationElement SAMPLER_MODE =
            add(49, "samplerMode", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code samplerRandomInterval} (50): unsigned32, quantity, deprecated by IANA. */
    public static final InformationElement SAMPLER_RANDOM_INTERVAL =
            add(50, "samplerRandomInterval", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code classId} (51): unsigned8, identifier, deprecated by IANA. */
    public static final InformationElement CLASS_ID =
            add(51, "classId", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code minimumTTL} (52): unsigned8, in hops. */
    public static final InformationElement MINIMUM_TTL =
            add(52, "minimumTTL", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.HOPS, 0L, 0L);

    /** {@code maximumTTL} (53): unsigned8, in hops. */
    public static final InformationElement MAXIMUM_TTL =
            add(53, "maximumTTL", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.HOPS, 0L, 0L);

    /** {@code fragmentIdentification} (54): unsigned32, identifier. */
    public static final InformationElement FRAGMENT_IDENTIFICATION =
            add(54, "fragmentIdentification", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code postIpClassOfService} (55): unsigned8, identifier. */
    public static final InformationElement POST_IP_CLASS_OF_SERVICE =
            add(55, "postIpClassOfService", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code sourceMacAddress} (56): macAddress. */
    public static final InformationElement SOURCE_MAC_ADDRESS =
            add(56, "sourceMacAddress", DataType.MAC_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postDestinationMacAddress} (57): macAddress. */
    public static final InformationElement POST_DESTINATION_MAC_ADDRESS =
            add(57, "postDestinationMacAddress", DataType.MAC_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code vlanId} (58): unsigned16, identifier. */
    public static final InformationElement VLAN_ID =
            add(58, "vlanId", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code postVlanId} (59): unsigned16, identifier. */
    public static final InformationElement POST_VLAN_ID =
            add(59, "postVlanId", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ipVersion} (60): unsigned8, identifier. */
    public static final InformationElement IP_VERSION =
            add(60, "ipVersion", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code flowDirection} (61): unsigned8, identifier. */
    public static final InformationElement FLOW_DIRECTION =
            add(61, "flowDirection", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ipNextHopIPv6Address} (62): ipv6Address. */
    public static final InformationElement IP_NEXT_HOP_IPV6_ADDRESS =
            add(62, "ipNextHopIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code bgpNextHopIPv6Address} (63): ipv6Address. */
    public static final InformationElement BGP_NEXT_HOP_IPV6_ADDRESS =
            add(63, "bgpNextHopIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code ipv6ExtensionHeaders} (64): unsigned32, flags, deprecated by IANA. */
    public static final InformationElement IPV6_EXTENSION_HEADERS =
            add(64, "ipv6ExtensionHeaders", DataType.UNSIGNED32, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code mplsTopLabelStackSection} (70): octetArray. */
    public static final InformationElement MPLS_TOP_LABEL_STACK_SECTION =
            add(70, "mplsTopLabelStackSection", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection2} (71): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION2 =
            add(71, "mplsLabelStackSection2", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection3} (72): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION3 =
            add(72, "mplsLabelStackSection3", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection4} (73): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION4 =
            add(73, "mplsLabelStackSection4", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection5} (74): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION5 =
            add(74, "mplsLabelStackSection5", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection6} (75): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION6 =
            add(75, "mplsLabelStackSection6", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection7} (76): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION7 =
            add(76, "mplsLabelStackSection7", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection8} (77): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION8 =
            add(77, "mplsLabelStackSection8", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection9} (78): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION9 =
            add(78, "mplsLabelStackSection9", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection10} (79): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION10 =
            add(79, "mplsLabelStackSection10", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code destinationMacAddress} (80): macAddress. */
    public static final InformationElement DESTINATION_MAC_ADDRESS =
            add(80, "destinationMacAddress", DataType.MAC_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postSourceMacAddress} (81): macAddress. */
    public static final InformationElement POST_SOURCE_MAC_ADDRESS =
            add(81, "postSourceMacAddress", DataType.MAC_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code interfaceName} (82): string. */
    public static final InformationElement INTERFACE_NAME =
            add(82, "interfaceName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code interfaceDescription} (83): string. */
    public static final InformationElement INTERFACE_DESCRIPTION =
            add(83, "interfaceDescription", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code samplerName} (84): string, deprecated by IANA. */
    public static final InformationElement SAMPLER_NAME =
            add(84, "samplerName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code octetTotalCount} (85): unsigned64, totalCounter, in octets. */
    public static final InformationElement OCTET_TOTAL_COUNT =
            add(85, "octetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code packetTotalCount} (86): unsigned64, totalCounter, in packets. */
    public static final InformationElement PACKET_TOTAL_COUNT =
            add(86, "packetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code flagsAndSamplerId} (87): unsigned32, identifier, deprecated by IANA. */
    public static final InformationElement FLAGS_AND_SAMPLER_ID =
            add(87, "flagsAndSamplerId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code fragmentOffset} (88): unsigned16, quantity, range 0-0x1FFF. */
    public static final InformationElement FRAGMENT_OFFSET =
            add(88, "fragmentOffset", DataType.UNSIGNED16, ElementSemantics.QUANTITY, Units.NONE, 0L, 8191L);

    /** {@code forwardingStatus} (89): unsigned32, identifier. */
    public static final InformationElement FORWARDING_STATUS =
            add(89, "forwardingStatus", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code mplsVpnRouteDistinguisher} (90): octetArray. */
    public static final InformationElement MPLS_VPN_ROUTE_DISTINGUISHER =
            add(90, "mplsVpnRouteDistinguisher", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsTopLabelPrefixLength} (91): unsigned8, quantity, in bits, range 0-128. */
    public static final InformationElement MPLS_TOP_LABEL_PREFIX_LENGTH =
            add(91, "mplsTopLabelPrefixLength", DataType.UNSIGNED8, ElementSemantics.QUANTITY, Units.BITS, 0L, 128L);

    /** {@code srcTrafficIndex} (92): unsigned32, identifier. */
    public static final InformationElement SRC_TRAFFIC_INDEX =
            add(92, "srcTrafficIndex", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code dstTrafficIndex} (93): unsigned32, identifier. */
    public static final InformationElement DST_TRAFFIC_INDEX =
            add(93, "dstTrafficIndex", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code applicationDescription} (94): string. */
    public static final InformationElement APPLICATION_DESCRIPTION =
            add(94, "applicationDescription", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code applicationId} (95): octetArray. */
    public static final InformationElement APPLICATION_ID =
            add(95, "applicationId", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code applicationName} (96): string. */
    public static final InformationElement APPLICATION_NAME =
            add(96, "applicationName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postIpDiffServCodePoint} (98): unsigned8, identifier, range 0-63. */
    public static final InformationElement POST_IP_DIFF_SERV_CODE_POINT =
            add(98, "postIpDiffServCodePoint", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 63L);

    /** {@code multicastReplicationFactor} (99): unsigned32, quantity. */
    public static final InformationElement MULTICAST_REPLICATION_FACTOR =
            add(99, "multicastReplicationFactor", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code className} (100): string, deprecated by IANA. */
    public static final InformationElement CLASS_NAME =
            add(100, "className", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code classificationEngineId} (101): unsigned8, identifier. */
    public static final InformationElement CLASSIFICATION_ENGINE_ID =
            add(101, "classificationEngineId", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code layer2packetSectionOffset} (102): unsigned16, quantity, deprecated by IANA. */
    public static final InformationElement LAYER2PACKET_SECTION_OFFSET =
            add(102, "layer2packetSectionOffset", DataType.UNSIGNED16, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code layer2packetSectionSize} (103): unsigned16, quantity, deprecated by IANA. */
    public static final InformationElement LAYER2PACKET_SECTION_SIZE =
            add(103, "layer2packetSectionSize", DataType.UNSIGNED16, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code layer2packetSectionData} (104): octetArray, deprecated by IANA. */
    public static final InformationElement LAYER2PACKET_SECTION_DATA =
            add(104, "layer2packetSectionData", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code bgpNextAdjacentAsNumber} (128): unsigned32, identifier. */
    public static final InformationElement BGP_NEXT_ADJACENT_AS_NUMBER =
            add(128, "bgpNextAdjacentAsNumber", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code bgpPrevAdjacentAsNumber} (129): unsigned32, identifier. */
    public static final InformationElement BGP_PREV_ADJACENT_AS_NUMBER =
            add(129, "bgpPrevAdjacentAsNumber", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code exporterIPv4Address} (130): ipv4Address. */
    public static final InformationElement EXPORTER_IPV4_ADDRESS =
            add(130, "exporterIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code exporterIPv6Address} (131): ipv6Address. */
    public static final InformationElement EXPORTER_IPV6_ADDRESS =
            add(131, "exporterIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code droppedOctetDeltaCount} (132): unsigned64, deltaCounter, in octets. */
    public static final InformationElement DROPPED_OCTET_DELTA_COUNT =
            add(132, "droppedOctetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code droppedPacketDeltaCount} (133): unsigned64, deltaCounter, in packets. */
    public static final InformationElement DROPPED_PACKET_DELTA_COUNT =
            add(133, "droppedPacketDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code droppedOctetTotalCount} (134): unsigned64, totalCounter, in octets. */
    public static final InformationElement DROPPED_OCTET_TOTAL_COUNT =
            add(134, "droppedOctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code droppedPacketTotalCount} (135): unsigned64, totalCounter, in packets. */
    public static final InformationElement DROPPED_PACKET_TOTAL_COUNT =
            add(135, "droppedPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code flowEndReason} (136): unsigned8, identifier. */
    public static final InformationElement FLOW_END_REASON =
            add(136, "flowEndReason", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code commonPropertiesId} (137): unsigned64, identifier. */
    public static final InformationElement COMMON_PROPERTIES_ID =
            add(137, "commonPropertiesId", DataType.UNSIGNED64, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code observationPointId} (138): unsigned64, identifier. */
    public static final InformationElement OBSERVATION_POINT_ID =
            add(138, "observationPointId", DataType.UNSIGNED64, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code icmpTypeCodeIPv6} (139): unsigned16, identifier. */
    public static final InformationElement ICMP_TYPE_CODE_IPV6 =
            add(139, "icmpTypeCodeIPv6", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code mplsTopLabelIPv6Address} (140): ipv6Address. */
    public static final InformationElement MPLS_TOP_LABEL_IPV6_ADDRESS =
            add(140, "mplsTopLabelIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code lineCardId} (141): unsigned32, identifier. */
    public static final InformationElement LINE_CARD_ID =
            add(141, "lineCardId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code portId} (142): unsigned32, identifier. */
    public static final InformationElement PORT_ID =
            add(142, "portId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code meteringProcessId} (143): unsigned32, identifier. */
    public static final InformationElement METERING_PROCESS_ID =
            add(143, "meteringProcessId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code exportingProcessId} (144): unsigned32, identifier. */
    public static final InformationElement EXPORTING_PROCESS_ID =
            add(144, "exportingProcessId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code templateId} (145): unsigned16, identifier. */
    public static final InformationElement TEMPLATE_ID =
            add(145, "templateId", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code wlanChannelId} (146): unsigned8, identifier. */
    public static final InformationElement WLAN_CHANNEL_ID =
            add(146, "wlanChannelId", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code wlanSSID} (147): string. */
    public static final InformationElement WLAN_SSID =
            add(147, "wlanSSID", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code flowId} (148): unsigned64, identifier. */
    public static final InformationElement FLOW_ID =
            add(148, "flowId", DataType.UNSIGNED64, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code observationDomainId} (149): unsigned32, identifier. */
    public static final InformationElement OBSERVATION_DOMAIN_ID =
            add(149, "observationDomainId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code flowStartSeconds} (150): dateTimeSeconds, in seconds. */
    public static final InformationElement FLOW_START_SECONDS =
            add(150, "flowStartSeconds", DataType.DATE_TIME_SECONDS, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code flowEndSeconds} (151): dateTimeSeconds, in seconds. */
    public static final InformationElement FLOW_END_SECONDS =
            add(151, "flowEndSeconds", DataType.DATE_TIME_SECONDS, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code flowStartMilliseconds} (152): dateTimeMilliseconds, in milliseconds. */
    public static final InformationElement FLOW_START_MILLISECONDS =
            add(152, "flowStartMilliseconds", DataType.DATE_TIME_MILLISECONDS, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code flowEndMilliseconds} (153): dateTimeMilliseconds, in milliseconds. */
    public static final InformationElement FLOW_END_MILLISECONDS =
            add(153, "flowEndMilliseconds", DataType.DATE_TIME_MILLISECONDS, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code flowStartMicroseconds} (154): dateTimeMicroseconds, in microseconds. */
    public static final InformationElement FLOW_START_MICROSECONDS =
            add(154, "flowStartMicroseconds", DataType.DATE_TIME_MICROSECONDS, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code flowEndMicroseconds} (155): dateTimeMicroseconds, in microseconds. */
    public static final InformationElement FLOW_END_MICROSECONDS =
            add(155, "flowEndMicroseconds", DataType.DATE_TIME_MICROSECONDS, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code flowStartNanoseconds} (156): dateTimeNanoseconds, in nanoseconds. */
    public static final InformationElement FLOW_START_NANOSECONDS =
            add(156, "flowStartNanoseconds", DataType.DATE_TIME_NANOSECONDS, ElementSemantics.DEFAULT, Units.NANOSECONDS, 0L, 0L);

    /** {@code flowEndNanoseconds} (157): dateTimeNanoseconds, in nanoseconds. */
    public static final InformationElement FLOW_END_NANOSECONDS =
            add(157, "flowEndNanoseconds", DataType.DATE_TIME_NANOSECONDS, ElementSemantics.DEFAULT, Units.NANOSECONDS, 0L, 0L);

    /** {@code flowStartDeltaMicroseconds} (158): unsigned32, in microseconds. */
    public static final InformationElement FLOW_START_DELTA_MICROSECONDS =
            add(158, "flowStartDeltaMicroseconds", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code flowEndDeltaMicroseconds} (159): unsigned32, in microseconds. */
    public static final InformationElement FLOW_END_DELTA_MICROSECONDS =
            add(159, "flowEndDeltaMicroseconds", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code systemInitTimeMilliseconds} (160): dateTimeMilliseconds, in milliseconds. */
    public static final InformationElement SYSTEM_INIT_TIME_MILLISECONDS =
            add(160, "systemInitTimeMilliseconds", DataType.DATE_TIME_MILLISECONDS, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code flowDurationMilliseconds} (161): unsigned32, in milliseconds. */
    public static final InformationElement FLOW_DURATION_MILLISECONDS =
            add(161, "flowDurationMilliseconds", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code flowDurationMicroseconds} (162): unsigned32, in microseconds. */
    public static final InformationElement FLOW_DURATION_MICROSECONDS =
            add(162, "flowDurationMicroseconds", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code observedFlowTotalCount} (163): unsigned64, totalCounter, in flows. */
    public static final InformationElement OBSERVED_FLOW_TOTAL_COUNT =
            add(163, "observedFlowTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.FLOWS, 0L, 0L);

    /** {@code ignoredPacketTotalCount} (164): unsigned64, totalCounter, in packets. */
    public static final InformationElement IGNORED_PACKET_TOTAL_COUNT =
            add(164, "ignoredPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code ignoredOctetTotalCount} (165): unsigned64, totalCounter, in octets. */
    public static final InformationElement IGNORED_OCTET_TOTAL_COUNT =
            add(165, "ignoredOctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code notSentFlowTotalCount} (166): unsigned64, totalCounter, in flows. */
    public static final InformationElement NOT_SENT_FLOW_TOTAL_COUNT =
            add(166, "notSentFlowTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.FLOWS, 0L, 0L);

    /** {@code notSentPacketTotalCount} (167): unsigned64, totalCounter, in packets. */
    public static final InformationElement NOT_SENT_PACKET_TOTAL_COUNT =
            add(167, "notSentPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code notSentOctetTotalCount} (168): unsigned64, totalCounter, in octets. */
    public static final InformationElement NOT_SENT_OCTET_TOTAL_COUNT =
            add(168, "notSentOctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code destinationIPv6Prefix} (169): ipv6Address. */
    public static final InformationElement DESTINATION_IPV6_PREFIX =
            add(169, "destinationIPv6Prefix", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code sourceIPv6Prefix} (170): ipv6Address. */
    public static final InformationElement SOURCE_IPV6_PREFIX =
            add(170, "sourceIPv6Prefix", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postOctetTotalCount} (171): unsigned64, totalCounter, in octets. */
    public static final InformationElement POST_OCTET_TOTAL_COUNT =
            add(171, "postOctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code postPacketTotalCount} (172): unsigned64, totalCounter, in packets. */
    public static final InformationElement POST_PACKET_TOTAL_COUNT =
            add(172, "postPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code flowKeyIndicator} (173): unsigned64, flags. */
    public static final InformationElement FLOW_KEY_INDICATOR =
            add(173, "flowKeyIndicator", DataType.UNSIGNED64, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code postMCastPacketTotalCount} (174): unsigned64, totalCounter, in packets. */
    public static final InformationElement POST_MCAST_PACKET_TOTAL_COUNT =
            add(174, "postMCastPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code postMCastOctetTotalCount} (175): unsigned64, totalCounter, in octets. */
    public static final InformationElement POST_MCAST_OCTET_TOTAL_COUNT =
            add(175, "postMCastOctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code icmpTypeIPv4} (176): unsigned8, identifier. */
    public static final InformationElement ICMP_TYPE_IPV4 =
            add(176, "icmpTypeIPv4", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code icmpCodeIPv4} (177): unsigned8, identifier. */
    public static final InformationElement ICMP_CODE_IPV4 =
            add(177, "icmpCodeIPv4", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code icmpTypeIPv6} (178): unsigned8, identifier. */
    public static final InformationElement ICMP_TYPE_IPV6 =
            add(178, "icmpTypeIPv6", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code icmpCodeIPv6} (179): unsigned8, identifier. */
    public static final InformationElement ICMP_CODE_IPV6 =
            add(179, "icmpCodeIPv6", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code udpSourcePort} (180): unsigned16, identifier. */
    public static final InformationElement UDP_SOURCE_PORT =
            add(180, "udpSourcePort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code udpDestinationPort} (181): unsigned16, identifier. */
    public static final InformationElement UDP_DESTINATION_PORT =
            add(181, "udpDestinationPort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code tcpSourcePort} (182): unsigned16, identifier. */
    public static final InformationElement TCP_SOURCE_PORT =
            add(182, "tcpSourcePort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code tcpDestinationPort} (183): unsigned16, identifier. */
    public static final InformationElement TCP_DESTINATION_PORT =
            add(183, "tcpDestinationPort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code tcpSequenceNumber} (184): unsigned32. */
    public static final InformationElement TCP_SEQUENCE_NUMBER =
            add(184, "tcpSequenceNumber", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code tcpAcknowledgementNumber} (185): unsigned32. */
    public static final InformationElement TCP_ACKNOWLEDGEMENT_NUMBER =
            add(185, "tcpAcknowledgementNumber", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code tcpWindowSize} (186): unsigned16. */
    public static final InformationElement TCP_WINDOW_SIZE =
            add(186, "tcpWindowSize", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code tcpUrgentPointer} (187): unsigned16. */
    public static final InformationElement TCP_URGENT_POINTER =
            add(187, "tcpUrgentPointer", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code tcpHeaderLength} (188): unsigned8, in octets. */
    public static final InformationElement TCP_HEADER_LENGTH =
            add(188, "tcpHeaderLength", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code ipHeaderLength} (189): unsigned8, in octets. */
    public static final InformationElement IP_HEADER_LENGTH =
            add(189, "ipHeaderLength", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code totalLengthIPv4} (190): unsigned16, in octets. */
    public static final InformationElement TOTAL_LENGTH_IPV4 =
            add(190, "totalLengthIPv4", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code payloadLengthIPv6} (191): unsigned16, in octets. */
    public static final InformationElement PAYLOAD_LENGTH_IPV6 =
            add(191, "payloadLengthIPv6", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code ipTTL} (192): unsigned8, in hops. */
    public static final InformationElement IP_TTL =
            add(192, "ipTTL", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.HOPS, 0L, 0L);

    /** {@code nextHeaderIPv6} (193): unsigned8. */
    public static final InformationElement NEXT_HEADER_IPV6 =
            add(193, "nextHeaderIPv6", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsPayloadLength} (194): unsigned32, in octets. */
    public static final InformationElement MPLS_PAYLOAD_LENGTH =
            add(194, "mplsPayloadLength", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code ipDiffServCodePoint} (195): unsigned8, identifier, range 0-63. */
    public static final InformationElement IP_DIFF_SERV_CODE_POINT =
            add(195, "ipDiffServCodePoint", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 63L);

    /** {@code ipPrecedence} (196): unsigned8, identifier, range 0-7. */
    public static final InformationElement IP_PRECEDENCE =
            add(196, "ipPrecedence", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 7L);

    /** {@code fragmentFlags} (197): unsigned8, flags. */
    public static final InformationElement FRAGMENT_FLAGS =
            add(197, "fragmentFlags", DataType.UNSIGNED8, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code octetDeltaSumOfSquares} (198): unsigned64. */
    public static final InformationElement OCTET_DELTA_SUM_OF_SQUARES =
            add(198, "octetDeltaSumOfSquares", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code octetTotalSumOfSquares} (199): unsigned64, in octets. */
    public static final InformationElement OCTET_TOTAL_SUM_OF_SQUARES =
            add(199, "octetTotalSumOfSquares", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code mplsTopLabelTTL} (200): unsigned8, in hops. */
    public static final InformationElement MPLS_TOP_LABEL_TTL =
            add(200, "mplsTopLabelTTL", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.HOPS, 0L, 0L);

    /** {@code mplsLabelStackLength} (201): unsigned32, in octets. */
    public static final InformationElement MPLS_LABEL_STACK_LENGTH =
            add(201, "mplsLabelStackLength", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code mplsLabelStackDepth} (202): unsigned32, in entries. */
    public static final InformationElement MPLS_LABEL_STACK_DEPTH =
            add(202, "mplsLabelStackDepth", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.ENTRIES, 0L, 0L);

    /** {@code mplsTopLabelExp} (203): unsigned8, flags. */
    public static final InformationElement MPLS_TOP_LABEL_EXP =
            add(203, "mplsTopLabelExp", DataType.UNSIGNED8, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code ipPayloadLength} (204): unsigned32, in octets. */
    public static final InformationElement IP_PAYLOAD_LENGTH =
            add(204, "ipPayloadLength", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code udpMessageLength} (205): unsigned16, in octets. */
    public static final InformationElement UDP_MESSAGE_LENGTH =
            add(205, "udpMessageLength", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code isMulticast} (206): unsigned8, flags. */
    public static final InformationElement IS_MULTICAST =
            add(206, "isMulticast", DataType.UNSIGNED8, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code ipv4IHL} (207): unsigned8, in 4-octet words. */
    public static final InformationElement IPV4_IHL =
            add(207, "ipv4IHL", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.FOUR_OCTET_WORDS, 0L, 0L);

    /** {@code ipv4Options} (208): unsigned32, flags. */
    public static final InformationElement IPV4_OPTIONS =
            add(208, "ipv4Options", DataType.UNSIGNED32, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code tcpOptions} (209): unsigned64, flags, deprecated by IANA. */
    public static final InformationElement TCP_OPTIONS =
            add(209, "tcpOptions", DataType.UNSIGNED64, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code paddingOctets} (210): octetArray. */
    public static final InformationElement PADDING_OCTETS =
            add(210, "paddingOctets", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code collectorIPv4Address} (211): ipv4Address. */
    public static final InformationElement COLLECTOR_IPV4_ADDRESS =
            add(211, "collectorIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code collectorIPv6Address} (212): ipv6Address. */
    public static final InformationElement COLLECTOR_IPV6_ADDRESS =
            add(212, "collectorIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code exportInterface} (213): unsigned32, identifier. */
    public static final InformationElement EXPORT_INTERFACE =
            add(213, "exportInterface", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code exportProtocolVersion} (214): unsigned8, identifier. */
    public static final InformationElement EXPORT_PROTOCOL_VERSION =
            add(214, "exportProtocolVersion", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code exportTransportProtocol} (215): unsigned8, identifier. */
    public static final InformationElement EXPORT_TRANSPORT_PROTOCOL =
            add(215, "exportTransportProtocol", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code collectorTransportPort} (216): unsigned16, identifier. */
    public static final InformationElement COLLECTOR_TRANSPORT_PORT =
            add(216, "collectorTransportPort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code exporterTransportPort} (217): unsigned16, identifier. */
    public static final InformationElement EXPORTER_TRANSPORT_PORT =
            add(217, "exporterTransportPort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code tcpSynTotalCount} (218): unsigned64, totalCounter, in packets. */
    public static final InformationElement TCP_SYN_TOTAL_COUNT =
            add(218, "tcpSynTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code tcpFinTotalCount} (219): unsigned64, totalCounter, in packets. */
    public static final InformationElement TCP_FIN_TOTAL_COUNT =
            add(219, "tcpFinTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code tcpRstTotalCount} (220): unsigned64, totalCounter, in packets. */
    public static final InformationElement TCP_RST_TOTAL_COUNT =
            add(220, "tcpRstTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code tcpPshTotalCount} (221): unsigned64, totalCounter, in packets. */
    public static final InformationElement TCP_PSH_TOTAL_COUNT =
            add(221, "tcpPshTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code tcpAckTotalCount} (222): unsigned64, totalCounter, in packets. */
    public static final InformationElement TCP_ACK_TOTAL_COUNT =
            add(222, "tcpAckTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code tcpUrgTotalCount} (223): unsigned64, totalCounter, in packets. */
    public static final InformationElement TCP_URG_TOTAL_COUNT =
            add(223, "tcpUrgTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code ipTotalLength} (224): unsigned64, in octets. */
    public static final InformationElement IP_TOTAL_LENGTH =
            add(224, "ipTotalLength", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code postNATSourceIPv4Address} (225): ipv4Address. */
    public static final InformationElement POST_NAT_SOURCE_IPV4_ADDRESS =
            add(225, "postNATSourceIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postNATDestinationIPv4Address} (226): ipv4Address. */
    public static final InformationElement POST_NAT_DESTINATION_IPV4_ADDRESS =
            add(226, "postNATDestinationIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postNAPTSourceTransportPort} (227): unsigned16, identifier. */
    public static final InformationElement POST_NAPT_SOURCE_TRANSPORT_PORT =
            add(227, "postNAPTSourceTransportPort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code postNAPTDestinationTransportPort} (228): unsigned16, identifier. */
    public static final InformationElement POST_NAPT_DESTINATION_TRANSPORT_PORT =
            add(228, "postNAPTDestinationTransportPort", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code natOriginatingAddressRealm} (229): unsigned8, identifier, range 1-2. */
    public static final InformationElement NAT_ORIGINATING_ADDRESS_REALM =
            add(229, "natOriginatingAddressRealm", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 1L, 2L);

    /** {@code natEvent} (230): unsigned8, identifier. */
    public static final InformationElement NAT_EVENT =
            add(230, "natEvent", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code initiatorOctets} (231): unsigned64, deltaCounter, in octets. */
    public static final InformationElement INITIATOR_OCTETS =
            add(231, "initiatorOctets", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code responderOctets} (232): unsigned64, deltaCounter, in octets. */
    public static final InformationElement RESPONDER_OCTETS =
            add(232, "responderOctets", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code firewallEvent} (233): unsigned8. */
    public static final InformationElement FIREWALL_EVENT =
            add(233, "firewallEvent", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code ingressVRFID} (234): unsigned32. */
    public static final InformationElement INGRESS_VRFID =
            add(234, "ingressVRFID", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code egressVRFID} (235): unsigned32. */
    public static final InformationElement EGRESS_VRFID =
            add(235, "egressVRFID", DataType.UNSIGNED32, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code VRFname} (236): string. */
    public static final InformationElement VRF_NAME =
            add(236, "VRFname", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postMplsTopLabelExp} (237): unsigned8, flags. */
    public static final InformationElement POST_MPLS_TOP_LABEL_EXP =
            add(237, "postMplsTopLabelExp", DataType.UNSIGNED8, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code tcpWindowScale} (238): unsigned16. */
    public static final InformationElement TCP_WINDOW_SCALE =
            add(238, "tcpWindowScale", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code biflowDirection} (239): unsigned8, identifier. */
    public static final InformationElement BIFLOW_DIRECTION =
            add(239, "biflowDirection", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ethernetHeaderLength} (240): unsigned8, quantity, in octets. */
    public static final InformationElement ETHERNET_HEADER_LENGTH =
            add(240, "ethernetHeaderLength", DataType.UNSIGNED8, ElementSemantics.QUANTITY, Units.OCTETS, 0L, 0L);

    /** {@code ethernetPayloadLength} (241): unsigned16, quantity, in octets. */
    public static final InformationElement ETHERNET_PAYLOAD_LENGTH =
            add(241, "ethernetPayloadLength", DataType.UNSIGNED16, ElementSemantics.QUANTITY, Units.OCTETS, 0L, 0L);

    /** {@code ethernetTotalLength} (242): unsigned16, quantity, in octets. */
    public static final InformationElement ETHERNET_TOTAL_LENGTH =
            add(242, "ethernetTotalLength", DataType.UNSIGNED16, ElementSemantics.QUANTITY, Units.OCTETS, 0L, 0L);

    /** {@code dot1qVlanId} (243): unsigned16, identifier. */
    public static final InformationElement DOT1Q_VLAN_ID =
            add(243, "dot1qVlanId", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code dot1qPriority} (244): unsigned8, identifier. */
    public static final InformationElement DOT1Q_PRIORITY =
            add(244, "dot1qPriority", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code dot1qCustomerVlanId} (245): unsigned16, identifier. */
    public static final InformationElement DOT1Q_CUSTOMER_VLAN_ID =
            add(245, "dot1qCustomerVlanId", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code dot1qCustomerPriority} (246): unsigned8, identifier. */
    public static final InformationElement DOT1Q_CUSTOMER_PRIORITY =
            add(246, "dot1qCustomerPriority", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code metroEvcId} (247): string. */
    public static final InformationElement METRO_EVC_ID =
            add(247, "metroEvcId", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code metroEvcType} (248): unsigned8, identifier. */
    public static final InformationElement METRO_EVC_TYPE =
            add(248, "metroEvcType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code pseudoWireId} (249): unsigned32, identifier. */
    public static final InformationElement PSEUDO_WIRE_ID =
            add(249, "pseudoWireId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code pseudoWireType} (250): unsigned16, identifier. */
    public static final InformationElement PSEUDO_WIRE_TYPE =
            add(250, "pseudoWireType", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code pseudoWireControlWord} (251): unsigned32, identifier. */
    public static final InformationElement PSEUDO_WIRE_CONTROL_WORD =
            add(251, "pseudoWireControlWord", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ingressPhysicalInterface} (252): unsigned32, identifier. */
    public static final InformationElement INGRESS_PHYSICAL_INTERFACE =
            add(252, "ingressPhysicalInterface", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code egressPhysicalInterface} (253): unsigned32, identifier. */
    public static final InformationElement EGRESS_PHYSICAL_INTERFACE =
            add(253, "egressPhysicalInterface", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code postDot1qVlanId} (254): unsigned16, identifier. */
    public static final InformationElement POST_DOT1Q_VLAN_ID =
            add(254, "postDot1qVlanId", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code postDot1qCustomerVlanId} (255): unsigned16, identifier. */
    public static final InformationElement POST_DOT1Q_CUSTOMER_VLAN_ID =
            add(255, "postDot1qCustomerVlanId", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ethernetType} (256): unsigned16, identifier. */
    public static final InformationElement ETHERNET_TYPE =
            add(256, "ethernetType", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code postIpPrecedence} (257): unsigned8, identifier, range 0-7. */
    public static final InformationElement POST_IP_PRECEDENCE =
            add(257, "postIpPrecedence", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 7L);

    /** {@code collectionTimeMilliseconds} (258): dateTimeMilliseconds, in milliseconds. */
    public static final InformationElement COLLECTION_TIME_MILLISECONDS =
            add(258, "collectionTimeMilliseconds", DataType.DATE_TIME_MILLISECONDS, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code exportSctpStreamId} (259): unsigned16, identifier. */
    public static final InformationElement EXPORT_SCTP_STREAM_ID =
            add(259, "exportSctpStreamId", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code maxExportSeconds} (260): dateTimeSeconds, in seconds. */
    public static final InformationElement MAX_EXPORT_SECONDS =
            add(260, "maxExportSeconds", DataType.DATE_TIME_SECONDS, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code maxFlowEndSeconds} (261): dateTimeSeconds, in seconds. */
    public static final InformationElement MAX_FLOW_END_SECONDS =
            add(261, "maxFlowEndSeconds", DataType.DATE_TIME_SECONDS, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code messageMD5Checksum} (262): octetArray. */
    public static final InformationElement MESSAGE_MD5_CHECKSUM =
            add(262, "messageMD5Checksum", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code messageScope} (263): unsigned8, range 0-0. */
    public static final InformationElement MESSAGE_SCOPE =
            add(263, "messageScope", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code minExportSeconds} (264): dateTimeSeconds, in seconds. */
    public static final InformationElement MIN_EXPORT_SECONDS =
            add(264, "minExportSeconds", DataType.DATE_TIME_SECONDS, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code minFlowStartSeconds} (265): dateTimeSeconds, in seconds. */
    public static final InformationElement MIN_FLOW_START_SECONDS =
            add(265, "minFlowStartSeconds", DataType.DATE_TIME_SECONDS, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code opaqueOctets} (266): octetArray. */
    public static final InformationElement OPAQUE_OCTETS =
            add(266, "opaqueOctets", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code sessionScope} (267): unsigned8, range 0-0. */
    public static final InformationElement SESSION_SCOPE =
            add(267, "sessionScope", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code maxFlowEndMicroseconds} (268): dateTimeMicroseconds, in microseconds. */
    public static final InformationElement MAX_FLOW_END_MICROSECONDS =
            add(268, "maxFlowEndMicroseconds", DataType.DATE_TIME_MICROSECONDS, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code maxFlowEndMilliseconds} (269): dateTimeMilliseconds, in milliseconds. */
    public static final InformationElement MAX_FLOW_END_MILLISECONDS =
            add(269, "maxFlowEndMilliseconds", DataType.DATE_TIME_MILLISECONDS, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code maxFlowEndNanoseconds} (270): dateTimeNanoseconds, in nanoseconds. */
    public static final InformationElement MAX_FLOW_END_NANOSECONDS =
            add(270, "maxFlowEndNanoseconds", DataType.DATE_TIME_NANOSECONDS, ElementSemantics.DEFAULT, Units.NANOSECONDS, 0L, 0L);

    /** {@code minFlowStartMicroseconds} (271): dateTimeMicroseconds, in microseconds. */
    public static final InformationElement MIN_FLOW_START_MICROSECONDS =
            add(271, "minFlowStartMicroseconds", DataType.DATE_TIME_MICROSECONDS, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code minFlowStartMilliseconds} (272): dateTimeMilliseconds, in milliseconds. */
    public static final InformationElement MIN_FLOW_START_MILLISECONDS =
            add(272, "minFlowStartMilliseconds", DataType.DATE_TIME_MILLISECONDS, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code minFlowStartNanoseconds} (273): dateTimeNanoseconds, in nanoseconds. */
    public static final InformationElement MIN_FLOW_START_NANOSECONDS =
            add(273, "minFlowStartNanoseconds", DataType.DATE_TIME_NANOSECONDS, ElementSemantics.DEFAULT, Units.NANOSECONDS, 0L, 0L);

    /** {@code collectorCertificate} (274): octetArray. */
    public static final InformationElement COLLECTOR_CERTIFICATE =
            add(274, "collectorCertificate", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code exporterCertificate} (275): octetArray. */
    public static final InformationElement EXPORTER_CERTIFICATE =
            add(275, "exporterCertificate", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code dataRecordsReliability} (276): boolean. */
    public static final InformationElement DATA_RECORDS_RELIABILITY =
            add(276, "dataRecordsReliability", DataType.BOOLEAN, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code observationPointType} (277): unsigned8, identifier. */
    public static final InformationElement OBSERVATION_POINT_TYPE =
            add(277, "observationPointType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code newConnectionDeltaCount} (278): unsigned32, deltaCounter. */
    public static final InformationElement NEW_CONNECTION_DELTA_COUNT =
            add(278, "newConnectionDeltaCount", DataType.UNSIGNED32, ElementSemantics.DELTA_COUNTER, Units.NONE, 0L, 0L);

    /** {@code connectionSumDurationSeconds} (279): unsigned64, in seconds. */
    public static final InformationElement CONNECTION_SUM_DURATION_SECONDS =
            add(279, "connectionSumDurationSeconds", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code connectionTransactionId} (280): unsigned64, identifier. */
    public static final InformationElement CONNECTION_TRANSACTION_ID =
            add(280, "connectionTransactionId", DataType.UNSIGNED64, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code postNATSourceIPv6Address} (281): ipv6Address. */
    public static final InformationElement POST_NAT_SOURCE_IPV6_ADDRESS =
            add(281, "postNATSourceIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postNATDestinationIPv6Address} (282): ipv6Address. */
    public static final InformationElement POST_NAT_DESTINATION_IPV6_ADDRESS =
            add(282, "postNATDestinationIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code natPoolId} (283): unsigned32, identifier. */
    public static final InformationElement NAT_POOL_ID =
            add(283, "natPoolId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code natPoolName} (284): string. */
    public static final InformationElement NAT_POOL_NAME =
            add(284, "natPoolName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code anonymizationFlags} (285): unsigned16, flags. */
    public static final InformationElement ANONYMIZATION_FLAGS =
            add(285, "anonymizationFlags", DataType.UNSIGNED16, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code anonymizationTechnique} (286): unsigned16, identifier. */
    public static final InformationElement ANONYMIZATION_TECHNIQUE =
            add(286, "anonymizationTechnique", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code informationElementIndex} (287): unsigned16, identifier. */
    public static final InformationElement INFORMATION_ELEMENT_INDEX =
            add(287, "informationElementIndex", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code p2pTechnology} (288): string. */
    public static final InformationElement P2P_TECHNOLOGY =
            add(288, "p2pTechnology", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code tunnelTechnology} (289): string. */
    public static final InformationElement TUNNEL_TECHNOLOGY =
            add(289, "tunnelTechnology", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code encryptedTechnology} (290): string. */
    public static final InformationElement ENCRYPTED_TECHNOLOGY =
            add(290, "encryptedTechnology", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code basicList} (291): basicList, list. */
    public static final InformationElement BASIC_LIST =
            add(291, "basicList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code subTemplateList} (292): subTemplateList, list. */
    public static final InformationElement SUB_TEMPLATE_LIST =
            add(292, "subTemplateList", DataType.SUB_TEMPLATE_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code subTemplateMultiList} (293): subTemplateMultiList, list. */
    public static final InformationElement SUB_TEMPLATE_MULTI_LIST =
            add(293, "subTemplateMultiList", DataType.SUB_TEMPLATE_MULTI_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code bgpValidityState} (294): unsigned8, identifier. */
    public static final InformationElement BGP_VALIDITY_STATE =
            add(294, "bgpValidityState", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code IPSecSPI} (295): unsigned32, identifier. */
    public static final InformationElement IPSEC_SPI =
            add(295, "IPSecSPI", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code greKey} (296): unsigned32, identifier. */
    public static final InformationElement GRE_KEY =
            add(296, "greKey", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code natType} (297): unsigned8, identifier. */
    public static final InformationElement NAT_TYPE =
            add(297, "natType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code initiatorPackets} (298): unsigned64, deltaCounter, in packets. */
    public static final InformationElement INITIATOR_PACKETS =
            add(298, "initiatorPackets", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code responderPackets} (299): unsigned64, deltaCounter, in packets. */
    public static final InformationElement RESPONDER_PACKETS =
            add(299, "responderPackets", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code observationDomainName} (300): string. */
    public static final InformationElement OBSERVATION_DOMAIN_NAME =
            add(300, "observationDomainName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code selectionSequenceId} (301): unsigned64, identifier. */
    public static final InformationElement SELECTION_SEQUENCE_ID =
            add(301, "selectionSequenceId", DataType.UNSIGNED64, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code selectorId} (302): unsigned64, identifier. */
    public static final InformationElement SELECTOR_ID =
            add(302, "selectorId", DataType.UNSIGNED64, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code informationElementId} (303): unsigned16, identifier. */
    public static final InformationElement INFORMATION_ELEMENT_ID =
            add(303, "informationElementId", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code selectorAlgorithm} (304): unsigned16, identifier. */
    public static final InformationElement SELECTOR_ALGORITHM =
            add(304, "selectorAlgorithm", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code samplingPacketInterval} (305): unsigned32, quantity, in packets. */
    public static final InformationElement SAMPLING_PACKET_INTERVAL =
            add(305, "samplingPacketInterval", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.PACKETS, 0L, 0L);

    /** {@code samplingPacketSpace} (306): unsigned32, quantity, in packets. */
    public static final InformationElement SAMPLING_PACKET_SPACE =
            add(306, "samplingPacketSpace", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.PACKETS, 0L, 0L);

    /** {@code samplingTimeInterval} (307): unsigned32, quantity, in microseconds. */
    public static final InformationElement SAMPLING_TIME_INTERVAL =
            add(307, "samplingTimeInterval", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.MICROSECONDS, 0L, 0L);

    /** {@code samplingTimeSpace} (308): unsigned32, quantity, in microseconds. */
    public static final InformationElement SAMPLING_TIME_SPACE =
            add(308, "samplingTimeSpace", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.MICROSECONDS, 0L, 0L);

    /** {@code samplingSize} (309): unsigned32, quantity, in packets. */
    public static final InformationElement SAMPLING_SIZE =
            add(309, "samplingSize", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.PACKETS, 0L, 0L);

    /** {@code samplingPopulation} (310): unsigned32, quantity, in packets. */
    public static final InformationElement SAMPLING_POPULATION =
            add(310, "samplingPopulation", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.PACKETS, 0L, 0L);

    /** {@code samplingProbability} (311): float64, quantity. */
    public static final InformationElement SAMPLING_PROBABILITY =
            add(311, "samplingProbability", DataType.FLOAT64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code dataLinkFrameSize} (312): unsigned16, quantity. */
    public static final InformationElement DATA_LINK_FRAME_SIZE =
            add(312, "dataLinkFrameSize", DataType.UNSIGNED16, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code ipHeaderPacketSection} (313): octetArray. */
    public static final InformationElement IP_HEADER_PACKET_SECTION =
            add(313, "ipHeaderPacketSection", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code ipPayloadPacketSection} (314): octetArray. */
    public static final InformationElement IP_PAYLOAD_PACKET_SECTION =
            add(314, "ipPayloadPacketSection", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code dataLinkFrameSection} (315): octetArray. */
    public static final InformationElement DATA_LINK_FRAME_SECTION =
            add(315, "dataLinkFrameSection", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsLabelStackSection} (316): octetArray. */
    public static final InformationElement MPLS_LABEL_STACK_SECTION =
            add(316, "mplsLabelStackSection", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mplsPayloadPacketSection} (317): octetArray. */
    public static final InformationElement MPLS_PAYLOAD_PACKET_SECTION =
            add(317, "mplsPayloadPacketSection", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code selectorIdTotalPktsObserved} (318): unsigned64, totalCounter, in packets. */
    public static final InformationElement SELECTOR_ID_TOTAL_PKTS_OBSERVED =
            add(318, "selectorIdTotalPktsObserved", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code selectorIdTotalPktsSelected} (319): unsigned64, totalCounter, in packets. */
    public static final InformationElement SELECTOR_ID_TOTAL_PKTS_SELECTED =
            add(319, "selectorIdTotalPktsSelected", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code absoluteError} (320): float64, quantity, in inferred. */
    public static final InformationElement ABSOLUTE_ERROR =
            add(320, "absoluteError", DataType.FLOAT64, ElementSemantics.QUANTITY, Units.INFERRED, 0L, 0L);

    /** {@code relativeError} (321): float64, quantity. */
    public static final InformationElement RELATIVE_ERROR =
            add(321, "relativeError", DataType.FLOAT64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code observationTimeSeconds} (322): dateTimeSeconds, in seconds. */
    public static final InformationElement OBSERVATION_TIME_SECONDS =
            add(322, "observationTimeSeconds", DataType.DATE_TIME_SECONDS, ElementSemantics.DEFAULT, Units.SECONDS, 0L, 0L);

    /** {@code observationTimeMilliseconds} (323): dateTimeMilliseconds, in milliseconds. */
    public static final InformationElement OBSERVATION_TIME_MILLISECONDS =
            add(323, "observationTimeMilliseconds", DataType.DATE_TIME_MILLISECONDS, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code observationTimeMicroseconds} (324): dateTimeMicroseconds, in microseconds. */
    public static final InformationElement OBSERVATION_TIME_MICROSECONDS =
            add(324, "observationTimeMicroseconds", DataType.DATE_TIME_MICROSECONDS, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code observationTimeNanoseconds} (325): dateTimeNanoseconds, in nanoseconds. */
    public static final InformationElement OBSERVATION_TIME_NANOSECONDS =
            add(325, "observationTimeNanoseconds", DataType.DATE_TIME_NANOSECONDS, ElementSemantics.DEFAULT, Units.NANOSECONDS, 0L, 0L);

    /** {@code digestHashValue} (326): unsigned64, quantity. */
    public static final InformationElement DIGEST_HASH_VALUE =
            add(326, "digestHashValue", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code hashIPPayloadOffset} (327): unsigned64, quantity. */
    public static final InformationElement HASH_IP_PAYLOAD_OFFSET =
            add(327, "hashIPPayloadOffset", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code hashIPPayloadSize} (328): unsigned64, quantity. */
    public static final InformationElement HASH_IP_PAYLOAD_SIZE =
            add(328, "hashIPPayloadSize", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code hashOutputRangeMin} (329): unsigned64, quantity. */
    public static final InformationElement HASH_OUTPUT_RANGE_MIN =
            add(329, "hashOutputRangeMin", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code hashOutputRangeMax} (330): unsigned64, quantity. */
    public static final InformationElement HASH_OUTPUT_RANGE_MAX =
            add(330, "hashOutputRangeMax", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code hashSelectedRangeMin} (331): unsigned64, quantity. */
    public static final InformationElement HASH_SELECTED_RANGE_MIN =
            add(331, "hashSelectedRangeMin", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code hashSelectedRangeMax} (332): unsigned64, quantity. */
    public static final InformationElement HASH_SELECTED_RANGE_MAX =
            add(332, "hashSelectedRangeMax", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code hashDigestOutput} (333): boolean. */
    public static final InformationElement HASH_DIGEST_OUTPUT =
            add(333, "hashDigestOutput", DataType.BOOLEAN, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code hashInitialiserValue} (334): unsigned64, quantity. */
    public static final InformationElement HASH_INITIALISER_VALUE =
            add(334, "hashInitialiserValue", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code selectorName} (335): string. */
    public static final InformationElement SELECTOR_NAME =
            add(335, "selectorName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code upperCILimit} (336): float64, quantity. */
    public static final InformationElement UPPER_CI_LIMIT =
            add(336, "upperCILimit", DataType.FLOAT64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code lowerCILimit} (337): float64, quantity. */
    public static final InformationElement LOWER_CI_LIMIT =
            add(337, "lowerCILimit", DataType.FLOAT64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code confidenceLevel} (338): float64, quantity. */
    public static final InformationElement CONFIDENCE_LEVEL =
            add(338, "confidenceLevel", DataType.FLOAT64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code informationElementDataType} (339): unsigned8. */
    public static final InformationElement INFORMATION_ELEMENT_DATA_TYPE =
            add(339, "informationElementDataType", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code informationElementDescription} (340): string. */
    public static final InformationElement INFORMATION_ELEMENT_DESCRIPTION =
            add(340, "informationElementDescription", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code informationElementName} (341): string. */
    public static final InformationElement INFORMATION_ELEMENT_NAME =
            add(341, "informationElementName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code informationElementRangeBegin} (342): unsigned64, quantity. */
    public static final InformationElement INFORMATION_ELEMENT_RANGE_BEGIN =
            add(342, "informationElementRangeBegin", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code informationElementRangeEnd} (343): unsigned64, quantity. */
    public static final InformationElement INFORMATION_ELEMENT_RANGE_END =
            add(343, "informationElementRangeEnd", DataType.UNSIGNED64, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code informationElementSemantics} (344): unsigned8. */
    public static final InformationElement INFORMATION_ELEMENT_SEMANTICS =
            add(344, "informationElementSemantics", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code informationElementUnits} (345): unsigned16. */
    public static final InformationElement INFORMATION_ELEMENT_UNITS =
            add(345, "informationElementUnits", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code privateEnterpriseNumber} (346): unsigned32, identifier. */
    public static final InformationElement PRIVATE_ENTERPRISE_NUMBER =
            add(346, "privateEnterpriseNumber", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code virtualStationInterfaceId} (347): octetArray. */
    public static final InformationElement VIRTUAL_STATION_INTERFACE_ID =
            add(347, "virtualStationInterfaceId", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code virtualStationInterfaceName} (348): string. */
    public static final InformationElement VIRTUAL_STATION_INTERFACE_NAME =
            add(348, "virtualStationInterfaceName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code virtualStationUUID} (349): octetArray. */
    public static final InformationElement VIRTUAL_STATION_UUID =
            add(349, "virtualStationUUID", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code virtualStationName} (350): string. */
    public static final InformationElement VIRTUAL_STATION_NAME =
            add(350, "virtualStationName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code layer2SegmentId} (351): unsigned64, identifier. */
    public static final InformationElement LAYER2_SEGMENT_ID =
            add(351, "layer2SegmentId", DataType.UNSIGNED64, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code layer2OctetDeltaCount} (352): unsigned64, deltaCounter, in octets. */
    public static final InformationElement LAYER2_OCTET_DELTA_COUNT =
            add(352, "layer2OctetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code layer2OctetTotalCount} (353): unsigned64, totalCounter, in octets. */
    public static final InformationElement LAYER2_OCTET_TOTAL_COUNT =
            add(353, "layer2OctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code ingressUnicastPacketTotalCount} (354): unsigned64, totalCounter, in packets. */
    public static final InformationElement INGRESS_UNICAST_PACKET_TOTAL_COUNT =
            add(354, "ingressUnicastPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code ingressMulticastPacketTotalCount} (355): unsigned64, totalCounter, in packets. */
    public static final InformationElement INGRESS_MULTICAST_PACKET_TOTAL_COUNT =
            add(355, "ingressMulticastPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code ingressBroadcastPacketTotalCount} (356): unsigned64, totalCounter, in packets. */
    public static final InformationElement INGRESS_BROADCAST_PACKET_TOTAL_COUNT =
            add(356, "ingressBroadcastPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code egressUnicastPacketTotalCount} (357): unsigned64, totalCounter, in packets. */
    public static final InformationElement EGRESS_UNICAST_PACKET_TOTAL_COUNT =
            add(357, "egressUnicastPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code egressBroadcastPacketTotalCount} (358): unsigned64, totalCounter, in packets. */
    public static final InformationElement EGRESS_BROADCAST_PACKET_TOTAL_COUNT =
            add(358, "egressBroadcastPacketTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code monitoringIntervalStartMilliSeconds} (359): dateTimeMilliseconds, in milliseconds. */
    public static final InformationElement MONITORING_INTERVAL_START_MILLI_SECONDS =
            add(359, "monitoringIntervalStartMilliSeconds", DataType.DATE_TIME_MILLISECONDS, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code monitoringIntervalEndMilliSeconds} (360): dateTimeMilliseconds, in milliseconds. */
    public static final InformationElement MONITORING_INTERVAL_END_MILLI_SECONDS =
            add(360, "monitoringIntervalEndMilliSeconds", DataType.DATE_TIME_MILLISECONDS, ElementSemantics.DEFAULT, Units.MILLISECONDS, 0L, 0L);

    /** {@code portRangeStart} (361): unsigned16, identifier. */
    public static final InformationElement PORT_RANGE_START =
            add(361, "portRangeStart", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code portRangeEnd} (362): unsigned16, identifier. */
    public static final InformationElement PORT_RANGE_END =
            add(362, "portRangeEnd", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code portRangeStepSize} (363): unsigned16, identifier. */
    public static final InformationElement PORT_RANGE_STEP_SIZE =
            add(363, "portRangeStepSize", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code portRangeNumPorts} (364): unsigned16, identifier. */
    public static final InformationElement PORT_RANGE_NUM_PORTS =
            add(364, "portRangeNumPorts", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code staMacAddress} (365): macAddress. */
    public static final InformationElement STA_MAC_ADDRESS =
            add(365, "staMacAddress", DataType.MAC_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code staIPv4Address} (366): ipv4Address. */
    public static final InformationElement STA_IPV4_ADDRESS =
            add(366, "staIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code wtpMacAddress} (367): macAddress. */
    public static final InformationElement WTP_MAC_ADDRESS =
            add(367, "wtpMacAddress", DataType.MAC_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code ingressInterfaceType} (368): unsigned32, identifier. */
    public static final InformationElement INGRESS_INTERFACE_TYPE =
            add(368, "ingressInterfaceType", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code egressInterfaceType} (369): unsigned32, identifier. */
    public static final InformationElement EGRESS_INTERFACE_TYPE =
            add(369, "egressInterfaceType", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code rtpSequenceNumber} (370): unsigned16. */
    public static final InformationElement RTP_SEQUENCE_NUMBER =
            add(370, "rtpSequenceNumber", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code userName} (371): string. */
    public static final InformationElement USER_NAME =
            add(371, "userName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code applicationCategoryName} (372): string. */
    public static final InformationElement APPLICATION_CATEGORY_NAME =
            add(372, "applicationCategoryName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code applicationSubCategoryName} (373): string. */
    public static final InformationElement APPLICATION_SUB_CATEGORY_NAME =
            add(373, "applicationSubCategoryName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code applicationGroupName} (374): string. */
    public static final InformationElement APPLICATION_GROUP_NAME =
            add(374, "applicationGroupName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code originalFlowsPresent} (375): unsigned64, deltaCounter, in flows. */
    public static final InformationElement ORIGINAL_FLOWS_PRESENT =
            add(375, "originalFlowsPresent", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.FLOWS, 0L, 0L);

    /** {@code originalFlowsInitiated} (376): unsigned64, deltaCounter, in flows. */
    public static final InformationElement ORIGINAL_FLOWS_INITIATED =
            add(376, "originalFlowsInitiated", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.FLOWS, 0L, 0L);

    /** {@code originalFlowsCompleted} (377): unsigned64, deltaCounter, in flows. */
    public static final InformationElement ORIGINAL_FLOWS_COMPLETED =
            add(377, "originalFlowsCompleted", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.FLOWS, 0L, 0L);

    /** {@code distinctCountOfSourceIPAddress} (378): unsigned64, totalCounter. */
    public static final InformationElement DISTINCT_COUNT_OF_SOURCE_IP_ADDRESS =
            add(378, "distinctCountOfSourceIPAddress", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.NONE, 0L, 0L);

    /** {@code distinctCountOfDestinationIPAddress} (379): unsigned64, totalCounter. */
    public static final InformationElement DISTINCT_COUNT_OF_DESTINATION_IP_ADDRESS =
            add(379, "distinctCountOfDestinationIPAddress", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.NONE, 0L, 0L);

    /** {@code distinctCountOfSourceIPv4Address} (380): unsigned32, totalCounter. */
    public static final InformationElement DISTINCT_COUNT_OF_SOURCE_IPV4_ADDRESS =
            add(380, "distinctCountOfSourceIPv4Address", DataType.UNSIGNED32, ElementSemantics.TOTAL_COUNTER, Units.NONE, 0L, 0L);

    /** {@code distinctCountOfDestinationIPv4Address} (381): unsigned32, totalCounter. */
    public static final InformationElement DISTINCT_COUNT_OF_DESTINATION_IPV4_ADDRESS =
            add(381, "distinctCountOfDestinationIPv4Address", DataType.UNSIGNED32, ElementSemantics.TOTAL_COUNTER, Units.NONE, 0L, 0L);

    /** {@code distinctCountOfSourceIPv6Address} (382): unsigned64, totalCounter. */
    public static final InformationElement DISTINCT_COUNT_OF_SOURCE_IPV6_ADDRESS =
            add(382, "distinctCountOfSourceIPv6Address", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.NONE, 0L, 0L);

    /** {@code distinctCountOfDestinationIPv6Address} (383): unsigned64, totalCounter. */
    public static final InformationElement DISTINCT_COUNT_OF_DESTINATION_IPV6_ADDRESS =
            add(383, "distinctCountOfDestinationIPv6Address", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.NONE, 0L, 0L);

    /** {@code valueDistributionMethod} (384): unsigned8. */
    public static final InformationElement VALUE_DISTRIBUTION_METHOD =
            add(384, "valueDistributionMethod", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code rfc3550JitterMilliseconds} (385): unsigned32, quantity, in milliseconds. */
    public static final InformationElement RFC3550_JITTER_MILLISECONDS =
            add(385, "rfc3550JitterMilliseconds", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.MILLISECONDS, 0L, 0L);

    /** {@code rfc3550JitterMicroseconds} (386): unsigned32, quantity, in microseconds. */
    public static final InformationElement RFC3550_JITTER_MICROSECONDS =
            add(386, "rfc3550JitterMicroseconds", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.MICROSECONDS, 0L, 0L);

    /** {@code rfc3550JitterNanoseconds} (387): unsigned32, quantity, in nanoseconds. */
    public static final InformationElement RFC3550_JITTER_NANOSECONDS =
            add(387, "rfc3550JitterNanoseconds", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.NANOSECONDS, 0L, 0L);

    /** {@code dot1qDEI} (388): boolean. */
    public static final InformationElement DOT1Q_DEI =
            add(388, "dot1qDEI", DataType.BOOLEAN, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code dot1qCustomerDEI} (389): boolean. */
    public static final InformationElement DOT1Q_CUSTOMER_DEI =
            add(389, "dot1qCustomerDEI", DataType.BOOLEAN, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code flowSelectorAlgorithm} (390): unsigned16, identifier. */
    public static final InformationElement FLOW_SELECTOR_ALGORITHM =
            add(390, "flowSelectorAlgorithm", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code flowSelectedOctetDeltaCount} (391): unsigned64, deltaCounter, in octets. */
    public static final InformationElement FLOW_SELECTED_OCTET_DELTA_COUNT =
            add(391, "flowSelectedOctetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code flowSelectedPacketDeltaCount} (392): unsigned64, deltaCounter, in packets. */
    public static final InformationElement FLOW_SELECTED_PACKET_DELTA_COUNT =
            add(392, "flowSelectedPacketDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code flowSelectedFlowDeltaCount} (393): unsigned64, deltaCounter, in flows. */
    public static final InformationElement FLOW_SELECTED_FLOW_DELTA_COUNT =
            add(393, "flowSelectedFlowDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.FLOWS, 0L, 0L);

    /** {@code selectorIDTotalFlowsObserved} (394): unsigned64, in flows. */
    public static final InformationElement SELECTOR_ID_TOTAL_FLOWS_OBSERVED =
            add(394, "selectorIDTotalFlowsObserved", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.FLOWS, 0L, 0L);

    /** {@code selectorIDTotalFlowsSelected} (395): unsigned64, in flows. */
    public static final InformationElement SELECTOR_ID_TOTAL_FLOWS_SELECTED =
            add(395, "selectorIDTotalFlowsSelected", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.FLOWS, 0L, 0L);

    /** {@code samplingFlowInterval} (396): unsigned64, in flows. */
    public static final InformationElement SAMPLING_FLOW_INTERVAL =
            add(396, "samplingFlowInterval", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.FLOWS, 0L, 0L);

    /** {@code samplingFlowSpacing} (397): unsigned64, in flows. */
    public static final InformationElement SAMPLING_FLOW_SPACING =
            add(397, "samplingFlowSpacing", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.FLOWS, 0L, 0L);

    /** {@code flowSamplingTimeInterval} (398): unsigned64, in microseconds. */
    public static final InformationElement FLOW_SAMPLING_TIME_INTERVAL =
            add(398, "flowSamplingTimeInterval", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code flowSamplingTimeSpacing} (399): unsigned64, in microseconds. */
    public static final InformationElement FLOW_SAMPLING_TIME_SPACING =
            add(399, "flowSamplingTimeSpacing", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.MICROSECONDS, 0L, 0L);

    /** {@code hashFlowDomain} (400): unsigned16, identifier. */
    public static final InformationElement HASH_FLOW_DOMAIN =
            add(400, "hashFlowDomain", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code transportOctetDeltaCount} (401): unsigned64, deltaCounter, in octets. */
    public static final InformationElement TRANSPORT_OCTET_DELTA_COUNT =
            add(401, "transportOctetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code transportPacketDeltaCount} (402): unsigned64, deltaCounter, in packets. */
    public static final InformationElement TRANSPORT_PACKET_DELTA_COUNT =
            add(402, "transportPacketDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.PACKETS, 0L, 0L);

    /** {@code originalExporterIPv4Address} (403): ipv4Address. */
    public static final InformationElement ORIGINAL_EXPORTER_IPV4_ADDRESS =
            add(403, "originalExporterIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code originalExporterIPv6Address} (404): ipv6Address. */
    public static final InformationElement ORIGINAL_EXPORTER_IPV6_ADDRESS =
            add(404, "originalExporterIPv6Address", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code originalObservationDomainId} (405): unsigned32, identifier. */
    public static final InformationElement ORIGINAL_OBSERVATION_DOMAIN_ID =
            add(405, "originalObservationDomainId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code intermediateProcessId} (406): unsigned32, identifier. */
    public static final InformationElement INTERMEDIATE_PROCESS_ID =
            add(406, "intermediateProcessId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ignoredDataRecordTotalCount} (407): unsigned64, totalCounter. */
    public static final InformationElement IGNORED_DATA_RECORD_TOTAL_COUNT =
            add(407, "ignoredDataRecordTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.NONE, 0L, 0L);

    /** {@code dataLinkFrameType} (408): unsigned16, flags. */
    public static final InformationElement DATA_LINK_FRAME_TYPE =
            add(408, "dataLinkFrameType", DataType.UNSIGNED16, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code sectionOffset} (409): unsigned16, quantity. */
    public static final InformationElement SECTION_OFFSET =
            add(409, "sectionOffset", DataType.UNSIGNED16, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code sectionExportedOctets} (410): unsigned16, quantity. */
    public static final InformationElement SECTION_EXPORTED_OCTETS =
            add(410, "sectionExportedOctets", DataType.UNSIGNED16, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code dot1qServiceInstanceTag} (411): octetArray. */
    public static final InformationElement DOT1Q_SERVICE_INSTANCE_TAG =
            add(411, "dot1qServiceInstanceTag", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code dot1qServiceInstanceId} (412): unsigned32, identifier, range 0-0xFFFFFF. */
    public static final InformationElement DOT1Q_SERVICE_INSTANCE_ID =
            add(412, "dot1qServiceInstanceId", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 16777215L);

    /** {@code dot1qServiceInstancePriority} (413): unsigned8, identifier, range 0-7. */
    public static final InformationElement DOT1Q_SERVICE_INSTANCE_PRIORITY =
            add(413, "dot1qServiceInstancePriority", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 7L);

    /** {@code dot1qCustomerSourceMacAddress} (414): macAddress. */
    public static final InformationElement DOT1Q_CUSTOMER_SOURCE_MAC_ADDRESS =
            add(414, "dot1qCustomerSourceMacAddress", DataType.MAC_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code dot1qCustomerDestinationMacAddress} (415): macAddress. */
    public static final InformationElement DOT1Q_CUSTOMER_DESTINATION_MAC_ADDRESS =
            add(415, "dot1qCustomerDestinationMacAddress", DataType.MAC_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code postLayer2OctetDeltaCount} (417): unsigned64, deltaCounter, in octets. */
    public static final InformationElement POST_LAYER2_OCTET_DELTA_COUNT =
            add(417, "postLayer2OctetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code postMCastLayer2OctetDeltaCount} (418): unsigned64, deltaCounter, in octets. */
    public static final InformationElement POST_MCAST_LAYER2_OCTET_DELTA_COUNT =
            add(418, "postMCastLayer2OctetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code postLayer2OctetTotalCount} (420): unsigned64, totalCounter, in octets. */
    public static final InformationElement POST_LAYER2_OCTET_TOTAL_COUNT =
            add(420, "postLayer2OctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code postMCastLayer2OctetTotalCount} (421): unsigned64, totalCounter, in octets. */
    public static final InformationElement POST_MCAST_LAYER2_OCTET_TOTAL_COUNT =
            add(421, "postMCastLayer2OctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code minimumLayer2TotalLength} (422): unsigned64, in octets. */
    public static final InformationElement MINIMUM_LAYER2_TOTAL_LENGTH =
            add(422, "minimumLayer2TotalLength", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code maximumLayer2TotalLength} (423): unsigned64, in octets. */
    public static final InformationElement MAXIMUM_LAYER2_TOTAL_LENGTH =
            add(423, "maximumLayer2TotalLength", DataType.UNSIGNED64, ElementSemantics.DEFAULT, Units.OCTETS, 0L, 0L);

    /** {@code droppedLayer2OctetDeltaCount} (424): unsigned64, deltaCounter, in octets. */
    public static final InformationElement DROPPED_LAYER2_OCTET_DELTA_COUNT =
            add(424, "droppedLayer2OctetDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code droppedLayer2OctetTotalCount} (425): unsigned64, totalCounter, in octets. */
    public static final InformationElement DROPPED_LAYER2_OCTET_TOTAL_COUNT =
            add(425, "droppedLayer2OctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code ignoredLayer2OctetTotalCount} (426): unsigned64, totalCounter, in octets. */
    public static final InformationElement IGNORED_LAYER2_OCTET_TOTAL_COUNT =
            add(426, "ignoredLayer2OctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code notSentLayer2OctetTotalCount} (427): unsigned64, totalCounter, in octets. */
    public static final InformationElement NOT_SENT_LAYER2_OCTET_TOTAL_COUNT =
            add(427, "notSentLayer2OctetTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code layer2OctetDeltaSumOfSquares} (428): unsigned64, deltaCounter, in octets. */
    public static final InformationElement LAYER2_OCTET_DELTA_SUM_OF_SQUARES =
            add(428, "layer2OctetDeltaSumOfSquares", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code layer2OctetTotalSumOfSquares} (429): unsigned64, totalCounter, in octets. */
    public static final InformationElement LAYER2_OCTET_TOTAL_SUM_OF_SQUARES =
            add(429, "layer2OctetTotalSumOfSquares", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.OCTETS, 0L, 0L);

    /** {@code layer2FrameDeltaCount} (430): unsigned64, deltaCounter, in frames. */
    public static final InformationElement LAYER2_FRAME_DELTA_COUNT =
            add(430, "layer2FrameDeltaCount", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.FRAMES, 0L, 0L);

    /** {@code layer2FrameTotalCount} (431): unsigned64, totalCounter, in frames. */
    public static final InformationElement LAYER2_FRAME_TOTAL_COUNT =
            add(431, "layer2FrameTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.FRAMES, 0L, 0L);

    /** {@code pseudoWireDestinationIPv4Address} (432): ipv4Address. */
    public static final InformationElement PSEUDO_WIRE_DESTINATION_IPV4_ADDRESS =
            add(432, "pseudoWireDestinationIPv4Address", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code ignoredLayer2FrameTotalCount} (433): unsigned64, totalCounter, in frames. */
    public static final InformationElement IGNORED_LAYER2_FRAME_TOTAL_COUNT =
            add(433, "ignoredLayer2FrameTotalCount", DataType.UNSIGNED64, ElementSemantics.TOTAL_COUNTER, Units.FRAMES, 0L, 0L);

    /** {@code mibObjectValueInteger} (434): signed32, quantity. */
    public static final InformationElement MIB_OBJECT_VALUE_INTEGER =
            add(434, "mibObjectValueInteger", DataType.SIGNED32, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueOctetString} (435): octetArray. */
    public static final InformationElement MIB_OBJECT_VALUE_OCTET_STRING =
            add(435, "mibObjectValueOctetString", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueOID} (436): octetArray. */
    public static final InformationElement MIB_OBJECT_VALUE_OID =
            add(436, "mibObjectValueOID", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueBits} (437): octetArray, flags. */
    public static final InformationElement MIB_OBJECT_VALUE_BITS =
            add(437, "mibObjectValueBits", DataType.OCTET_ARRAY, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueIPAddress} (438): ipv4Address. */
    public static final InformationElement MIB_OBJECT_VALUE_IP_ADDRESS =
            add(438, "mibObjectValueIPAddress", DataType.IPV4_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueCounter} (439): unsigned64, snmpCounter. */
    public static final InformationElement MIB_OBJECT_VALUE_COUNTER =
            add(439, "mibObjectValueCounter", DataType.UNSIGNED64, ElementSemantics.SNMP_COUNTER, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueGauge} (440): unsigned32, snmpGauge. */
    public static final InformationElement MIB_OBJECT_VALUE_GAUGE =
            add(440, "mibObjectValueGauge", DataType.UNSIGNED32, ElementSemantics.SNMP_GAUGE, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueTimeTicks} (441): unsigned32, quantity. */
    public static final InformationElement MIB_OBJECT_VALUE_TIME_TICKS =
            add(441, "mibObjectValueTimeTicks", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueUnsigned} (442): unsigned32, quantity. */
    public static final InformationElement MIB_OBJECT_VALUE_UNSIGNED =
            add(442, "mibObjectValueUnsigned", DataType.UNSIGNED32, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueTable} (443): subTemplateList, list. */
    public static final InformationElement MIB_OBJECT_VALUE_TABLE =
            add(443, "mibObjectValueTable", DataType.SUB_TEMPLATE_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code mibObjectValueRow} (444): subTemplateList, list. */
    public static final InformationElement MIB_OBJECT_VALUE_ROW =
            add(444, "mibObjectValueRow", DataType.SUB_TEMPLATE_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code mibObjectIdentifier} (445): octetArray. */
    public static final InformationElement MIB_OBJECT_IDENTIFIER =
            add(445, "mibObjectIdentifier", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mibSubIdentifier} (446): unsigned32, identifier. */
    public static final InformationElement MIB_SUB_IDENTIFIER =
            add(446, "mibSubIdentifier", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code mibIndexIndicator} (447): unsigned64, flags. */
    public static final InformationElement MIB_INDEX_INDICATOR =
            add(447, "mibIndexIndicator", DataType.UNSIGNED64, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code mibCaptureTimeSemantics} (448): unsigned8, identifier. */
    public static final InformationElement MIB_CAPTURE_TIME_SEMANTICS =
            add(448, "mibCaptureTimeSemantics", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code mibContextEngineID} (449): octetArray. */
    public static final InformationElement MIB_CONTEXT_ENGINE_ID =
            add(449, "mibContextEngineID", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mibContextName} (450): string. */
    public static final InformationElement MIB_CONTEXT_NAME =
            add(450, "mibContextName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mibObjectName} (451): string. */
    public static final InformationElement MIB_OBJECT_NAME =
            add(451, "mibObjectName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mibObjectDescription} (452): string. */
    public static final InformationElement MIB_OBJECT_DESCRIPTION =
            add(452, "mibObjectDescription", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mibObjectSyntax} (453): string. */
    public static final InformationElement MIB_OBJECT_SYNTAX =
            add(453, "mibObjectSyntax", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mibModuleName} (454): string. */
    public static final InformationElement MIB_MODULE_NAME =
            add(454, "mibModuleName", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mobileIMSI} (455): string. */
    public static final InformationElement MOBILE_IMSI =
            add(455, "mobileIMSI", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code mobileMSISDN} (456): string. */
    public static final InformationElement MOBILE_MSISDN =
            add(456, "mobileMSISDN", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code httpStatusCode} (457): unsigned16, identifier, range 0-999. */
    public static final InformationElement HTTP_STATUS_CODE =
            add(457, "httpStatusCode", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 999L);

    /** {@code sourceTransportPortsLimit} (458): unsigned16, quantity, in ports, range 1-65535. */
    public static final InformationElement SOURCE_TRANSPORT_PORTS_LIMIT =
            add(458, "sourceTransportPortsLimit", DataType.UNSIGNED16, ElementSemantics.QUANTITY, Units.PORTS, 1L, 65535L);

    /** {@code httpRequestMethod} (459): string. */
    public static final InformationElement HTTP_REQUEST_METHOD =
            add(459, "httpRequestMethod", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code httpRequestHost} (460): string. */
    public static final InformationElement HTTP_REQUEST_HOST =
            add(460, "httpRequestHost", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code httpRequestTarget} (461): string. */
    public static final InformationElement HTTP_REQUEST_TARGET =
            add(461, "httpRequestTarget", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code httpMessageVersion} (462): string. */
    public static final InformationElement HTTP_MESSAGE_VERSION =
            add(462, "httpMessageVersion", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code natInstanceID} (463): unsigned32, identifier. */
    public static final InformationElement NAT_INSTANCE_ID =
            add(463, "natInstanceID", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code internalAddressRealm} (464): octetArray, identifier. */
    public static final InformationElement INTERNAL_ADDRESS_REALM =
            add(464, "internalAddressRealm", DataType.OCTET_ARRAY, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code externalAddressRealm} (465): octetArray, identifier. */
    public static final InformationElement EXTERNAL_ADDRESS_REALM =
            add(465, "externalAddressRealm", DataType.OCTET_ARRAY, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code natQuotaExceededEvent} (466): unsigned32, identifier. */
    public static final InformationElement NAT_QUOTA_EXCEEDED_EVENT =
            add(466, "natQuotaExceededEvent", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code natThresholdEvent} (467): unsigned32, identifier. */
    public static final InformationElement NAT_THRESHOLD_EVENT =
            add(467, "natThresholdEvent", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code httpUserAgent} (468): string. */
    public static final InformationElement HTTP_USER_AGENT =
            add(468, "httpUserAgent", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code httpContentType} (469): string. */
    public static final InformationElement HTTP_CONTENT_TYPE =
            add(469, "httpContentType", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code httpReasonPhrase} (470): string. */
    public static final InformationElement HTTP_REASON_PHRASE =
            add(470, "httpReasonPhrase", DataType.STRING, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code maxSessionEntries} (471): unsigned32, identifier. */
    public static final InformationElement MAX_SESSION_ENTRIES =
            add(471, "maxSessionEntries", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code maxBIBEntries} (472): unsigned32, identifier. */
    public static final InformationElement MAX_BIB_ENTRIES =
            add(472, "maxBIBEntries", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code maxEntriesPerUser} (473): unsigned32, identifier. */
    public static final InformationElement MAX_ENTRIES_PER_USER =
            add(473, "maxEntriesPerUser", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code maxSubscribers} (474): unsigned32, identifier. */
    public static final InformationElement MAX_SUBSCRIBERS =
            add(474, "maxSubscribers", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code maxFragmentsPendingReassembly} (475): unsigned32, identifier. */
    public static final InformationElement MAX_FRAGMENTS_PENDING_REASSEMBLY =
            add(475, "maxFragmentsPendingReassembly", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code addressPoolHighThreshold} (476): unsigned32, identifier. */
    public static final InformationElement ADDRESS_POOL_HIGH_THRESHOLD =
            add(476, "addressPoolHighThreshold", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code addressPoolLowThreshold} (477): unsigned32, identifier. */
    public static final InformationElement ADDRESS_POOL_LOW_THRESHOLD =
            add(477, "addressPoolLowThreshold", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code addressPortMappingHighThreshold} (478): unsigned32, identifier. */
    public static final InformationElement ADDRESS_PORT_MAPPING_HIGH_THRESHOLD =
            add(478, "addressPortMappingHighThreshold", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code addressPortMappingLowThreshold} (479): unsigned32, identifier. */
    public static final InformationElement ADDRESS_PORT_MAPPING_LOW_THRESHOLD =
            add(479, "addressPortMappingLowThreshold", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code addressPortMappingPerUserHighThreshold} (480): unsigned32, identifier. */
    public static final InformationElement ADDRESS_PORT_MAPPING_PER_USER_HIGH_THRESHOLD =
            add(480, "addressPortMappingPerUserHighThreshold", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code globalAddressMappingHighThreshold} (481): unsigned32, identifier. */
    public static final InformationElement GLOBAL_ADDRESS_MAPPING_HIGH_THRESHOLD =
            add(481, "globalAddressMappingHighThreshold", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code vpnIdentifier} (482): octetArray. */
    public static final InformationElement VPN_IDENTIFIER =
            add(482, "vpnIdentifier", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code bgpCommunity} (483): unsigned32, identifier. */
    public static final InformationElement BGP_COMMUNITY =
            add(483, "bgpCommunity", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code bgpSourceCommunityList} (484): basicList, list. */
    public static final InformationElement BGP_SOURCE_COMMUNITY_LIST =
            add(484, "bgpSourceCommunityList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code bgpDestinationCommunityList} (485): basicList, list. */
    public static final InformationElement BGP_DESTINATION_COMMUNITY_LIST =
            add(485, "bgpDestinationCommunityList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code bgpExtendedCommunity} (486): octetArray. */
    public static final InformationElement BGP_EXTENDED_COMMUNITY =
            add(486, "bgpExtendedCommunity", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code bgpSourceExtendedCommunityList} (487): basicList, list. */
    public static final InformationElement BGP_SOURCE_EXTENDED_COMMUNITY_LIST =
            add(487, "bgpSourceExtendedCommunityList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code bgpDestinationExtendedCommunityList} (488): basicList, list. */
    public static final InformationElement BGP_DESTINATION_EXTENDED_COMMUNITY_LIST =
            add(488, "bgpDestinationExtendedCommunityList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code bgpLargeCommunity} (489): octetArray. */
    public static final InformationElement BGP_LARGE_COMMUNITY =
            add(489, "bgpLargeCommunity", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code bgpSourceLargeCommunityList} (490): basicList, list. */
    public static final InformationElement BGP_SOURCE_LARGE_COMMUNITY_LIST =
            add(490, "bgpSourceLargeCommunityList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code bgpDestinationLargeCommunityList} (491): basicList, list. */
    public static final InformationElement BGP_DESTINATION_LARGE_COMMUNITY_LIST =
            add(491, "bgpDestinationLargeCommunityList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code srhFlagsIPv6} (492): unsigned8, flags. */
    public static final InformationElement SRH_FLAGS_IPV6 =
            add(492, "srhFlagsIPv6", DataType.UNSIGNED8, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code srhTagIPv6} (493): unsigned16, identifier. */
    public static final InformationElement SRH_TAG_IPV6 =
            add(493, "srhTagIPv6", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code srhSegmentIPv6} (494): ipv6Address. */
    public static final InformationElement SRH_SEGMENT_IPV6 =
            add(494, "srhSegmentIPv6", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code srhActiveSegmentIPv6} (495): ipv6Address. */
    public static final InformationElement SRH_ACTIVE_SEGMENT_IPV6 =
            add(495, "srhActiveSegmentIPv6", DataType.IPV6_ADDRESS, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code srhSegmentIPv6BasicList} (496): basicList, list. */
    public static final InformationElement SRH_SEGMENT_IPV6_BASIC_LIST =
            add(496, "srhSegmentIPv6BasicList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code srhSegmentIPv6ListSection} (497): octetArray. */
    public static final InformationElement SRH_SEGMENT_IPV6_LIST_SECTION =
            add(497, "srhSegmentIPv6ListSection", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code srhSegmentsIPv6Left} (498): unsigned8, quantity. */
    public static final InformationElement SRH_SEGMENTS_IPV6_LEFT =
            add(498, "srhSegmentsIPv6Left", DataType.UNSIGNED8, ElementSemantics.QUANTITY, Units.NONE, 0L, 0L);

    /** {@code srhIPv6Section} (499): octetArray. */
    public static final InformationElement SRH_IPV6_SECTION =
            add(499, "srhIPv6Section", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code srhIPv6ActiveSegmentType} (500): unsigned8, identifier. */
    public static final InformationElement SRH_IPV6_ACTIVE_SEGMENT_TYPE =
            add(500, "srhIPv6ActiveSegmentType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code srhSegmentIPv6LocatorLength} (501): unsigned8. */
    public static final InformationElement SRH_SEGMENT_IPV6_LOCATOR_LENGTH =
            add(501, "srhSegmentIPv6LocatorLength", DataType.UNSIGNED8, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code srhSegmentIPv6EndpointBehavior} (502): unsigned16, identifier. */
    public static final InformationElement SRH_SEGMENT_IPV6_ENDPOINT_BEHAVIOR =
            add(502, "srhSegmentIPv6EndpointBehavior", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code transportChecksum} (503): unsigned16. */
    public static final InformationElement TRANSPORT_CHECKSUM =
            add(503, "transportChecksum", DataType.UNSIGNED16, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code icmpHeaderPacketSection} (504): octetArray. */
    public static final InformationElement ICMP_HEADER_PACKET_SECTION =
            add(504, "icmpHeaderPacketSection", DataType.OCTET_ARRAY, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code gtpuFlags} (505): unsigned8, flags. */
    public static final InformationElement GTPU_FLAGS =
            add(505, "gtpuFlags", DataType.UNSIGNED8, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code gtpuMsgType} (506): unsigned8, identifier. */
    public static final InformationElement GTPU_MSG_TYPE =
            add(506, "gtpuMsgType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code gtpuTEid} (507): unsigned32, identifier. */
    public static final InformationElement GTPU_T_EID =
            add(507, "gtpuTEid", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code gtpuSequenceNum} (508): unsigned16, identifier. */
    public static final InformationElement GTPU_SEQUENCE_NUM =
            add(508, "gtpuSequenceNum", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code gtpuQFI} (509): unsigned8, identifier. */
    public static final InformationElement GTPU_QFI =
            add(509, "gtpuQFI", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code gtpuPduType} (510): unsigned8, identifier. */
    public static final InformationElement GTPU_PDU_TYPE =
            add(510, "gtpuPduType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code bgpSourceAsPathList} (511): basicList, list. */
    public static final InformationElement BGP_SOURCE_AS_PATH_LIST =
            add(511, "bgpSourceAsPathList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code bgpDestinationAsPathList} (512): basicList, list. */
    public static final InformationElement BGP_DESTINATION_AS_PATH_LIST =
            add(512, "bgpDestinationAsPathList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code ipv6ExtensionHeaderType} (513): unsigned8, identifier. */
    public static final InformationElement IPV6_EXTENSION_HEADER_TYPE =
            add(513, "ipv6ExtensionHeaderType", DataType.UNSIGNED8, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ipv6ExtensionHeaderCount} (514): unsigned8, totalCounter. */
    public static final InformationElement IPV6_EXTENSION_HEADER_COUNT =
            add(514, "ipv6ExtensionHeaderCount", DataType.UNSIGNED8, ElementSemantics.TOTAL_COUNTER, Units.NONE, 0L, 0L);

    /** {@code ipv6ExtensionHeadersFull} (515): unsigned256, flags. */
    public static final InformationElement IPV6_EXTENSION_HEADERS_FULL =
            add(515, "ipv6ExtensionHeadersFull", DataType.UNSIGNED256, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code ipv6ExtensionHeaderTypeCountList} (516): subTemplateList, list. */
    public static final InformationElement IPV6_EXTENSION_HEADER_TYPE_COUNT_LIST =
            add(516, "ipv6ExtensionHeaderTypeCountList", DataType.SUB_TEMPLATE_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code ipv6ExtensionHeadersLimit} (517): boolean. */
    public static final InformationElement IPV6_EXTENSION_HEADERS_LIMIT =
            add(517, "ipv6ExtensionHeadersLimit", DataType.BOOLEAN, ElementSemantics.DEFAULT, Units.NONE, 0L, 0L);

    /** {@code ipv6ExtensionHeadersChainLength} (518): unsigned32, identifier. */
    public static final InformationElement IPV6_EXTENSION_HEADERS_CHAIN_LENGTH =
            add(518, "ipv6ExtensionHeadersChainLength", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code ipv6ExtensionHeaderChainLengthList} (519): subTemplateList, list. */
    public static final InformationElement IPV6_EXTENSION_HEADER_CHAIN_LENGTH_LIST =
            add(519, "ipv6ExtensionHeaderChainLengthList", DataType.SUB_TEMPLATE_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code tcpOptionsFull} (520): unsigned256, flags. */
    public static final InformationElement TCP_OPTIONS_FULL =
            add(520, "tcpOptionsFull", DataType.UNSIGNED256, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code tcpSharedOptionExID16} (521): unsigned16, identifier. */
    public static final InformationElement TCP_SHARED_OPTION_EX_ID16 =
            add(521, "tcpSharedOptionExID16", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code tcpSharedOptionExID32} (522): unsigned32, identifier. */
    public static final InformationElement TCP_SHARED_OPTION_EX_ID32 =
            add(522, "tcpSharedOptionExID32", DataType.UNSIGNED32, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code tcpSharedOptionExID16List} (523): basicList, list. */
    public static final InformationElement TCP_SHARED_OPTION_EX_ID16_LIST =
            add(523, "tcpSharedOptionExID16List", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code tcpSharedOptionExID32List} (524): basicList, list. */
    public static final InformationElement TCP_SHARED_OPTION_EX_ID32_LIST =
            add(524, "tcpSharedOptionExID32List", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code udpSafeOptions} (525): unsigned256, flags. */
    public static final InformationElement UDP_SAFE_OPTIONS =
            add(525, "udpSafeOptions", DataType.UNSIGNED256, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code udpUnsafeOptions} (526): unsigned64, flags. */
    public static final InformationElement UDP_UNSAFE_OPTIONS =
            add(526, "udpUnsafeOptions", DataType.UNSIGNED64, ElementSemantics.FLAGS, Units.NONE, 0L, 0L);

    /** {@code udpExID} (527): unsigned16, identifier. */
    public static final InformationElement UDP_EX_ID =
            add(527, "udpExID", DataType.UNSIGNED16, ElementSemantics.IDENTIFIER, Units.NONE, 0L, 0L);

    /** {@code udpSafeExIDList} (528): basicList, list. */
    public static final InformationElement UDP_SAFE_EX_ID_LIST =
            add(528, "udpSafeExIDList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code udpUnsafeExIDList} (529): basicList, list. */
    public static final InformationElement UDP_UNSAFE_EX_ID_LIST =
            add(529, "udpUnsafeExIDList", DataType.BASIC_LIST, ElementSemantics.LIST, Units.NONE, 0L, 0L);

    /** {@code pathDelayMeanDeltaMicroseconds} (530): unsigned32, deltaCounter. */
    public static final InformationElement PATH_DELAY_MEAN_DELTA_MICROSECONDS =
            add(530, "pathDelayMeanDeltaMicroseconds", DataType.UNSIGNED32, ElementSemantics.DELTA_COUNTER, Units.NONE, 0L, 0L);

    /** {@code pathDelayMinDeltaMicroseconds} (531): unsigned32, deltaCounter. */
    public static final InformationElement PATH_DELAY_MIN_DELTA_MICROSECONDS =
            add(531, "pathDelayMinDeltaMicroseconds", DataType.UNSIGNED32, ElementSemantics.DELTA_COUNTER, Units.NONE, 0L, 0L);

    /** {@code pathDelayMaxDeltaMicroseconds} (532): unsigned32, deltaCounter. */
    public static final InformationElement PATH_DELAY_MAX_DELTA_MICROSECONDS =
            add(532, "pathDelayMaxDeltaMicroseconds", DataType.UNSIGNED32, ElementSemantics.DELTA_COUNTER, Units.NONE, 0L, 0L);

    /** {@code pathDelaySumDeltaMicroseconds} (533): unsigned64, deltaCounter. */
    public static final InformationElement PATH_DELAY_SUM_DELTA_MICROSECONDS =
            add(533, "pathDelaySumDeltaMicroseconds", DataType.UNSIGNED64, ElementSemantics.DELTA_COUNTER, Units.NONE, 0L, 0L);

    private Iana() {}

    private static InformationElement add(
            int id, String name, DataType type, ElementSemantics semantics, Units units, long begin, long end) {
        InformationElement element = InformationElement.builder(0, id, name, type)
                .semantics(semantics)
                .units(units)
                .range(begin, end)
                .build();
        ALL.add(element);
        return element;
    }
}
