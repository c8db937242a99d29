package io.weir.metering.internal.time;

/**
 * The clock of all timeouts, on one thread. It moves as the frames' times do, but never backwards: when time steps, the
 * clock goes on, and stands for another time from there.
 *
 * <p>A time that {@linkplain #isSteady is steady} needs only {@link #advanceTo}. A {@link TimeGate} judges all others.
 */
public final class MeterClock {
    /** How far a time may lie from the clock and be believed at once. Frames of several ports come this far apart. */
    static final long TOLERANCE_NANOS = 5_000_000_000L;

    /** Leaves room to add any timeout, and lies beyond the year 2106 that a pcap file can reach. */
    private static final long LATEST = 1L << 62;

    /** So far before 1970 that no time is steady until the clock has started. */
    private static final long NOT_STARTED = -2 * TOLERANCE_NANOS;

    private long longestStep;
    private final TimeListener listener;
    private long epochNanos = NOT_STARTED;
    private long offset = -NOT_STARTED;

    /** @param longestStep more than any timeout, so that a longer one would have no other effect */
    public MeterClock(long longestStep, TimeListener listener) {
        this.longestStep = longestStep;
        this.listener = listener;
    }

    /** Follows a change of the timeouts. */
    public void setLongestStep(long nanos) {
        longestStep = nanos;
    }

    /** The nearest time that the clock can take. Every other method expects such a time. */
    public static long inRange(long time) {
        return time >>> 62 == 0 ? time : time < 0 ? 0 : LATEST;
    }

    /** The clock's reading, which is 0 until it has started. */
    public long now() {
        return epochNanos + offset;
    }

    /** The time for which the clock stands. */
    public long epochNanos() {
        return Math.max(0, epochNanos);
    }

    public boolean isSteady(long time) {
        return areNear(time, epochNanos);
    }

    /** Moves on to a time that is believed, unless it lies behind, and returns the reading. */
    public long advanceTo(long time) {
        epochNanos = Math.max(epochNanos, time);
        return now();
    }

    /** Moves on through all of these times and notes the reading at each, or if any is not steady, does not move. */
    public boolean advanceIfSteady(long[] times, int count, long[] readings) {
        long latest = epochNanos;
        long slack = 0; // Negative once a time is out of range, or too far ahead or behind.
        for (int i = 0; i < count; i++) {
            long time = times[i];
            slack |= time | (LATEST - time) | (TOLERANCE_NANOS + latest - time) | (TOLERANCE_NANOS + time - latest);
            latest = Math.max(latest, time);
            readings[i] = latest + offset;
        }
        epochNanos = slack >= 0 ? latest : epochNanos;
        return slack >= 0;
    }

    static boolean areNear(long a, long b) {
        return Math.abs(a - b) <= TOLERANCE_NANOS;
    }

    boolean hasStarted() {
        return epochNanos != NOT_STARTED;
    }

    /** Sets the clock before anything has read it. All lanes of a live meter thus start with the same reading. */
    void startAt(long time) {
        epochNanos = time;
        offset = 0;
    }

    /** Goes on from another time. A step forward counts for the timeouts, as it may have been a silence. */
    void stepTo(long time) {
        long from = epochNanos;
        long reading = now() + Math.max(1, Math.min(time - from, longestStep));
        epochNanos = time;
        offset = reading - time;
        listener.onStep(reading, from, time);
    }
}
