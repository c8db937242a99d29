package io.weir.examples;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.collector.RecordPrinter;
import io.weir.metering.FlowMeter;
import io.weir.metering.PacketHash;
import io.weir.metering.Selector;
import io.weir.metering.extension.Delay;
import io.weir.metering.extension.Selectors;
import io.weir.metering.source.Captures;
import java.io.IOException;
import java.nio.file.Path;

/** Prints the time and digest of one in ten UDP packets of a capture. Any other point would choose the same ones. */
public final class SampleCapture {
    private SampleCapture() {}

    public static void main(String[] args) throws IOException {
        PacketHash secret = PacketHash.SELECTION.withInitialValue(0x5eed);
        FlowMeter.Builder builder = FlowMeter.builder()
                .select(Selector.match(Iana.PROTOCOL_IDENTIFIER, 17))
                .select(Selector.hash(1, 10, secret))
                .with(Delay::new)
                .with(Selectors::new);
        Exporter printer = RecordPrinter.json(System.out);
        try (FlowMeter meter = builder.build(printer)) {
            meter.run(Captures.of(Path.of(args[0])));
        }
    }
}
