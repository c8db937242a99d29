package io.weir.examples;

import io.weir.api.DataType;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.collector.RecordPrinter;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.FlowMeter;
import io.weir.metering.Packet;
import io.weir.metering.Word;
import io.weir.metering.source.Captures;
import java.io.IOException;
import java.nio.file.Path;

/** An extension of your own: the longest pause between two packets of a flow's sender. Pass a capture file. */
public final class LongestSilence implements FlowExtension {
    private final Word lastSeen;
    private final Word longest;
    private final Template fields;

    public LongestSilence(ExtensionSetup setup) {
        lastSeen = setup.lastingWord();
        longest = setup.word();
        InformationElement element = InformationElement.builder(
                        setup.enterprise(), 1000, "longestSilenceMicroseconds", DataType.UNSIGNED64)
                .build();
        fields = Template.builder().field(element).build();
    }

    @Override
    public void update(Flow flow, Packet packet) {
        if (lastSeen.get(flow) != 0) {
            longest.set(flow, Math.max(longest.get(flow), packet.timeNanos() - lastSeen.get(flow)));
        }
        lastSeen.set(flow, packet.timeNanos());
    }

    @Override
    public Template fields(Flow flow) {
        return fields;
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        out.unsigned(longest.get(flow) / 1000);
    }

    public static void main(String[] args) throws IOException {
        RecordPrinter printer = RecordPrinter.json(System.out);
        try (FlowMeter meter = FlowMeter.builder().with(LongestSilence::new).build(printer)) {
            meter.run(Captures.of(Path.of(args[0])));
        }
    }
}
