package io.weir.paths.internal.match;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One packet's way through the network: a sighting for each point that saw it, the first point first. Reused. */
public final class Passage {
    /** A repeat within this many microseconds may be one packet that a mirror port shows twice. */
    private static final long ECHO_MICROS = 1000;

    private static final byte REPEATED = 1;
    private static final byte ECHO = 2;

    private int size;
    private int[] tags = new int[4];
    private long[] times = new long[4];
    private byte[] marks = new byte[4];
    private long start;
    private @Nullable Repeats repeats;

    public int size() {
        return size;
    }

    public int tag(int sighting) {
        return tags[sighting];
    }

    public long time(int sighting) {
        return times[sighting];
    }

    /** The earliest of its times. No later passage has an earlier one. */
    public long start() {
        return start;
    }

    /** Whether any point saw this digest more than once. Its sightings are then paired first come, first served. */
    public boolean hasRepeats() {
        return repeats != null;
    }

    /** Whether that point saw the digest more than once, so that a delay from there cannot be known. */
    public boolean isRepeated(int sighting) {
        return (marks[sighting] & REPEATED) != 0;
    }

    /** Whether the sighting followed another so closely that the two may be one packet. */
    public boolean mayBeEcho(int sighting) {
        return (marks[sighting] & ECHO) != 0;
    }

    /** Whether a point saw this digest with another passage. */
    public boolean wasRepeatedFrom(int point) {
        return repeats != null && repeats.indexOf(point) >= 0;
    }

    /** Notes that a point may have missed one of the repeats, so that counting the rest proves nothing. */
    public void taint() {
        if (repeats != null) {
            repeats.tainted = true;
        }
    }

    public boolean isTainted() {
        return repeats != null && repeats.tainted;
    }

    /** Exchanges a sighting with the one before it. */
    public void moveUp(int sighting) {
        int tag = tags[sighting];
        long time = times[sighting];
        byte mark = marks[sighting];
        tags[sighting] = tags[sighting - 1];
        times[sighting] = times[sighting - 1];
        marks[sighting] = marks[sighting - 1];
        tags[sighting - 1] = tag;
        times[sighting - 1] = time;
        marks[sighting - 1] = mark;
    }

    void begin(long earliest, @Nullable Repeats of) {
        size = 0;
        start = earliest;
        repeats = of;
    }

    void add(int tag, long time) {
        if (size == tags.length) {
            tags = Arrays.copyOf(tags, 2 * size);
            times = Arrays.copyOf(times, 2 * size);
            marks = Arrays.copyOf(marks, 2 * size);
        }
        tags[size] = tag;
        times[size] = time;
        marks[size++] = 0;
    }

    void addRepeated(int tag, long time, long timeBefore) {
        add(tag, time);
        marks[size - 1] = timeBefore > time - ECHO_MICROS ? REPEATED | ECHO : REPEATED;
    }
}
