package io.weir.metering.internal.table;

import static io.weir.metering.internal.table.Entry.DESTINATION_HIGH;
import static io.weir.metering.internal.table.Entry.DESTINATION_LOW;
import static io.weir.metering.internal.table.Entry.KIND;
import static io.weir.metering.internal.table.Entry.PLACE;
import static io.weir.metering.internal.table.Entry.SOURCE_HIGH;
import static io.weir.metering.internal.table.Entry.SOURCE_LOW;
import static io.weir.metering.internal.table.Entry.TUNNEL;

import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.KeyHash;

/** Hashes, compares and stores keys. An entry lies in a page from its base, and a packet in a batch's words. */
final class FlowKeys {
    private final KeyHash hash;
    private final long kindMask;
    private final long placeMask;

    FlowKeys(boolean biflow) {
        hash = new KeyHash(biflow);
        kindMask = hash.kindMask();
        placeMask = hash.placeMask();
    }

    int hash(long[] in, int at) {
        long tunnel = in[at + TUNNEL];
        return (int) hash.of(
                in[at + SOURCE_HIGH],
                in[at + SOURCE_LOW],
                in[at + DESTINATION_HIGH],
                in[at + DESTINATION_LOW],
                in[at + KIND],
                in[at + PLACE],
                tunnel);
    }

    boolean isForward(long[] page, int base, long[] in, int at) {
        return ((page[base + TUNNEL] ^ in[at + TUNNEL])
                        | (page[base + SOURCE_HIGH] ^ in[at + SOURCE_HIGH])
                        | (page[base + SOURCE_LOW] ^ in[at + SOURCE_LOW])
                        | (page[base + DESTINATION_HIGH] ^ in[at + DESTINATION_HIGH])
                        | (page[base + DESTINATION_LOW] ^ in[at + DESTINATION_LOW])
                        | (page[base + KIND] ^ (in[at + KIND] & kindMask))
                        | (page[base + PLACE] ^ (in[at + PLACE] & placeMask)))
                == 0;
    }

    boolean isReverse(long[] page, int base, long[] in, int at) {
        return ((page[base + TUNNEL] ^ in[at + TUNNEL])
                        | (page[base + SOURCE_HIGH] ^ in[at + DESTINATION_HIGH])
                        | (page[base + SOURCE_LOW] ^ in[at + DESTINATION_LOW])
                        | (page[base + DESTINATION_HIGH] ^ in[at + SOURCE_HIGH])
                        | (page[base + DESTINATION_LOW] ^ in[at + SOURCE_LOW])
                        | (page[base + KIND] ^ (Key.swapPorts(in[at + KIND]) & kindMask))
                        | (page[base + PLACE] ^ (in[at + PLACE] & placeMask)))
                == 0;
    }

    /** Gives an entry a packet's key, or the reverse of it. */
    void store(long[] page, int base, long[] in, int at, boolean reversed) {
        int source = at + (reversed ? DESTINATION_HIGH : SOURCE_HIGH);
        int destination = at + (reversed ? SOURCE_HIGH : DESTINATION_HIGH);
        page[base + TUNNEL] = in[at + TUNNEL];
        page[base + SOURCE_HIGH] = in[source];
        page[base + SOURCE_LOW] = in[source + 1];
        page[base + DESTINATION_HIGH] = in[destination];
        page[base + DESTINATION_LOW] = in[destination + 1];
        page[base + KIND] = (reversed ? Key.swapPorts(in[at + KIND]) : in[at + KIND]) & kindMask;
        page[base + PLACE] = in[at + PLACE] & placeMask;
    }
}
