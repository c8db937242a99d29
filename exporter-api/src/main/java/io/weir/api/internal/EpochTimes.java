package io.weir.api.internal;

import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;

/** Times as numbers since 1970, and the mistakes that are made with their units. */
public final class EpochTimes {
    /** In milliseconds this is the year 5138; in microseconds, 1973. */
    private static final long TOO_MANY_MILLIS = 100_000_000_000_000L;

    private static final long NANOS_PER_SECOND = 1_000_000_000;
    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private EpochTimes() {}

    /** Throws an {@link IllegalArgumentException} if a long cannot hold it. */
    public static long nanosOf(Instant time) {
        if (time.getEpochSecond() < 0 || time.getEpochSecond() >= Long.MAX_VALUE / NANOS_PER_SECOND) {
            throw new IllegalArgumentException("a time must lie between 1970 and 2262, but was " + time);
        }
        return time.getEpochSecond() * NANOS_PER_SECOND + time.getNano();
    }

    /** Whether an exporter's time cannot be meant as milliseconds. If so, it warns, once in a process. */
    public static boolean refusesMillis(long epochMillis) {
        if (epochMillis < TOO_MANY_MILLIS) {
            return false;
        }
        if (!WARNED.getAndSet(true)) {
            System.getLogger("io.weir.api")
                    .log(
                            System.Logger.Level.WARNING,
                            "an exporter's advanceTo takes milliseconds since 1970, so " + epochMillis
                                    + " cannot be meant, and such times are ignored; pass an Instant");
        }
        return true;
    }
}
