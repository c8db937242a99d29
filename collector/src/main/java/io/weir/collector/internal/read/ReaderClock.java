package io.weir.collector.internal.read;

import io.weir.api.Exporter;
import io.weir.api.internal.WallClock;
import java.time.Instant;
import java.util.function.LongConsumer;

/** The one clock of all that lies behind a reader. It follows the system's, or the times of stored messages. */
public final class ReaderClock {
    /** Times this close to each other are taken to agree. */
    static final long TOLERANCE_MILLIS = 5_000;

    private static final long HALF_UPTIME_PERIOD = 1L << 31;

    private final Exporter exporter;
    private final boolean warns;
    private final LongConsumer onElapsed;
    private final WallClock system = new WallClock();
    private long followedAtNanos = System.nanoTime();
    private boolean started;
    private boolean warnedOfUptimes;
    private long now;
    private long elapsed;

    /** @param warns false if the records are only shown, so that a step changes nothing */
    ReaderClock(Exporter exporter, boolean warns, LongConsumer onElapsed) {
        this.exporter = exporter;
        this.warns = warns;
        this.onElapsed = onElapsed;
    }

    boolean hasStarted() {
        return started;
    }

    long now() {
        return now;
    }

    /** The milliseconds by which the clock has advanced, steps left out. */
    long elapsed() {
        return elapsed;
    }

    /** Moves on to a time, unless it lies behind. */
    void advanceTo(long millis) {
        if (!started || millis > now) {
            elapsed += started ? millis - now : 0;
            started = true;
            now = millis;
            exporter.advanceTo(millis);
            onElapsed.accept(elapsed);
        }
    }

    /** @param expected whether a new input begins, which may be of any time */
    void stepTo(long millis, String input, boolean expected) {
        if (warns && !expected) {
            System.getLogger("io.weir.collector")
                    .log(
                            System.Logger.Level.WARNING,
                            input + ": time stepped " + (millis < now ? "back" : "forward") + " from "
                                    + Instant.ofEpochMilli(now) + " to " + Instant.ofEpochMilli(millis)
                                    + "; intervals, export times and file rotation follow it");
        }
        now = millis;
        exporter.stepTo(millis);
    }

    /** A later reader places an uptime near the export time, which forwarding replaces with this clock's. */
    void checkUptimesSentAt(long exportMillis, String input) {
        long apart = Math.abs(exportMillis - System.currentTimeMillis());
        if (!started && !warnedOfUptimes && apart > HALF_UPTIME_PERIOD) {
            warnedOfUptimes = true;
            System.getLogger("io.weir.collector")
                    .log(
                            System.Logger.Level.WARNING,
                            input + ": its times count from its start-up, and its clock says "
                                    + Instant.ofEpochMilli(exportMillis)
                                    + ". If they are forwarded as they are, the next"
                                    + " reader may move them by multiples of 49 days; profile=classic makes them absolute");
        }
    }

    /** Reads the system's clock, and follows it. */
    public void followSystem() {
        long millis = (System.nanoTime() - followedAtNanos) / 1_000_000;
        followedAtNanos += millis * 1_000_000;
        elapsed += millis;
        system.tick(exporter);
        onElapsed.accept(elapsed);
    }
}
