package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.FlowMeter;
import io.weir.metering.source.Captures;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Path;

/** Meters a capture file into IPFIX: {@code ReplayCapture office.pcap tcp://127.0.0.1:4739}. */
public final class ReplayCapture {
    private ReplayCapture() {}

    public static void main(String[] args) throws IOException {
        Captures capture = Captures.of(Path.of(args[0])).check();
        Exporter exporter = IpfixExporter.to(Transports.open(args[1]));
        try (FlowMeter meter = FlowMeter.builder().build(exporter)) {
            meter.run(capture);
        }
    }
}
