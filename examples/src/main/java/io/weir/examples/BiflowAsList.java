package io.weir.examples;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;
import java.net.InetAddress;

/** Exports the two directions of a connection as an ordered list, forward first. Its argument is the destination. */
public final class BiflowAsList {
    private static final Template DIRECTION = Template.builder()
            .field(Iana.OCTET_TOTAL_COUNT)
            .field(Iana.PACKET_TOTAL_COUNT)
            .build();

    private static final Template BIFLOW = Template.builder()
            .field(Iana.SOURCE_IPV4_ADDRESS)
            .field(Iana.DESTINATION_IPV4_ADDRESS)
            .field(Iana.SOURCE_TRANSPORT_PORT)
            .field(Iana.DESTINATION_TRANSPORT_PORT)
            .field(Iana.PROTOCOL_IDENTIFIER)
            .field(Iana.SUB_TEMPLATE_LIST)
            .build();

    private BiflowAsList() {}

    public static void main(String[] args) throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            RecordWriter out = exporter.newWriter();
            out.begin(BIFLOW).address(InetAddress.getByName("192.0.2.2")).address(InetAddress.getByName("192.0.2.3"));
            out.unsigned(32_770).unsigned(80).unsigned(6);
            out.beginSubTemplateList(ListSemantic.ORDERED, DIRECTION);
            out.unsigned(18_000).unsigned(65);
            out.unsigned(128_000).unsigned(110);
            out.endList().commit();
        }
    }
}
