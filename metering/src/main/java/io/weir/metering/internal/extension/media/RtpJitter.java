package io.weir.metering.internal.extension.media;

import io.weir.api.RecordWriter;
import io.weir.metering.Flow;
import io.weir.metering.StateTable;

/** The interarrival jitter of RTP streams (RFC 3550 section 6.4.1), between neighbours in the order of arrival. */
final class RtpJitter {
    private static final double NANOS_PER_SECOND = 1e9;
    private static final double GAIN = 1.0 / 16;

    // The last packet whose clock rate is known.
    private final StateTable.Column rate;
    private final StateTable.Column timestamp;
    private final StateTable.Column arrival;

    /** Nanoseconds, as the bits of a double. */
    private final StateTable.Column jitter;

    private final StateTable.Column samples;
    private final StateTable.Column sumNanos;
    private final StateTable.Column maxNanos;

    RtpJitter(StateTable streams) {
        rate = streams.lastingColumn("clockRate", ClockRates.BITS);
        timestamp = streams.lastingColumn("timestamp", 32);
        arrival = streams.lastingColumn("arrivalNanos", 64);
        jitter = streams.lastingColumn("jitter", 64);
        samples = streams.column("jitterSamples", 40);
        sumNanos = streams.column("jitterSum", 63);
        maxNanos = streams.column("jitterMax", 63);
    }

    void see(Flow flow, int row, Datagram packet, int hertz) {
        if (rate.get(flow, row) == hertz) {
            int ticks = packet.timestamp - (int) timestamp.get(flow, row);
            double difference = (double) (packet.timeNanos - arrival.get(flow, row)) - ticks * NANOS_PER_SECOND / hertz;
            double nanos = nanos(flow, row);
            nanos += (Math.abs(difference) - nanos) * GAIN;
            jitter.set(flow, row, Double.doubleToRawLongBits(nanos));
            samples.add(flow, row, 1);
            sumNanos.add(flow, row, (long) nanos);
            if (nanos > (double) maxNanos.get(flow, row)) {
                maxNanos.set(flow, row, (long) nanos);
            }
        } else {
            rate.set(flow, row, hertz);
        }
        timestamp.set(flow, row, Integer.toUnsignedLong(packet.timestamp));
        arrival.set(flow, row, packet.timeNanos);
    }

    /** Has the next packet compared with none, as the timestamps may have started anew. */
    void interrupt(Flow flow, int row) {
        rate.set(flow, row, ClockRates.UNKNOWN);
    }

    boolean isKnown(Flow flow, int row) {
        return samples.get(flow, row) > 0;
    }

    private double nanos(Flow flow, int row) {
        return Double.longBitsToDouble(jitter.get(flow, row));
    }

    /** Writes the latest value, and the record's mean and maximum. */
    void write(Flow flow, int row, RecordWriter out) {
        out.unsigned(MediaElement.micros(nanos(flow, row)))
                .unsigned(MediaElement.micros((double) sumNanos.get(flow, row) / samples.get(flow, row)))
                .unsigned(MediaElement.micros((double) maxNanos.get(flow, row)));
    }
}
