package io.weir.metering.internal.table;

import io.weir.metering.internal.Settings;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.KeyHash;
import io.weir.metering.internal.parse.ParsedPacket;

/**
 * Counts packets into flows, on one thread. Whether a packet belongs to a record depends on nothing but that flow's
 * packets and their clocks, so any number of tables gives the same records.
 */
public final class FlowTable {
    /** How long a TCP flow waits for more after FIN or RST. */
    private static final long LINGER_NANOS = 2_000_000_000L;

    /** How often an exporter is told the time while no flow ends. */
    private static final long HEARTBEAT_NANOS = 250_000_000;

    private static final int GROUP = 64;
    private static final int FIN = 0x01;
    private static final int SYN = 0x02;
    private static final int RST = 0x04;
    private static final int ACK = 0x10;

    /** A flow is known by its entry's ID, shifted left to make room for this bit. */
    private static final int REVERSE = 1;

    private static final int NO_FLOW = Entries.NONE;

    final Entries entries;
    final FlowIndex index = new FlowIndex();
    final SeriesPool series = new SeriesPool();
    final Extensions extensions;

    private final TableCounts counts = new TableCounts();
    private final Outbox outbox;
    private final Expiry expiry;
    private final Layout layout;
    private final FlowView view;
    private final long kindMask;
    private final long placeMask;
    private final long activeNanos;
    private final long idleNanos;
    private final boolean biflow;
    private final boolean extended;
    private final int sideWords;
    private final int[] candidates = new int[GROUP];
    private long nextHeartbeat;

    /** Makes one of {@code shares} tables, which divide the most flows and the heap among them. */
    public FlowTable(Settings settings, KeyHash hash, BatchSink sink, boolean live, int shares) {
        extensions = new Extensions(settings);
        layout = extensions.layout();
        entries = new Entries(layout.words());
        view = new FlowView(layout);
        kindMask = hash.kindMask();
        placeMask = hash.placeMask();
        activeNanos = settings.activeNanos();
        idleNanos = settings.idleNanos();
        biflow = settings.biflow();
        extended = extensions.areGiven();
        sideWords = layout.sideWords();
        // The rest of the heap is for the collector's young generation, the queues and the program around the meter.
        long budget = Runtime.getRuntime().maxMemory() / 5 * 2 / shares;
        outbox = new Outbox(sink, layout, !live, Math.min(budget / 8, 64 << 20));
        expiry = new Expiry(this, settings, outbox, (settings.maxFlows() - 1) / shares + 1, budget);
    }

    public TableCounts counts() {
        return counts;
    }

    public Layout layout() {
        return layout;
    }

    /** Counts packets whose hashes are set. */
    public void add(ParsedPacket[] packets, int count) {
        for (int from = 0; from < count; from += GROUP) {
            addGroup(packets, from, Math.min(GROUP, count - from));
        }
    }

    private void addGroup(ParsedPacket[] packets, int from, int count) {
        warm(packets, from, count);
        for (int i = 0; i < count; i++) {
            add(packets[from + i]);
        }
    }

    /** Loads what the look-ups will need, in loops without a branch to mispredict, so that cache misses overlap. */
    private void warm(ParsedPacket[] packets, int from, int count) {
        for (int i = 0; i < count; i++) {
            candidates[i] = (int) index.home(packets[from + i].hash);
        }
        long sum = 0;
        for (int i = 0; i < count; i++) {
            long[] page = entries.page(candidates[i]);
            int base = entries.base(candidates[i]);
            sum += page[base] + page[base + Entry.START] + page[base + Entry.SIDES + Entry.TRAITS];
        }
        expiry.touched += sum;
    }

    private void add(ParsedPacket packet) {
        if (packet.clock >= expiry.nextSweep) {
            expiry.sweep(packet.clock, packet.timeNanos);
        }
        boolean seen = extended || packet.mplsDepth() > 0;
        int flow = seen && !expiry.roomForSeries(packet.clock, packet.timeNanos) ? NO_FLOW : flowOf(packet);
        if (flow == NO_FLOW) {
            ignore(packet);
        } else if (!packet.selected) {
            observe(flow, packet);
        } else {
            count(flow, packet);
            if (seen) {
                extensions.update(show(flow), packet);
            }
        }
    }

    /** The flow, with a record that can take the packet or with none. */
    private int flowOf(ParsedPacket packet) {
        int flow = find(packet);
        if (flow == NO_FLOW) {
            return create(packet);
        }
        long[] page = entries.page(flow >>> 1);
        int base = entries.base(flow >>> 1);
        boolean ends = isSilent(page, base, packet)
                || isOld(page, base, packet)
                || reopens(page, base, packet)
                || (extended && isFull(flow, packet));
        return ends ? endBefore(flow, page, base, packet) : flow;
    }

