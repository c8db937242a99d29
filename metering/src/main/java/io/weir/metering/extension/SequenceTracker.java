package io.weir.metering.extension;

import static io.weir.metering.internal.app.Segments.ACK;
import static io.weir.metering.internal.app.Segments.FIN;
import static io.weir.metering.internal.app.Segments.RST;
import static io.weir.metering.internal.app.Segments.SYN;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.Word;
import io.weir.metering.internal.app.Segments;

/** Follows the sequence numbers of one sender, to time its handshake and to tell what it sends again. */
final class SequenceTracker {
    static final long NO_RTT = -1;

    // What the progress word holds above the next sequence number.
    private static final long STARTED = 1L << 32;
    private static final long SYN_SENT = 1L << 33;
    private static final int RTT_SHIFT = 34;
    private static final long MAX_RTT_MICROS = (1L << (Long.SIZE - RTT_SHIFT)) - 1;

    private static final long NANOS_PER_MICRO = 1000;
    private static final long ASSUMED_RTT_MICROS = 3000;

    /** A SYN further back than a first flight of data reaches opens a new connection. */
    private static final int FIRST_FLIGHT = 1 << 16;

    private final Word progress;

    /** The start and end of the sequence numbers that were skipped last. */
    private final Word gap;

    /** When the SYN was sent; after the handshake, when the gap opened. */
    private final Word since;

    private long handshakeMicros;

    SequenceTracker(ExtensionSetup setup) {
        progress = setup.lastingWord();
        gap = setup.lastingWord();
        since = setup.lastingWord();
    }

    /** The round-trip time if the segment last seen completed a handshake, or else {@link #NO_RTT}. */
    long handshakeMicros() {
        return handshakeMicros;
    }

    /** Sees a segment, and tells whether it is a retransmission. */
    boolean see(Flow flow, Packet segment) {
        int bits = segment.tcpControlBits();
        handshakeMicros = NO_RTT;
        if ((bits & RST) != 0) {
            return false;
        }
        int start = Segments.sequenceNumber(segment);
        int length = Segments.dataLength(segment) + Integer.bitCount(bits & (SYN | FIN));
        long state = progress.get(flow);
        int behind = (int) state - start;
        if ((state & STARTED) == 0 || ((bits & SYN) != 0 && (behind <= 0 || behind > FIRST_FLIGHT))) {
            state = STARTED | Integer.toUnsignedLong(start);
            behind = 0;
            gap.set(flow, 0);
        }
        state = timeHandshake(flow, segment, state, behind);
        if (behind < 0) {
            openGap(flow, segment, (int) state, start);
        }
        progress.set(flow, length > behind ? pair((int) (state >>> 32), start + length) : state);

        boolean keepAlive = behind == 1 && length == 1 && (bits & (SYN | FIN)) == 0;
        return behind > 0 && length > 0 && !keepAlive && !wasOvertaken(flow, segment, start, start + length);
    }

    private long timeHandshake(Flow flow, Packet segment, long state, int behind) {
        int bits = segment.tcpControlBits() & (SYN | ACK);
        if (bits == SYN) {
            // A repeated SYN starts the clock again, as the wait for a lost one is no part of a round trip.
            since.set(flow, segment.timeNanos());
            return behind <= 1 ? state | SYN_SENT : state;
        }
        if (bits != ACK || (state & SYN_SENT) == 0) {
            return state;
        }
        long micros = microsSince(flow, segment);
        if (behind < 0 || micros < 0 || micros > MAX_RTT_MICROS) {
            return state & ~SYN_SENT;
        }
        handshakeMicros = micros;
        return (micros << RTT_SHIFT) | STARTED | Integer.toUnsignedLong((int) state);
    }

    private void openGap(Flow flow, Packet segment, int start, int end) {
        long open = gap.get(flow);
        boolean widens = (int) (open >>> 32) != (int) open && isWithinRoundTrip(flow, segment);
        gap.set(flow, pair(widens ? (int) (open >>> 32) : start, end));
        since.set(flow, segment.timeNanos());
    }

    /** Whether a late segment fills the gap sooner than its sender could have learnt of a loss. */
    private boolean wasOvertaken(Flow flow, Packet segment, int start, int end) {
        long open = gap.get(flow);
        int gapStart = (int) (open >>> 32);
        int gapEnd = (int) open;
        if (start - gapStart < 0 || gapEnd - end < 0) {
            return false;
        }
        if (start == gapStart) {
            gap.set(flow, pair(end, gapEnd));
        } else if (end == gapEnd) {
            gap.set(flow, pair(gapStart, start));
        }
        return isWithinRoundTrip(flow, segment);
    }

    private boolean isWithinRoundTrip(Flow flow, Packet segment) {
        long rtt = progress.get(flow.forward()) >>> RTT_SHIFT;
        return microsSince(flow, segment) < (rtt == 0 ? ASSUMED_RTT_MICROS : rtt);
    }

    private long microsSince(Flow flow, Packet segment) {
        return Math.floorDiv(segment.timeNanos() - since.get(flow), NANOS_PER_MICRO);
    }

    private static long pair(int high, int low) {
        return ((long) high << 32) | Integer.toUnsignedLong(low);
    }
}
