package io.weir.api;

/**
 * The elements in Weir's flow records that {@link Iana} does not have, to read them by, as in {@code
 * record.string(WeirElements.SSL_SERVER_NAME, "")}. Some are Weir's own, and the others were published by other makers.
 *
 * <p>Weir's own are given here under the default enterprise number; see {@link #under}.
 */
public final class WeirElements {
    private static final long OWN = InformationElement.EXAMPLE_ENTERPRISE;

    // Of the extension transit.
    public static final InformationElement MIN_TRANSIT_NANOSECONDS =
            of(OWN, 130, "minTransitNanoseconds", DataType.UNSIGNED64);
    public static final InformationElement MEAN_TRANSIT_NANOSECONDS =
            of(OWN, 131, "meanTransitNanoseconds", DataType.UNSIGNED64);
    public static final InformationElement MAX_TRANSIT_NANOSECONDS =
            of(OWN, 132, "maxTransitNanoseconds", DataType.UNSIGNED64);
    public static final InformationElement UNFORWARDED_PACKET_DELTA_COUNT =
            of(OWN, 133, "unforwardedPacketDeltaCount", DataType.UNSIGNED64);

    // Of the extension tcp.
    public static final InformationElement INITIAL_TCP_FLAGS = of(6871, 14, "initialTCPFlags", DataType.UNSIGNED16);
    public static final InformationElement UNION_TCP_FLAGS = of(6871, 15, "unionTCPFlags", DataType.UNSIGNED16);
    public static final InformationElement RETRANSMITTED_PACKETS =
            of(35632, 109, "retransmittedPackets", DataType.UNSIGNED32);
    public static final InformationElement TCP_HANDSHAKE_RTT_MICROSECONDS =
            of(OWN, 100, "tcpHandshakeRttMicroseconds", DataType.UNSIGNED32);

    // Of the extension tunnels.
    public static final InformationElement TUNNEL_ID = of(35632, 106, "tunnelId", DataType.UNSIGNED32);

    // Of the extension app.
    public static final InformationElement UNLISTED_MESSAGE_COUNT =
            of(OWN, 101, "unlistedMessageCount", DataType.UNSIGNED32);
    public static final InformationElement TLS_ALPN = of(39499, 337, "tlsAlpn", DataType.STRING);
    public static final InformationElement DNS_ID = of(6871, 226, "dnsID", DataType.UNSIGNED16);
    public static final InformationElement DNS_QUERY_RESPONSE = of(6871, 174, "dnsQueryResponse", DataType.UNSIGNED8);
    public static final InformationElement DNS_QR_TYPE = of(6871, 175, "dnsQRType", DataType.UNSIGNED16);
    public static final InformationElement DNS_RECORD_NAME = of(3054, 198, "dnsRecordName", DataType.STRING);
    public static final InformationElement DNS_TTL = of(6871, 199, "dnsTTL", DataType.UNSIGNED32);
    public static final InformationElement SSL_SERVER_NAME = of(6871, 294, "sslServerName", DataType.STRING);
    public static final InformationElement SSL_SERVER_CIPHER = of(6871, 187, "sslServerCipher", DataType.UNSIGNED32);
    public static final InformationElement TLS_CLIENT_VERSION = of(39499, 340, "tlsClientVersion", DataType.UNSIGNED16);
    public static final InformationElement TLS_SERVER_VERSION = of(39499, 333, "tlsServerVersion", DataType.UNSIGNED16);
    public static final InformationElement QUIC_VERSION = of(8057, 892, "quicVersion", DataType.UNSIGNED32);
    public static final InformationElement JA4 = of(8057, 809, "ja4", DataType.STRING);
    public static final InformationElement DNS_RESPONSE_CODE = of(6871, 177, "dnsResponseCode", DataType.UNSIGNED8);
    public static final InformationElement DNS_Q_NAME = of(6871, 179, "dnsQName", DataType.STRING);
    public static final InformationElement DNS_RDATA_IPV4_ADDRESS =
            of(3054, 199, "dnsRdataIPv4Address", DataType.IPV4_ADDRESS);
    public static final InformationElement DNS_RDATA_IPV6_ADDRESS =
            of(3054, 200, "dnsRdataIPv6Address", DataType.IPV6_ADDRESS);
    public static final InformationElement DNS_C_NAME = of(6871, 180, "dnsCName", DataType.STRING);
    public static final InformationElement DNS_NSD_NAME = of(6871, 183, "dnsNSDName", DataType.STRING);
    public static final InformationElement DNS_PTRD_NAME = of(6871, 184, "dnsPTRDName", DataType.STRING);
    public static final InformationElement DNS_TXT_DATA = of(6871, 208, "dnsTXTData", DataType.STRING);
    public static final InformationElement DNS_SOAM_NAME = of(6871, 214, "dnsSOAMName", DataType.STRING);
    public static final InformationElement DNS_MX_PREFERENCE = of(6871, 181, "dnsMXPreference", DataType.UNSIGNED16);
    public static final InformationElement DNS_MX_EXCHANGE = of(6871, 182, "dnsMXExchange", DataType.STRING);
    public static final InformationElement DNS_SRV_PORT = of(6871, 218, "dnsSRVPort", DataType.UNSIGNED16);
    public static final InformationElement DNS_SRV_TARGET = of(6871, 219, "dnsSRVTarget", DataType.STRING);