    private int find(ParsedPacket packet) {
        int hash = packet.hash;
        long[] slots = index.segment(hash);
        int mask = slots.length - 1;
        for (int at = hash & mask; slots[at] != FlowIndex.EMPTY; at = (at + 1) & mask) {
            if (FlowIndex.hashOf(slots[at]) == hash) {
                int id = (int) slots[at];
                long[] page = entries.page(id);
                int base = entries.base(id);
                if (isForward(page, base, packet)) {
                    return id << 1;
                } else if (biflow && isReverse(page, base, packet)) {
                    return id << 1 | REVERSE;
                }
            }
        }
        return NO_FLOW;
    }

    private boolean isForward(long[] page, int base, ParsedPacket packet) {
        return ((page[base + Entry.SOURCE_HIGH] ^ packet.sourceHigh)
                        | (page[base + Entry.SOURCE_LOW] ^ packet.sourceLow)
                        | (page[base + Entry.DESTINATION_HIGH] ^ packet.destinationHigh)
                        | (page[base + Entry.DESTINATION_LOW] ^ packet.destinationLow)
                        | difference(page, base, packet.kind, packet))
                == 0;
    }

    private boolean isReverse(long[] page, int base, ParsedPacket packet) {
        return ((page[base + Entry.SOURCE_HIGH] ^ packet.destinationHigh)
                        | (page[base + Entry.SOURCE_LOW] ^ packet.destinationLow)
                        | (page[base + Entry.DESTINATION_HIGH] ^ packet.sourceHigh)
                        | (page[base + Entry.DESTINATION_LOW] ^ packet.sourceLow)
                        | difference(page, base, Key.swapPorts(packet.kind), packet))
                == 0;
    }

    private long difference(long[] page, int base, long kind, ParsedPacket packet) {
        return (page[base + Entry.KIND] ^ (kind & kindMask))
                | (page[base + Entry.PLACE] ^ (packet.place & placeMask))
                | (page[base + Entry.TUNNEL] ^ packet.tunnel);
    }

    // The packet's own time is checked too, as the clock stands still while a capture's times run backwards.
    private boolean isSilent(long[] page, int base, ParsedPacket packet) {
        return packet.clock >= page[base + Entry.IDLE_DEADLINE]
                || packet.timeNanos - page[base + Entry.END] >= idleNanos;
    }

    private boolean isOld(long[] page, int base, ParsedPacket packet) {
        return packet.clock >= page[base + Entry.ACTIVE_DEADLINE]
                || packet.timeNanos - page[base + Entry.START] >= activeNanos
                || page[base + Entry.END] - packet.timeNanos >= activeNanos;
    }

    /** Whether the packet starts a new connection on the ports of a closed one. */
    private static boolean reopens(long[] page, int base, ParsedPacket packet) {
        return (packet.tcpControlBits & SYN) != 0 && packet.selected && Expiry.isClosed(page, base);
    }

    private boolean isFull(int flow, ParsedPacket packet) {
        FlowView side = show(flow);
        return packet.selected
                && side.shared(Entry.ACTIVE_DEADLINE) != Entry.NO_RECORD
                && extensions.areFull(side, packet);
    }

    private int endBefore(int flow, long[] page, int base, ParsedPacket packet) {
        if (page[base + Entry.ACTIVE_DEADLINE] != Entry.NO_RECORD && !expiry.canEnd()) {
            return NO_FLOW;
        }
        int reason = expiry.reasonAt(page, base, packet.clock);
        boolean reopens = reason != Expiry.ACTIVE_TIMEOUT && reopens(page, base, packet);
        if (reopens || isSilent(page, base, packet)) {
            reason = reason == Expiry.FORCED_END ? Expiry.IDLE_TIMEOUT : reason;
            expiry.endFlow(page, base, reason, packet.clock, packet.timeNanos);
            return begin(flow >>> 1, page, base, packet);
        }
        reason = isOld(page, base, packet) ? Expiry.ACTIVE_TIMEOUT : Expiry.LACK_OF_RESOURCES;
        expiry.endRecord(page, base, reason, packet.clock, packet.timeNanos);
        return flow;
    }

    private int create(ParsedPacket packet) {
        if (!expiry.roomForFlow(packet.clock, packet.timeNanos)) {
            return NO_FLOW;
        }
        int id = entries.allocate();
        long[] page = entries.page(id);
        int base = entries.base(id);
        page[base + Entry.LINKS] = (long) packet.hash << Integer.SIZE;
        index.add(packet.hash, id);
        expiry.watch(id, packet.clock);
        return begin(id, page, base, packet);
    }

    /** Makes an entry a new flow that has no record yet. */
    private int begin(int id, long[] page, int base, ParsedPacket packet) {
        // An answer to a SYN that was missed still tells who the initiator is.
        boolean answer = biflow && (packet.tcpControlBits & (SYN | ACK)) == (SYN | ACK);
        page[base + Entry.SOURCE_HIGH] = answer ? packet.destinationHigh : packet.sourceHigh;
        page[base + Entry.SOURCE_LOW] = answer ? packet.destinationLow : packet.sourceLow;
        page[base + Entry.DESTINATION_HIGH] = answer ? packet.sourceHigh : packet.destinationHigh;
        page[base + Entry.DESTINATION_LOW] = answer ? packet.sourceLow : packet.destinationLow;
        page[base + Entry.KIND] = (answer ? Key.swapPorts(packet.kind) : packet.kind) & kindMask;
        page[base + Entry.PLACE] = packet.place & placeMask;
        page[base + Entry.TUNNEL] = packet.tunnel;
        page[base + Entry.ACTIVE_DEADLINE] = Entry.NO_RECORD;
        for (int word = Entry.SIDES; word < layout.words(); word++) {
            page[base + word] = 0;
        }
        return id << 1 | (answer ? REVERSE : 0);
    }

