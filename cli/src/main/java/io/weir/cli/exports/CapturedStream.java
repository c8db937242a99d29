package io.weir.cli.exports;

import static io.weir.api.internal.Octets.u16;
import static io.weir.cli.exports.Recognition.IPFIX;
import static io.weir.cli.exports.Recognition.IPFIX_HEADER;
import static io.weir.cli.exports.Recognition.SET_HEADER;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * One direction of a TCP connection, put in order and cut into IPFIX messages. Where the capture begins in the middle,
 * or lacks a part, the next message is looked for.
 */
final class CapturedStream {
    /** A stream without a message in so many octets carries something else. */
    private static final int MAX_SEARCH = 256 << 10;

    private static final int SEGMENT_WEIGHT = 128;
    private static final byte[] EMPTY = {};

    /** Hears what a stream holds. */
    interface Listener {
        void onMessage(Endpoints stream, byte[] array, int start, int end);

        /** Octets of a stream of exports that are missing, or lie in no whole message. */
        void onSkipped(long octets);
    }

    private enum State {
        AT_MESSAGE,
        SEARCHING,
        FOREIGN
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Segment(byte[] captured, int length) {}

    final Endpoints endpoints;
    final int firstSequence;

    private final Listener listener;
    private final TreeMap<Long, Segment> early = new TreeMap<>();
    private State state;
    private boolean isExport;

    /** Of the next octet, counted from the first. */
    private long position;

    private long skipped;
    private int earlyWeight;
    private byte[] buffer = EMPTY;
    private int filled;

    CapturedStream(Endpoints endpoints, int firstSequence, boolean fromItsStart, Listener listener) {
        this.endpoints = endpoints;
        this.firstSequence = firstSequence;
        this.listener = listener;
        state = fromItsStart ? State.AT_MESSAGE : State.SEARCHING;
    }

    /** Roughly the octets of memory that it holds. */
    int weight() {
        return earlyWeight + buffer.length;
    }

    /** Takes a segment, of which the array holds the captured part from index 0. */
    void add(int sequence, byte[] array, int captured, int length) {
        if (state == State.FOREIGN) {
            return;
        }
        long start = position + (sequence - firstSequence - (int) position);
        if (start <= position) {
            append(start, array, captured, length);
            appendEarly();
            return;
        }
        Segment known = early.get(start);
        if (known == null || known.length < length) {
            early.put(start, new Segment(Arrays.copyOf(array, captured), length));
            earlyWeight += captured + (known == null ? SEGMENT_WEIGHT : -known.captured.length);
        }
    }

    /** Stops waiting for the segments that are missing. */
    void skipGaps() {
        while (!early.isEmpty()) {
            skip(early.firstKey() - position);
            appendEarly();
        }
    }

    void end() {
        skipGaps();
        skip(0);
        buffer = EMPTY;
    }

    private void appendEarly() {
        while (!early.isEmpty() && early.firstKey() <= position) {
            Map.Entry<Long, Segment> first = early.pollFirstEntry();
            Segment segment = first.getValue();
            earlyWeight -= segment.captured.length + SEGMENT_WEIGHT;
            append(first.getKey(), segment.captured, segment.captured.length, segment.length);
        }
    }

    private void append(long start, byte[] array, int captured, int length) {
        long fresh = start + captured - position;
        if (fresh > 0 && state != State.FOREIGN) {
            int count = (int) fresh;
            if (buffer.length < filled + count) {
                buffer = Arrays.copyOf(buffer, Math.max(filled + count, 2 * buffer.length));
            }
            System.arraycopy(array, captured - count, buffer, filled, count);
            filled += count;
            position += count;
            takeMessages(true);
        }
        if (start + length > position) {
            skip(start + length - position);
        }
    }

    private void skip(long missing) {
        if (state == State.AT_MESSAGE) {
            isExport |= filled >= IPFIX_HEADER + SET_HEADER;
        } else if (state == State.SEARCHING) {
            takeMessages(false);
        }
        state = state == State.FOREIGN ? state : State.SEARCHING;
        skipped += filled + missing;
        filled = 0;
        position += missing;
        reportSkipped();
    }

    /** @param moreMayCome whether to wait for the rest of what looks like a message */
    private void takeMessages(boolean moreMayCome) {
        int at = 0;
        while (filled - at >= SET_HEADER && state != State.FOREIGN) {
            int end = at + u16(buffer, at + 2);
            // Once a stream is known, the reader is left to report what is wrong inside a message.
            boolean fits = (isExport && state == State.AT_MESSAGE) ? hasHeader(at) : mayBeMessage(at);
            if (fits && end <= filled) {
                isExport = true;
                state = State.AT_MESSAGE;
                reportSkipped();
                listener.onMessage(endpoints, buffer, at, end);
                at = end;
            } else if (fits && moreMayCome) {
                break;
            } else {
                boolean hopeless = !isExport && (state == State.AT_MESSAGE || skipped > MAX_SEARCH);
                state = hopeless ? State.FOREIGN : State.SEARCHING;
                skipped++;
                at++;
            }
        }
        filled = state == State.FOREIGN ? 0 : filled - at;
        if (isExport) {
            System.arraycopy(buffer, at, buffer, 0, filled);
        } else {
            buffer = filled == 0 ? EMPTY : Arrays.copyOfRange(buffer, at, at + filled);
        }
    }

    private boolean hasHeader(int at) {
        return u16(buffer, at) == IPFIX && u16(buffer, at + 2) >= IPFIX_HEADER;
    }

    /** In a search, a message must have sets that fill it, and another behind it. */
    private boolean mayBeMessage(int at) {
        int end = at + u16(buffer, at + 2);
        if (!hasHeader(at) || !Recognition.setsFit(IPFIX, buffer, at + IPFIX_HEADER, filled, end)) {
            return false;
        }
        return state == State.AT_MESSAGE
                || (end - at > IPFIX_HEADER + SET_HEADER && (filled - end < 2 || u16(buffer, end) == IPFIX));
    }

    private void reportSkipped() {
        if (isExport && skipped > 0) {
            listener.onSkipped(skipped);
            skipped = 0;
        }
    }
}
