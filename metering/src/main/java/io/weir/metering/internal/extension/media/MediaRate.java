package io.weir.metering.internal.extension.media;

import io.weir.metering.StateTable;
import io.weir.metering.StateTable.Column;
import io.weir.metering.StateTable.Cursor;

/**
 * The rate of transport streams, from the packets between the clock references of one PID. Stretches in which packets
 * went missing are left out.
 */
final class MediaRate {
    private static final double NANOS_PER_TICK = 1e9 / TransportPacket.CLOCK_HERTZ;

    /** The PID whose clock is followed, plus one; or 0. */
    private final Column clockPid;

    // The last reference, its packet's position in the stream, and whether all has come since.
    private final Column clock;
    private final Column position;
    private final Column intact;

    private final Column ticks;
    private final Column packets;

    MediaRate(StateTable streams) {
        clockPid = streams.lastingColumn("clockPid", 14);
        clock = streams.lastingColumn("clock", 42);
        position = streams.lastingColumn("clockPosition", 63);
        intact = streams.lastingColumn("intact", 1);
        ticks = streams.lastingColumn("measuredTicks", 63);
        packets = streams.lastingColumn("measuredPackets", 63);
    }

    void see(Cursor row, int pid, long reference, long at) {
        if (clockPid.get(row) == 0) {
            clockPid.set(row, pid + 1L);
        } else if (clockPid.get(row) != pid + 1L) {
            return;
        } else if (intact.get(row) != 0) {
            long passed = Math.floorMod(reference - clock.get(row), TransportPacket.CLOCK_WRAP);
            if (passed > 0 && passed <= TransportPacket.CLOCK_HERTZ) {
                ticks.add(row, passed);
                packets.add(row, at - position.get(row));
            }
        }
        clock.set(row, reference);
        position.set(row, at);
        intact.set(row, 1);
    }

    /** Leaves out the stretch up to the next reference. */
    void interrupt(Cursor row) {
        intact.set(row, 0);
    }

    /** The nanoseconds that a packet took since the last call, or 0 if that is not known. */
    double take(Cursor row) {
        long measured = packets.get(row);
        if (measured == 0) {
            // The program may have gone, so follow whichever clock comes next.
            clockPid.set(row, 0);
            return 0;
        }
        double nanos = (double) ticks.get(row) * NANOS_PER_TICK / (double) measured;
        ticks.set(row, 0);
        packets.set(row, 0);
        return nanos;
    }
}