    private void count(int flow, ParsedPacket packet) {
        long[] page = entries.page(flow >>> 1);
        int base = entries.base(flow >>> 1);
        int side = base + Entry.SIDES + (flow & REVERSE) * sideWords;
        if (page[side + Entry.PACKETS]++ == 0) {
            beginSide(page, base, side, packet);
        }
        page[side + Entry.OCTETS] += packet.length;
        long traits = page[side + Entry.TRAITS] | packet.tcpControlBits;
        page[side + Entry.TRAITS] = traits;
        page[base + Entry.START] = Math.min(page[base + Entry.START], packet.timeNanos);
        page[base + Entry.END] = Math.max(page[base + Entry.END], packet.timeNanos);
        page[base + Entry.IDLE_DEADLINE] = packet.clock + idleNanos;
        if ((traits & (FIN | RST | Entry.CLOSED)) != 0) {
            linger(flow, page, base, traits, packet.clock);
        }
    }

    private void beginSide(long[] page, int base, int side, ParsedPacket packet) {
        page[side + Entry.TRAITS] |= packet.place << Entry.INTERFACE_SHIFT
                | (packet.kind & Key.DIRECTION) >>> (Key.DIRECTION_SHIFT - Entry.DIRECTION_SHIFT)
                | (long) packet.classOfService() << Entry.CLASS_OF_SERVICE_SHIFT;
        if (page[base + Entry.ACTIVE_DEADLINE] == Entry.NO_RECORD) {
            page[base + Entry.ACTIVE_DEADLINE] = packet.clock + activeNanos;
            page[base + Entry.START] = packet.timeNanos;
            page[base + Entry.END] = packet.timeNanos;
            if (extended) {
                page[base + layout.flowIdWord()] = packet.number;
            }
        }
    }

    /** Shortens the wait of a flow that has seen RST, or FIN in each direction that has packets. */
    private void linger(int flow, long[] page, int base, long traits, long clock) {
        int side = base + Entry.SIDES + (flow & REVERSE) * sideWords;
        int other = biflow ? base + Entry.SIDES + (~flow & REVERSE) * sideWords : side;
        boolean halfOpen = page[other + Entry.PACKETS] != 0 && (page[other + Entry.TRAITS] & FIN) == 0;
        if (halfOpen && (traits & (RST | Entry.CLOSED)) == 0) {
            return;
        }
        page[base + Entry.IDLE_DEADLINE] = clock + Math.min(LINGER_NANOS, idleNanos);
        if ((traits & Entry.CLOSED) == 0) {
            page[side + Entry.TRAITS] |= Entry.CLOSED;
            page[other + Entry.TRAITS] |= Entry.CLOSED;
            expiry.hasten(flow >>> 1, clock);
        }
    }

    /** Shows an unselected packet to the extensions. It keeps a flow alive only while that has no record. */
    private void observe(int flow, ParsedPacket packet) {
        long[] page = entries.page(flow >>> 1);
        int base = entries.base(flow >>> 1);
        if (page[base + Entry.ACTIVE_DEADLINE] == Entry.NO_RECORD) {
            page[base + Entry.START] = packet.timeNanos;
            page[base + Entry.END] = packet.timeNanos;
            page[base + Entry.IDLE_DEADLINE] = packet.clock + idleNanos;
        }
        extensions.updateUnselected(show(flow), packet);
    }

    private void ignore(ParsedPacket packet) {
        if (packet.selected) {
            counts.ignoredPackets++;
            counts.ignoredOctets += packet.length;
        }
    }

    private FlowView show(int flow) {
        FlowView reverse = view.wrap(entries.page(flow >>> 1), entries.base(flow >>> 1), series)
                .reverse();
        return reverse != null && (flow & REVERSE) != 0 ? reverse : view;
    }

    /** Ends what is due, and sends the finished flows on. */
    public void advanceTo(long clock, long epochNanos) {
        if (clock >= expiry.nextSweep) {
            expiry.sweep(clock, epochNanos);
        }
        counts.flows = entries.size();
        // Waking the export thread for every few flows would cost more than exporting them.
        if (clock >= nextHeartbeat && outbox.send(clock, epochNanos)) {
            nextHeartbeat = clock + HEARTBEAT_NANOS;
        }
    }

    /** Exports every flow, waiting for room as long as the sink does. */
    public void finish(long clock, long epochNanos) {
        outbox.startWaiting();
        expiry.endAll(clock, epochNanos);
        outbox.send(clock, epochNanos);
    }
}
