package io.weir.metering.internal.parse;

import io.weir.metering.KeyPart;
import java.util.Set;

/**
 * Remembers the ports of the latest first fragments for the later ones. The oldest is always the one forgotten, so the
 * result does not depend on the hash's secrets.
 */
final class Fragments {
    static final int CAPACITY = 1 << 16;

    /** The longest that a host waits for the rest of a packet (RFC 8200 section 4.5). */
    private static final long LIFETIME_NANOS = 60_000_000_000L;

    private static final long TRANSPORT = Key.PROTOCOL | Key.PORTS;
    private static final int MASK = CAPACITY - 1;

    // A note's words. Notes are numbered from 1, and each links to the one before it in its bucket.
    private static final int FINGERPRINT = 0;
    private static final int VALUE = 1;
    private static final int CLOCK = 2;
    private static final int EARLIER = 3;
    private static final int WORDS = 4;

    private final KeyHash hash;
    private final long[] notes = new long[CAPACITY * WORDS];
    private final long[] latestInBucket = new long[CAPACITY];
    private long count;

    Fragments(Set<KeyPart> ignored) {
        hash = new KeyHash(false, ignored);
    }

    void remember(ParsedPacket first, int identification) {
        long fingerprint = fingerprint(first, identification);
        first.datagram = fingerprint;
        int bucket = (int) fingerprint & MASK;
        long earlier = latestInBucket[bucket];
        // A flood of one and the same fragment must not make the chain long.
        if (isKept(earlier) && notes[index(earlier) + FINGERPRINT] == fingerprint) {
            earlier = notes[index(earlier) + EARLIER];
        }
        int at = index(++count);
        notes[at + FINGERPRINT] = fingerprint;
        notes[at + VALUE] = first.kind & TRANSPORT;
        notes[at + CLOCK] = first.clock;
        notes[at + EARLIER] = earlier;
        latestInBucket[bucket] = count;
    }

    /**
     * Gives a later fragment the protocol and ports of its first. Returns false if that is not known, or if the
     * identification may since have been used again.
     */
    boolean complete(ParsedPacket later, int identification) {
        long fingerprint = fingerprint(later, identification);
        later.datagram = fingerprint;
        for (long note = latestInBucket[(int) fingerprint & MASK]; isKept(note); note = notes[index(note) + EARLIER]) {
            int at = index(note);
            if (notes[at + FINGERPRINT] == fingerprint) {
                long age = later.clock - notes[at + CLOCK];
                if (age <= LIFETIME_NANOS) {
                    join(later, notes[at + VALUE]);
                }
                return age <= EarlyFragments.PATIENCE_NANOS;
            }
        }
        return false;
    }

    /** Gives a later fragment the protocol and ports in the kind of its first. */
    static void join(ParsedPacket later, long firstKind) {
        later.kind = (later.kind & ~TRANSPORT) | (firstKind & TRANSPORT);
    }

    /** The hash of the flow key with the identification in place of the ports. IPv6 leaves the protocol out. */
    private long fingerprint(ParsedPacket packet, int identification) {
        long kind = packet.kind;
        packet.kind = (kind & ~(packet.isIpv6() ? TRANSPORT : Key.PORTS)) | Integer.toUnsignedLong(identification);
        long fingerprint = hash.of(packet);
        packet.kind = kind;
        return fingerprint;
    }

    private boolean isKept(long note) {
        return note > 0 && count - note < CAPACITY;
    }

    private static int index(long note) {
        return ((int) note & MASK) * WORDS;
    }
}
