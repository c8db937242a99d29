package io.weir.encoder.internal.send;

/** An exporter's time, and whether its records come from a live source. Any thread may read it. */
public final class ExportClock {
    private static final long UNSET = Long.MIN_VALUE;

    private volatile long millis = UNSET;
    private volatile boolean live;

    public long millis() {
        long set = millis;
        return set == UNSET ? System.currentTimeMillis() : set;
    }

    public boolean isSet() {
        return millis != UNSET;
    }

    public boolean isBefore(long epochMillis) {
        return millis < epochMillis;
    }

    public void set(long epochMillis) {
        millis = epochMillis;
    }

    public void goLive() {
        live = true;
    }

    public boolean isLive() {
        return live;
    }

    /** Whether the time is a capture's. Then the wall clock must have no say in what a file holds. */
    public boolean isReplay() {
        return !live && isSet();
    }
}
