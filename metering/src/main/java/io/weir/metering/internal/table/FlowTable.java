package io.weir.metering.internal.table;

import static io.weir.metering.internal.table.PacketBatch.CLOCK;
import static io.weir.metering.internal.table.PacketBatch.TIME;
import static io.weir.metering.internal.table.PacketBatch.TRAITS;
import static io.weir.metering.internal.table.PacketBatch.UNSELECTED;
import static io.weir.metering.internal.table.PacketBatch.WHOLE;

import io.weir.metering.internal.Settings;
import io.weir.metering.internal.parse.Key;

/**
 * Counts packets into flows, on one thread. Whether a packet belongs to a record depends on nothing but that flow's
 * packets and their clocks, so any number of tables gives the same records.
 *
 * <p>Throughout, an entry lies in {@code page} from {@code base}, and a packet in a batch's words {@code in} from
 * {@code at}.
 */
public final class FlowTable {
    /** How long a TCP flow waits for more after FIN or RST. */
    private static final long LINGER_NANOS = 2_000_000_000L;

    /** How often an exporter is told the time while few flows end. */
    private static final long HEARTBEAT_NANOS = 250_000_000;

    private static final int GROUP = 64;
    private static final int FIN = 0x01;
    private static final int SYN = 0x02;
    private static final int RST = 0x04;
    private static final int ACK = 0x10;
    private static final long CONTROL_BITS = 0xffff;
    private static final long CLASS_OF_SERVICE = 0xffL << Entry.CLASS_OF_SERVICE_SHIFT;

    /** A flow is known by its entry's ID, shifted left to make room for this bit. */
    private static final int REVERSE = 1;

    private static final int NO_FLOW = Entries.NONE;

    final Entries entries;
    final FlowIndex index = new FlowIndex();
    final SeriesPool series = new SeriesPool();
    final Extensions extensions;

    private final TableCounts counts = new TableCounts();
    private final FlowKeys keys;
    private final Outbox outbox;
    private final Expiry expiry;
    private final EntryLayout layout;
    private final FlowView view;
    private final long activeNanos;
    private final long idleNanos;
    private final boolean biflow;
    private final int[] hashes = new int[GROUP];
    private final int[] likelyEntries = new int[GROUP];
    private long nextHeartbeat;

    /** Makes one of {@code shares} tables, which divide the most flows and the heap among them. */
    public FlowTable(Settings settings, BatchSink sink, boolean live, int shares) {
        extensions = new Extensions(settings);
        layout = extensions.layout();
        entries = new Entries(layout.words());
        view = new FlowView(layout);
        activeNanos = settings.activeNanos();
        idleNanos = settings.idleNanos();
        biflow = settings.biflow();
        keys = new FlowKeys(biflow);
        // The rest of the heap is for the collector's young generation, the queues and the program around the meter.
        long budget = Runtime.getRuntime().maxMemory() / 5 * 2 / shares;
        outbox = new Outbox(sink, layout, !live, Math.min(budget / 8, 64 << 20));
        expiry = new Expiry(this, settings, outbox, (settings.maxFlows() - 1) / shares + 1, budget);
    }

    public TableCounts counts() {
        return counts;
    }

    public EntryLayout layout() {
        return layout;
    }

    /** Counts a batch's packets, and then does its task. */
    public void take(PacketBatch batch) {
        // Read once: the batch's fields may share a cache line with those of the one that is being filled.
        long[] in = batch.words;
        int packets = batch.count;
        for (int from = 0; from < packets; from += GROUP) {
            int count = Math.min(GROUP, packets - from);
            int first = from * PacketBatch.WORDS;
            hash(in, first, count);
            guessEntries(count);
            fetchEntries(count);
            addAll(batch, in, first, count);
        }
        if (batch.then == PacketBatch.Then.ADVANCE) {
            advanceTo(batch.clock, batch.epochNanos);
        } else if (batch.then == PacketBatch.Then.FINISH) {
            outbox.startWaiting();
            expiry.endAll(batch.clock, batch.epochNanos);
            outbox.send(batch.clock, batch.epochNanos);
        }
    }

    private void hash(long[] in, int first, int count) {
        for (int i = 0; i < count; i++) {
            hashes[i] = keys.hash(in, first + i * PacketBatch.WORDS);
        }
    }

    // These two loops are short and have no branch to mispredict, so that a group's cache misses overlap.
    private void guessEntries(int count) {
        for (int i = 0; i < count; i++) {
            likelyEntries[i] = index.guess(hashes[i]);
        }
    }

