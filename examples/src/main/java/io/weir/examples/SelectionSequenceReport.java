package io.weir.examples;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;
import java.net.InetAddress;

/** Reports a selection sequence with several observation points (RFC 6313 section 9.5). Its argument is the destination. */
public final class SelectionSequenceReport {
    private static final Template PORT = Template.builder()
            .field(Iana.EXPORTER_IPV4_ADDRESS)
            .field(Iana.INGRESS_INTERFACE)
            .build();

    private static final Template LINE_CARD = Template.builder()
            .field(Iana.EXPORTER_IPV4_ADDRESS)
            .field(Iana.LINE_CARD_ID)
            .build();

    private static final Template REPORT = Template.builder()
            .scope(Iana.SELECTION_SEQUENCE_ID)
            .field(Iana.SUB_TEMPLATE_MULTI_LIST)
            .field(Iana.SELECTOR_ID)
            .field(Iana.SELECTOR_ID)
            .standing()
            .build();

    private SelectionSequenceReport() {}

    public static void main(String[] args) throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            RecordWriter out = exporter.newWriter();
            InetAddress router = InetAddress.getByName("192.0.2.11");

            out.begin(REPORT).unsigned(7).beginMultiList(ListSemantic.ALL_OF);
            out.beginBlock(PORT).address(router).unsigned(1);
            out.beginBlock(LINE_CARD).address(router).unsigned(10);
            out.address(router).unsigned(11);
            out.endList().unsigned(5).unsigned(10).commit();
        }
    }
}
