package io.weir.metering.internal.extension.media;

import io.weir.api.RecordWriter;
import io.weir.metering.StateTable;
import io.weir.metering.StateTable.Column;
import io.weir.metering.StateTable.Cursor;

/** The interarrival jitter of RTP streams (RFC 3550 section 6.4.1), between neighbours in the order of arrival. */
final class RtpJitter {
    private static final double NANOS_PER_SECOND = 1e9;
    private static final double GAIN = 1.0 / 16;

    // The last packet whose clock rate is known.
    private final Column rate;
    private final Column timestamp;
    private final Column arrival;

    /** Nanoseconds, as the bits of a double. */
    private final Column jitter;

    private final Column samples;
    private final Column sumNanos;
    private final Column maxNanos;

    RtpJitter(StateTable streams) {
        rate = streams.lastingColumn("clockRate", ClockRates.BITS);
        timestamp = streams.lastingColumn("timestamp", 32);
        arrival = streams.lastingColumn("arrivalNanos", 64);
        jitter = streams.lastingColumn("jitter", 64);
        samples = streams.column("jitterSamples", 40);
        sumNanos = streams.column("jitterSum", 63);
        maxNanos = streams.column("jitterMax", 63);
    }

    void see(Cursor row, Datagram packet, int hertz) {
        if (rate.get(row) == hertz) {
            int ticks = packet.timestamp - (int) timestamp.get(row);
            double difference = (double) (packet.timeNanos - arrival.get(row)) - ticks * NANOS_PER_SECOND / hertz;
            double nanos = nanos(row);
            nanos += (Math.abs(difference) - nanos) * GAIN;
            jitter.set(row, Double.doubleToRawLongBits(nanos));
            samples.add(row, 1);
            sumNanos.add(row, (long) nanos);
            if (nanos > (double) maxNanos.get(row)) {
                maxNanos.set(row, (long) nanos);
            }
        } else {
            rate.set(row, hertz);
        }
        timestamp.set(row, Integer.toUnsignedLong(packet.timestamp));
        arrival.set(row, packet.timeNanos);
    }

    /** Has the next packet compared with none, as the timestamps may have started anew. */
    void interrupt(Cursor row) {
        rate.set(row, ClockRates.UNKNOWN);
    }

    boolean isKnown(Cursor row) {
        return samples.get(row) > 0;
    }

    private double nanos(Cursor row) {
        return Double.longBitsToDouble(jitter.get(row));
    }

    /** Writes the latest value, and the record's mean and maximum. */
    void write(Cursor row, RecordWriter out) {
        out.unsigned(MediaElement.micros(nanos(row)))
                .unsigned(MediaElement.micros((double) sumNanos.get(row) / samples.get(row)))
                .unsigned(MediaElement.micros((double) maxNanos.get(row)));
    }
}
