package io.weir.api.internal;

/** The format of dateTimeMicroseconds and dateTimeNanoseconds (RFC 7011 sections 6.1.9 and 6.1.10). */
public final class NtpTime {
    private static final long SECONDS_1900_TO_1970 = 2_208_988_800L;
    private static final long NANOS = 1_000_000_000;
    private static final long MICROS = 1_000_000;
    private static final int IGNORED_BITS = 11;

    // Divisions as fixed-point products, which are exact for all values within a second.
    private static final long THOUSANDTH = (1L << 38) / 1000 + 1;
    private static final long FRACTION_PER_MICRO = (1L << (40 + 32 - IGNORED_BITS)) / MICROS;
    private static final long NEARLY_ONE = (1L << 40) - (1L << 24);

    private NtpTime() {}

    /**
     * Rounds the fraction up, so that readers that truncate and readers that round both get the same microsecond. The
     * time must not be negative.
     */
    public static long ofMicros(long epochNanos) {
        long seconds = epochNanos / NANOS;
        long micros = ((epochNanos - seconds * NANOS) * THOUSANDTH) >>> 38;
        long fraction = (micros * FRACTION_PER_MICRO + NEARLY_ONE) >>> 40;
        return ((seconds + SECONDS_1900_TO_1970) << 32) | (fraction << IGNORED_BITS);
    }

    public static long ofNanos(long epochNanos) {
        long seconds = epochNanos / NANOS;
        long fraction = (((epochNanos - seconds * NANOS) << 32) + NANOS - 1) / NANOS;
        return ((seconds + SECONDS_1900_TO_1970) << 32) | fraction;
    }

    /** Rounds to the nearest microsecond, which also recovers the value of a writer that rounded down. */
    public static long microsToEpochNanos(long ntp) {
        long fraction = (ntp & 0xffffffffL) >>> IGNORED_BITS << IGNORED_BITS;
        return epochSeconds(ntp) * NANOS + ((fraction * MICROS + (1L << 31)) >>> 32) * 1000;
    }

    public static long nanosToEpochNanos(long ntp) {
        return epochSeconds(ntp) * NANOS + (((ntp & 0xffffffffL) * NANOS + (1L << 31)) >>> 32);
    }

    /** The era is not sent, so times are taken to lie between 1970 and 2106, as dateTimeSeconds does. */
    private static long epochSeconds(long ntp) {
        return ((ntp >>> 32) - SECONDS_1900_TO_1970) & 0xffffffffL;
    }
}
