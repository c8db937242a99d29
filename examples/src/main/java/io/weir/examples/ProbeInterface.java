package io.weir.examples;

import io.weir.encoder.IpfixExporter;
import io.weir.metering.FlowMeter;
import io.weir.metering.source.Interfaces;
import io.weir.transport.Transports;
import java.io.IOException;

/** Meters a NIC until the process is told to end: {@code ProbeInterface eth0 udp://127.0.0.1:4739}. */
public final class ProbeInterface {
    private ProbeInterface() {}

    public static void main(String[] args) throws IOException {
        try (Interfaces nic = Interfaces.builder(args[0]).snapLength(256).open();
                FlowMeter meter = FlowMeter.builder().build(IpfixExporter.to(Transports.open(args[1])))) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> exportOpenFlows(meter)));
            System.err.println("capturing on " + nic.names());
            meter.run(nic);
        }
    }

    private static void exportOpenFlows(FlowMeter meter) {
        try {
            meter.close();
        } catch (IOException e) {
            System.err.println(e.getMessage());
        }
    }
}
