package io.weir.metering.internal.copies;

import io.weir.metering.internal.parse.ParsedPacket;

/**
 * Notes on the latest packets, by a hash of each. The oldest is always the one forgotten, so the result does not depend
 * on where a hash falls.
 */
final class RecentPackets {
    static final int NONE = -1;

    // The words of a note.
    static final int TIME = 0;
    static final int PLACE = 1;
    static final int SENDER = 2;
    static final int HOP_LIMIT = 3;

    /** Set once the packet has been seen at a further step of its way. */
    private static final int MOVED_ON = 4;

    private static final int HASH = 5;
    private static final int EARLIER = 6;
    private static final int WORDS = 7;
    private static final int CAPACITY = 1 << 16;
    private static final int MASK = CAPACITY - 1;

    private final long[] words = new long[CAPACITY * WORDS];

    /** Notes are numbered from 1, and each links to the one before it in its bucket. */
    private final long[] latestInBucket = new long[CAPACITY];

    private long count;

    /** The latest note with a hash, if it lies within a span of some time, or {@link #NONE}. */
    int find(long hash, long time, long span) {
        for (long number = latestInBucket[bucketOf(hash)]; isKept(number); number = words[index(number) + EARLIER]) {
            int note = index(number);
            if (words[note + HASH] == hash) {
                return Math.abs(time - words[note + TIME]) <= span ? note : NONE;
            }
        }
        return NONE;
    }

    void add(long hash, ParsedPacket packet) {
        int bucket = bucketOf(hash);
        long earlier = latestInBucket[bucket];
        // A flood of one and the same packet must not make the chain long.
        if (isKept(earlier) && words[index(earlier) + HASH] == hash) {
            earlier = words[index(earlier) + EARLIER];
        }
        int note = index(++count);
        words[note + TIME] = packet.timeNanos;
        words[note + PLACE] = Exit.placeOf(packet);
        words[note + SENDER] = packet.sender;
        words[note + HOP_LIMIT] = packet.hopLimit;
        words[note + MOVED_ON] = 0;
        words[note + HASH] = hash;
        words[note + EARLIER] = earlier;
        latestInBucket[bucket] = count;
    }

    long get(int note, int word) {
        return words[note + word];
    }

    boolean hasMovedOn(int note) {
        return words[note + MOVED_ON] != 0;
    }

    void moveOn(int note) {
        words[note + MOVED_ON] = 1;
    }

    private boolean isKept(long number) {
        return number > 0 && count - number < CAPACITY;
    }

    private static int bucketOf(long hash) {
        return (int) (hash >>> Integer.SIZE ^ hash) & MASK;
    }

    private static int index(long number) {
        return ((int) number & MASK) * WORDS;
    }
}
