package io.weir.metering.internal.parse;

import io.weir.metering.KeyPart;
import java.util.Set;
import java.util.SplittableRandom;

/** A hash of flow keys under secrets of this process, so that nobody can craft addresses that collide. Immutable. */
public final class KeyHash {
    private static final long GOLDEN = 0x9e3779b97f4a7c15L;
    private static final long LOW_HALF = 0xffff_ffffL;

    // Seeded from both clocks at start-up: SecureRandom would cost more time than a whole small replay.
    private static final SplittableRandom RANDOM = new SplittableRandom();
    private static final long HIGH_SECRET = RANDOM.nextLong();
    private static final long LOW_SECRET = RANDOM.nextLong();
    private static final long TUNNEL_SECRET = RANDOM.nextLong();
    private static final long KIND_SECRET = RANDOM.nextLong();
    private static final long PLACE_SECRET = RANDOM.nextLong();
    private static final long DESTINATION_SECRET = RANDOM.nextLong();

    private final long kindMask;
    private final long placeMask;
    private final long destinationSecret;

    /** @param symmetric whether both directions get one hash, which leaves interface and direction out of the key */
    public KeyHash(boolean symmetric, Set<KeyPart> ignored) {
        boolean vlan = ignored.contains(KeyPart.VLAN);
        boolean mpls = ignored.contains(KeyPart.MPLS);
        kindMask =
                ~((symmetric ? Key.DIRECTION : 0) | (vlan ? Key.VLAN | Key.TWO_TAGS : 0) | (mpls ? Key.LABELLED : 0));
        placeMask = ~((symmetric || ignored.contains(KeyPart.INTERFACE) ? Key.INTERFACE : 0)
                | (vlan ? Key.CUSTOMER_VLAN : 0)
                | (mpls ? Key.LABEL : 0));
        destinationSecret = symmetric ? 0 : DESTINATION_SECRET;
    }

    /** The bits of {@link ParsedPacket#kind} that belong to the key. */
    public long kindMask() {
        return kindMask;
    }

    public long placeMask() {
        return placeMask;
    }

    /** The hash of the three words of a {@link Key}. Wide keys with the same stand-ins get the same one. */
    public long of(long kind, long addresses, long place) {
        long rest = fold((kind & kindMask & ~Key.PORTS) ^ KIND_SECRET, (place & placeMask) ^ PLACE_SECRET);
        long source = (addresses & ~LOW_HALF) | ((kind >>> 16) & 0xffff);
        long destination = (addresses << Integer.SIZE) | (kind & 0xffff);
        return fold(source ^ rest, destination ^ rest ^ destinationSecret);
    }

    /** A hash of all of a packet's key, strong enough to stand for it. Its 64 bits depend on every bit of the key. */
    public long of(ParsedPacket packet) {
        long source = ofAddress(packet.sourceHigh, packet.sourceLow);
        long destination = ofAddress(packet.destinationHigh, packet.destinationLow);
        long ends = fold(source, destination ^ destinationSecret);
        return fold(ends ^ packet.tunnel ^ TUNNEL_SECRET, of(packet.kind, 0, packet.place));
    }

    /** 32 bits for each address of a wide key, which lie where a narrow key has its two IPv4 addresses. */
    static long standIns(long sourceHigh, long sourceLow, long destinationHigh, long destinationLow, long tunnel) {
        long ofTunnel = fold(tunnel, TUNNEL_SECRET);
        return (ofAddress(sourceHigh, sourceLow) ^ ofTunnel) << Integer.SIZE
                | ((ofAddress(destinationHigh, destinationLow) ^ ofTunnel) & LOW_HALF);
    }

    /** Adds a value to a running hash. Two chains that differ only in their last value never collide. */
    static long chain(long hash, long value) {
        return (Long.rotateLeft(hash, 29) + value + 1) * GOLDEN;
    }

    private static long ofAddress(long high, long low) {
        return fold(high ^ HIGH_SECRET, low ^ LOW_SECRET);
    }

    private static long fold(long a, long b) {
        return (a * b) ^ Math.multiplyHigh(a, b);
    }
}
