package io.weir.metering.internal.extension.media;

import io.weir.api.RecordWriter;
import io.weir.metering.StateTable;
import io.weir.metering.StateTable.Column;
import io.weir.metering.StateTable.Cursor;

/**
 * Follows the sequence numbers of RTP streams (RFC 3550 appendix A.1). Loss is expected less received, so a late or
 * repeated packet takes one back, and the figures of a stream's records add up. A packet that the stream's first
 * overtook was never expected, and takes none back.
 */
final class RtpSequence {
    /** A step: the packet is a late or repeated one. */
    static final int BEHIND = 0;

    /** A step: the packet's number fits nowhere. */
    static final int STRAY = -1;

    private static final int NUMBERS = 1 << 16;
    private static final int MAX_DROPOUT = 3000;
    private static final int MAX_MISORDER = 100;
    private static final int WINDOW = 2 * Long.SIZE;

    // The first packet's number and timestamp; and those of the highest, with their wraps.
    private final Column first;
    private final Column firstTimestamp;
    private final Column highest;
    private final Column highestTimestamp;

    // Bit n tells that the packet n below the highest has not come.
    private final Column missingNear;
    private final Column missingFar;

    /** The number that would follow the last stray, plus {@link #NUMBERS}; or 0. */
    private final Column afterStray;

    // The number of the last packet that leapt far ahead, with its wraps; and how far it and its timestamp leapt.
    private final Column leapt;
    private final Column leap;
    private final Column leapTicks;

    // Since the stream began, for the record that ends its probation. Strays and the overtaken were not expected.
    private final Column unexpected;
    private final Column allDuplicates;
    private final Column allReordered;

    private final Column lost;
    private final Column duplicates;
    private final Column reordered;
    private final Column restarts;

    RtpSequence(StateTable streams) {
        first = streams.lastingColumn("first", 16);
        firstTimestamp = streams.lastingColumn("firstTimestamp", 32);
        highest = streams.lastingColumn("highest", 47);
        highestTimestamp = streams.lastingColumn("highestTimestamp", 64);
        missingNear = streams.lastingColumn("missingNear", 64);
        missingFar = streams.lastingColumn("missingFar", 64);
        afterStray = streams.lastingColumn("afterStray", 17);
        leapt = streams.lastingColumn("leapt", 47);
        leap = streams.lastingColumn("leap", 16);
        leapTicks = streams.lastingColumn("leapTicks", 32);
        unexpected = streams.lastingColumn("unexpected", 16);
        allDuplicates = streams.lastingColumn("allDuplicates", 16);
        allReordered = streams.lastingColumn("allReordered", 16);
        lost = streams.column("lost", 64);
        duplicates = streams.column("duplicates", 32);
        reordered = streams.column("reordered", 32);
        restarts = streams.column("restarts", 16);
    }

    void begin(Cursor row, Datagram packet) {
        long timestamp = Integer.toUnsignedLong(packet.timestamp);
        first.set(row, packet.sequenceNumber);
        firstTimestamp.set(row, timestamp);
        highest.set(row, packet.sequenceNumber);
        highestTimestamp.set(row, timestamp);
        missingNear.set(row, ~1L);
        missingFar.set(row, ~0L);
        afterStray.set(row, 0);
        leapt.set(row, 0);
    }

