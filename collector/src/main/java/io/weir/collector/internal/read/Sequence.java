package io.weir.collector.internal.read;

/** Follows the sequence numbers of one domain, modulo 2^32 (RFC 7011 section 3.1). */
final class Sequence {
    private boolean known;
    private int expected;

    /** The latest gap, which a message that was only overtaken may still fill. */
    private int gapStart;

    private int gapLength;
    private int stillMissing;

    /** By how many records this number is ahead of the expected one, or behind it if negative. */
    int distance(int number) {
        return known ? number - expected : 0;
    }

    /**
     * Notes a message, and returns by how much the count of missed records changes.
     *
     * @param whole false if some of its records could not be counted, so that the next number proves nothing
     */
    int advance(int number, int records, boolean whole) {
        int distance = distance(number);
        if (distance < 0 && records <= stillMissing && Integer.compareUnsigned(number - gapStart, gapLength) < 0) {
            stillMissing -= records;
            return -records;
        }
        if (distance != 0) {
            gapStart = expected;
            gapLength = Math.max(distance, 0);
            stillMissing = gapLength;
        }
        known = whole;
        expected = number + records;
        return Math.max(distance, 0);
    }
}
