package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.FlowMeter;
import io.weir.metering.aggregate.Aggregator;
import io.weir.metering.aggregate.Rules;
import io.weir.metering.source.Captures;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** Exports a capture's IPv4 traffic per destination network and port. Arguments: CAPTURE DESTINATION. */
public final class TrafficPerNetwork {
    private TrafficPerNetwork() {}

    public static void main(String[] args) throws IOException {
        Rules rules = Rules.builder()
                .rule("networks")
                .mask(Iana.DESTINATION_IPV4_ADDRESS, 24)
                .keep(Iana.DESTINATION_TRANSPORT_PORT)
                .aggregate(Iana.PACKET_DELTA_COUNT, Iana.OCTET_DELTA_COUNT)
                .build();
        Exporter ipfix = IpfixExporter.to(Transports.open(args[1]));
        Aggregator aggregator =
                Aggregator.builder(rules).interval(Duration.ofMinutes(5)).build(ipfix);
        try (FlowMeter meter = FlowMeter.builder().build(aggregator)) {
            meter.run(Captures.of(Path.of(args[0])));
        }
    }
}
