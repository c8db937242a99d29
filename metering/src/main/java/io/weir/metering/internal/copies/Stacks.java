package io.weir.metering.internal.copies;

import io.weir.metering.Direction;
import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.parse.PacketStage;
import io.weir.metering.internal.parse.ParsedPacket;
import org.jspecify.annotations.Nullable;

/**
 * Counts a packet once that passes through a stack of interfaces, such as a port and the bridge, bond or VLAN device
 * above it. Only a source that observes all interfaces shows each of them. The first sighting counts, so nothing is held.
 *
 * <p>A live source says which interfaces lie on top of others. In a capture the frames themselves must tell.
 */
public final class Stacks implements PacketStage {
    /** The longest that a packet takes from a port up to the device above it, in a capture and where that is known. */
    private static final long PRESUMED_CLIMB = 5_000_000;

    private static final long CLIMB = 100_000_000;
    private static final long OUTGOING = 1;

    // What is known of an interface. Indexes are handed out in order, so they seldom share a slot.
    private static final int SLOTS = 4096;
    private static final int UNKNOWN = 0;
    private static final int PORT = 1;
    private static final int UPPER = 2;

    private final PacketStage next;
    private final FrameCounts counts;
    private final boolean outgoingToo;
    private final long[] layers = new long[SLOTS];
    private @Nullable RecentPackets notes;

    /** @param outgoingToo false if copy matching follows, which lists every interface that a packet leaves through */
    public Stacks(PacketStage next, FrameCounts counts, boolean outgoingToo) {
        this.next = next;
        this.counts = counts;
        this.outgoingToo = outgoingToo;
    }

    /** Learns whether an interface lies on top of others. */
    public void onLayer(int interfaceIndex, boolean isUpper) {
        layers[interfaceIndex & (SLOTS - 1)] = (long) interfaceIndex << Integer.SIZE | (isUpper ? UPPER : PORT);
    }

    private int layerOf(int interfaceIndex) {
        long slot = layers[interfaceIndex & (SLOTS - 1)];
        return (int) (slot >> Integer.SIZE) == interfaceIndex ? (int) slot : UNKNOWN;
    }

    @Override
    public ParsedPacket accept(ParsedPacket packet) {
        if (packet.mayRepeat() && isRepeated(packet)) {
            counts.copies++;
            return packet;
        }
        return next.accept(packet);
    }

    private boolean isRepeated(ParsedPacket packet) {
        if (notes == null) {
            notes = new RecentPackets();
        }
        boolean outgoing = packet.direction() == Direction.EGRESS;
        boolean repeated = outgoing ? hasDescended(notes, packet) : hasClimbed(notes, packet);
        if (!repeated && (outgoingToo || !outgoing)) {
            notes.add(packet.fingerprint | (outgoing ? OUTGOING : 0), packet);
        }
        return repeated;
    }

    private boolean hasClimbed(RecentPackets recent, ParsedPacket packet) {
        int layer = layerOf(packet.interfaceIndex());
        int below = layer == PORT
                ? RecentPackets.NONE
                : recent.find(packet.fingerprint, packet.timeNanos, layer == UPPER ? CLIMB : PRESUMED_CLIMB);
        // A packet is routed only from the top of its stack, so what comes in after that is a second feed.
        return below != RecentPackets.NONE
                && isSameFrameElsewhere(recent, below, packet)
                && (layer == UPPER || !recent.hasMovedOn(below));
    }

    private boolean hasDescended(RecentPackets recent, ParsedPacket packet) {
        int layer = layerOf(packet.interfaceIndex());
        if (layer == UNKNOWN && mayBeFannedOut(recent, packet)) {
            return false;
        }
        int above = outgoingToo
                ? recent.find(packet.fingerprint | OUTGOING, packet.timeNanos, Originals.WINDOW)
                : RecentPackets.NONE;
        if (above == RecentPackets.NONE
                || !isSameFrameElsewhere(recent, above, packet)
                || layerOf((int) recent.get(above, RecentPackets.PLACE)) == PORT
                || (recent.hasMovedOn(above) && hasReturned(recent, above, packet))
                || (layer == UPPER && recent.hasMovedOn(above))) { // The next VLAN of a trunk starts at the top again.
            return false;
        }
        if (layer == PORT) {
            recent.moveOn(above);
        }
        return true;
    }

    /** Whether a frame has come in again since it left, as through a veth pair between two bridges, and so leaves anew. */
    private static boolean hasReturned(RecentPackets recent, int left, ParsedPacket packet) {
        int arrival = recent.find(packet.fingerprint, packet.timeNanos, Originals.WINDOW);
        return arrival != RecentPackets.NONE
                && recent.get(arrival, RecentPackets.TIME) > recent.get(left, RecentPackets.TIME)
                && isSameFrameElsewhere(recent, arrival, packet);
    }

    /** Whether a packet has come in, and may leave through several ports side by side: bridged, or as multicast. */
    private static boolean mayBeFannedOut(RecentPackets recent, ParsedPacket packet) {
        int arrival = recent.find(packet.fingerprint, packet.timeNanos, Originals.WINDOW);
        if (arrival == RecentPackets.NONE) {
            return false;
        }
        boolean routed = packet.hopLimit < recent.get(arrival, RecentPackets.HOP_LIMIT);
        if (routed) {
            recent.moveOn(arrival);
        }
        return !routed || packet.isMulticast();
    }

    /** PPP has no link addresses, but its port has. */
    private static boolean isSameFrameElsewhere(RecentPackets recent, int note, ParsedPacket packet) {
        long sender = recent.get(note, RecentPackets.SENDER);
        return (int) recent.get(note, RecentPackets.PLACE) != packet.interfaceIndex()
                && recent.get(note, RecentPackets.HOP_LIMIT) == packet.hopLimit
                && (sender == packet.sender || sender == 0 || packet.sender == 0);
    }

    @Override
    public boolean letsPass(FrameBatch frames) {
        return !frames.stacked && next.letsPass(frames);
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
