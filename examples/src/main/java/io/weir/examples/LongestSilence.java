package io.weir.examples;

import io.weir.api.DataType;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.collector.RecordPrinter;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.FlowMeter;
import io.weir.metering.Packet;
import io.weir.metering.StateField;
import io.weir.metering.source.Captures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** An extension of your own: the longest pause between two packets of a flow's sender. Pass a capture file. */
public final class LongestSilence extends DirectionalExtension {
    private final StateField lastSeen;
    private final StateField longest;
    private final Template fields;

    public LongestSilence(ExtensionSetup setup) {
        lastSeen = setup.lastingField("lastSeenNanos", 64);
        longest = setup.field("longestMicros", 56);
        fields = Template.builder().field(element(setup.enterprise())).build();
    }

    private static InformationElement element(long enterprise) {
        return InformationElement.builder(enterprise, 1000, "longestSilenceMicroseconds", DataType.UNSIGNED64)
                .build();
    }

    @Override
    public void update(Flow flow, Packet packet) {
        if (lastSeen.get(flow) != 0) {
            longest.set(flow, Math.max(longest.get(flow), (packet.timeNanos() - lastSeen.get(flow)) / 1000));
        }
        lastSeen.set(flow, packet.timeNanos());
    }

    @Override
    protected Template directionFields(Flow flow) {
        return fields;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        out.unsigned(longest.get(flow));
    }

    /** Makes the extension known as {@code silence}. */
    public static final class Provider implements ExtensionProvider {
        @Override
        public String name() {
            return "silence";
        }

        @Override
        public String help() {
            return "The longest pause between two packets.";
        }

        @Override
        public List<InformationElement> elements(long enterprise) {
            return List.of(element(enterprise), twinOf(element(enterprise)));
        }

        @Override
        public FlowExtension.Factory configure(ExtensionSettings settings) {
            return LongestSilence::new;
        }
    }

    public static void main(String[] args) throws IOException {
        RecordPrinter printer = RecordPrinter.json(System.out);
        try (FlowMeter meter = FlowMeter.builder().with(LongestSilence::new).build(printer)) {
            meter.run(Captures.of(Path.of(args[0])));
        }
    }
}
