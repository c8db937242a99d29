package io.weir.metering.internal.table;

import io.weir.metering.KeyPart;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.KeyHash;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.Row;
import java.util.Set;

/**
 * Hashes, compares and stores keys. An entry lies in {@code page} from {@code base}, and a packet's row in {@code in}
 * from {@code at}. A {@code side} is {@link Flows#FORWARD}, or {@link Flows#REVERSE} for the reverse of a packet's key.
 */
final class FlowKeys {
    /** The further words of each {@linkplain Row wide key}. */
    final Entries wideKeys = new Entries(Row.WIDE_WORDS);

    private final KeyHash hash;
    private final long kindMask;
    private final long placeMask;

    FlowKeys(boolean biflow, Set<KeyPart> ignored) {
        hash = new KeyHash(biflow, ignored);
        kindMask = hash.kindMask() & ~Key.PORTS;
        placeMask = hash.placeMask();
    }

    /** The hash of a row's key, or of an entry's. */
    int hash(long[] in, int at) {
        return (int) hash.of(in[at + Row.KIND], in[at + Row.ADDRESSES], in[at + Row.PLACE]);
    }

    /** Zero if the three words of the keys are equal, which is all there is to a narrow key. */
    long difference(long[] page, int base, long[] in, int at, int side) {
        return (page[base + Entry.KIND] ^ kind(in, at, side))
                | (page[base + Entry.ADDRESSES] ^ addresses(in, at, side))
                | (page[base + Entry.PLACE] ^ (in[at + Row.PLACE] & placeMask));
    }

    /** Zero if the further words of two wide keys are equal. */
    long wideDifference(long[] page, int base, PacketRows rows, int row, int side) {
        int id = wideKeyOf(page, base);
        long[] key = wideKeys.page(id);
        int from = wideKeys.base(id);
        long[] in = rows.wideKeys;
        int at = row * Row.WIDE_WORDS;
        int source = at + side * Row.DESTINATION_HIGH;
        int destination = at + (side ^ 1) * Row.DESTINATION_HIGH;
        return (key[from + Row.TUNNEL] ^ in[at + Row.TUNNEL])
                | (key[from + Row.SOURCE_HIGH] ^ in[source])
                | (key[from + Row.SOURCE_LOW] ^ in[source + 1])
                | (key[from + Row.DESTINATION_HIGH] ^ in[destination])
                | (key[from + Row.DESTINATION_LOW] ^ in[destination + 1]);
    }

    boolean matches(long[] page, int base, PacketRows rows, int row, int side) {
        return difference(page, base, rows.words, row * Row.WORDS, side) == 0
                && (!isWide(page, base) || wideDifference(page, base, rows, row, side) == 0);
    }

    /** Gives a new entry the room that a packet's key needs. */
    void reserve(long[] page, int base, long[] in, int at) {
        page[base + Entry.LINKS] = isWide(in, at) ? (long) wideKeys.allocate() << Integer.SIZE : 0;
    }

    void store(long[] page, int base, PacketRows rows, int row, int side) {
        long[] in = rows.words;
        int at = row * Row.WORDS;
        page[base + Entry.KIND] = kind(in, at, side);
        page[base + Entry.ADDRESSES] = addresses(in, at, side);
        page[base + Entry.PLACE] = in[at + Row.PLACE] & placeMask;
        if (isWide(in, at)) {
            storeWide(wideKeyOf(page, base), rows.wideKeys, row * Row.WIDE_WORDS, side);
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

    /** Whether an entry's key, or a row's, is wide. */
    static boolean isWide(long[] page, int base) {
        return (page[base + Entry.KIND] & Key.WIDE) != 0;
    }

    /** The ID of an entry's wide key, or {@link Entries#NONE}. */
    static int wideKeyOf(long[] page, int base) {
        return (int) (page[base + Entry.LINKS] >>> Integer.SIZE);
    }

    // Rotating by half its width swaps a pair of ports or addresses, and rotating by 0 leaves it.
    private long kind(long[] in, int at, int side) {
        long kind = in[at + Row.KIND];
        return (kind & kindMask) | Integer.toUnsignedLong(Integer.rotateLeft((int) kind, side * Short.SIZE));
    }

    private static long addresses(long[] in, int at, int side) {
        return Long.rotateLeft(in[at + Row.ADDRESSES], side * Integer.SIZE);
    }
}
