package io.weir.cli.chain;

import io.weir.api.ExportCounters;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Program;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A quiet live export for another namespace. It runs until a line comes in, and prints whether it is connected. */
final class Ticker {
    private Ticker() {}

    static List<String> command(String destination) {
        return Program.words(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")),
                Ticker.class.getName(),
                destination);
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        IpfixExporter exporter = IpfixExporter.builder()
                .to(Transports.open(arguments[0]))
                .closeTimeout(Duration.ofMinutes(1))
                .build();
        try (exporter) {
            exporter.realTime();
            boolean connected = false;
            for (long number = 0; System.in.available() == 0; number += 10) {
                Numbered.write(exporter, number, number + 10);
                exporter.flush();
                if (exporter.counters().destinations().get(0).connected() != connected) {
                    connected = !connected;
                    System.out.println(connected ? "up" : "down");
                }
                Thread.sleep(50);
            }
        }
        ExportCounters counters = exporter.counters();
        System.out.println("records " + counters.records() + ", not sent " + counters.notSentRecords());
    }
}
