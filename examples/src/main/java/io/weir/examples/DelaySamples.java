package io.weir.examples;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;
import java.time.Instant;

/** Exports the time and digest of each packet, from which one-way delay follows (RFC 6313 section 9.3). Its argument is the destination. */
public final class DelaySamples {
    private static final Template PACKET = Template.builder()
            .field(Iana.OBSERVATION_TIME_MICROSECONDS)
            .field(Iana.DIGEST_HASH_VALUE.withLength(4))
            .build();

    private static final Template FLOW = Template.builder()
            .field(Iana.FLOW_ID)
            .field(Iana.PACKET_DELTA_COUNT)
            .field(Iana.SUB_TEMPLATE_LIST.specifier().splittable())
            .build();

    private DelaySamples() {}

    public static void main(String[] args) throws IOException {
        try (IpfixExporter exporter = IpfixExporter.to(Transports.open(args[0]))) {
            RecordWriter out = exporter.newWriter();
            long firstNanos = Instant.parse("2026-01-01T00:00:00Z").getEpochSecond() * 1_000_000_000;
            int packets = 200;

            out.begin(FLOW).unsigned(1).unsigned(packets);
            out.beginSubTemplateList(ListSemantic.ALL_OF, PACKET);
            for (int i = 0; i < packets; i++) {
                out.epochNanos(firstNanos + i * 20_000_000L).unsigned(0x9123_0000L + i);
            }
            out.endList().commit();
        }
    }
}
