package io.weir.metering.internal.extension.volume;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.StateTable;
import java.time.Duration;

/** The work of the extension {@code volume}, which its public class {@code Volume} describes. */
public final class VolumeExtension extends DirectionalExtension {
    private static final long NANOS_PER_MILLI = 1_000_000;

    /** As many as a table holds. */
    private static final int MAX_INTERVALS = 5461;

    private static final Template INTERVAL = Template.builder()
            .name("volume interval")
            .field(Iana.OBSERVATION_TIME_MILLISECONDS)
            .field(Iana.PACKET_DELTA_COUNT)
            .field(Iana.OCTET_DELTA_COUNT)
            .build();
    private static final Template FIELDS = Template.builder()
            .field(Iana.SUB_TEMPLATE_LIST.specifier().splittable())
            .build();

    private final long intervalNanos;

    /** A row for each interval, whose key is its start. */
    private final StateTable intervals;

    private final StateTable.Column packets;
    private final StateTable.Column octets;

    /** Measures in intervals of 100 milliseconds. */
    public VolumeExtension(ExtensionSetup setup) {
        this(setup, 100 * NANOS_PER_MILLI);
    }

    private VolumeExtension(ExtensionSetup setup, long intervalNanos) {
        this.intervalNanos = intervalNanos;
        intervals = setup.table("intervals", MAX_INTERVALS);
        packets = intervals.column("packets", 64);
        octets = intervals.column("octets", 64);
    }

    /** Measures in intervals of whole milliseconds, from one millisecond to one hour. */
    public static Factory every(Duration interval) {
        if (interval.compareTo(Duration.ofMillis(1)) < 0
                || interval.compareTo(Duration.ofHours(1)) > 0
                || interval.toNanos() % NANOS_PER_MILLI != 0) {
            throw new IllegalArgumentException(
                    "the volume interval must be whole milliseconds from 1ms to 1h, but was " + interval);
        }
        return setup -> new VolumeExtension(setup, interval.toNanos());
    }

    @Override
    public void update(Flow flow, Packet packet) {
        int row = intervals.findOrAdd(flow, startOf(packet));
        packets.add(flow, row, 1);
        octets.add(flow, row, packet.length());
    }

    @Override
    public boolean isFull(Flow flow, Packet packet) {
        return intervals.isFull(flow) && intervals.find(flow, startOf(packet)) == StateTable.NO_ROW;
    }

    private long startOf(Packet packet) {
        return packet.timeNanos() - (packet.timeNanos() % intervalNanos);
    }

    @Override
    protected Template directionFields(Flow flow) {
        return FIELDS;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        out.beginSubTemplateList(ListSemantic.ORDERED, INTERVAL);
        for (int row = 0, rows = intervals.size(flow); row < rows; row++) {
            out.epochNanos(intervals.key(flow, row))
                    .unsigned(packets.get(flow, row))
                    .unsigned(octets.get(flow, row));
        }
        out.endList();
    }
}
