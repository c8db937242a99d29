package io.weir.metering.internal.table;

import io.weir.metering.KeyPart;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.KeyHash;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.Row;
import java.util.Set;

/**
 * Hashes, compares and stores keys. An entry lies in {@code page} from {@code base}, and a packet is the {@code row} of
 * the words {@code in}. A {@code side} is {@link Flows#FORWARD}, or {@link Flows#REVERSE} for the reverse of a packet's key.
 */
final class FlowKeys {
    /** The further words of each {@linkplain Row wide key}. */
    final Entries wideKeys = new Entries(Row.WIDE_WORDS);

    private final KeyHash hash;
    private final long kindMask;
    private final long placeMask;

    FlowKeys(boolean biflow, Set<KeyPart> ignored) {
        hash = new KeyHash(biflow, ignored);
        kindMask = hash.kindMask();
        placeMask = hash.placeMask();
    }

    boolean ignoresLabels() {
        return (kindMask & Key.LABELLED) == 0;
    }

    int hashOfRow(long[] in, int row) {
        return (int) hash.of(in[row + Row.KIND], in[row + Row.ADDRESSES], in[row + Row.PLACE]);
    }

    int hash(long[] page, int base) {
        return (int) hash.of(page[base + Entry.KIND], page[base + Entry.ADDRESSES], page[base + Entry.PLACE]);
    }

    /** Zero if the three words of the keys are equal, which is all there is to a narrow key. */
    long difference(long[] page, int base, long[] in, int row, int side) {
        return (page[base + Entry.KIND] ^ kind(in, row, side))
                | (page[base + Entry.ADDRESSES] ^ addresses(in, row, side))
                | (page[base + Entry.PLACE] ^ (in[row + Row.PLACE] & placeMask));
    }

    /** Zero if the further words of two wide keys are equal. */
    long wideDifference(long[] page, int base, PacketRows rows, int row, int side) {
        int id = wideKeyOf(page, base);
        long[] key = wideKeys.page(id);
        int from = wideKeys.base(id);
        long[] in = rows.wideKeys();
        int at = rows.wideKeyAt(row);
        int source = at + side * Row.DESTINATION_HIGH;
        int destination = at + (side ^ 1) * Row.DESTINATION_HIGH;
        return (key[from + Row.TUNNEL] ^ in[at + Row.TUNNEL])
                | (key[from + Row.SOURCE_HIGH] ^ in[source])
                | (key[from + Row.SOURCE_LOW] ^ in[source + 1])
                | (key[from + Row.DESTINATION_HIGH] ^ in[destination])
                | (key[from + Row.DESTINATION_LOW] ^ in[destination + 1]);
    }

    boolean matches(long[] page, int base, PacketRows rows, int row, int side) {
        return difference(page, base, rows.words, row, side) == 0
                && (!isWide(page, base) || wideDifference(page, base, rows, row, side) == 0);
    }

    /** Gives a new entry the room that a packet's key needs. */
    void reserve(long[] page, int base, long[] in, int row) {
        boolean wide = (in[row + Row.KIND] & Key.WIDE) != 0;
        page[base + Entry.LINKS] = wide ? (long) wideKeys.allocate() << Integer.SIZE : 0;
    }

    void store(long[] page, int base, PacketRows rows, int row, int side) {
        long[] in = rows.words;
        page[base + Entry.KIND] = kind(in, row, side);
        page[base + Entry.ADDRESSES] = addresses(in, row, side);
        page[base + Entry.PLACE] = in[row + Row.PLACE] & placeMask;
        if (isWide(page, base)) {
            storeWide(wideKeyOf(page, base), rows.wideKeys(), rows.wideKeyAt(row), side);
        }
    }

    private void storeWide(int id, long[] in, int at, int side) {
        long[] key = wideKeys.page(id);
        int to = wideKeys.base(id);
        int source = at + side * Row.DESTINATION_HIGH;
        int destination = at + (side ^ 1) * Row.DESTINATION_HIGH;
        key[to + Row.TUNNEL] = in[at + Row.TUNNEL];
        key[to + Row.SOURCE_HIGH] = in[source];
        key[to + Row.SOURCE_LOW] = in[source + 1];
        key[to + Row.DESTINATION_HIGH] = in[destination];
        key[to + Row.DESTINATION_LOW] = in[destination + 1];
    }

    void release(long[] page, int base) {
        if (isWide(page, base)) {
            wideKeys.free(wideKeyOf(page, base));
        }
    }

    static boolean isWide(long[] page, int base) {
        return (page[base + Entry.KIND] & Key.WIDE) != 0;
    }

    /** The ID of an entry's wide key, or {@link Entries#NONE}. */
    static int wideKeyOf(long[] page, int base) {
        return (int) (page[base + Entry.LINKS] >>> Integer.SIZE);
    }

    // Rotating by half its width swaps a pair of ports or addresses, and rotating by 0 leaves it.
    private long kind(long[] in, int row, int side) {
        long kind = in[row + Row.KIND] & kindMask;
        return kind ^ Integer.toUnsignedLong((int) kind ^ Integer.rotateLeft((int) kind, side * Short.SIZE));
    }

    private static long addresses(long[] in, int row, int side) {
        return Long.rotateLeft(in[row + Row.ADDRESSES], side * Integer.SIZE);
    }
}
