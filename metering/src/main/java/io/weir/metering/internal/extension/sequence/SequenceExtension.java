package io.weir.metering.internal.extension.sequence;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.Units;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.StateField;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What classifiers learn from: a flow's first packets, and how the lengths and gaps of each direction are spread. */
final class SequenceExtension extends DirectionalExtension {
    private static final double NANOS_PER_MICRO = 1000;

    private final Template ofOnePacket;
    private final Template ofSeveral;
    private final FirstPackets first;
    private final StateField count;
    private final StateField latest;
    private final Moments lengths;
    private final Moments gaps;

    SequenceExtension(ExtensionSetup setup, int listed) {
        first = new FirstPackets(setup, listed);
        count = setup.field("measuredPackets", 51);
        latest = setup.field("latestNanos", 64);
        lengths = new Moments(setup, "length");
        gaps = new Moments(setup, "gap");
        List<InformationElement> figures = figures(setup.enterprise());
        ofOnePacket = templateOf(figures.subList(0, 2));
        ofSeveral = templateOf(figures);
    }

    static List<InformationElement> elements(long enterprise) {
        List<InformationElement> elements = new ArrayList<>(List.of(FirstPackets.DIRECTION));
        for (InformationElement figure : figures(enterprise)) {
            elements.addAll(List.of(figure, twinOf(figure)));
        }
        return List.copyOf(elements);
    }

    private static List<InformationElement> figures(long enterprise) {
        return List.of(
                figure(enterprise, 320, "meanIpTotalLength", Units.OCTETS),
                figure(enterprise, 321, "ipTotalLengthDeviation", Units.OCTETS),
                figure(enterprise, 322, "meanGapMicroseconds", Units.MICROSECONDS),
                figure(enterprise, 323, "gapDeviationMicroseconds", Units.MICROSECONDS));
    }

    private static InformationElement figure(long enterprise, int id, String name, Units units) {
        return InformationElement.builder(enterprise, id, name, DataType.FLOAT32)
                .semantics(ElementSemantics.QUANTITY)
                .units(units)
                .build();
    }

    private static Template templateOf(List<InformationElement> elements) {
        Template.Builder fields = Template.builder();
        elements.forEach(fields::field);
        return fields.build();
    }

    @Override
    public void update(Flow flow, Packet packet) {
        first.see(flow, packet);
        long before = count.get(flow);
        count.set(flow, before + 1);
        lengths.add(flow, packet.length(), before + 1);
        long previous = latest.get(flow);
        long now = Math.max(previous, packet.timeNanos());
        latest.set(flow, now);
        if (before > 0) {
            gaps.add(flow, (now - previous) / NANOS_PER_MICRO, before);
        }
    }

    @Override
    protected @Nullable Template directionFields(Flow flow) {
        long packets = count.get(flow);
        return packets == 0 ? null : packets == 1 ? ofOnePacket : ofSeveral;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        long packets = count.get(flow);
        lengths.write(flow, packets, out);
        if (packets > 1) {
            gaps.write(flow, packets - 1, out);
        }
    }

    @Override
    protected @Nullable Template sharedFields(Flow flow) {
        return first.isEmpty(flow) ? null : FirstPackets.FIELDS;
    }

    @Override
    protected void writeShared(Flow flow, RecordWriter out) {
        first.write(flow, out);
    }
}