    // Of the extension id.
    public static final InformationElement COMMUNITY_ID = of(OWN, 330, "communityId", DataType.STRING);

    // Of the extension sequence.
    public static final InformationElement PACKET_DIRECTION = of(8057, 1016, "packetDirection", DataType.SIGNED8);
    public static final InformationElement MEAN_IP_TOTAL_LENGTH = of(OWN, 320, "meanIpTotalLength", DataType.FLOAT32);
    public static final InformationElement IP_TOTAL_LENGTH_DEVIATION =
            of(OWN, 321, "ipTotalLengthDeviation", DataType.FLOAT32);
    public static final InformationElement MEAN_GAP_MICROSECONDS =
            of(OWN, 322, "meanGapMicroseconds", DataType.FLOAT32);
    public static final InformationElement GAP_DEVIATION_MICROSECONDS =
            of(OWN, 323, "gapDeviationMicroseconds", DataType.FLOAT32);

    // Of the extension media.
    public static final InformationElement RTP_SSRC = of(35632, 437, "rtpSsrc", DataType.UNSIGNED32);
    public static final InformationElement RTP_PAYLOAD_TYPE = of(35632, 161, "rtpPayloadType", DataType.UNSIGNED8);
    public static final InformationElement RTP_PACKET_COUNT = of(OWN, 300, "rtpPacketCount", DataType.UNSIGNED64);
    public static final InformationElement RTP_LOST_PACKET_COUNT =
            of(OWN, 301, "rtpLostPacketCount", DataType.SIGNED64);
    public static final InformationElement RTP_DUPLICATE_PACKET_COUNT =
            of(OWN, 302, "rtpDuplicatePacketCount", DataType.UNSIGNED32);
    public static final InformationElement RTP_REORDERED_PACKET_COUNT =
            of(OWN, 303, "rtpReorderedPacketCount", DataType.UNSIGNED32);
    public static final InformationElement RTP_RESTART_COUNT = of(OWN, 304, "rtpRestartCount", DataType.UNSIGNED16);
    public static final InformationElement RTP_MAX_GAP_MICROSECONDS =
            of(OWN, 305, "rtpMaxGapMicroseconds", DataType.UNSIGNED32);
    public static final InformationElement RTP_MEAN_JITTER_MICROSECONDS =
            of(OWN, 306, "rtpMeanJitterMicroseconds", DataType.UNSIGNED32);
    public static final InformationElement RTP_MAX_JITTER_MICROSECONDS =
            of(OWN, 307, "rtpMaxJitterMicroseconds", DataType.UNSIGNED32);
    public static final InformationElement MPEG_PID = of(OWN, 310, "mpegPid", DataType.UNSIGNED16);
    public static final InformationElement MPEG_PACKET_COUNT = of(OWN, 311, "mpegPacketCount", DataType.UNSIGNED64);
    public static final InformationElement MPEG_CONTINUITY_ERROR_COUNT =
            of(OWN, 312, "mpegContinuityErrorCount", DataType.UNSIGNED64);
    public static final InformationElement MDI_MEDIA_LOSS_RATE = of(OWN, 313, "mdiMediaLossRate", DataType.UNSIGNED32);
    public static final InformationElement MDI_DELAY_FACTOR_MICROSECONDS =
            of(OWN, 314, "mdiDelayFactorMicroseconds", DataType.UNSIGNED32);
    public static final InformationElement MDI_MEDIA_BITS_PER_SECOND =
            of(OWN, 315, "mdiMediaBitsPerSecond", DataType.UNSIGNED64);
    public static final InformationElement UNLISTED_MEDIA_PACKET_COUNT =
            of(OWN, 316, "unlistedMediaPacketCount", DataType.UNSIGNED32);

    // Of aggregation.
    public static final InformationElement RULE_NAME = of(OWN, 200, "ruleName", DataType.STRING);
    public static final InformationElement PRECEDING_RULE_NAME = of(OWN, 201, "precedingRuleName", DataType.STRING);

    private WeirElements() {}

    /** One of these as a meter with another enterprise number exports it. Other makers' elements stay as they are. */
    public static InformationElement under(long enterprise, InformationElement element) {
        return element.enterprise() == OWN ? of(enterprise, element.id(), element.name(), element.type()) : element;
    }

    private static InformationElement of(long enterprise, int id, String name, DataType type) {
        return InformationElement.builder(enterprise, id, name, type).build();
    }
}
