package io.weir.metering.internal.table;

import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.parse.Key;

/** Ends a table's records and flows: when their time has come, when room is needed, and at the end of the input. */
final class Expiry {
    // The values of flowEndReason.
    static final int IDLE_TIMEOUT = 1;
    static final int ACTIVE_TIMEOUT = 2;
    static final int END_OF_FLOW = 3;
    static final int FORCED_END = 4;
    static final int LACK_OF_RESOURCES = 5;

    /** The rest of a wide key, the index and the wheel, with some to spare. */
    private static final int OVERHEAD_PER_FLOW = 96;

    private static final int GROUP = 64;
    private static final long RETRY_NANOS = 1_000_000;

    /** How long after its idle timeout a flow may be remembered. TCP's longest wait to retransmit is two minutes. */
    private static final long MEMORY_NANOS = 300_000_000_000L;

    private final Flows flows;
    private final Connections connections;
    private final Entries entries;
    private final TimerWheel wheel;
    private final SeriesPool series;
    private final Outbox outbox;
    private final Extensions extensions;
    private final EntryLayout layout;
    private final FlowView view;
    private final TableCounts counts;
    private final Timeouts timeouts;
    private final int[] group = new int[GROUP];
    private final int[] hashes = new int[GROUP];
    private int capacity;
    private long seriesBudget;
    private final int[] idleHashes = new int[GROUP];
    private final int[] idleWideKeys = new int[GROUP];
    private boolean warnOfHeap;
    private boolean warnedOfSeries;

    /** The clock from which {@link #sweep} has work. */
    long nextSweep;

    /** How many flows have ended, each of which may have left its entry to another key. */
    long endedFlows;

    Expiry(Flows flows, Timeouts timeouts, Outbox outbox, Extensions extensions, TableCounts counts) {
        this.flows = flows;
        this.outbox = outbox;
        this.extensions = extensions;
        this.counts = counts;
        entries = flows.entries;
        connections = new Connections(flows);
        series = flows.series;
        layout = flows.layout;
        view = flows.newView();
        this.timeouts = timeouts;
        wheel = new TimerWheel(entries, Math.min(timeouts.activeNanos(), timeouts.idleNanos()));
    }

    /** Sets the table's bounds. What lies beyond them is exported early when the next flow needs room. */
    void limit(int maxFlows, long heapBudget) {
        seriesBudget = heapBudget / (layout.seriesWords.length > (layout.isBiflow() ? 2 : 1) ? 2 : 4);
        long affordable = (heapBudget - seriesBudget) / ((long) layout.words() * Long.BYTES + OVERHEAD_PER_FLOW);
        capacity = (int) Math.max(1, Math.min(maxFlows, affordable));
        warnOfHeap = capacity < maxFlows;
        counts.capacity = capacity;
    }

    /** Starts watching a new flow. */
    void watch(int id, long clock) {
        wheel.schedule(id, wheel.tickOf(clock + Math.min(timeouts.activeNanos(), timeouts.idleNanos())));
    }

    /** Takes note of a deadline that has moved closer. */
    void hasten(int id, long clock) {
        wheel.cancel(id);
        wheel.schedule(id, nextLook(entries.page(id), entries.base(id), clock));
    }

    /** No later than any deadline of a record that a flow between records may yet open. */
    private long nextLook(long[] page, int base, long clock) {
        long deadline = Math.min(page[base + Entry.IDLE_DEADLINE], page[base + Entry.ACTIVE_DEADLINE]);
        return wheel.tickOf(Math.min(deadline, clock + timeouts.activeNanos()));
    }

    /** Ends all that was due by the last tick before the clock, unless the ring fills up first. */
    void sweep(long clock, long epochNanos) {
        for (long tick = wheel.cursor(); wheel.clockOf(tick) <= clock; tick = wheel.cursor()) {
            if (!outbox.keepsUp()) {
                nextSweep = clock + RETRY_NANOS;
                return;
            }
            int count = fetch(tick, GROUP);
            for (int i = 0; i < count; i++) {
                look(group[i], hashes[i], wheel.clockOf(tick), epochNanos);
            }
            if (count == 0) {
                wheel.turn(clock);
            }
        }
        nextSweep = wheel.clockOf(wheel.cursor());
        counts.flows = entries.size();
    }

    /** Every record that was due by this clock has ended. */
    long sweptClock() {
        return wheel.clockOf(wheel.cursor() - 1);
    }

    /** Takes flows off the wheel, and lets their cache misses overlap. Only those that are idle by then need their keys. */
    private int fetch(long tick, int most) {
        int count = wheel.take(tick, group, most);
        flows.touched += entries.touch(group, count);
        long clock = wheel.clockOf(tick);
        int idle = 0;
        for (int i = 0; i < count; i++) {
            long[] page = entries.page(group[i]);
            int base = entries.base(group[i]);
            hashes[i] = flows.keys.hash(page, base);
            idleHashes[idle] = hashes[i];
            idleWideKeys[idle] = FlowKeys.wideKeyOf(page, base);
            idle += (int) (~(clock - page[base + Entry.IDLE_DEADLINE]) >>> 63);
        }
        flows.touched += flows.index.touch(idleHashes, idle) + flows.keys.wideKeys.touch(idleWideKeys, idle);
        return count;
    }

