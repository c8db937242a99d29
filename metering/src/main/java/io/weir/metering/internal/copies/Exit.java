package io.weir.metering.internal.copies;

import io.weir.metering.internal.parse.Fingerprints;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.ParsedPacket;

/** One frame's way out of the device, which is all that is kept of a copy. It is filled again and again. */
final class Exit {
    static final int WORDS = 3;

    /** The flag of a copy that may as well belong to an identical packet, so that its time in the device is unknown. */
    static final long UNTIMED = 1L << 8;

    /** The flag of a copy that was fragmented or translated, and has another fingerprint than its original. */
    static final long ALTERED = 1L << 9;

    private static final int LENGTH_SHIFT = 10;
    private static final int LONGEST = (1 << 22) - 1;

    /** A packet leaves only once with each key: the VLANs, above the interface or what stands for it. */
    long key;

    long time;

    /** From the top: interface 32, length 22, two flags, hop limit 8. */
    long traits;

    Exit of(ParsedPacket packet) {
        key = placeOf(packet);
        time = packet.timeNanos;
        traits = (long) packet.interfaceIndex() << Integer.SIZE
                | (long) Math.min(packet.length, LONGEST) << LENGTH_SHIFT
                | packet.hopLimit;
        return this;
    }

    /** An interface with its VLANs, since a router may send a packet into several VLANs of one trunk. */
    static long placeOf(ParsedPacket packet) {
        return (packet.place & ~Key.LABEL) | (long) packet.vlanId() << Key.LABEL_SHIFT;
    }

    /** Sets it apart from other exits through the same interface and VLANs. */
    void distinguishBy(long value) {
        key ^= Fingerprints.mix(0, value) >>> Integer.SIZE;
    }

    boolean hasVlansOf(long place) {
        return (key ^ place) >>> Integer.SIZE == 0;
    }

    int port() {
        return (int) (traits >>> Integer.SIZE);
    }

    int length() {
        return (int) traits >>> LENGTH_SHIFT;
    }

    int hopLimit() {
        return (int) traits & 0xff;
    }

    boolean is(long flag) {
        return (traits & flag) != 0;
    }

    Exit read(long[] words, int at) {
        key = words[at];
        time = words[at + 1];
        traits = words[at + 2];
        return this;
    }

    static long timeAt(long[] words, int at) {
        return words[at + 1];
    }

    void write(long[] words, int at) {
        words[at] = key;
        words[at + 1] = time;
        words[at + 2] = traits;
    }
}
