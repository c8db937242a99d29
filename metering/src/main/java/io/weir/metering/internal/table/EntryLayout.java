package io.weir.metering.internal.table;

import java.util.BitSet;

/** Where the extensions' words lie in an {@link Entry}. Immutable. */
public final class EntryLayout {
    /** The words of both sides that hold a series' handle. */
    final int[] seriesWords;

    /** Those of the series that end with each record. */
    final int[] recordSeriesWords;

    /** The words of both sides that are 0 at the start of each record. */
    final int[] recordWords;

    /** A TCP sequence number of each side, the forward one's in the lower half. */
    final int sequencesWord;

    private final int sideWords;
    private final boolean biflow;
    private final int flowIdWord;
    private final int words;

    EntryLayout(int sideWords, BitSet series, BitSet lasting, boolean biflow, boolean flowId) {
        this.sideWords = sideWords;
        this.biflow = biflow;
        int sidesEnd = Entry.SIDES + (biflow ? 2 : 1) * sideWords;
        sequencesWord = sidesEnd;
        flowIdWord = flowId ? sidesEnd + 1 : -1;
        words = sidesEnd + (flowId ? 2 : 1);
        seriesWords = inEachSide(series);
        BitSet perRecord = new BitSet();
        perRecord.set(0, sideWords);
        perRecord.andNot(lasting);
        perRecord.clear(Entry.TRAITS);
        recordWords = inEachSide(perRecord);
        perRecord.and(series);
        recordSeriesWords = inEachSide(perRecord);
    }

    private int[] inEachSide(BitSet indexes) {
        int[] found = new int[indexes.cardinality() * (biflow ? 2 : 1)];
        int count = 0;
        for (int side = Entry.SIDES; count < found.length; side += sideWords) {
            for (int index = indexes.nextSetBit(0); index >= 0; index = indexes.nextSetBit(index + 1)) {
                found[count++] = side + index;
            }
        }
        return found;
    }

    /** The length of an entry. */
    public int words() {
        return words;
    }

    int sideWords() {
        return sideWords;
    }

    boolean isBiflow() {
        return biflow;
    }

    /** Where the flow ID lies, or -1 if no record can need one. */
    public int flowIdWord() {
        return flowIdWord;
    }
}
