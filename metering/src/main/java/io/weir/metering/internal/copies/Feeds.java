package io.weir.metering.internal.copies;

import io.weir.metering.internal.parse.Fingerprints;
import io.weir.metering.internal.parse.ParsedPacket;

/**
 * Tells which arrival a copy stems from, where one packet has come in on several ports. A router that gets a stream
 * twice forwards one feed through all its ports, however long their queues are.
 */
final class Feeds {
    private static final int MOST_RIVALS = 4;

    /** How much longer than twice its last time a packet may take to its first exit. */
    private static final long JITTER_NANOS = 50_000;

    // For each of the latest streams: its hash, the place of the feed that was forwarded, and how soon.
    private static final int STREAMS = 1 << 10;
    private static final int STREAM = 0;
    private static final int PLACE = 1;
    private static final int TRANSIT = 2;
    private static final int WORDS = 3;

    private final long[] notes = new long[STREAMS * WORDS];
    private boolean guessed;

    /** Notes a packet that had left before it came in on another port, which leaves no doubt about its feed. */
    void noteForwarded(Sighting original) {
        long stream = streamOf(original);
        int at = indexOf(stream);
        notes[at + STREAM] = stream;
        notes[at + PLACE] = original.place;
        notes[at + TRANSIT] = original.lastExitTime - original.time;
    }

    /** Chooses between the latest arrival that can take a copy, and those before it on other ports. */
    Sighting choose(Sighting latest, Exit copy) {
        guessed = false;
        Sighting best = latest;
        Sighting rival = latest.older;
        for (int i = 0; i < MOST_RIVALS && rival != null && rival.place != latest.place; i++, rival = rival.older) {
            if (copy.time - rival.time <= Originals.WINDOW && rival.canTake(copy) && isBetter(rival, best, copy)) {
                best = rival;
            }
        }
        return best;
    }

    /** Whether nothing spoke for the last choice but that it came first. */
    boolean guessed() {
        return guessed;
    }

    private boolean isBetter(Sighting earlier, Sighting later, Exit copy) {
        int byHeaders = Integer.compare(fit(earlier, copy), fit(later, copy));
        if (byHeaders != 0 || later.exitCount() > 0) {
            return byHeaders > 0;
        }
        boolean followsLater = copy.time - later.time < later.time - earlier.time;
        if (earlier.exitCount() > 0) {
            // Unicast that has left and comes back, as from a firewall beside a switch, is on its second pass.
            return earlier.packet.isMulticast() || !followsLater;
        }
        long stream = streamOf(later);
        int at = indexOf(stream);
        Sighting usual = notes[at + PLACE] == earlier.place ? earlier : later;
        if (notes[at + STREAM] == stream
                && notes[at + PLACE] == usual.place
                && copy.time - usual.time <= 2 * notes[at + TRANSIT] + JITTER_NANOS) {
            return usual.place == earlier.place;
        }
        guessed = !followsLater;
        return guessed;
    }

    /** A router lowers the hop limit by one, and for all copies alike. A bridge keeps it, and mostly the VLAN too. */
    private static int fit(Sighting original, Exit copy) {
        int hops = original.hopLimit - copy.hopLimit();
        if (original.exitCount() > 0 && original.exitHopLimit != copy.hopLimit()) {
            return hops == 0 || hops == 1 ? 1 : 0;
        }
        return hops == 1 ? 3 : hops != 0 ? 0 : copy.hasVlansOf(original.place) ? 3 : 2;
    }

    private static long streamOf(Sighting sighting) {
        ParsedPacket packet = sighting.packet;
        return Fingerprints.mix(Fingerprints.mix(1, packet.sourceLow), packet.destinationLow);
    }

    private static int indexOf(long stream) {
        return ((int) stream & (STREAMS - 1)) * WORDS;
    }
}
