package io.weir.metering.internal.table;

import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.Row;

/**
 * What a flow knows of its TCP connection: who began it, and whether a SYN belongs to it. Each side keeps the sequence
 * number of its SYN, or else of its first segment. An entry lies in {@code page} from {@code base}.
 */
final class Connections {
    static final int FIN = 0x01;
    static final int SYN = 0x02;
    static final int RST = 0x04;
    static final int ACK = 0x10;

    private static final long CONTROL_BITS = 0xffff;
    private static final long SEQUENCE_MASK = 0xffff_ffffL;

    /** How far the data that overtakes a SYN can lie ahead of it, as a sender starts with a small window. */
    private static final int FIRST_WINDOW = 1 << 16;

    /** The one low port from which connections are made. */
    private static final int FTP_DATA = 20;

    private final Flows flows;
    private final EntryLayout layout;

    Connections(Flows flows) {
        this.flows = flows;
        layout = flows.layout;
    }

    /** Whether the first packet of a biflow tells nothing of its initiator. */
    static boolean needsGuess(long kind, long traits) {
        return Key.protocol(kind) == Key.TCP && (traits & SYN) == 0;
    }

    /** Whether the first packet of a biflow comes from the responder, as far as can be told. */
    static boolean isAnswer(long kind, long traits) {
        return needsGuess(kind, traits) ? looksLikeServer(kind) : (traits & (SYN | ACK)) == (SYN | ACK);
    }

    private static boolean looksLikeServer(long kind) {
        int source = Key.sourcePort(kind);
        int destination = Key.destinationPort(kind);
        return source != FTP_DATA && (source < destination || destination == FTP_DATA);
    }

    /** Whether a biflow's handshake has shown an initiator that its ports would not. */
    boolean hasUnlikelyInitiator(long[] page, int base) {
        return layout.isBiflow()
                && (page[base + Entry.SIDES + Entry.TRAITS] & Entry.GUESSED) == 0
                && (page[base + Entry.SIDES + layout.sideWords() + Entry.TRAITS] & Entry.SEQUENCED) != 0
                && !looksLikeServer(Key.swapPorts(page[base + Entry.KIND]));
    }

    /** Whether the open record has seen RST in either direction. */
    boolean wasReset(long[] page, int base) {
        int forward = base + Entry.SIDES + Entry.TRAITS;
        return ((page[forward] | (layout.isBiflow() ? page[forward + layout.sideWords()] : 0)) & RST) != 0;
    }

    /** Takes note of a packet that is about to be counted. No routine packet changes anything here. */
    void note(int flow, long[] page, int base, long traits, int sequenceNumber) {
        int side = flows.sideAt(flow, base) + Entry.TRAITS;
        boolean isSyn = (traits & SYN) != 0;
        boolean isFirst = page[flows.sideAt(flow, base) + Entry.PACKETS] == 0 && (page[side] & Entry.SEQUENCED) == 0;
        if (!isSyn && !(isFirst && (traits & CONTROL_BITS) != 0)) {
            return;
        }
        int shift = Flows.sideOf(flow) * Integer.SIZE;
        int word = base + layout.sequencesWord;
        page[word] = (page[word] & ~(SEQUENCE_MASK << shift)) | (sequenceNumber & SEQUENCE_MASK) << shift;
        page[side] |= isSyn ? Entry.SEQUENCED | Entry.SYNCHRONIZED : Entry.SEQUENCED;
        if (isSyn && ((traits & ACK) != 0) == (Flows.sideOf(flow) == Flows.REVERSE)) {
            page[base + Entry.SIDES + Entry.TRAITS] &= ~Entry.GUESSED; // A late handshake confirms the guess.
        }
    }

    /** Whether a packet starts a new connection on a flow's ports. A SYN that is only repeated or late does not. */
    boolean isReopenedBy(int flow, long[] page, int base, long traits, int sequenceNumber) {
        if ((traits & (SYN | Row.UNSELECTED)) != SYN) {
            return false;
        } else if (Expiry.isClosed(page, base)) {
            return true;
        }
        long own = page[flows.sideAt(flow, base) + Entry.TRAITS];
        long other = layout.isBiflow() ? page[flows.sideAt(flow ^ Flows.REVERSE, base) + Entry.TRAITS] : 0;
        boolean isAnswer = (traits & ACK) != 0;
        if ((own & Entry.SEQUENCED) == 0) {
            // The other side cannot have sent data before this SYN, unless to an earlier connection.
            return !isAnswer && (other & (Entry.SEQUENCED | Entry.SYNCHRONIZED)) == Entry.SEQUENCED;
        }
        int behind = (int) (page[base + layout.sequencesWord] >>> (Flows.sideOf(flow) * Integer.SIZE)) - sequenceNumber;
        boolean isKnown = (own & Entry.SYNCHRONIZED) != 0 ? behind == 0 : behind >= 0 && behind <= FIRST_WINDOW;
        // A server that keeps no state answers a repeated SYN with another number.
        boolean isInHandshake = isAnswer && (other & (SYN | ACK)) == SYN;
        return !isKnown && !isInHandshake;
    }
}
