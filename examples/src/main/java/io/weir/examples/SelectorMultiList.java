package io.weir.examples;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;
import java.net.InetAddress;

/** Says which filter and which sampler chose a flow (RFC 6313 section 9.4). Its argument is the destination. */
public final class SelectorMultiList {
    private static final int COUNT_BASED = 1;
    private static final int PROPERTY_MATCH = 5;

    private static final Template FILTER = Template.builder()
            .field(Iana.SELECTOR_ID)
            .field(Iana.SELECTOR_ALGORITHM)
            .build();

    private static final Template SAMPLER = Template.builder()
            .field(Iana.SELECTOR_ID)
            .field(Iana.SELECTOR_ALGORITHM)
            .field(Iana.SAMPLING_PACKET_INTERVAL)
            .field(Iana.SAMPLING_PACKET_SPACE)
            .build();

    private static final Template FLOW = Template.builder()
            .field(Iana.SOURCE_IPV6_ADDRESS)
            .field(Iana.PACKET_TOTAL_COUNT)
            .field(Iana.SUB_TEMPLATE_MULTI_LIST)
            .build();

    private SelectorMultiList() {}

    public static void main(String[] args) throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            RecordWriter out = exporter.newWriter();
            out.begin(FLOW).address(InetAddress.getByName("2001:db8::1")).unsigned(120);
            out.beginMultiList(ListSemantic.ALL_OF);
            out.beginBlock(FILTER).unsigned(100).unsigned(PROPERTY_MATCH);
            out.beginBlock(SAMPLER)
                    .unsigned(15)
                    .unsigned(COUNT_BASED)
                    .unsigned(1)
                    .unsigned(99);
            out.endList().commit();
        }
    }
}
