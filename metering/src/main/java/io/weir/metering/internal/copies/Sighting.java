package io.weir.metering.internal.copies;

import io.weir.metering.Frame;
import io.weir.metering.internal.parse.ParsedPacket;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A packet in the delay line, and where its copies have left. It is used again and again. */
final class Sighting {
    /** The number of no sighting, which like any that has left the line is lower than all in it. */
    static final long NONE = -1;

    /** Behind an exit's words lies the number at which a search for an original without that exit goes on. */
    private static final int SHORTCUT = Exit.WORDS;

    private static final int STRIDE = Exit.WORDS + 1;

    ParsedPacket packet = new ParsedPacket();

    /** Its place in the order of reading. */
    long number;

    // Kept here, so that matching seldom touches the packet.
    long time;
    long place;
    int hopLimit;

    /** That of its {@linkplain Chains chain}, or 0 if it is in none. */
    long fingerprint;

    /** The memory that the line has counted for it. */
    int weight;

    /** Whether an outgoing packet has turned out to be a copy after all. */
    boolean isCopy;

    /** For an outgoing packet, the time since an identical one came in that could not be its original, or {@link #NONE}. */
    long sinceTwin;

    @Nullable
    Sighting older;

    @Nullable
    Sighting newer;

    /** The hop limit of its latest copy. */
    int exitHopLimit;

    long lastExitTime;

    private long[] exits = {};
    private int exitCount;

    /** A bit for each exit's key, which spares most searches. */
    private long exitBits;

    void reset(long number, ParsedPacket packet) {
        this.number = number;
        this.packet = packet;
        time = packet.timeNanos;
        place = Exit.placeOf(packet);
        hopLimit = packet.hopLimit;
        fingerprint = 0;
        isCopy = false;
        sinceTwin = NONE;
        clearExits();
    }

    void clearExits() {
        exitCount = 0;
        exitBits = 0;
        lastExitTime = Long.MIN_VALUE;
    }

    int exitCount() {
        return exitCount;
    }

    int exitOctets() {
        return exits.length * Long.BYTES;
    }

    /** Fills in an exit, and returns it. */
    Exit exit(int index, Exit exit) {
        return exit.read(exits, STRIDE * index);
    }

    int indexOf(long key) {
        for (int i = (exitBits & 1L << key) == 0 ? -1 : exitCount - 1; i >= 0; i--) {
            if (exits[STRIDE * i] == key) {
                return i;
            }
        }
        return -1;
    }

    boolean canTake(Exit exit) {
        return exitCount < Frame.MAX_EGRESS_INTERFACES && indexOf(exit.key) < 0;
    }

    void add(Exit exit) {
        if (STRIDE * exitCount == exits.length) {
            exits = Arrays.copyOf(exits, STRIDE * (exitCount + 1 + exitCount / 2));
        }
        exit.write(exits, STRIDE * exitCount);
        shortcut(exitCount++, older == null ? NONE : older.number);
        exitBits |= 1L << exit.key;
        exitHopLimit = exit.hopLimit();
        lastExitTime = Math.max(lastExitTime, exit.time);
    }

    long shortcut(int index) {
        return exits[STRIDE * index + SHORTCUT];
    }

    void shortcut(int index, long next) {
        exits[STRIDE * index + SHORTCUT] = next;
    }
}
