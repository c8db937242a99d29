package io.weir.metering.internal.table;

import io.weir.metering.internal.Settings;
import io.weir.metering.internal.parse.Condenser;
import io.weir.metering.internal.parse.Interest;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.ParsedPacket;
import io.weir.metering.internal.parse.Row;
import java.util.Objects;

/**
 * Counts batches of packets into flows, on one thread and in their order. It {@linkplain Guesses guesses} the flows of
 * a group of packets, counts the routine packets in one loop, and leaves each other one to the {@link FlowRules}.
 */
public final class FlowTable {
    /** How often an exporter is told the time while few flows end. */
    private static final long HEARTBEAT_NANOS = 250_000_000;

    /** What the search for duplicates remembers, which a small heap must take from its tables. */
    private static final long DEDUP_OCTETS = 4 << 20;

    private final TableCounts counts = new TableCounts();
    private final Extensions extensions;
    private final Flows flows;
    private final Outbox outbox;
    private final Expiry expiry;
    private final FlowRules rules;
    private final Guesses guesses;
    private final FlowView view;

    /** Stands for a packet that did not travel whole, while extensions see it. */
    private final ParsedPacket spare = new ParsedPacket();

    private final int maxFlows;
    private final long heap;
    private final boolean live;
    private long nextHeartbeat;

    /** Makes one of so many tables; see {@link #share}. */
    public FlowTable(Settings settings, BatchSink sink, boolean live, int shares) {
        extensions = new Extensions(settings);
        flows = new Flows(extensions.layout(), settings.ignored());
        Timeouts timeouts = new Timeouts(settings.progress().activeNanos(), settings.idleNanos());
        maxFlows = settings.maxFlows();
        heap = Math.max(heapForTables() / 4, heapForTables() - (settings.dedup() ? DEDUP_OCTETS : 0));
        this.live = live;
        outbox = new Outbox(sink, flows, !live);
        expiry = new Expiry(flows, timeouts, outbox, extensions, counts);
        rules = new FlowRules(flows, timeouts, expiry, outbox, extensions, counts);
        guesses = new Guesses(flows);
        view = flows.newView();
        share(shares);
    }

    /** Makes this one of so many tables, which divide the most flows and the heap among them. */
    public void share(int shares) {
        long budget = heap / shares;
        outbox.limit(Math.min(budget / 8, 64 << 20));
        expiry.limit((maxFlows - 1) / shares + 1, budget);
    }

    public void setTimeouts(long activeNanos, long idleNanos, long clock) {
        expiry.retime(activeNanos, idleNanos, clock);
    }

    /** Hands every open record to the export thread, and waits for room to do so even in a live meter. */
    public void exportAll(long clock, long epochNanos) {
        outbox.setWaiting(true);
        expiry.endAllRecords(clock, epochNanos);
        outbox.send(clock, epochNanos);
        outbox.setWaiting(!live);
    }

    /** The rest of the heap is for the collector's young generation, the queues and the program around the meter. */
    public static long heapForTables() {
        return Runtime.getRuntime().maxMemory() / 5 * 2;
    }

    /** Gets some memory ready that the table may grow into, on another thread. Returns false if it has enough. */
    public boolean prepareToGrow() {
        return flows.makePageAhead();
    }

    public TableCounts counts() {
        return counts;
    }

    public Extensions extensions() {
        return extensions;
    }

    /** Counts a batch's packets, and then does its task. */
    public void take(PacketBatch batch) {
        PacketRows rows = batch.rows;
        for (int first = 0, end = rows.count(); first < end; first += Guesses.GROUP) {
            int count = Math.min(Guesses.GROUP, end - first);
            guesses.make(rows, first, count);
            add(rows, first, count);
        }
        if (batch.then == PacketBatch.Then.ADVANCE) {
            advanceTo(batch.clock, batch.epochNanos);
        } else if (batch.then == PacketBatch.Then.FINISH) {
            outbox.setWaiting(true);
            expiry.endAll(batch.clock, batch.epochNanos);
            outbox.send(batch.clock, batch.epochNanos);
            counts.sweptClock = Long.MAX_VALUE;
        } else if (batch.order != null) {
            batch.order.accept(this);
        }
    }

