package io.weir.examples;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;
import java.net.InetAddress;

/** Exports the AS path 10 20 30 40 {50,60} as a list of lists with a name of its own. Its argument is the destination. */
public final class BgpAsPath {
    private static final InformationElement BGP_PATH_LIST = InformationElement.builder(
                    InformationElement.EXAMPLE_ENTERPRISE, 1003, "bgpPathList", DataType.BASIC_LIST)
            .build();

    private static final Template ROUTE = Template.builder()
            .field(Iana.DESTINATION_IPV4_PREFIX)
            .field(Iana.DESTINATION_IPV4_PREFIX_LENGTH)
            .field(BGP_PATH_LIST)
            .build();

    private BgpAsPath() {}

    public static void main(String[] args) throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            RecordWriter out = exporter.newWriter();
            out.begin(ROUTE).address(InetAddress.getByName("198.51.100.0")).unsigned(24);
            out.beginBasicList(ListSemantic.ORDERED, Iana.BASIC_LIST);

            // An AS_SEQUENCE, and then an AS_SET.
            out.beginBasicList(ListSemantic.ORDERED, Iana.BGP_DESTINATION_AS_NUMBER);
            out.unsigned(10).unsigned(20).unsigned(30).unsigned(40).endList();
            out.beginBasicList(ListSemantic.EXACTLY_ONE_OF, Iana.BGP_DESTINATION_AS_NUMBER);
            out.unsigned(50).unsigned(60).endList();

            out.endList().commit();
        }
    }
}
