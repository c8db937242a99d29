package io.weir.metering.internal.extension.media;

import io.weir.api.RecordWriter;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.StateField;
import io.weir.metering.StateTable;
import io.weir.metering.StateTable.Column;
import io.weir.metering.StateTable.Cursor;

/**
 * The Media Delivery Index (RFC 4445) of transport streams, in intervals of a second. A record keeps the worst of each
 * figure.
 *
 * <p>The delay factor needs the stream's nominal rate. An interval is measured at the rate of the one before, and counts
 * only if it turns out to have that rate too: a stream of variable rate has no delay factor.
 */
final class DeliveryIndex {
    private static final long INTERVAL_NANOS = 1_000_000_000;

    /** By how much the rate may differ, which can add a millisecond to the delay factor. */
    private static final double TOLERANCE = 0.001;

    private final MediaRate rate;

    /** As the bits of a double; 0 while it is not known. */
    private final Column nanosPerPacket;

    // Of the interval. The levels of the virtual buffer are the times that it takes to drain, and start at 0.
    private final Column start;
    private final Column arrived;
    private final Column lowest;
    private final Column highest;
    private final Column lost;

    private final StateField lossRate;
    private final StateField delayFactorMicros;
    private final StateField bitsPerSecond;

    DeliveryIndex(ExtensionSetup setup, StateTable streams, MediaRate rate) {
        this.rate = rate;
        nanosPerPacket = streams.lastingColumn("nanosPerPacket", 64);
        start = streams.lastingColumn("intervalStart", 64);
        arrived = streams.lastingColumn("intervalPackets", 32);
        lost = streams.lastingColumn("intervalLoss", 32);
        lowest = streams.lastingColumn("lowestLevel", 64);
        highest = streams.lastingColumn("highestLevel", 64);
        lossRate = setup.field("lossRate", 32);
        delayFactorMicros = setup.field("delayFactor", 32);
        bitsPerSecond = setup.field("mediaRate", 48);
    }

    void begin(Cursor row, long now) {
        start.set(row, now);
        arrived.set(row, 0);
        lowest.set(row, 0);
        highest.set(row, 0);
        lost.set(row, 0);
    }

    void lose(Flow flow, Cursor row, long packets) {
        lost.add(row, packets);
        lossRate.set(flow, Math.max(lossRate.get(flow), lost.get(row)));
    }

    /** Takes a datagram of so many packets, and tells whether an interval ended with it. */
    boolean arrive(Flow flow, Cursor row, long now, int packets) {
        double each = Double.longBitsToDouble(nanosPerPacket.get(row));
        long elapsed = now - start.get(row);
        if (each > 0) {
            double before = (double) arrived.get(row) * each - (double) elapsed;
            arrived.add(row, packets);
            lowest.set(row, Math.min(lowest.get(row), (long) before));
            highest.set(row, Math.max(highest.get(row), (long) (before + packets * each)));
        }
        if (elapsed < INTERVAL_NANOS) {
            return false;
        }
        end(flow, row, each);
        begin(row, now);
        return true;
    }

    private void end(Flow flow, Cursor row, double assumed) {
        double measured = rate.take(row);
        if (measured == 0) {
            return;
        }
        nanosPerPacket.set(row, Double.doubleToRawLongBits(measured));
        long micros = MediaElement.micros((double) highest.get(row) - (double) lowest.get(row));
        if (Math.abs(measured - assumed) <= TOLERANCE * assumed && micros >= delayFactorMicros.get(flow)) {
            delayFactorMicros.set(flow, micros);
            bitsPerSecond.set(flow, 0);
            bitsPerSecond.add(flow, Math.round(Byte.SIZE * TransportPacket.LENGTH * 1e9 / assumed));
        }
    }

    /** Takes back this record's figures. */
    void clear(Flow flow) {
        lossRate.set(flow, 0);
        delayFactorMicros.set(flow, 0);
        bitsPerSecond.set(flow, 0);
    }

    boolean hasDelayFactor(Flow flow) {
        return bitsPerSecond.get(flow) != 0;
    }

    void write(Flow flow, RecordWriter out) {
        out.unsigned(lossRate.get(flow));
        if (hasDelayFactor(flow)) {
            out.unsigned(delayFactorMicros.get(flow)).unsigned(bitsPerSecond.get(flow));
        }
    }
}
