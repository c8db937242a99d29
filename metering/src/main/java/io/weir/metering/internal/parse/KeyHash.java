package io.weir.metering.internal.parse;

import java.util.SplittableRandom;

/** A hash of flow keys under secrets of its own, so that nobody can craft addresses that collide. Immutable. */
public final class KeyHash {
    private static final long GOLDEN = 0x9e3779b97f4a7c15L;

    private final long kindMask;
    private final long placeMask;
    private final long sourceHighSecret;
    private final long sourceLowSecret;
    private final long destinationHighSecret;
    private final long destinationLowSecret;
    private final long portSecret;
    private final long kindSecret;
    private final long placeSecret;

    /** @param symmetric whether both directions get one hash, which leaves interface and direction out of the key */
    public KeyHash(boolean symmetric) {
        // Seeded from both clocks at start-up: SecureRandom would cost more time than a whole small replay.
        SplittableRandom random = new SplittableRandom();
        kindMask = symmetric ? ~Key.DIRECTION : -1;
        placeMask = symmetric ? ~Key.INTERFACE : -1;
        sourceHighSecret = random.nextLong();
        sourceLowSecret = random.nextLong();
        destinationHighSecret = symmetric ? sourceHighSecret : random.nextLong();
        destinationLowSecret = symmetric ? sourceLowSecret : random.nextLong();
        portSecret = random.nextLong() | 1;
        kindSecret = random.nextLong();
        placeSecret = random.nextLong();
    }

    /** The bits of {@link ParsedPacket#kind} that belong to the key. */
    public long kindMask() {
        return kindMask;
    }

    public long placeMask() {
        return placeMask;
    }

    public long of(ParsedPacket packet) {
        return of(
                packet.sourceHigh,
                packet.sourceLow,
                packet.destinationHigh,
                packet.destinationLow,
                packet.kind,
                packet.place,
                packet.tunnel);
    }

    public long of(
            long sourceHigh,
            long sourceLow,
            long destinationHigh,
            long destinationLow,
            long kind,
            long place,
            long tunnel) {
        long source = fold(sourceHigh ^ sourceHighSecret, sourceLow ^ sourceLowSecret)
                + ((kind >>> 16) & 0xffff) * portSecret;
        long destination = fold(destinationHigh ^ destinationHighSecret, destinationLow ^ destinationLowSecret)
                + (kind & 0xffff) * portSecret;
        long rest = fold((kind & kindMask & ~Key.PORTS) ^ kindSecret, (place & placeMask) ^ tunnel ^ placeSecret);
        return fold(source ^ rest, destination ^ rest);
    }

    /** Adds a value to a running hash. Two chains that differ only in their last value never collide. */
    static long chain(long hash, long value) {
        return (Long.rotateLeft(hash, 29) + value + 1) * GOLDEN;
    }

    private static long fold(long a, long b) {
        return (a * b) ^ Math.multiplyHigh(a, b);
    }
}
