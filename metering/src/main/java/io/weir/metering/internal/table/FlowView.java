package io.weir.metering.internal.table;

import io.weir.metering.Flow;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.Row;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** One direction of an {@link Entry}, wherever its words lie. */
public final class FlowView implements Flow {
    private final FlowView forward;
    private final @Nullable FlowView reverse;
    private final int sideOffset;
    private final int entryWords;

    /** Where the rest of a wide key lies, or null if it follows its entry. */
    private final @Nullable Entries wideKeys;

    /** Null unless flows are written through this view. */
    private @Nullable IntSupplier room;

    long[] words = {};
    SeriesMemory series = new SeriesPool();
    int side;
    private int base;

    /** Makes the view of the forward direction, for the flows of a {@link FlowBatch}. */
    public FlowView(EntryLayout layout) {
        this(layout, null);
    }

    FlowView(EntryLayout layout, @Nullable Entries wideKeys) {
        this.wideKeys = wideKeys;
        entryWords = layout.words();
        sideOffset = Entry.SIDES;
        forward = this;
        reverse = layout.isBiflow() ? new FlowView(this, Entry.SIDES + layout.sideWords()) : null;
    }

    private FlowView(FlowView forward, int sideOffset) {
        this.sideOffset = sideOffset;
        this.forward = forward;
        wideKeys = forward.wideKeys;
        entryWords = forward.entryWords;
        reverse = this;
    }

    /** Points both directions at an entry. */
    FlowView wrap(long[] words, int base, SeriesMemory series) {
        point(words, base, series);
        if (reverse != null) {
            reverse.point(words, base, series);
        }
        return this;
    }

    @SuppressWarnings("ReferenceEquality")
    private void point(long[] words, int base, SeriesMemory series) {
        this.words = words;
        this.base = base;
        if (this.series != series) { // Storing a reference costs a GC barrier.
            this.series = series;
        }
        side = base + sideOffset;
    }

    /** Says who answers {@link #roomForItem}. */
    public void measureBy(IntSupplier roomForItem) {
        room = roomForItem;
    }

    @Override
    public int roomForItem() {
        if (forward.room == null) {
            throw new IllegalStateException("a record's room is known only in write()");
        }
        return forward.room.getAsInt();
    }

    /** One of the words that the directions share. */
    public long shared(int word) {
        return words[base + word];
    }

    public long traits() {
        return words[side + Entry.TRAITS];
    }

    /** Half of an address, by its place among the further words of a wide key. */
    private long address(int word) {
        if (!FlowKeys.isWide(words, base)) {
            long both = shared(Entry.ADDRESSES);
            return word == Row.SOURCE_LOW
                    ? both >>> Integer.SIZE
                    : word == Row.DESTINATION_LOW ? both & 0xffff_ffffL : 0;
        } else if (wideKeys == null) {
            return words[base + entryWords + word];
        }
        int id = FlowKeys.wideKeyOf(words, base);
        return wideKeys.page(id)[wideKeys.base(id) + word];
    }

    private long kind() {
        return isReverse() ? Key.swapPorts(shared(Entry.KIND)) : shared(Entry.KIND);
    }

    @Override
    public long packets() {
        return words[side + Entry.PACKETS];
    }

    @Override
    public long octets() {
        return words[side + Entry.OCTETS];
    }

    @Override
    public long startNanos() {
        return shared(Entry.START);
    }

    @Override
    public long endNanos() {
        return shared(Entry.END);
    }

    @Override
    public FlowView forward() {
        return forward;
    }

    @Override
    public @Nullable FlowView reverse() {
        return reverse;
    }

    @Override
    public boolean isReverse() {
        return sideOffset != Entry.SIDES;
    }

    @Override
    public boolean isIpv6() {
        return (shared(Entry.KIND) & Key.IPV6) != 0;
    }

    @Override
    public long sourceHigh() {
        return address(isReverse() ? Row.DESTINATION_HIGH : Row.SOURCE_HIGH);
    }

    @Override
    public long sourceLow() {
        return address(isReverse() ? Row.DESTINATION_LOW : Row.SOURCE_LOW);
    }

    @Override
    public long destinationHigh() {
        return address(isReverse() ? Row.SOURCE_HIGH : Row.DESTINATION_HIGH);
    }

    @Override
    public long destinationLow() {
        return address(isReverse() ? Row.SOURCE_LOW : Row.DESTINATION_LOW);
    }

    @Override
    public int protocol() {
        return Key.protocol(shared(Entry.KIND));
    }

    @Override
    public int sourcePort() {
        return Key.sourcePort(kind());
    }

    @Override
    public int destinationPort() {
        return Key.destinationPort(kind());
    }

    @Override
    public int icmpTypeCode() {
        return Key.icmpTypeCode(kind());
    }

    @Override
    public int vlanId() {
        return Key.vlanId(shared(Entry.KIND));
    }
}
