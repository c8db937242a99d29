package io.weir.metering.internal.copies;

import io.weir.metering.Direction;
import io.weir.metering.Frame;
import io.weir.metering.internal.parse.ParsedPacket;

/**
 * Decides which packet each outgoing frame is a copy of, as soon as it is read. Incoming packets with one fingerprint
 * form a chain, and outgoing ones that nothing explains form another. As ports may be read in turns, an incoming packet
 * can come after its copies, and then claims them.
 */
final class Originals {
    /** The longest that a packet may wait in the device, for a queue or for its next hop's address. */
    static final long WINDOW = 1_000_000_000;

    /** How far the clocks of two ports may disagree, so that a copy seems to leave before it came. */
    static final long CLOCK_ERROR = 100_000_000;

    /** The longest between the ports through which the host sends one packet. Later, it has sent it again. */
    private static final long FAN_OUT = 100_000_000;

    /** Sets the fingerprints of outgoing packets apart. */
    private static final long OUTGOING = 1;

    private final DelayLine line;
    private final Chains chains;
    private final Feeds feeds = new Feeds();
    private final Alterations alterations;
    private final Doubts doubts;
    private final Exit exit = new Exit();
    private long[] disputed = {};
    private int outgoingCount;

    Originals(DelayLine line, Doubts doubts, boolean translations) {
        this.line = line;
        this.doubts = doubts;
        chains = new Chains(line);
        alterations = new Alterations(line, feeds, doubts, translations);
    }

    /** Notes an outgoing packet with its original. Returns false if there is none, so that it must be held itself. */
    boolean takeCopy(ParsedPacket packet) {
        exit.of(packet);
        if (exit.port() == 0) {
            exit.distinguishBy(packet.number); // Where no interface is named, any copy may have a port of its own.
        }
        return creditIncoming(packet.fingerprint, packet.stacked)
                || creditAltered(packet)
                || (outgoingCount > 0 && creditOutgoing(packet));
    }

    /** Takes a packet that has come in, or has gone out and is no copy so far. */
    void add(Sighting sighting) {
        ParsedPacket packet = sighting.packet;
        if (packet.direction() == Direction.INGRESS) {
            arrive(sighting);
            return;
        }
        Sighting twin = chains.near(packet.fingerprint, sighting.time);
        sighting.sinceTwin = twin == null || twin.time > sighting.time ? Sighting.NONE : sighting.time - twin.time;
        chains.add(sighting, packet.fingerprint | OUTGOING);
        line.addExit(sighting, exit.of(packet));
        outgoingCount++;
    }

    /** Forgets a sighting that leaves the line, and tells its packet where the copies went. */
    void release(Sighting sighting) {
        boolean outgoing = (sighting.fingerprint & OUTGOING) != 0;
        if (outgoing && creditAllAltered(sighting)) {
            return;
        }
        outgoingCount -= outgoing ? 1 : 0;
        chains.remove(sighting);
        // The first exit of an outgoing packet is the packet itself.
        for (int i = outgoing ? 1 : 0; i < sighting.exitCount(); i++) {
            long transit = sighting.exit(i, exit).time - sighting.time;
            boolean isKnown = !outgoing && transit >= 0 && !exit.is(Exit.UNTIMED);
            sighting.packet.forwardedTo(exit.port(), exit.length(), isKnown ? transit : Frame.UNKNOWN_TRANSIT);
        }
    }

    /** Gives the exit to the incoming packet that it belongs to, if there is one. */
    private boolean creditIncoming(long fingerprint, boolean stacked) {
        Sighting near = chains.near(fingerprint, exit.time);
        if (near == null) {
            return false;
        }
        Sighting before = near.time <= exit.time ? near : null;
        Sighting after = before == null ? near : near.newer;
        Sighting original = chains.lacking(exit, before, exit.time - WINDOW);
        if (original != null && (original.older != null || original.newer != null)) {
            original = chooseAmongIdentical(original, near);
        } else if (original == null && after != null && after.time - exit.time <= CLOCK_ERROR && after.canTake(exit)) {
            original = after;
        } else if (original == null && stacked && before != null && exit.time - before.time <= WINDOW) {
            // "any" shows a trunk without its tags, so the packet seems to leave the same way again.
            original = before.exitCount() < Frame.MAX_EGRESS_INTERFACES ? before : null;
        }
        if (original != null) {
            line.addExit(original, exit);
        }
        return original != null;
    }

    private Sighting chooseAmongIdentical(Sighting latest, Sighting near) {
        Sighting original = feeds.choose(latest, exit);
        if (feeds.guessed()) {
            doubts.ofFeed();
        }
        Sighting other = chains.lacking(exit, original.older, exit.time - WINDOW);
        boolean hasTwin = (other != null && other.place == original.place)
                || (near.number != original.number && near.place == original.place);
        exit.traits |= hasTwin || feeds.guessed() ? Exit.UNTIMED : 0;
        return original;
    }