    /** Counts a packet. Returns how far it lies ahead of the highest so far, or {@link #BEHIND} or {@link #STRAY}. */
    int step(Cursor row, Datagram packet) {
        long top = highest.get(row);
        long topTimestamp = highestTimestamp.get(row);
        int ahead = (packet.sequenceNumber - (int) top) & (NUMBERS - 1);
        int behind = -ahead & (NUMBERS - 1);
        int ticks = packet.timestamp - (int) topTimestamp;
        if (behind <= MAX_MISORDER || (behind <= MAX_DROPOUT && keepsPace(row, -behind, ticks))) {
            late(row, behind);
            return BEHIND;
        } else if (ahead > MAX_DROPOUT && !keepsPace(row, ahead, ticks)) {
            if (takeBackLeap(row, packet)) {
                return step(row, packet);
            }
            stray(row, packet);
            return STRAY;
        }
        highest.set(row, top + ahead);
        highestTimestamp.set(row, topTimestamp + ticks);
        long near = missingNear.get(row);
        long far = missingFar.get(row);
        if (ahead > 1 || (near | far) != 0) {
            lost.add(row, ahead - 1);
            if (ahead > MAX_MISORDER) {
                leapt.set(row, top + ahead);
                leap.set(row, ahead);
                leapTicks.set(row, Integer.toUnsignedLong(ticks));
            }
            for (int left = Math.min(ahead, WINDOW); left > 0; left--) {
                far = (far << 1) | (near >>> (Long.SIZE - 1));
                near = (near << 1) | (left > 1 ? 1 : 0);
            }
            missingNear.set(row, near);
            missingFar.set(row, far);
        }
        return ahead;
    }

    /**
     * Whether the timestamp moved about as far as so many packets take in this stream. That tells a long outage from a
     * sender that starts anew, and picks both numbers at random.
     */
    private boolean keepsPace(Cursor row, int packets, int ticks) {
        double usual = (double) ticksSoFar(row) / advance(row);
        double pace = (double) ticks / packets;
        return usual > 0 && pace >= usual / 2 && pace <= usual * 2;
    }

    private void late(Cursor row, int behind) {
        Column missing = behind < Long.SIZE ? missingNear : missingFar;
        long bits = missing.get(row);
        long bit = 1L << (behind % Long.SIZE);
        boolean repeated = behind < WINDOW && (bits & bit) == 0;
        if (behind < WINDOW) {
            missing.set(row, bits & ~bit);
        }
        (repeated ? duplicates : reordered).add(row, 1);
        (repeated ? allDuplicates : allReordered).add(row, 1);
        if (repeated || behind <= advance(row)) {
            lost.add(row, -1);
        } else {
            unexpected.add(row, 1);
        }
    }

    /** If the stream goes on from where it was, a lone packet far ahead was a stray, and the numbers between no loss. */
    private boolean takeBackLeap(Cursor row, Datagram packet) {
        long top = highest.get(row);
        long before = top - leap.get(row);
        if (top == 0 || top != leapt.get(row) || ((packet.sequenceNumber - before) & (NUMBERS - 1)) > MAX_MISORDER) {
            return false;
        }
        lost.add(row, 1 - leap.get(row));
        unexpected.add(row, 1);
        highest.set(row, before);
        highestTimestamp.set(row, highestTimestamp.get(row) - (int) leapTicks.get(row));
        missingNear.set(row, 0);
        missingFar.set(row, 0);
        leapt.set(row, 0);
        return true;
    }

    /** One stray changes nothing. Two in a row are a new start, and what was lost before it cannot be known. */
    private void stray(Cursor row, Datagram packet) {
        if (afterStray.get(row) == NUMBERS + packet.sequenceNumber) {
            restarts.add(row, 1);
            begin(row, packet);
        } else {
            afterStray.set(row, NUMBERS + (packet.sequenceNumber + 1) % NUMBERS);
        }
    }

    private long advance(Cursor row) {
        return highest.get(row) - first.get(row);
    }

    /** How far the timestamp has moved since the stream began. */
    long ticksSoFar(Cursor row) {
        return highestTimestamp.get(row) - firstTimestamp.get(row);
    }

    /** Charges this record with all faults since the stream began, of which so many packets came. */
    void chargeAll(Cursor row, long received) {
        lost.set(row, advance(row) + 1 + unexpected.get(row) - received);
        duplicates.set(row, allDuplicates.get(row));
        reordered.set(row, allReordered.get(row));
    }

    void write(Cursor row, RecordWriter out) {
        out.signed(lost.get(row))
                .unsigned(duplicates.get(row))
                .unsigned(reordered.get(row))
                .unsigned(restarts.get(row));
    }
}
