package io.weir.metering.internal.extension.app;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.StateField;

/**
 * Puts one direction of a connection in order, and shows each message to a reader once. Octets are copied only while a
 * message spans pieces or a piece is missing. When the reader loses the thread, each later piece is tried as the start
 * of a message, which also finds TLS behind STARTTLS or a proxy's preamble.
 *
 * <p>It works on one flow at a time, between {@link #load} and {@link #store}.
 */
final class Stream {
    /** What a reader answers when the octets may be the start of a message. */
    static final int INCOMPLETE = 0;

    /** What a reader answers when they are not. */
    static final int UNKNOWN = -1;

    /** Reads messages. */
    interface Reader {
        /**
         * Reads what starts here, which is at least one octet.
         *
         * @param last whether what follows will never be seen, so that part of a message is better than none
         * @return how far on the next thing starts, which may be beyond these octets; or one of the two constants
         */
        int read(Flow flow, byte[] octets, int from, int to, boolean last);

        /** Hears that the next octets do not follow from the last. */
        void restart();
    }

    /** Shorter pieces look like the start of a message too easily. */
    private static final int LEAST_TO_TRY = 5;

    /** How far before an unknown piece a message may yet turn up. */
    private static final int LATENESS = 1 << 20;

    /** No reader steps further, so a piece that seems to lie further back is from another connection. */
    private static final int FURTHEST_BACK = (1 << 30) + LATENESS;

    private final StateField keptNext;
    private final StateField keptStarted;
    private final StateField keptInStep;
    private final Reassembly held;
    private final Reader reader;

    private boolean started;
    private boolean inStep;

    /** Where the next message starts; or, when out of step, where the last one that was read ended. */
    private int next;

    Stream(ExtensionSetup setup, Reader reader) {
        keptNext = setup.lastingField("next", 32);
        keptStarted = setup.lastingField("started", 1);
        keptInStep = setup.lastingField("inStep", 1);
        held = new Reassembly(setup.lastingSeries());
        this.reader = reader;
    }

    void load(Flow flow) {
        next = (int) keptNext.get(flow);
        started = keptStarted.get(flow) != 0;
        inStep = keptInStep.get(flow) != 0;
        held.load(flow);
    }

    void store(Flow flow) {
        keptNext.set(flow, Integer.toUnsignedLong(next));
        keptStarted.set(flow, started ? 1 : 0);
        keptInStep.set(flow, inStep ? 1 : 0);
        held.store(flow);
    }

    /** Ends the connection before, if any, and expects a message at this offset. */
    void start(Flow flow, int offset) {
        finish(flow);
        next = offset;
        started = true;
        inStep = true;
        reader.restart();
    }

    /** Reads all that is held, without waiting for what is missing. */
    void finish(Flow flow) {
        while (!held.isEmpty()) {
            giveUp(flow);
        }
    }

    /** Takes the piece of the stream that starts at an offset, modulo 2^32. */
    void add(Flow flow, int offset, byte[] octets, int from, int to) {
        boolean first = !started;
        if (first || offset - next < -FURTHEST_BACK) {
            start(flow, offset);
        }
        for (int at = from; at < to; ) {
            int here = offset + (at - from);
            int distance = here - next;
            if (!inStep) {
                if (distance < 0 || to - at < LEAST_TO_TRY || !tryAt(flow, here, octets, at, to)) {
                    next = distance > LATENESS ? here - LATENESS : next;
                    return;
                }
            } else if (distance < 0) {
                at += Math.min(-distance, to - at);
            } else if (distance != 0 || !held.isEmpty()) {
                at += hold(flow, distance, octets, at, to);
            } else if (!readInPlace(flow, octets, at, to)) {
                // A capture that starts in mid-connection may show a message's first piece second.
                next -= first && at == from ? LATENESS : 0;
                return;
            }
        }
    }

    /** Says that octets, which the capture cut off, will never come. */
    void miss(Flow flow, int offset, int length) {
        while (inStep && next + held.readable() - offset >= 0 && next - (offset + length) < 0) {
            giveUp(flow);
        }
    }

    private boolean tryAt(Flow flow, int offset, byte[] octets, int from, int to) {
        int before = next;
        next = offset;
        inStep = true;
        next = readInPlace(flow, octets, from, to) ? next : before;
        return inStep;
    }

    /** Reads one thing or holds its start, and tells whether the reader knew it. */
    private boolean readInPlace(Flow flow, byte[] octets, int from, int to) {
        int length = reader.read(flow, octets, from, to, false);
        if (length == UNKNOWN) {
            loseStep();
        } else if (length == INCOMPLETE) {
            held.add(0, octets, from, to - from);
        } else {
            next += length;
        }
        return inStep;
    }

    private int hold(Flow flow, int distance, byte[] octets, int from, int to) {
        int readable = held.readable();
        int taken = held.add(distance, octets, from, to - from);
        if (taken == 0) {
            giveUp(flow);
        } else if (held.readable() > readable) {
            readHeld(flow, false);
        }
        return taken;
    }

    /** Stops waiting for the first octets that are missing. */
    private void giveUp(Flow flow) {
        if (held.readable() > 0) {
            readHeld(flow, true);
        } else {
            skipPiece();
            readHeld(flow, false);
        }
    }

    private void readHeld(Flow flow, boolean giveUpOnce) {
        int at = 0;
        boolean last = giveUpOnce;
        for (int end = held.readable(); at < end; last = false) {
            int length = reader.read(flow, held.octets, at, end, last);
            if (length > 0) {
                at += length;
                if (at < end) {
                    continue;
                }
            } else if (length == INCOMPLETE && !last) {
                break;
            }
            advance(at);
            if (length <= 0) {
                skipPiece();
            }
            at = 0;
            end = held.readable();
        }
        advance(at);
    }

    /** Goes on to the next piece that is held, to try that. */
    private void skipPiece() {
        loseStep();
        if (!held.isEmpty()) {
            advance(held.nextBoundary());
            inStep = !held.isEmpty();
        }
    }

    private void loseStep() {
        inStep = false;
        reader.restart();
    }

    private void advance(int distance) {
        next += distance;
        held.advance(distance);
    }
}
