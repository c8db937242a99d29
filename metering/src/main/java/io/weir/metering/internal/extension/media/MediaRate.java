package io.weir.metering.internal.extension.media;

import io.weir.metering.Flow;
import io.weir.metering.StateTable;

/**
 * The rate of transport streams, from the packets between the clock references of one PID. Stretches in which packets
 * went missing are left out.
 */
final class MediaRate {
    private static final double NANOS_PER_TICK = 1e9 / TransportPacket.CLOCK_HERTZ;

    /** The PID whose clock is followed, plus one; or 0. */
    private final StateTable.Column clockPid;

    // The last reference, its packet's position in the stream, and whether all has come since.
    private final StateTable.Column clock;
    private final StateTable.Column position;
    private final StateTable.Column intact;

    private final StateTable.Column ticks;
    private final StateTable.Column packets;

    MediaRate(StateTable streams) {
        clockPid = streams.lastingColumn("clockPid", 14);
        clock = streams.lastingColumn("clock", 42);
        position = streams.lastingColumn("clockPosition", 63);
        intact = streams.lastingColumn("intact", 1);
        ticks = streams.lastingColumn("measuredTicks", 63);
        packets = streams.lastingColumn("measuredPackets", 63);
    }

    void see(Flow flow, int row, int pid, long reference, long at) {
        if (clockPid.get(flow, row) == 0) {
            clockPid.set(flow, row, pid + 1L);
        } else if (clockPid.get(flow, row) != pid + 1L) {
            return;
        } else if (intact.get(flow, row) != 0) {
            long passed = Math.floorMod(reference - clock.get(flow, row), TransportPacket.CLOCK_WRAP);
            if (passed > 0 && passed <= TransportPacket.CLOCK_HERTZ) {
                ticks.add(flow, row, passed);
                packets.add(flow, row, at - position.get(flow, row));
            }
        }
        clock.set(flow, row, reference);
        position.set(flow, row, at);
        intact.set(flow, row, 1);
    }

    /** Leaves out the stretch up to the next reference. */
    void interrupt(Flow flow, int row) {
        intact.set(flow, row, 0);
    }

    /** The nanoseconds that a packet took since the last call, or 0 if that is not known. */
    double take(Flow flow, int row) {
        long measured = packets.get(flow, row);
        if (measured == 0) {
            // The program may have gone, so follow whichever clock comes next.
            clockPid.set(flow, row, 0);
            return 0;
        }
        double nanos = (double) ticks.get(flow, row) * NANOS_PER_TICK / (double) measured;
        ticks.set(flow, row, 0);
        packets.set(flow, row, 0);
        return nanos;
    }
}
