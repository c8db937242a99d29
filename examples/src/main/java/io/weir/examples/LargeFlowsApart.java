package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.FlowMeter;
import io.weir.metering.source.Captures;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Path;

/** Exports all flows of a capture to one destination, and the large ones to another. Pass the three in this order. */
public final class LargeFlowsApart {
    private LargeFlowsApart() {}

    public static void main(String[] args) throws IOException {
        Exporter all = IpfixExporter.to(Transports.open(args[1]));
        Exporter large = IpfixExporter.to(Transports.open(args[2]));
        Exporter onlyLarge = Exporter.filter(record -> record.unsigned(Iana.OCTET_DELTA_COUNT, 0) > 1000, large);
        try (FlowMeter meter = FlowMeter.builder().build(Exporter.tee(all, onlyLarge))) {
            meter.run(Captures.of(Path.of(args[0])));
        }
    }
}
