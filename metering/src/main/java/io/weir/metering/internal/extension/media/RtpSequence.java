package io.weir.metering.internal.extension.media;

import io.weir.api.RecordWriter;
import io.weir.metering.Flow;
import io.weir.metering.StateTable;

/**
 * Follows the sequence numbers of RTP streams (RFC 3550 appendix A.1). Loss is expected less received, so a late or
 * repeated packet takes one back, and the figures of a stream's records add up.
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
    private final StateTable.Column first;
    private final StateTable.Column firstTimestamp;
    private final StateTable.Column highest;
    private final StateTable.Column highestTimestamp;

    // Bit n tells that the packet n below the highest has not come.
    private final StateTable.Column missingNear;
    private final StateTable.Column missingFar;

    /** The number that would follow the last stray, plus {@link #NUMBERS}; or 0. */
    private final StateTable.Column afterStray;

    private final StateTable.Column lost;
    private final StateTable.Column duplicates;
    private final StateTable.Column reordered;
    private final StateTable.Column restarts;

    RtpSequence(StateTable streams) {
        first = streams.lastingColumn("first", 16);
        firstTimestamp = streams.lastingColumn("firstTimestamp", 32);
        highest = streams.lastingColumn("highest", 47);
        highestTimestamp = streams.lastingColumn("highestTimestamp", 64);
        missingNear = streams.lastingColumn("missingNear", 64);
        missingFar = streams.lastingColumn("missingFar", 64);
        afterStray = streams.lastingColumn("afterStray", 17);
        lost = streams.column("lost", 64);
        duplicates = streams.column("duplicates", 32);
        reordered = streams.column("reordered", 32);
        restarts = streams.column("restarts", 16);
    }

    void begin(Flow flow, int row, Datagram packet) {
        long timestamp = Integer.toUnsignedLong(packet.timestamp);
        first.set(flow, row, packet.sequenceNumber);
        firstTimestamp.set(flow, row, timestamp);
        highest.set(flow, row, packet.sequenceNumber);
        highestTimestamp.set(flow, row, timestamp);
        missingNear.set(flow, row, 0);
        missingFar.set(flow, row, 0);
        afterStray.set(flow, row, 0);
    }

    /** Counts a packet. Returns how far it lies ahead of the highest so far, or {@link #BEHIND} or {@link #STRAY}. */
    int step(Flow flow, int row, Datagram packet) {
        long top = highest.get(flow, row);
        long topTimestamp = highestTimestamp.get(flow, row);
        int ahead = (packet.sequenceNumber - (int) top) & (NUMBERS - 1);
        int behind = -ahead & (NUMBERS - 1);
        int ticks = packet.timestamp - (int) topTimestamp;
        if (behind <= MAX_MISORDER || (behind <= MAX_DROPOUT && keepsPace(flow, row, -behind, ticks))) {
            late(flow, row, behind);
            return BEHIND;
        } else if (ahead > MAX_DROPOUT && !keepsPace(flow, row, ahead, ticks)) {
            stray(flow, row, packet);
            return STRAY;
        }
        highest.set(flow, row, top + ahead);
        highestTimestamp.set(flow, row, topTimestamp + ticks);
        long near = missingNear.get(flow, row);
        long far = missingFar.get(flow, row);
        if (ahead > 1 || (near | far) != 0) {
            lost.add(flow, row, ahead - 1);
            for (int left = Math.min(ahead, WINDOW); left > 0; left--) {
                far = (far << 1) | (near >>> (Long.SIZE - 1));
                near = (near << 1) | (left > 1 ? 1 : 0);
            }
            missingNear.set(flow, row, near);
            missingFar.set(flow, row, far);
        }
        return ahead;
    }

    /**
     * Whether the timestamp moved about as far as so many packets take in this stream. That tells a long outage from a
     * sender that starts anew, and picks both numbers at random.
     */
    private boolean keepsPace(Flow flow, int row, int packets, int ticks) {
        double usual = (double) ticksSoFar(flow, row) / advance(flow, row);
        double pace = (double) ticks / packets;
        return usual > 0 && pace >= usual / 2 && pace <= usual * 2;
    }

    private void late(Flow flow, int row, int behind) {
        lost.add(flow, row, -1);
        StateTable.Column missing = behind < Long.SIZE ? missingNear : missingFar;
        long bits = missing.get(flow, row);
        long bit = 1L << (behind % Long.SIZE);
        if (behind >= WINDOW || behind > advance(flow, row)) {
            reordered.add(flow, row, 1);
        } else if ((bits & bit) != 0) {
            missing.set(flow, row, bits & ~bit);
            reordered.add(flow, row, 1);
        } else {
            duplicates.add(flow, row, 1);
        }
    }

    /** One stray changes nothing. Two in a row are a new start, and what was lost before it cannot be known. */
    private void stray(Flow flow, int row, Datagram packet) {
        if (afterStray.get(flow, row) == NUMBERS + packet.sequenceNumber) {
            restarts.add(flow, row, 1);
            begin(flow, row, packet);
        } else {
            afterStray.set(flow, row, NUMBERS + (packet.sequenceNumber + 1) % NUMBERS);
        }
    }

    private long advance(Flow flow, int row) {
        return highest.get(flow, row) - first.get(flow, row);
    }

    /** How far the timestamp has moved since the stream began. */
    long ticksSoFar(Flow flow, int row) {
        return highestTimestamp.get(flow, row) - firstTimestamp.get(flow, row);
    }

    /** Charges this record with all loss since the stream began, of which so many packets came. */
    void chargeAll(Flow flow, int row, long received) {
        lost.set(flow, row, advance(flow, row) + 1 - received);
    }

    void write(Flow flow, int row, RecordWriter out) {
        out.signed(lost.get(flow, row))
                .unsigned(duplicates.get(flow, row))
                .unsigned(reordered.get(flow, row))
                .unsigned(restarts.get(flow, row));
    }
}
