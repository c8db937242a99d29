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

/** Nests three lists to say who attacked whom (RFC 6313 appendix B). Its argument is the destination. */
public final class IpsAlert {
    private static final long ENTERPRISE = InformationElement.EXAMPLE_ENTERPRISE;

    private static final Template ALERT = Template.builder()
            .field(InformationElement.builder(ENTERPRISE, 1001, "signatureId", DataType.UNSIGNED16)
                    .build())
            .field(InformationElement.builder(ENTERPRISE, 1002, "riskRating", DataType.UNSIGNED8)
                    .build())
            .field(Iana.SUB_TEMPLATE_LIST)
            .build();

    private static final Template PARTICIPANTS =
            Template.builder().field(Iana.BASIC_LIST).build();

    private static final Template ATTACKER =
            Template.builder().field(Iana.SOURCE_IPV4_ADDRESS).build();

    private static final Template TARGET =
            Template.builder().field(Iana.DESTINATION_IPV4_ADDRESS).build();

    private IpsAlert() {}

    public static void main(String[] args) throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            RecordWriter out = exporter.newWriter();
            out.begin(ALERT).unsigned(1003).unsigned(10);
            out.beginSubTemplateList(ListSemantic.ALL_OF, PARTICIPANTS);

            // One of two suspects attacked one target.
            out.beginBasicList(ListSemantic.ALL_OF, Iana.SUB_TEMPLATE_LIST);
            hosts(out, ListSemantic.EXACTLY_ONE_OF, ATTACKER, "192.0.2.3", "192.0.2.4");
            hosts(out, ListSemantic.UNDEFINED, TARGET, "192.0.2.103");
            out.endList();

            // Another attacked two.
            out.beginBasicList(ListSemantic.ALL_OF, Iana.SUB_TEMPLATE_LIST);
            hosts(out, ListSemantic.UNDEFINED, ATTACKER, "192.0.2.5");
            hosts(out, ListSemantic.ALL_OF, TARGET, "192.0.2.104", "192.0.2.105");
            out.endList();

            out.endList().commit();
        }
    }

    private static void hosts(RecordWriter out, ListSemantic semantic, Template role, String... addresses)
            throws IOException {
        out.beginSubTemplateList(semantic, role);
        for (String address : addresses) {
            out.address(InetAddress.getByName(address));
        }
        out.endList();
    }
}
