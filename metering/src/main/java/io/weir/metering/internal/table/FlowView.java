package io.weir.metering.internal.table;

import io.weir.metering.Flow;
import io.weir.metering.internal.parse.Key;
import org.jspecify.annotations.Nullable;

/** One direction of an {@link Entry}, wherever its words lie. */
public final class FlowView implements Flow {
    private final FlowView forward;
    private final @Nullable FlowView reverse;
    private final int sideOffset;

    long[] words = {};
    SeriesMemory series = new SeriesPool();
    int side;
    private int base;

    /** Makes the view of the forward direction. */
    public FlowView(EntryLayout layout) {
        sideOffset = Entry.SIDES;
        forward = this;
        reverse = layout.isBiflow() ? new FlowView(this, Entry.SIDES + layout.sideWords()) : null;
    }

    private FlowView(FlowView forward, int sideOffset) {
        this.sideOffset = sideOffset;
        this.forward = forward;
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

    private void point(long[] words, int base, SeriesMemory series) {
        this.words = words;
        this.base = base;
        this.series = series;
        side = base + sideOffset;
    }

    /** One of the words that the directions share. */
    public long shared(int word) {
        return words[base + word];
    }

    public long traits() {
        return words[side + Entry.TRAITS];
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
        return shared(isReverse() ? Entry.DESTINATION_HIGH : Entry.SOURCE_HIGH);
    }

    @Override
    public long sourceLow() {
        return shared(isReverse() ? Entry.DESTINATION_LOW : Entry.SOURCE_LOW);
    }

    @Override
    public long destinationHigh() {
        return shared(isReverse() ? Entry.SOURCE_HIGH : Entry.DESTINATION_HIGH);
    }

    @Override
    public long destinationLow() {
        return shared(isReverse() ? Entry.SOURCE_LOW : Entry.DESTINATION_LOW);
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
