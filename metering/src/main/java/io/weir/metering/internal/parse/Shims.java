package io.weir.metering.internal.parse;

import static io.weir.metering.internal.parse.StraightParser.ETHERNET_HEADER;

import io.weir.metering.LinkType;
import io.weir.metering.internal.frames.FrameBatch;

/**
 * Leads the {@link StraightParser} over what providers put between Ethernet and IP: up to two VLAN tags of any kind,
 * then up to two MPLS labels. It notes them frame by frame, and adds them to the rows once those are filled.
 */
final class Shims {
    static final int NOT_FOUND = -1;

    /** The octets of a tag, and of a label stack entry. */
    private static final int SHIM = 4;

    private static final int MOST_OF_A_KIND = 2;
    static final int MOST_OCTETS = 2 * MOST_OF_A_KIND * SHIM;

    private final int[] places = new int[FrameBatch.CAPACITY];

    // What each of those frames adds to the words of its row.
    private final long[] kindWords = new long[FrameBatch.CAPACITY];
    private final long[] placeWords = new long[FrameBatch.CAPACITY];
    private final long[] labelWords = new long[FrameBatch.CAPACITY];

    private int count;

    /** Returns where the frame's IP header starts in the buffer, or {@link #NOT_FOUND}. */
    int stepOver(FrameBatch frames, int i) {
        int captured = frames.capturedLengths[i];
        if (captured < StraightParser.SHORTEST_FRAME || frames.linkTypes[i] != LinkType.ETHERNET) {
            return NOT_FOUND;
        }
        int at = frames.offsets[i] + ETHERNET_HEADER;
        long link = frames.word(at - 2);
        kindWords[count] = 0;
        placeWords[count] = 0;
        for (int tags = 0; tags < MOST_OF_A_KIND && EtherTypes.isTag((int) (link >>> 48)); tags++) {
            long vlan = (link >>> Integer.SIZE) & 0xfff;
            kindWords[count] |= tags == 0 ? vlan << Key.VLAN_SHIFT : Key.TWO_TAGS;
            placeWords[count] = tags == 0 ? 0 : vlan << Key.CUSTOMER_VLAN_SHIFT;
            at += SHIM;
            link = frames.word(at - 2);
        }
        int type = (int) (link >>> 48);
        if (type == EtherTypes.MPLS) {
            at = stepOverLabels(frames, i, at);
        } else if (type != EtherTypes.IPV4 && link >>> 44 != StraightParser.IPV6) {
            return NOT_FOUND;
        }
        if (at != NOT_FOUND) {
            places[count++] = i;
        }
        return at;
    }

    private int stepOverLabels(FrameBatch frames, int i, int at) {
        long entries = frames.word(at);
        int depth = Row.labelDepth(entries);
        int bottom = Row.labelEntry(entries, depth - 1);
        int ip = at + depth * SHIM;
        int end = frames.offsets[i] + frames.capturedLengths[i];
        int wireEnd = Math.max(end, frames.offsets[i] + frames.wireLengths[i]);
        if ((bottom & EtherTypes.BOTTOM_OF_STACK) == 0
                || Pseudowires.payload(frames.octets(), ip, end, wireEnd) != EtherTypes.next(EtherTypes.IPV4, ip)) {
            return NOT_FOUND;
        }
        kindWords[count] |= Key.LABELLED;
        placeWords[count] |= (long) (bottom >>> 12) << Key.LABEL_SHIFT;
        labelWords[count] = entries;
        return ip;
    }

    /** Adds what was noted to the rows of those frames that the straight loops took, and forgets it. */
    void addTo(PacketRows rows, int firstRow) {
        long[] words = rows.words;
        for (int j = 0; j < count; j++) {
            int row = firstRow + places[j];
            if (!rows.isGap(row)) {
                words[row + Row.KIND] |= kindWords[j];
                words[row + Row.PLACE] |= placeWords[j];
                if ((kindWords[j] & Key.LABELLED) != 0) {
                    words[row + Row.TRAITS] |= Row.LABELLED;
                    words[row + Row.LABELS] = labelWords[j];
                }
            }
        }
        count = 0;
    }
}
