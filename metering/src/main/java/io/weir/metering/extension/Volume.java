package io.weir.metering.extension;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.Series;
import java.time.Duration;

/**
 * Packets and octets per interval, which show the bursts that a flow's average hides. Intervals start at multiples of
 * their length since 1970, so those of different flows line up. Only the meter calls an instance, on one thread.
 */
public final class Volume implements FlowExtension {
    private static final long NANOS_PER_MILLI = 1_000_000;

    // An entry of the series, which is sorted by start.
    private static final int START = 0;
    private static final int PACKETS = 8;
    private static final int OCTETS = 16;
    private static final int ENTRY = 24;

    private static final Template INTERVAL = Template.builder()
            .name("volume interval")
            .field(Iana.OBSERVATION_TIME_MILLISECONDS)
            .field(Iana.PACKET_DELTA_COUNT)
            .field(Iana.OCTET_DELTA_COUNT)
            .build();
    private static final FieldSpecifier LIST =
            Iana.SUB_TEMPLATE_LIST.specifier().splittable();
    private static final Template UNIFLOW = Template.builder().field(LIST).build();
    private static final Template BIFLOW =
            Template.builder().field(LIST).field(LIST).build();

    private final long intervalNanos;
    private final Series intervals;
    private final byte[] moved = new byte[64 * ENTRY];

    /** Measures in intervals of 100 milliseconds. */
    public Volume(ExtensionSetup setup) {
        this(setup, 100 * NANOS_PER_MILLI);
    }

    private Volume(ExtensionSetup setup, long intervalNanos) {
        this.intervalNanos = intervalNanos;
        intervals = setup.series();
    }

    /** Measures in intervals of whole milliseconds, from one millisecond to one hour. */
    public static Factory every(Duration interval) {
        if (interval.compareTo(Duration.ofMillis(1)) < 0
                || interval.compareTo(Duration.ofHours(1)) > 0
                || interval.toNanos() % NANOS_PER_MILLI != 0) {
            throw new IllegalArgumentException(
                    "the volume interval must be whole milliseconds from 1ms to 1h, but was " + interval);
        }
        return setup -> new Volume(setup, interval.toNanos());
    }

    @Override
    public void update(Flow flow, Packet packet) {
        long start = startOf(packet);
        int at = find(flow, start);
        if (at < 0) {
            insert(flow, ~at, start, packet.length());
        } else {
            intervals.putLong(flow, at + PACKETS, intervals.getLong(flow, at + PACKETS) + 1);
            intervals.putLong(flow, at + OCTETS, intervals.getLong(flow, at + OCTETS) + packet.length());
        }
    }

    @Override
    public boolean isFull(Flow flow, Packet packet) {
        return intervals.length(flow) > Series.MAX_LENGTH - ENTRY && find(flow, startOf(packet)) < 0;
    }

    private long startOf(Packet packet) {
        return packet.timeNanos() - (packet.timeNanos() % intervalNanos);
    }

    /** Where the entry with this start lies, or the complement of where it belongs. */
    private int find(Flow flow, long start) {
        int low = 0;
        int high = (intervals.length(flow) / ENTRY) - 1;
        // The last entry is tried first, and settles it unless time has run backwards.
        for (int probe = high; low <= high; probe = (low + high) >>> 1) {
            long found = intervals.getLong(flow, (probe * ENTRY) + START);
            if (found == start) {
                return probe * ENTRY;
            } else if (found < start) {
                low = probe + 1;
            } else {
                high = probe - 1;
            }
        }
        return ~(low * ENTRY);
    }

    private void insert(Flow flow, int at, long start, int octets) {
        int end = intervals.length(flow);
        intervals.setLength(flow, end + ENTRY);
        while (end > at) {
            int length = Math.min(end - at, moved.length);
            end -= length;
            intervals.get(flow, end, moved, 0, length);
            intervals.put(flow, end + ENTRY, moved, 0, length);
        }
        intervals.putLong(flow, at + START, start);
        intervals.putLong(flow, at + PACKETS, 1);
        intervals.putLong(flow, at + OCTETS, octets);
    }

    @Override
    public Template fields(Flow flow) {
        return flow.reverse() == null ? UNIFLOW : BIFLOW;
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        writeSeries(flow, out);
        Flow reverse = flow.reverse();
        if (reverse != null) {
            writeSeries(reverse, out);
        }
    }

    private void writeSeries(Flow flow, RecordWriter out) {
        out.beginSubTemplateList(ListSemantic.ORDERED, INTERVAL);
        for (int at = 0, end = intervals.length(flow); at < end; at += ENTRY) {
            out.epochNanos(intervals.getLong(flow, at + START))
                    .unsigned(intervals.getLong(flow, at + PACKETS))
                    .unsigned(intervals.getLong(flow, at + OCTETS));
        }
        out.endList();
    }
}