    private void fetchEntries(int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += entries.touch(likelyEntries[i]);
        }
        expiry.touched += sum;
    }

    private void addAll(PacketBatch batch, long[] in, int first, int count) {
        for (int i = 0; i < count; i++) {
            int at = first + i * PacketBatch.WORDS;
            long[] page = entries.page(likelyEntries[i]);
            int base = entries.base(likelyEntries[i]);
            if (isRoutine(page, base, in, at) && keys.isForward(page, base, in, at)) {
                count(page, base, base + Entry.SIDES, in, at);
            } else {
                add(batch, at, hashes[i]);
            }
        }
    }

    /** Whether the packet, if it is this entry's, asks for nothing but being counted. One branch decides it all. */
    private boolean isRoutine(long[] page, int base, long[] in, int at) {
        int side = base + Entry.SIDES;
        long special = (page[side + Entry.TRAITS] & Entry.CLOSED) | (in[at + TRAITS] & (WHOLE | FIN | RST));
        return (-special
                        | (page[side + Entry.PACKETS] - 1)
                        | (expiry.nextSweep - 1 - in[at + CLOCK])
                        | silenceLeft(page, base, in, at)
                        | ageLeft(page, base, in, at))
                >= 0;
    }

    /**
     * Negative if the packet comes after the idle timeout. Its own time is checked too, as the clock stands still while
     * a capture's times run backwards.
     */
    private long silenceLeft(long[] page, int base, long[] in, int at) {
        return ~(in[at + CLOCK] - page[base + Entry.IDLE_DEADLINE])
                | ~(in[at + TIME] - page[base + Entry.END] - idleNanos);
    }

    /** Negative if the record would outlast the active timeout with this packet. */
    private long ageLeft(long[] page, int base, long[] in, int at) {
        return ~(in[at + CLOCK] - page[base + Entry.ACTIVE_DEADLINE])
                | ~(in[at + TIME] - page[base + Entry.START] - activeNanos)
                | ~(page[base + Entry.END] - in[at + TIME] - activeNanos);
    }

    private void count(long[] page, int base, int side, long[] in, int at) {
        long traits = in[at + TRAITS];
        long time = in[at + TIME];
        long clock = in[at + CLOCK];
        page[side + Entry.TRAITS] |= traits & CONTROL_BITS;
        page[side + Entry.PACKETS]++;
        page[side + Entry.OCTETS] += traits >>> Integer.SIZE;
        page[base + Entry.START] = Math.min(page[base + Entry.START], time);
        page[base + Entry.END] = Math.max(page[base + Entry.END], time);
        page[base + Entry.IDLE_DEADLINE] = clock + idleNanos;
    }

    private void add(PacketBatch batch, int at, int hash) {
        long[] in = batch.words;
        if (in[at + CLOCK] >= expiry.nextSweep) {
            expiry.sweep(in[at + CLOCK], in[at + TIME]);
        }
        long traits = in[at + TRAITS];
        boolean hasRoom = (traits & WHOLE) == 0 || expiry.roomForSeries(in[at + CLOCK], in[at + TIME]);
        int flow = hasRoom ? flowOf(batch, at, hash) : NO_FLOW;
        if (flow == NO_FLOW) {
            ignore(traits);
        } else if ((traits & UNSELECTED) != 0) {
            observe(flow, in, at);
            extensions.updateUnselected(show(flow), batch.whole(at));
        } else {
            addTo(flow, batch, at);
            if ((traits & WHOLE) != 0) {
                extensions.update(show(flow), batch.whole(at));
            }
        }
    }

    /** The flow, with a record that can take the packet or with none. */
    private int flowOf(PacketBatch batch, int at, int hash) {
        long[] in = batch.words;
        int flow = find(in, at, hash);
        if (flow == NO_FLOW) {
            return create(in, at, hash);
        }
        long[] page = entries.page(flow >>> 1);
        int base = entries.base(flow >>> 1);
        boolean ends = (silenceLeft(page, base, in, at) | ageLeft(page, base, in, at)) < 0
                || reopens(page, base, in[at + TRAITS])
                || ((in[at + TRAITS] & (WHOLE | UNSELECTED)) == WHOLE
                        && hasRecord(page, base)
                        && extensions.areFull(show(flow), batch.whole(at)));
        return ends ? endBefore(flow, page, base, in, at) : flow;
    }

    private int find(long[] in, int at, int hash) {
        long[] slots = index.segment(hash);
        int mask = slots.length - 1;
        for (int slot = hash & mask; slots[slot] != FlowIndex.EMPTY; slot = (slot + 1) & mask) {
            if (FlowIndex.hashOf(slots[slot]) == hash) {
                int id = (int) slots[slot];
                if (keys.isForward(entries.page(id), entries.base(id), in, at)) {
                    return id << 1;
                } else if (biflow && keys.isReverse(entries.page(id), entries.base(id), in, at)) {
                    return id << 1 | REVERSE;
                }
            }
        }
        return NO_FLOW;
    }

    /** Whether the packet starts a new connection on the ports of a closed one. */
    private static boolean reopens(long[] page, int base, long traits) {
        return (traits & (SYN | UNSELECTED)) == SYN && Expiry.isClosed(page, base);
    }

    private static boolean hasRecord(long[] page, int base) {
        return page[base + Entry.ACTIVE_DEADLINE] != Entry.NO_RECORD;
    }

    private int endBefore(int flow, long[] page, int base, long[] in, int at) {
        if (hasRecord(page, base) && !outbox.hasRoom()) {
            return NO_FLOW;
        }
        int reason = expiry.reasonAt(page, base, in[at + CLOCK]);
        boolean reopens = reason != Expiry.ACTIVE_TIMEOUT && reopens(page, base, in[at + TRAITS]);
        if (reopens || silenceLeft(page, base, in, at) < 0) {
            reason = reason == Expiry.FORCED_END ? Expiry.IDLE_TIMEOUT : reason;
            expiry.endFlow(page, base, reason, in[at + CLOCK], in[at + TIME]);
            return begin(flow >>> 1, page, base, in, at);
        }
        reason = ageLeft(page, base, in, at) < 0 ? Expiry.ACTIVE_TIMEOUT : Expiry.LACK_OF_RESOURCES;
        expiry.endRecord(page, base, reason, in[at + CLOCK], in[at + TIME]);
        return flow;
    }

    private int create(long[] in, int at, int hash) {
        if (!expiry.roomForFlow(in[at + CLOCK], in[at + TIME])) {
            return NO_FLOW;
        }
        int id = entries.allocate();
        long[] page = entries.page(id);
        int base = entries.base(id);
        page[base + Entry.LINKS] = (long) hash << Integer.SIZE;
        index.add(hash, id);
        expiry.watch(id, in[at + CLOCK]);
        return begin(id, page, base, in, at);
    }

    /** Makes an entry a new flow that has no record yet. */
    private int begin(int id, long[] page, int base, long[] in, int at) {
        // An answer to a SYN that was missed still tells who the initiator is.
        boolean answer = biflow && (in[at + TRAITS] & (SYN | ACK)) == (SYN | ACK);
        keys.store(page, base, in, at, answer);
        page[base + Entry.ACTIVE_DEADLINE] = Entry.NO_RECORD;
        for (int word = Entry.SIDES; word < layout.words(); word++) {
            page[base + word] = 0;
        }
        return id << 1 | (answer ? REVERSE : 0);
    }

    private void addTo(int flow, PacketBatch batch, int at) {
        long[] in = batch.words;
        long[] page = entries.page(flow >>> 1);
        int base = entries.base(flow >>> 1);
        int side = sideOf(flow, base);
        if (!hasRecord(page, base)) {
            page[base + Entry.ACTIVE_DEADLINE] = in[at + CLOCK] + activeNanos;
            page[base + Entry.START] = in[at + TIME];
            page[base + Entry.END] = in[at + TIME];
            if (layout.flowIdWord() >= 0) {
                page[base + layout.flowIdWord()] = batch.whole(at).number;
            }
        }
        if (page[side + Entry.PACKETS] == 0) {
            page[side + Entry.TRAITS] |= in[at + Entry.PLACE] << Entry.INTERFACE_SHIFT
                    | (in[at + Entry.KIND] & Key.DIRECTION) >>> (Key.DIRECTION_SHIFT - Entry.DIRECTION_SHIFT)
                    | (in[at + TRAITS] & CLASS_OF_SERVICE);
        }
        count(page, base, side, in, at);
        if ((page[side + Entry.TRAITS] & (FIN | RST | Entry.CLOSED)) != 0) {
            linger(flow, page, base, in[at + CLOCK]);
        }
    }

    private int sideOf(int flow, int base) {
        return base + Entry.SIDES + (flow & REVERSE) * layout.sideWords();
    }

    /** Shortens the wait of a flow that has seen RST, or FIN in each direction that has packets. */
    private void linger(int flow, long[] page, int base, long clock) {
        int side = sideOf(flow, base);
        int other = biflow ? sideOf(flow ^ REVERSE, base) : side;
        long traits = page[side + Entry.TRAITS];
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

    /** An unselected packet keeps a flow alive only while that has no record. */
    private void observe(int flow, long[] in, int at) {
        long[] page = entries.page(flow >>> 1);
        int base = entries.base(flow >>> 1);
        if (!hasRecord(page, base)) {
            page[base + Entry.START] = in[at + TIME];
            page[base + Entry.END] = in[at + TIME];
            page[base + Entry.IDLE_DEADLINE] = in[at + CLOCK] + idleNanos;
        }
    }

    private void ignore(long traits) {
        if ((traits & UNSELECTED) == 0) {
            counts.ignoredPackets++;
            counts.ignoredOctets += traits >>> Integer.SIZE;
        }
    }

    private FlowView show(int flow) {
        FlowView reverse = view.wrap(entries.page(flow >>> 1), entries.base(flow >>> 1), series)
                .reverse();
        return reverse != null && (flow & REVERSE) != 0 ? reverse : view;
    }

    private void advanceTo(long clock, long epochNanos) {
        if (clock >= expiry.nextSweep) {
            expiry.sweep(clock, epochNanos);
        }
        counts.flows = entries.size();
        // Waking the export thread for every few flows would cost more than exporting them.
        if (clock >= nextHeartbeat && outbox.send(clock, epochNanos)) {
            nextHeartbeat = clock + HEARTBEAT_NANOS;
        }
    }
}
