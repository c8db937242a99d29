package io.weir.benchmarks.encoder;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;

/** The two kinds of record that are measured. fixbuf.c writes the same octets. */
final class Records {
    private static final int PORTS = 8;
    private static final int SAMPLES = 16;
    private static final Template FLAT = flow().id(256).build();
    private static final Template LISTS =
            flow().id(257).field(Iana.BASIC_LIST).field(Iana.SUB_TEMPLATE_LIST).build();
    private static final Template SAMPLE = Template.builder()
            .id(258)
            .field(Iana.OBSERVATION_TIME_MICROSECONDS)
            .field(Iana.DIGEST_HASH_VALUE)
            .build();

    private Records() {}

    private static Template.Builder flow() {
        return Template.builder()
                .field(Iana.FLOW_START_MILLISECONDS)
                .field(Iana.FLOW_END_MILLISECONDS)
                .field(Iana.PACKET_DELTA_COUNT)
                .field(Iana.OCTET_DELTA_COUNT)
                .field(Iana.SOURCE_IPV4_ADDRESS)
                .field(Iana.DESTINATION_IPV4_ADDRESS)
                .field(Iana.INGRESS_INTERFACE)
                .field(Iana.EGRESS_INTERFACE)
                .field(Iana.SOURCE_TRANSPORT_PORT)
                .field(Iana.DESTINATION_TRANSPORT_PORT)
                .field(Iana.TCP_CONTROL_BITS)
                .field(Iana.VLAN_ID)
                .field(Iana.PROTOCOL_IDENTIFIER)
                .field(Iana.IP_CLASS_OF_SERVICE)
                .field(Iana.FLOW_END_REASON);
    }

    static boolean flat(RecordWriter out, int n) {
        return fields(out.begin(FLAT), n).commit();
    }

    static boolean withLists(RecordWriter out, int n) {
        fields(out.begin(LISTS), n);
        ports(out.beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE), n).endList();
        samples(out.beginSubTemplateList(ListSemantic.ALL_OF, SAMPLE), n).endList();
        return out.commit();
    }

    private static RecordWriter ports(RecordWriter out, int n) {
        for (int i = 0; i < PORTS; i++) {
            out.unsigned((n & 0xff) + (long) i);
        }
        return out;
    }

    private static RecordWriter samples(RecordWriter out, int n) {
        long nanos = 1_700_000_000_000_000_000L + Integer.toUnsignedLong(n) * 1001;
        for (int i = 0; i < SAMPLES; i++) {
            out.epochNanos(nanos + i * 20_000L).unsigned(Integer.toUnsignedLong(n + i));
        }
        return out;
    }

    private static RecordWriter fields(RecordWriter out, int n) {
        out.epochMillis(1_700_000_000_000L + n).epochMillis(1_700_000_001_000L + n);
        out.unsigned(n & 0xff).unsigned(n & 0xffff).ipv4(n).ipv4(~n).unsigned(1).unsigned(2);
        return out.unsigned(n & 0xffff)
                .unsigned(443)
                .unsigned(0x1b)
                .unsigned(7)
                .unsigned(6)
                .unsigned(0)
                .unsigned(1);
    }
}
