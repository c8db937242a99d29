package io.weir.collector;

/**
 * Something wrong in the input, which the reader has stepped over. Immutable. Its texts hold no control characters.
 *
 * @param kind what sort of problem it is
 * @param source the file or the peer
 * @param offset where the message starts, in octets from the start of the session; -1 if no message is at fault
 * @param detail the problem in words
 */
public record ReadProblem(Kind kind, String source, long offset, String detail) {
    /** The sorts of problem. */
    public enum Kind {
        /** Records were lost or reordered on the way, or the exporter has restarted. */
        SEQUENCE_GAP,
        /** A set was skipped, as its template or its kind is not known. */
        NO_TEMPLATE,
        /** Something malformed was skipped. */
        DAMAGED,
        /** Something was refused to keep memory bounded. */
        LIMIT,
        /** A type record or a withdrawal was ignored, as the RFCs demand. */
        IGNORED,
        /** A connection failed, or its peer could not be trusted. */
        CONNECTION
    }

    /** One line for a log. */
    @Override
    public String toString() {
        return source + (offset < 0 ? "" : ", message at offset " + offset) + ": " + detail;
    }
}
