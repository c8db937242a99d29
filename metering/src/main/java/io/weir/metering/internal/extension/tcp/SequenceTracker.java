package io.weir.metering.internal.extension.tcp;

import static io.weir.metering.internal.extension.Segments.ACK;
import static io.weir.metering.internal.extension.Segments.FIN;
import static io.weir.metering.internal.extension.Segments.RST;
import static io.weir.metering.internal.extension.Segments.SYN;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.StateField;
import io.weir.metering.internal.extension.Segments;

/** Follows the sequence numbers of one sender, to time its handshake and to tell what it sends again. */
final class SequenceTracker {
    static final long NO_RTT = -1;

    private static final int RTT_BITS = 30;
    private static final long MAX_RTT_MICROS = (1L << RTT_BITS) - 1;
    private static final long NANOS_PER_MICRO = 1000;
    private static final long ASSUMED_RTT_MICROS = 3000;

    /** A SYN further back than a first flight of data reaches opens a new connection. */
    private static final int FIRST_FLIGHT = 1 << 16;

    private final StateField started;
    private final StateField synSent;
    private final StateField nextNumber;

    /** The handshake's round-trip time in microseconds, or 0. */
    private final StateField rtt;

    // The sequence numbers that were skipped last.
    private final StateField gapStart;
    private final StateField gapEnd;

    /** Whether the last segment with data or a SYN was a retransmission, so that the next may come much later. */
    private final StateField backingOff;

    /** When the SYN was sent; after the handshake, when the gap opened. */
    private final StateField since;

    private long handshakeMicros;

    SequenceTracker(ExtensionSetup setup) {
        started = setup.lastingField("started", 1);
        synSent = setup.lastingField("synSent", 1);
        backingOff = setup.lastingField("backingOff", 1);
        nextNumber = setup.lastingField("nextNumber", 32);
        rtt = setup.lastingField("rtt", RTT_BITS);
        gapStart = setup.lastingField("gapStart", 32);
        gapEnd = setup.lastingField("gapEnd", 32);
        since = setup.lastingField("since", 64);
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
        int behind = (int) nextNumber.get(flow) - start;
        if (started.get(flow) == 0 || ((bits & SYN) != 0 && (behind <= 0 || behind > FIRST_FLIGHT))) {
            startAt(flow, start);
            behind = 0;
        }
        timeHandshake(flow, segment, behind);
        if (behind < 0) {
            openGap(flow, segment, start + behind, start);
        }
        if (length > behind) {
            setNumber(nextNumber, flow, start + length);
        }

        boolean keepAlive = behind == 1 && length == 1 && (bits & (SYN | FIN)) == 0;
        boolean resent = behind > 0 && length > 0 && !keepAlive && !wasOvertaken(flow, segment, start, start + length);
        if (length > 0) {
            backingOff.set(flow, resent ? 1 : 0);
        }
        return resent;
    }

    boolean isBackingOff(Flow flow) {
        return backingOff.get(flow) != 0;
    }

    private void startAt(Flow flow, int number) {
        started.set(flow, 1);
        synSent.set(flow, 0);
        rtt.set(flow, 0);
        setNumber(nextNumber, flow, number);
        gapStart.set(flow, 0);
        gapEnd.set(flow, 0);
    }

    private void timeHandshake(Flow flow, Packet segment, int behind) {
        int bits = segment.tcpControlBits() & (SYN | ACK);
        if (bits == SYN) {
            // A repeated SYN starts the clock again, as the wait for a lost one is no part of a round trip.
            since.set(flow, segment.timeNanos());
            if (behind <= 1) {
                synSent.set(flow, 1);
            }
        } else if (bits == ACK && synSent.get(flow) != 0) {
            synSent.set(flow, 0);
            long micros = microsSince(flow, segment);
            if (behind >= 0 && micros >= 0 && micros <= MAX_RTT_MICROS) {
                handshakeMicros = micros;
                rtt.set(flow, micros);
            }
        }
    }

    private void openGap(Flow flow, Packet segment, int start, int end) {
        boolean widens = gapStart.get(flow) != gapEnd.get(flow) && isWithinRoundTrip(flow, segment);
        if (!widens) {
            setNumber(gapStart, flow, start);
        }
        setNumber(gapEnd, flow, end);
        since.set(flow, segment.timeNanos());
    }

    /** Whether a late segment fills the gap sooner than its sender could have learnt of a loss. */
    private boolean wasOvertaken(Flow flow, Packet segment, int start, int end) {
        int fromStart = start - (int) gapStart.get(flow);
        int toEnd = (int) gapEnd.get(flow) - end;
        if (fromStart < 0 || toEnd < 0) {
            return false;
        }
        if (fromStart == 0) {
            setNumber(gapStart, flow, end);
        } else if (toEnd == 0) {
            setNumber(gapEnd, flow, start);
        }
        return isWithinRoundTrip(flow, segment);
    }

    private boolean isWithinRoundTrip(Flow flow, Packet segment) {
        long micros = rtt.get(flow.forward());
        return microsSince(flow, segment) < (micros == 0 ? ASSUMED_RTT_MICROS : micros);
    }

    private long microsSince(Flow flow, Packet segment) {
        return Math.floorDiv(segment.timeNanos() - since.get(flow), NANOS_PER_MICRO);
    }

    private static void setNumber(StateField field, Flow flow, int sequenceNumber) {
        field.set(flow, Integer.toUnsignedLong(sequenceNumber));
    }
}
