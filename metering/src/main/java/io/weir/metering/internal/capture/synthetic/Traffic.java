package io.weir.metering.internal.capture.synthetic;

import io.weir.metering.Frame;

/** An endless series of frames that follows from a seed. */
public abstract class Traffic {
    /** The router's interfaces are numbered from 1 to this. */
    public static final int PORTS = 12;

    /** The first second of 2025. */
    private static final long START_NANOS = 1_735_689_600_000_000_000L;

    final PacketWriter packet = new PacketWriter();

    private final int meanGapMicros;
    private long state;
    private long timeNanos = START_NANOS;

    Traffic(long seed, int packetsPerSecond) {
        state = seed;
        meanGapMicros = 1_000_000 / packetsPerSecond;
    }

    /** Fills in the next frame. */
    public final void next(Frame frame) {
        write(frame.timeNanos(timeNanos));
        timeNanos += 1000L * (1 + below(2 * meanGapMicros - 1));
    }

    abstract void write(Frame frame);

    /** SplitMix64, spelt out because the library does not promise the same numbers in its next release. */
    final long random() {
        state += 0x9e3779b97f4a7c15L;
        long mixed = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }

    final int below(int bound) {
        return (int) (((random() >>> 32) * bound) >>> 32);
    }
}