    private void look(int id, int hash, long clock, long epochNanos) {
        long[] page = entries.page(id);
        int base = entries.base(id);
        if (page[base + Entry.IDLE_DEADLINE] <= clock) {
            int reason = reasonAt(page, base, clock);
            if (pause(page, base, reason, clock, epochNanos)) {
                wheel.schedule(id, wheel.tickOf(page[base + Entry.IDLE_DEADLINE] + MEMORY_NANOS));
            } else {
                endFlow(page, base, reason, clock, epochNanos);
                flows.remove(id, hash);
            }
            return;
        }
        if (page[base + Entry.ACTIVE_DEADLINE] <= clock) {
            endRecord(page, base, ACTIVE_TIMEOUT, clock, epochNanos);
        }
        wheel.schedule(id, nextLook(page, base, clock));
    }

    /** Why a flow ends, if it ends at this clock. */
    int reasonAt(long[] page, int base, long clock) {
        long idle = page[base + Entry.IDLE_DEADLINE];
        long active = page[base + Entry.ACTIVE_DEADLINE];
        if (active < idle && active <= clock) {
            return ACTIVE_TIMEOUT;
        } else if (isClosed(page, base)) {
            return END_OF_FLOW;
        }
        return idle <= clock ? IDLE_TIMEOUT : FORCED_END;
    }

    static boolean isClosed(long[] page, int base) {
        return (page[base + Entry.SIDES + Entry.TRAITS] & Entry.CLOSED) != 0;
    }

    /** Exports the open record, if there is one, and leaves the flow between records. */
    void endRecord(long[] page, int base, int reason, long clock, long epochNanos) {
        if (page[base + Entry.ACTIVE_DEADLINE] == Entry.NO_RECORD) {
            return;
        }
        export(page, base, reason, clock, epochNanos);
        release(page, base, layout.recordSeriesWords);
        extensions.endRecord(view.wrap(page, base, series));
        for (int word : layout.recordWords) {
            page[base + word] = 0;
        }
        for (int side = Entry.SIDES; side < layout.sequencesWord; side += layout.sideWords()) {
            page[base + side + Entry.TRAITS] &= Entry.LASTING_TRAITS;
        }
        page[base + Entry.ACTIVE_DEADLINE] = Entry.NO_RECORD;
        page[base + Entry.START] = page[base + Entry.END];
    }

    /**
     * Ends the record of a flow that has fallen silent, but keeps the flow, if it knows something that its next packet
     * could not tell. Returns false, and does nothing, if it is to end.
     */
    boolean pause(long[] page, int base, int reason, long clock, long epochNanos) {
        if (Key.protocol(page[base + Entry.KIND]) != Key.TCP
                || clock - page[base + Entry.IDLE_DEADLINE] >= MEMORY_NANOS
                || !isWorthKeeping(page, base, isClosed(page, base) && reason != ACTIVE_TIMEOUT)) {
            return false;
        }
        if (page[base + Entry.ACTIVE_DEADLINE] != Entry.NO_RECORD
                && extensions.areGiven()
                && reason != ACTIVE_TIMEOUT) {
            finish(view.wrap(page, base, series));
        }
        endRecord(page, base, reason, clock, epochNanos);
        extensions.forget(view.wrap(page, base, series), series);
        return true;
    }

    /** A sender that has sent its FIN may still be retransmitting, unless the connection was reset. */
    private boolean isWorthKeeping(long[] page, int base, boolean closed) {
        return (!closed && connections.hasUnlikelyInitiator(page, base))
                || (extensions.areGiven()
                        && !(closed && connections.wasReset(page, base))
                        && extensions.outlastSilence(view.wrap(page, base, series)));
    }

    /** Exports the open record, if there is one, and frees all series. The entry's words are then meaningless. */
    void endFlow(long[] page, int base, int reason, long clock, long epochNanos) {
        if (page[base + Entry.ACTIVE_DEADLINE] != Entry.NO_RECORD) {
            // After an active timeout the record is the same whether the wheel came to it early or late.
            if (extensions.areGiven() && reason != ACTIVE_TIMEOUT) {
                finish(view.wrap(page, base, series));
            }
            export(page, base, reason, clock, epochNanos);
        }
        release(page, base, layout.seriesWords);
        endedFlows++;
    }

    private void finish(FlowView flow) {
        extensions.finish(flow);
        FlowView reverse = flow.reverse();
        if (reverse != null) {
            extensions.finish(reverse);
        }
    }

    private void export(long[] page, int base, int reason, long clock, long epochNanos) {
        // The next packet may come long after a timeout, and the record belongs to the time of the timeout.
        long timeout = reason == ACTIVE_TIMEOUT
                ? page[base + Entry.START] + timeouts.activeNanos()
                : page[base + Entry.END] + timeouts.idleNanos();
        outbox.add(page, base, reason, clock, Math.min(timeout, epochNanos));
        counts.records++;
    }

