package io.weir.metering.internal.copies;

import io.weir.metering.internal.parse.ParsedPacket;
import java.util.Arrays;

/** A frame in the delay line, and what matching has found out about it. It is used again and again. */
final class Sighting {
    /** The number of no sighting, which like any that has left the line is lower than all in it. */
    static final long NONE = -1;

    ParsedPacket packet = new ParsedPacket();

    /** Its place in the order of reading. */
    long number;

    /** The packet's time, kept here so that sorting does not touch the packet. */
    long time;

    /** The memory that the line has counted for it. */
    int weight;

    long fingerprint;
    int hopLimit;
    boolean isPending;
    boolean isCopy;

    /** The number of the original before it with the same fingerprint. */
    long older;

    /** Pairs of an exit, and the number at which a search for an original without that exit goes on. */
    private long[] exits = {};

    private int exitCount;

    void reset(long number) {
        this.number = number;
        isPending = false;
        isCopy = false;
        exitCount = 0;
    }

    int exitCount() {
        return exitCount;
    }

    long exit(int index) {
        return exits[2 * index];
    }

    int indexOf(long exit) {
        for (int i = 0; i < exitCount; i++) {
            if (exits[2 * i] == exit) {
                return i;
            }
        }
        return -1;
    }

    void addExit(long exit) {
        if (2 * exitCount == exits.length) {
            exits = Arrays.copyOf(exits, Math.max(4, 2 * exits.length));
        }
        exits[2 * exitCount] = exit;
        shortcut(exitCount++, older);
    }

    long shortcut(int index) {
        return exits[2 * index + 1];
    }

    void shortcut(int index, long number) {
        exits[2 * index + 1] = number;
    }
}
