package io.weir.examples;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;

/** Exports a record of its own, as device software would. Its argument is the destination. */
public final class EmbeddedExporter {
    private static final Template FLOW = Template.builder()
            .field(Iana.SOURCE_IPV4_ADDRESS)
            .field(Iana.DESTINATION_IPV4_ADDRESS)
            .field(Iana.OCTET_DELTA_COUNT)
            .field(Iana.BASIC_LIST)
            .build();

    private EmbeddedExporter() {}

    public static void main(String[] args) throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            RecordWriter out = exporter.newWriter();
            out.begin(FLOW).ipv4(0xc0000201).ipv4(0xc6336402).unsigned(3040);
            out.beginBasicList(ListSemantic.ORDERED, Iana.IP_TOTAL_LENGTH);
            out.unsigned(40).unsigned(1500).unsigned(1500);
            out.endList().commit();
        }
    }
}
