package io.weir.metering.internal.time;

/** Hears what a lane has found out about its frames' times. All times count nanoseconds since 1970. */
public interface TimeListener {
    /** Time has stepped for good. From this reading of the clock on, it goes on from the new time. */
    void onStep(long reading, long from, long to);

    /** A frame's time was not believed, and the frame counts at the time of those around it. */
    void onStray(long time, long instead);
}