    private void add(PacketRows rows, int first, int count) {
        long[] in = rows.words;
        Condenser condenser = extensions.condenser();
        if (condenser != null) {
            guesses.fetchEnds((SideSeries) condenser.series(), count);
        }
        for (int i = 0; i < count; i++) {
            if (guesses.likelyFlows[i] != Flows.NONE && (in[first + i + Row.TRAITS] & Row.WANTED) == 0) {
                i = condenser == null
                        ? countRoutine(in, first, i, count)
                        : condenseRoutine(condenser, rows, first, i, count);
            }
            if (i < count && !showRoutine(rows, first + i, guesses.likelyFlows[i])) {
                addByRules(rows, first, i);
            }
        }
    }

    /** Counts the group's packets from one on, up to the next that needs more, and returns the place of that. */
    private int countRoutine(long[] in, int first, int from, int count) {
        for (int i = from; i < count; i++) {
            int flow = guesses.likelyFlows[i];
            long[] page = flows.page(flow);
            int base = flows.base(flow);
            if (!rules.isRoutine(flow, page, base, in, first + i, Row.WANTED)) {
                return i;
            }
            rules.count(flow, page, base, in, first + i);
        }
        return count;
    }

    /** The same where each packet also has a word for a condenser. */
    private int condenseRoutine(Condenser condenser, PacketRows rows, int first, int from, int count) {
        long[] in = rows.words;
        for (int i = from; i < count; i++) {
            int flow = guesses.likelyFlows[i];
            long[] page = flows.page(flow);
            int base = flows.base(flow);
            if (!rules.isRoutine(flow, page, base, in, first + i, Row.WANTED) || expiry.lacksRoomForSeries()) {
                return i;
            }
            FlowView shown = flows.show(flow, view);
            if (condenser.isFull(shown, in[first + i + Row.TIME])) {
                return i;
            }
            rules.count(flow, page, base, in, first + i);
            condenser.add(shown, rows.condensed(first + i));
        }
        return count;
    }

    /** Takes a packet if it is routine but for the extensions that may want to see it. */
    private boolean showRoutine(PacketRows rows, int row, int flow) {
        long[] in = rows.words;
        if ((in[row + Row.TRAITS] & Row.WANTED) == 0) {
            return false;
        }
        long[] page = flows.page(flow);
        int base = flows.base(flow);
        if (!rules.isRoutine(flow, page, base, in, row, 0) || expiry.lacksRoomForSeries()) {
            return false;
        }
        ParsedPacket packet = Objects.requireNonNull(rows.packet(row, spare));
        FlowView shown = flows.show(flow, view);
        int kinds = Interest.of(packet, false);
        if (extensions.areFull(shown, packet, kinds)) {
            rules.addToNextRecord(flow, rows, row, packet);
        } else {
            rules.count(flow, page, base, in, row);
            extensions.update(shown, packet, kinds);
        }
        return true;
    }

    private void addByRules(PacketRows rows, int first, int i) {
        int row = first + i;
        if (rows.isGap(row)) {
            return;
        }
        long ended = expiry.endedFlows;
        guesses.remember(rows.words, row, rules.add(rows, row, guesses.passedSlots[i], rows.packet(row, spare)));
        if (expiry.endedFlows != ended) {
            guesses.confirmWideKeys(rows, first, i + 1);
        }
    }

    private void advanceTo(long clock, long epochNanos) {
        if (clock >= expiry.nextSweep) {
            expiry.sweep(clock, epochNanos);
        }
        counts.flows = flows.entries.size();
        // Waking the export thread for every few flows would cost more than exporting them.
        if (clock >= nextHeartbeat && outbox.send(clock, epochNanos)) {
            nextHeartbeat = clock + HEARTBEAT_NANOS;
            counts.sweptClock = expiry.sweptClock();
        }
    }
}
