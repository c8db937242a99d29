package io.weir.examples;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;
import java.net.InetAddress;

/** Lists the ports by which a multicast flow left, by number and by name (RFC 6313 section 9.1). Its argument is the destination. */
public final class MulticastEgress {
    private static final Template FLOW = Template.builder()
            .field(Iana.INGRESS_INTERFACE)
            .field(Iana.SOURCE_IPV4_ADDRESS)
            .field(Iana.DESTINATION_IPV4_ADDRESS)
            .field(Iana.BASIC_LIST)
            .build();

    private MulticastEgress() {}

    public static void main(String[] args) throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            RecordWriter out = exporter.newWriter();
            InetAddress source = InetAddress.getByName("192.0.2.201");
            InetAddress group = InetAddress.getByName("233.252.0.1");

            out.begin(FLOW).unsigned(9).address(source).address(group);
            out.beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE);
            out.unsigned(1).unsigned(4).unsigned(8);
            out.endList().commit();

            // A list names its own element, so the same template serves.
            out.begin(FLOW).unsigned(9).address(source).address(group);
            out.beginBasicList(ListSemantic.ALL_OF, Iana.INTERFACE_NAME);
            out.string("FE0/0").string("FE10/10").string("FE2/2");
            out.endList().commit();
        }
    }
}
