package io.weir.metering.internal.capture.file;

/** What an Interface Description Block says about the packets that name it. */
final class PcapngInterface {
    /** The default {@code if_tsresol}. */
    static final int MICROSECONDS = 6;

    private static final long SECOND = 1_000_000_000;

    /** The year 2255, which leaves room to add a timeout to any time. */
    private static final long LAST_SECOND = 9_000_000_000L;

    final int linkType;
    final int snapLength;

    private final long offsetSeconds;

    /** Zero if there are more than a long can count. */
    private final long ticksPerSecond;

    /** Zero unless a tick is a whole number of nanoseconds. */
    private final long nanosPerTick;

    /** Ticks below this convert by one multiplication, without overflow. */
    private final long plainTicks;

    // Losses are stated packet by packet, as running totals, or both.
    private long lostBetweenPackets;
    private long lostInAll;

    PcapngInterface(int linkType, int snapLength, int resolution, long offsetSeconds) {
        this.linkType = linkType;
        this.snapLength = snapLength <= 0 ? Integer.MAX_VALUE : snapLength;
        this.offsetSeconds = offsetSeconds;
        ticksPerSecond = power((resolution & 0x80) == 0 ? 10 : 2, resolution & 0x7f);
        nanosPerTick = ticksPerSecond != 0 && SECOND % ticksPerSecond == 0 ? SECOND / ticksPerSecond : 0;
        boolean plain = nanosPerTick != 0 && offsetSeconds >= 0 && offsetSeconds < LAST_SECOND;
        plainTicks = plain ? (LAST_SECOND - offsetSeconds) * ticksPerSecond : 0;
    }

    /** Takes the count of packets that were lost since the one before, and returns by how many the losses grew. */
    long addLosses(long packets) {
        long before = lost();
        lostBetweenPackets += packets;
        return lost() - before;
    }

    /** The same for the count since the capture began. */
    long setLosses(long packets) {
        long before = lost();
        lostInAll = Math.max(lostInAll, packets);
        return lost() - before;
    }

    private long lost() {
        return Math.max(lostBetweenPackets, lostInAll);
    }

    /** Converts an unsigned timestamp to nanoseconds since 1970. One that cannot be a time gives {@code otherwise}. */
    long nanos(long ticks, long otherwise) {
        if (ticks >= 0 && ticks < plainTicks) {
            return ticks * nanosPerTick + offsetSeconds * SECOND;
        }
        return ticksPerSecond == 0 ? otherwise : divided(ticks, otherwise);
    }

    private long divided(long ticks, long otherwise) {
        // Unsigned division, which allocates in the library of Java 17.
        long whole = (ticks >>> 1) / ticksPerSecond * 2;
        long fraction = ticks - whole * ticksPerSecond;
        if (Long.compareUnsigned(fraction, ticksPerSecond) >= 0) {
            fraction -= ticksPerSecond;
            whole++;
        }
        long seconds = whole + offsetSeconds;
        if (whole < 0 || seconds < 0 || seconds >= LAST_SECOND) {
            return otherwise;
        }
        return seconds * SECOND + fractionNanos(fraction);
    }

    private long fractionNanos(long ticks) {
        if (ticksPerSecond % SECOND == 0) {
            return ticks / (ticksPerSecond / SECOND);
        }
        // Binary digits past the 33rd are worth less than a nanosecond, and would overflow the product.
        int excess = Math.max(0, 30 - Long.numberOfLeadingZeros(ticksPerSecond));
        return (ticks >>> excess) * SECOND / (ticksPerSecond >>> excess);
    }

    private static long power(int base, int exponent) {
        long power = 1;
        for (int i = 0; i < exponent; i++) {
            power = power > Long.MAX_VALUE / base ? 0 : power * base;
        }
        return power;
    }
}
