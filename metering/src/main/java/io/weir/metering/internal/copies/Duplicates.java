package io.weir.metering.internal.copies;

import io.weir.metering.Direction;
import io.weir.metering.internal.parse.Fingerprints;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.PacketStage;
import io.weir.metering.internal.parse.ParsedPacket;

/** Counts a packet once that a mirror port shows several times, as it does when it mirrors both ports of its way. */
public final class Duplicates implements PacketStage {
    /** Longer than a switch takes to forward a packet, and shorter than TCP takes to send one again. */
    private static final long WINDOW = 10_000_000;

    private final PacketStage next;
    private final FrameCounts counts;
    private final long apartMask;
    private final RecentPackets recent = new RecentPackets();

    /** @param byInterface whether a packet on another interface is left alone, as copy matching wants to see it */
    public Duplicates(PacketStage next, FrameCounts counts, boolean byInterface) {
        this.next = next;
        this.counts = counts;
        apartMask = byInterface ? -1 : 0;
    }

    @Override
    public ParsedPacket accept(ParsedPacket packet) {
        if (packet.fingerprint == 0) {
            return next.accept(packet);
        }
        long hash = Fingerprints.mix(packet.fingerprint, packet.particulars);
        if (packet.direction() != Direction.UNKNOWN) {
            hash = Fingerprints.mix(
                    Fingerprints.mix(hash, packet.kind & Key.DIRECTION & apartMask), Exit.placeOf(packet) & apartMask);
        }
        int note = recent.find(hash, packet.timeNanos, WINDOW);
        if (note != RecentPackets.NONE && isDuplicate(note, packet)) {
            counts.copies++;
            return packet;
        }
        recent.add(hash, packet);
        return next.accept(packet);
    }

    /** Where the views of a packet differ, the first view again is a new packet that happens to be identical. */
    private boolean isDuplicate(int note, ParsedPacket packet) {
        if (recent.get(note, RecentPackets.PLACE) == Exit.placeOf(packet)
                && recent.get(note, RecentPackets.SENDER) == packet.sender
                && recent.get(note, RecentPackets.HOP_LIMIT) == packet.hopLimit) {
            return !recent.hasMovedOn(note);
        }
        recent.moveOn(note);
        return true;
    }

    @Override
    public void advanceTo(long clock, long epochNanos) {
        next.advanceTo(clock, epochNanos);
    }

    @Override
    public void finish(long clock, long epochNanos) {
        next.finish(clock, epochNanos);
    }
}
