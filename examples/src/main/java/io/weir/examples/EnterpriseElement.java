package io.weir.examples;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.Units;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;

/** Declares an element, whose type record tells the collector what it is (RFC 5610). Its argument is the destination. */
public final class EnterpriseElement {
    private static final InformationElement QUEUE_DEPTH = InformationElement.builder(
                    InformationElement.EXAMPLE_ENTERPRISE, 1004, "queueDepth", DataType.UNSIGNED16)
            .semantics(ElementSemantics.QUANTITY)
            .units(Units.PACKETS)
            .range(0, 4096)
            .description("The most packets that waited at the port.")
            .build();

    private static final Template PORT =
            Template.builder().field(Iana.EGRESS_INTERFACE).field(QUEUE_DEPTH).build();

    private EnterpriseElement() {}

    public static void main(String[] args) throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            RecordWriter out = exporter.newWriter();
            out.begin(PORT).unsigned(4).unsigned(312).commit();
        }
    }
}
