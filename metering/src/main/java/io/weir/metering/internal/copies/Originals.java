package io.weir.metering.internal.copies;

import io.weir.metering.Direction;
import io.weir.metering.Frame;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.ParsedPacket;
import org.jspecify.annotations.Nullable;

/**
 * Decides which sightings are copies, given them in the order of their times. Originals with the same fingerprint form
 * a chain from the latest back. Incoming ones have one chain, and outgoing ones that nothing explains have another.
 */
final class Originals {
    /** The longest that a packet may wait in the device, for a queue or for its next hop's address. */
    static final long WINDOW = 1_000_000_000;

    /** How far the clocks of two ports may disagree, so that a copy seems to leave before it came. */
    private static final long CLOCK_ERROR = 100_000_000;

    /** The longest between the ports through which the host sends one packet. Later, it has sent it again. */
    private static final long FAN_OUT = 100_000_000;

    /** The longest that a packet takes from a port up to the bridge, bond or VLAN device above it. */
    private static final long CLIMB = 5_000_000;

    private static final long OUTGOING = 1;

    private final DelayLine line;
    private final LatestIndex latest = new LatestIndex();

    Originals(DelayLine line) {
        this.line = line;
    }

    void match(Sighting sighting) {
        if (sighting.packet.direction() == Direction.INGRESS) {
            arrive(sighting);
        } else {
            leave(sighting);
        }
    }

    /** Forgets a sighting that leaves the line, and tells its packet where the copies went. */
    void release(Sighting original) {
        latest.remove(original.fingerprint, original.number);
        // The first exit of an outgoing packet is the packet itself.
        for (int i = (int) (original.fingerprint & OUTGOING); i < original.exitCount(); i++) {
            original.packet.forwardedTo((int) original.exit(i));
        }
    }

    private void arrive(Sighting sighting) {
        Sighting before = line.get(latest.get(sighting.fingerprint));
        if (before != null && climbed(before, sighting)) {
            sighting.isCopy = true;
            return;
        }
        sighting.older = latest.put(sighting.fingerprint, sighting.number);

        // A packet that comes back with a lower hop limit has been around a loop, and is not the original.
        Sighting early = line.get(latest.get(sighting.fingerprint | OUTGOING));
        if (early != null
                && Math.abs(sighting.time - early.time) <= CLOCK_ERROR
                && early.hopLimit <= sighting.hopLimit) {
            for (int i = 0; i < early.exitCount(); i++) {
                sighting.addExit(early.exit(i));
            }
            early.isCopy = true;
            if (line.get(early.older) == null) {
                latest.remove(early.fingerprint, early.number);
            } else {
                latest.put(early.fingerprint, early.older);
            }
        }
    }

    /** Whether this is one arrival, shown once more by a device on top of the port. Only "any" brings both. */
    private static boolean climbed(Sighting port, Sighting above) {
        return above.packet.cooked
                && port.packet.interfaceIndex() != above.packet.interfaceIndex()
                && port.hopLimit == above.hopLimit
                && Math.abs(above.time - port.time) <= CLIMB;
    }

    private void leave(Sighting sighting) {
        long exit = exit(sighting.packet);
        // Where a capture names no interfaces, any copy may have left through a port of its own.
        long distinct = sighting.packet.interfaceIndex() == 0 ? (sighting.number + 1) << Integer.SIZE : exit;
        Sighting original = lacking(distinct, sighting.fingerprint, sighting.time - WINDOW);
        if (original == null) {
            original = lacking(exit, sighting.fingerprint | OUTGOING, sighting.time - FAN_OUT);
        }
        if (original == null) {
            sighting.fingerprint |= OUTGOING;
            sighting.older = latest.put(sighting.fingerprint, sighting.number);
            sighting.addExit(exit);
        } else {
            sighting.isCopy = true;
            original.addExit((original.fingerprint & OUTGOING) == 0 ? distinct : exit);
        }
    }

    /** An interface with its VLANs, since a router may send a packet into several VLANs of one trunk. */
    private static long exit(ParsedPacket packet) {
        return (packet.place & ~Key.LABEL) | ((long) packet.vlanId() << Key.LABEL_SHIFT);
    }

    /**
     * The latest original since some time that has not left through an exit. The head of the chain remembers how far
     * the search came, or a burst of identical packets would take quadratic time.
     */
    private @Nullable Sighting lacking(long exit, long fingerprint, long since) {
        Sighting head = line.get(latest.get(fingerprint));
        long number = head == null ? Sighting.NONE : head.number;
        Sighting candidate = head;
        while (candidate != null && candidate.time >= since) {
            int index = candidate.indexOf(exit);
            if (index < 0) {
                break;
            }
            number = candidate.shortcut(index);
            candidate = line.get(number);
        }
        if (head != null && head.number != number) {
            head.shortcut(head.indexOf(exit), number);
        }
        boolean found =
                candidate != null && candidate.time >= since && candidate.exitCount() < Frame.MAX_EGRESS_INTERFACES;
        return found ? candidate : null;
    }
}
