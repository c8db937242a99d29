package io.weir.collector;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;

/** An observation point that reports each packet in a record of its own. Hosts are numbered in 192.0.2.0/24. */
final class Observer {
    static final long EPOCH_MICROS = 1_700_000_000_000_000L;
    static final Template SAMPLE = Template.builder()
            .field(Iana.OBSERVATION_TIME_MICROSECONDS)
            .field(Iana.DIGEST_HASH_VALUE.withLength(4))
            .build();

    private static final Template FLOW = flow().field(Iana.SUB_TEMPLATE_LIST).build();

    final RecordWriter out;

    Observer(Exporter exporter) {
        out = exporter.newWriter();
    }

    static Template.Builder flow() {
        return Template.builder()
                .field(Iana.SOURCE_IPV4_ADDRESS)
                .field(Iana.DESTINATION_IPV4_ADDRESS)
                .field(Iana.PROTOCOL_IDENTIFIER)
                .field(Iana.SOURCE_TRANSPORT_PORT)
                .field(Iana.DESTINATION_TRANSPORT_PORT);
    }

    RecordWriter begin(Template template, int from, int to) {
        return out.begin(template)
                .ipv4(0xc0000200 + from)
                .ipv4(0xc0000200 + to)
                .unsigned(17)
                .unsigned(from)
                .unsigned(to);
    }

    void see(int from, int to, long micros, long digest) {
        begin(FLOW, from, to).beginSubTemplateList(ListSemantic.ALL_OF, SAMPLE);
        out.epochNanos((EPOCH_MICROS + micros) * 1000)
                .unsigned(digest)
                .endList()
                .commit();
    }
}
