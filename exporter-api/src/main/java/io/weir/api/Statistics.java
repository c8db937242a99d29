package io.weir.api;

/** The options templates of RFC 7011 section 4, which any thread may use. Counts are totals since the start. */
public final class Statistics {
    /** Section 4.1: the observation domain; the messages, flow records and octets that were exported. */
    public static final Template METERING = Template.builder()
            .name("of metering statistics")
            .scope(Iana.OBSERVATION_DOMAIN_ID)
            .field(Iana.EXPORTED_MESSAGE_TOTAL_COUNT)
            .field(Iana.EXPORTED_FLOW_RECORD_TOTAL_COUNT)
            .field(Iana.EXPORTED_OCTET_TOTAL_COUNT)
            .build();

    /** Section 4.2: the observation domain; the packets and octets that were ignored; the first and last such time. */
    public static final Template METERING_RELIABILITY = Template.builder()
            .name("of metering reliability")
            .scope(Iana.OBSERVATION_DOMAIN_ID)
            .field(Iana.IGNORED_PACKET_TOTAL_COUNT)
            .field(Iana.IGNORED_OCTET_TOTAL_COUNT)
            .field(Iana.OBSERVATION_TIME_MILLISECONDS)
            .field(Iana.OBSERVATION_TIME_MILLISECONDS)
            .build();

    /**
     * Section 4.3: the exporting process; the flows that were not sent, with their packets and octets; the first and
     * last such time. An IPFIX exporter writes this by itself.
     */
    public static final Template EXPORTING_RELIABILITY = Template.builder()
            .name("of exporting reliability")
            .scope(Iana.EXPORTING_PROCESS_ID)
            .field(Iana.NOT_SENT_FLOW_TOTAL_COUNT)
            .field(Iana.NOT_SENT_PACKET_TOTAL_COUNT)
            .field(Iana.NOT_SENT_OCTET_TOTAL_COUNT)
            .field(Iana.OBSERVATION_TIME_MILLISECONDS)
            .field(Iana.OBSERVATION_TIME_MILLISECONDS)
            .standing()
            .build();

    /** Section 4.4: a template, and which of its fields are flow keys. An IPFIX exporter writes this if asked to. */
    public static final Template FLOW_KEYS = Template.builder()
            .name("of flow keys")
            .scope(Iana.TEMPLATE_ID)
            .field(Iana.FLOW_KEY_INDICATOR)
            .build();

    private Statistics() {}
}
