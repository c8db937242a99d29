package io.weir.metering.internal.table;

import io.weir.metering.KeyPart;
import io.weir.metering.internal.parse.PacketRows;
import java.util.Set;

/**
 * The flows of one table: their entries, keys and series, and the index that finds them. A flow, as one of its
 * directions sees it, is known by a number: its entry's ID, shifted left to make room for the side.
 */
final class Flows {
    static final int NONE = Entries.NONE;
    static final int FORWARD = 0;
    static final int REVERSE = 1;

    final Entries entries;
    final FlowKeys keys;
    final FlowIndex index = new FlowIndex();
    final SeriesPool series = new SeriesPool();
    final EntryLayout layout;

    /** Keeps the loads that only warm the cache from being optimised away. */
    long touched;

    Flows(EntryLayout layout, Set<KeyPart> ignored) {
        this.layout = layout;
        entries = new Entries(layout.words());
        keys = new FlowKeys(layout.isBiflow(), ignored);
    }

    static int flow(int id, int side) {
        return id << 1 | side;
    }

    static int idOf(int flow) {
        return flow >>> 1;
    }

    static int sideOf(int flow) {
        return flow & REVERSE;
    }

    /** The same, but without biflows the compiler sees a constant here, and drops all that turns a key round. */
    int directionOf(int flow) {
        return layout.isBiflow() ? sideOf(flow) : FORWARD;
    }

    long[] page(int flow) {
        return entries.page(idOf(flow));
    }

    int base(int flow) {
        return entries.base(idOf(flow));
    }

    /** Where the words of the flow's own direction start in its page. */
    int sideAt(int flow, int base) {
        return base + Entry.SIDES + sideOf(flow) * layout.sideWords();
    }

    /**
     * The flow of a packet, or {@link #NONE}.
     *
     * @param passed see {@link FlowIndex#start}
     */
    int find(PacketRows rows, int row, int hash, int passed) {
        long[] slots = index.segment(hash);
        for (int at = index.start(hash, passed); slots[at] != FlowIndex.EMPTY; at = (at + 1) & FlowIndex.MASK) {
            if (FlowIndex.hashOf(slots[at]) == hash) {
                int id = (int) slots[at];
                for (int side = FORWARD; side <= (layout.isBiflow() ? REVERSE : FORWARD); side++) {
                    if (keys.matches(entries.page(id), entries.base(id), rows, row, side)) {
                        return flow(id, side);
                    }
                }
            }
        }
        return NONE;
    }

    /** Makes an entry for a packet's flow, and returns its ID. The caller stores the key and the rest. */
    int add(PacketRows rows, int row, int hash, int passed) {
        int id = entries.allocate();
        keys.reserve(entries.page(id), entries.base(id), rows.words, row);
        index.add(hash, passed, id);
        return id;
    }

    void remove(int id, int hash) {
        index.remove(hash, id);
        keys.release(entries.page(id), entries.base(id));
        entries.free(id);
    }

    /** See {@link Pages#makeAhead}. */
    boolean makePageAhead() {
        return entries.spare.makeAhead() || index.spare.makeAhead() || keys.wideKeys.spare.makeAhead();
    }

    FlowView newView() {
        return new FlowView(layout, keys.wideKeys);
    }

    /** Points a view at a flow's entry, and returns the view of the flow's own direction. */
    FlowView show(int flow, FlowView view) {
        FlowView reverse = view.wrap(page(flow), base(flow), series).reverse();
        return reverse != null && sideOf(flow) == REVERSE ? reverse : view;
    }
}
