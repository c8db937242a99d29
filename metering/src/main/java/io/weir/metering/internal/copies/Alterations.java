package io.weir.metering.internal.copies;

import io.weir.metering.Direction;
import io.weir.metering.Frame;
import io.weir.metering.internal.parse.Fingerprints;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.ParsedPacket;
import java.util.Arrays;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the original of a packet that the device has fragmented or translated. Incoming packets are indexed for this
 * only when an outgoing one is left over, so a device that does neither pays nothing.
 */
final class Alterations {
    private static final int MOST_STEPS = 64;

    private final DelayLine line;
    private final Feeds feeds;
    private final Doubts doubts;
    private final boolean translations;
    private final Buckets byIdentification = new Buckets(Alterations::identificationOf);
    private final Buckets byContent = new Buckets(Alterations::contentOf);

    /** @param translations whether to look for NAT too */
    Alterations(DelayLine line, Feeds feeds, Doubts doubts, boolean translations) {
        this.line = line;
        this.feeds = feeds;
        this.doubts = doubts;
        this.translations = translations;
    }

    /** The original of an outgoing packet, or null. If there is one, it has been told of a translation. */
    @Nullable
    Sighting originalOf(ParsedPacket copy, Exit exit) {
        Sighting original = copy.isFragment() && !copy.isIpv6() ? search(byIdentification, copy, exit, true) : null;
        if (original == null && translations) {
            original = search(byContent, copy, exit, false);
        }
        if (original != null && original.older != null) {
            original = feeds.choose(original, exit);
            if (feeds.guessed()) {
                doubts.ofFeed();
                exit.traits |= Exit.UNTIMED;
            }
        }
        if (original != null && !haveSameEnds(original.packet, copy) && !copy.isLaterFragment()) {
            original.packet.translatedTo(copy);
        }
        return original;
    }

    /**
     * Of those that fit, the one that the device has changed least, and of those the latest. If packets of several
     * flows fit alike and wait together, they are taken to leave in order.
     */
    private @Nullable Sighting search(Buckets buckets, ParsedPacket copy, Exit exit, boolean asFragment) {
        Sighting best = null;
        int fewest = Integer.MAX_VALUE;
        boolean guessed = false;
        Sighting candidate = buckets.latestLike(copy);
        for (int i = 0; i < MOST_STEPS && candidate != null; i++, candidate = buckets.before(candidate)) {
            long transit = exit.time - candidate.time;
            ParsedPacket packet = candidate.packet;
            if (transit <= Originals.WINDOW
                    && transit >= -Originals.CLOCK_ERROR
                    && (asFragment
                            ? holds(packet, copy)
                            : packet.content == copy.content && packet.length == copy.length)
                    && (candidate.canTake(exit) || (copy.stacked && best == null))
                    && mayHaveBecome(candidate, copy, asFragment)) {
                int changes = changes(packet, copy) + (candidate.canTake(exit) ? 0 : 8);
                if (best == null || changes < fewest) {
                    best = candidate;
                    fewest = changes;
                    guessed = false;
                } else if (changes == fewest && waitTogether(candidate, best, exit)) {
                    best = candidate;
                    guessed = true;
                }
            }
        }
        if (guessed) {
            doubts.ofTranslation();
            exit.traits |= Exit.UNTIMED;
        }
        return best == null || best.exitCount() == Frame.MAX_EGRESS_INTERFACES ? null : best;
    }

    /** Whether packets of two flows came closer to each other than to the exit, and neither has left yet. */
    private static boolean waitTogether(Sighting earlier, Sighting later, Exit exit) {
        return earlier.exitCount() + later.exitCount() == 0
                && !haveSameEnds(earlier.packet, later.packet)
                && later.time - earlier.time <= exit.time - later.time;
    }

    /** Whether a fragment starts within this packet, which may be a fragment itself. */
    private static boolean holds(ParsedPacket packet, ParsedPacket fragment) {
        int start = fragment.fragmentOffset - packet.fragmentOffset;
        return identificationOf(packet) == identificationOf(fragment)
                && start >= 0
                && start < packet.transportLength()
                && (start > 0 || packet.content == fragment.content);
    }

    private boolean mayHaveBecome(Sighting original, ParsedPacket copy, boolean asFragment) {
        ParsedPacket packet = original.packet;
        if (asFragment && haveSameEnds(packet, copy)) {
            return true;
        }
        int hops = packet.hopLimit - copy.hopLimit;
        if (!translations || hops < 0 || hops > 1) {
            return false;
        } else if (original.exitCount() > 0 && !copy.isLaterFragment()) {
            ParsedPacket before = packet.translated();
            return before != null && haveSameEnds(before, copy);
        }
        // A program that relays or echoes a payload changes both ends too, but sets its own identification and
        // sequence.
        boolean isDistinctive = packet.identification != 0 || packet.protocol() == Key.TCP;
        return hasSource(packet, copy) || hasDestination(packet, copy) || (isDistinctive && hops == 1);
    }

    private static boolean haveSameEnds(ParsedPacket packet, ParsedPacket copy) {
        return changes(packet, copy) == 0;
    }

    private static int changes(ParsedPacket packet, ParsedPacket copy) {
        boolean hasPorts = !packet.isLaterFragment() && !copy.isLaterFragment();
        return (hasSource(packet, copy) ? 0 : 1)
                + (hasDestination(packet, copy) ? 0 : 1)
                + (hasPorts && packet.sourcePort() != copy.sourcePort() ? 1 : 0)
                + (hasPorts && packet.destinationPort() != copy.destinationPort() ? 1 : 0);
    }

    private static boolean hasSource(ParsedPacket packet, ParsedPacket copy) {
        return packet.sourceLow == copy.sourceLow && packet.sourceHigh == copy.sourceHigh;
    }

    private static boolean hasDestination(ParsedPacket packet, ParsedPacket copy) {
        return packet.destinationLow == copy.destinationLow && packet.destinationHigh == copy.destinationHigh;
    }

    private static long identificationOf(ParsedPacket packet) {
        return (packet.kind & (Key.PROTOCOL | Key.IPV6)) | packet.identification;
    }

    private static long contentOf(ParsedPacket packet) {
        return packet.content + packet.length;
    }

    /** The incoming sightings by a key, latest first. Those that have left the line end each list by themselves. */
    private final class Buckets {
        private static final int MASK = DelayLine.CAPACITY - 1;

        private final ToLongFunction<ParsedPacket> key;
        private long[] latest = {};
        private long[] earlier = {};
        private long indexed;

        Buckets(ToLongFunction<ParsedPacket> key) {
            this.key = key;
        }

        @Nullable
        Sighting latestLike(ParsedPacket packet) {
            if (latest.length == 0) {
                latest = new long[DelayLine.CAPACITY];
                earlier = new long[DelayLine.CAPACITY];
                Arrays.fill(latest, Sighting.NONE);
            }
            for (indexed = Math.max(indexed, line.end() - line.size()); indexed < line.end(); indexed++) {
                Sighting sighting = line.get(indexed);
                if (sighting != null && sighting.fingerprint != 0 && sighting.packet.direction() == Direction.INGRESS) {
                    int bucket = bucketOf(sighting.packet);
                    earlier[(int) indexed & MASK] = latest[bucket];
                    latest[bucket] = indexed;
                }
            }
            return line.get(latest[bucketOf(packet)]);
        }

        @Nullable
        Sighting before(Sighting sighting) {
            return line.get(earlier[(int) sighting.number & MASK]);
        }

        private int bucketOf(ParsedPacket packet) {
            return (int) Fingerprints.mix(0, key.applyAsLong(packet)) & MASK;
        }
    }
}