    private boolean creditAltered(ParsedPacket packet) {
        exit.distinguishBy(packet.fragmentOffset);
        Sighting original = alterations.originalOf(packet, exit);
        if (original != null) {
            exit.traits |= Exit.ALTERED;
            line.addExit(original, exit);
        }
        return original != null;
    }

    /** The last chance of an outgoing packet, whose original may have been read since. */
    private boolean creditAllAltered(Sighting outgoing) {
        outgoing.exit(0, exit).distinguishBy(outgoing.packet.fragmentOffset);
        Sighting original = alterations.originalOf(outgoing.packet, exit);
        if (original != null) {
            handOver(outgoing, original, Exit.ALTERED);
        }
        return original != null;
    }

    /** Gives the exit to a packet that has left through another port just before or after. */
    private boolean creditOutgoing(ParsedPacket packet) {
        exit.of(packet);
        Sighting near = chains.near(packet.fingerprint | OUTGOING, exit.time);
        if (near == null) {
            return false;
        }
        // Below a bridge, bond or VLAN device the packet may wait in its port's queue.
        long span = packet.stacked ? WINDOW : FAN_OUT;
        Sighting before = near.time <= exit.time ? near : null;
        Sighting after = before == null ? near : near.newer;
        Sighting first = chains.lacking(exit, before, exit.time - span);
        if (first == null && after != null && after.time - exit.time <= FAN_OUT && after.canTake(exit)) {
            first = after;
        } else if (first == null && packet.stacked && before != null && isTrunkAgain(before)) {
            first = before;
        }
        if (first != null) {
            line.addExit(first, exit);
        }
        return first != null;
    }

    /** Whether a packet has gone through another VLAN device since it last left this way. */
    private boolean isTrunkAgain(Sighting outgoing) {
        int index = outgoing.indexOf(exit.key);
        return index > 0
                && index < outgoing.exitCount() - 1
                && outgoing.exitCount() < Frame.MAX_EGRESS_INTERFACES
                && exit.time - outgoing.time <= FAN_OUT;
    }

    private void arrive(Sighting incoming) {
        chains.add(incoming, incoming.packet.fingerprint);
        if (outgoingCount > 0) {
            claimOutgoing(incoming);
        }
        Sighting older = incoming.older;
        if (older != null && older.lastExitTime > incoming.time) {
            judgeAgain(older);
        } else if (older != null && older.exitCount() > 0 && older.place != incoming.place) {
            feeds.noteForwarded(older);
        }
        if (incoming.newer != null && incoming.newer.exitCount() > 0) {
            judgeAgain(incoming.newer);
        }
    }

    /** Takes over the copies that were read before their original. */
    private void claimOutgoing(Sighting incoming) {
        Sighting early = chains.near(incoming.fingerprint | OUTGOING, incoming.time);
        if (early != null
                && early.time < incoming.time
                && (incoming.time - early.time > CLOCK_ERROR
                        || (early.newer != null && early.newer.time - incoming.time < incoming.time - early.time))) {
            early = early.newer;
        }
        // A packet that comes back with a lower hop limit has been around a loop, and is not the original.
        while (early != null
                && early.time - incoming.time <= WINDOW
                && early.hopLimit <= incoming.hopLimit
                && canTakeAll(incoming, early)) {
            Sighting next = early.newer;
            handOver(early, incoming, 0);
            early = next;
        }
    }

    private boolean canTakeAll(Sighting incoming, Sighting outgoing) {
        for (int i = 0; i < outgoing.exitCount(); i++) {
            if (!incoming.canTake(outgoing.exit(i, exit))) {
                return false;
            }
        }
        return true;
    }

    private void handOver(Sighting outgoing, Sighting incoming, long flags) {
        for (int i = 0; i < outgoing.exitCount() && incoming.exitCount() < Frame.MAX_EGRESS_INTERFACES; i++) {
            outgoing.exit(i, exit).distinguishBy(flags == Exit.ALTERED ? outgoing.packet.fragmentOffset : 0);
            exit.traits |= flags;
            line.addExit(incoming, exit);
        }
        outgoing.isCopy = true;
        outgoingCount--;
        chains.remove(outgoing);
    }

    /** Credits a packet's copies anew, in the order of their times, as an identical packet has been read late. */
    private void judgeAgain(Sighting original) {
        int count = original.exitCount();
        if (disputed.length < count * Exit.WORDS) {
            disputed = new long[2 * count * Exit.WORDS];
        }
        for (int i = 0; i < count; i++) {
            original.exit(i, exit);
            int at = i * Exit.WORDS;
            for (; at > 0 && Exit.timeAt(disputed, at - Exit.WORDS) > exit.time; at -= Exit.WORDS) {
                System.arraycopy(disputed, at - Exit.WORDS, disputed, at, Exit.WORDS);
            }
            exit.write(disputed, at);
        }
        original.clearExits();
        for (int i = 0; i < count; i++) {
            if (exit.read(disputed, i * Exit.WORDS).is(Exit.ALTERED) || !creditIncoming(original.fingerprint, false)) {
                line.addExit(original, exit);
            }
        }
    }
}