    private void release(long[] page, int base, int[] seriesWords) {
        for (int word : seriesWords) {
            if (page[base + word] != 0) {
                page[base + word] = series.resize(page[base + word], 0);
            }
        }
    }

    /** Makes room for another flow if need be. Returns false if there is none to be had. */
    boolean roomForFlow(long clock, long epochNanos) {
        while (entries.size() >= capacity) {
            if (warnOfHeap) {
                warnOfHeap = false;
                warnOfHeap("flows");
            }
            if (!evict(clock, epochNanos)) {
                return false;
            }
        }
        return true;
    }

    boolean lacksRoomForSeries() {
        return series.octetsInUse() > seriesBudget;
    }

    /** Makes room for series that may grow, if need be. Returns false if there is none to be had. */
    boolean roomForSeries(long clock, long epochNanos) {
        while (lacksRoomForSeries()) {
            if (!warnedOfSeries) {
                warnedOfSeries = true;
                warnOfHeap("series");
            }
            if (!evict(clock, epochNanos)) {
                return false;
            }
        }
        return true;
    }

    private static void warnOfHeap(String what) {
        Warnings.warn("the heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MiB has no room for more " + what
                + ", so some flows are exported early; no packet is lost, and a larger -Xmx avoids it");
    }

    /** Ends a few of the flows that are closest to their deadlines. */
    private boolean evict(long clock, long epochNanos) {
        if (!outbox.hasRoom()) {
            return false;
        }
        long tick = wheel.earliest();
        int count = fetch(tick, Math.max(1, Math.min(GROUP, entries.size() / 1024)));
        for (int i = 0; i < count; i++) {
            int id = group[i];
            long[] page = entries.page(id);
            int base = entries.base(id);
            long next = nextLook(page, base, clock);
            if (next > tick) {
                wheel.schedule(id, next);
                continue;
            }
            int reason = reasonAt(page, base, clock);
            if (reason == FORCED_END && page[base + Entry.ACTIVE_DEADLINE] != Entry.NO_RECORD) {
                reason = LACK_OF_RESOURCES;
                counts.evictedRecords++;
            }
            endFlow(page, base, reason, clock, epochNanos);
            flows.remove(id, hashes[i]);
        }
        return true;
    }

    /** Exports every open record. Flows that have not ended stay, as after an active timeout. */
    void endAllRecords(long clock, long epochNanos) {
        sweep(clock, epochNanos);
        for (int id = 1; id < entries.limit(); id++) {
            if (entries.isInUse(id)) {
                endEarly(id, entries.page(id), entries.base(id), clock, epochNanos);
            }
        }
        counts.flows = entries.size();
    }

    private void endEarly(int id, long[] page, int base, long clock, long epochNanos) {
        int reason = reasonAt(page, base, clock);
        if (reason == END_OF_FLOW || page[base + Entry.IDLE_DEADLINE] <= clock) {
            page[base + Entry.IDLE_DEADLINE] = Math.min(page[base + Entry.IDLE_DEADLINE], clock);
            wheel.cancel(id);
            look(id, flows.keys.hash(page, base), clock, epochNanos);
        } else {
            endRecord(page, base, reason, clock, epochNanos);
        }
    }

    /** Changes the timeouts, for the flows in the table too. One that has closed keeps its short wait. */
    void retime(long activeNanos, long idleNanos, long clock) {
        long moreActive = activeNanos - timeouts.activeNanos();
        long moreIdle = idleNanos - timeouts.idleNanos();
        timeouts.set(activeNanos, idleNanos);
        for (int id = 1; id < entries.limit(); id++) {
            if (entries.isInUse(id)) {
                long[] page = entries.page(id);
                int base = entries.base(id);
                page[base + Entry.ACTIVE_DEADLINE] +=
                        page[base + Entry.ACTIVE_DEADLINE] == Entry.NO_RECORD ? 0 : moreActive;
                page[base + Entry.IDLE_DEADLINE] += isClosed(page, base) ? 0 : moreIdle;
                hasten(id, clock);
            }
        }
    }

    /** Ends every flow, in the order of memory. The table is of no use afterwards. */
    void endAll(long clock, long epochNanos) {
        sweep(clock, epochNanos);
        // By groups, as the JIT compiles a method that is called often sooner than a loop that runs once.
        for (int first = 1; first < entries.limit(); first += GROUP) {
            endGroup(first, Math.min(first + GROUP, entries.limit()), clock, epochNanos);
        }
        counts.flows = 0;
    }

    private void endGroup(int first, int limit, long clock, long epochNanos) {
        for (int id = first; id < limit; id++) {
            if (entries.isInUse(id)) {
                long[] page = entries.page(id);
                int base = entries.base(id);
                endFlow(page, base, reasonAt(page, base, clock), clock, epochNanos);
            }
        }
    }
}
