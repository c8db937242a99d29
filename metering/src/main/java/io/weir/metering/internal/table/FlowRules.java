package io.weir.metering.internal.table;

import static io.weir.metering.internal.table.Connections.FIN;
import static io.weir.metering.internal.table.Connections.RST;
import static io.weir.metering.internal.table.Connections.SYN;

import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.ParsedPacket;
import io.weir.metering.internal.parse.Row;
import org.jspecify.annotations.Nullable;

/**
 * Decides for one packet at a time which flow and record it belongs to, and counts it there. That depends on nothing
 * but that flow's packets and their clocks, so any number of tables gives the same records.
 *
 * <p>This is the definition of what is right. The {@link FlowTable} counts a packet by itself only where {@link
 * #isRoutine} says that no rule applies, so a new rule must be added there too.
 *
 * <p>Throughout, an entry lies in {@code page} from {@code base}, and a packet is the {@code row} of the words {@code in}.
 */
final class FlowRules {
    /** How long a TCP flow waits for more after FIN or RST. */
    private static final long LINGER_NANOS = 2_000_000_000L;

    private static final long CONTROL_BITS = 0xffff;
    private static final long CLASS_OF_SERVICE = 0xffL << Entry.CLASS_OF_SERVICE_SHIFT;

    private final Flows flows;
    private final Connections connections;
    private final Timeouts timeouts;
    private final Expiry expiry;
    private final Outbox outbox;
    private final Extensions extensions;
    private final TableCounts counts;
    private final EntryLayout layout;
    private final FlowView view;

    /** The traits of packets that are never routine. */
    private final long neverRoutine;

    FlowRules(Flows flows, Timeouts timeouts, Expiry expiry, Outbox outbox, Extensions extensions, TableCounts counts) {
        this.flows = flows;
        this.timeouts = timeouts;
        this.expiry = expiry;
        this.outbox = outbox;
        this.extensions = extensions;
        this.counts = counts;
        layout = flows.layout;
        connections = new Connections(flows);
        view = flows.newView();
        // With the label out of the key, any labelled packet may be the first of its record.
        long labelled = flows.keys.ignoresLabels() ? Row.LABELLED : 0;
        neverRoutine = SYN | FIN | RST | Row.UNSELECTED | Row.COUNTED | labelled;
    }

    /**
     * Whether the packet has this flow's three key words, and asks for nothing but being counted.
     *
     * @param barred further traits that it must not have
     */
    boolean isRoutine(int flow, long[] page, int base, long[] in, int row, long barred) {
        int direction = flows.directionOf(flow);
        int side = flows.sideAt(direction, base);
        if (flows.keys.difference(page, base, in, row, direction) != 0) {
            return false;
        }
        long special = (page[side + Entry.TRAITS] & Entry.CLOSED) | (in[row + Row.TRAITS] & (neverRoutine | barred));
        long slack = (page[side + Entry.PACKETS] - 1)
                | (expiry.nextSweep - 1 - in[row + Row.CLOCK])
                | timeouts.leftInOrder(page, base, in, row);
        return (special | slack >>> 63) == 0;
    }

    /** Takes a routine packet. */
    void count(int flow, long[] page, int base, long[] in, int row) {
        long traits = in[row + Row.TRAITS];
        timeouts.renewUpTo(page, base, in[row + Row.TIME], in[row + Row.CLOCK]);
        addToSide(page, flows.sideAt(flows.directionOf(flow), base), traits);
    }

    private static void addToSide(long[] page, int side, long traits) {
        page[side + Entry.TRAITS] |= traits & CONTROL_BITS;
        page[side + Entry.PACKETS]++;
        page[side + Entry.OCTETS] += traits >>> Integer.SIZE;
    }

    /**
     * Takes any packet, and returns its flow, or {@link Flows#NONE} if there was no room for that.
     *
     * @param passed see {@link FlowIndex#start}
     * @param packet what extensions see of it, or null if none will
     */
    int add(PacketRows rows, int row, int passed, @Nullable ParsedPacket packet) {
        long[] in = rows.words;
        if (in[row + Row.CLOCK] >= expiry.nextSweep) {
            expiry.sweep(in[row + Row.CLOCK], in[row + Row.TIME]);
        }
        boolean hasRoom = packet == null || expiry.roomForSeries(in[row + Row.CLOCK], in[row + Row.TIME]);
        int flow = hasRoom ? flowOf(rows, row, passed, packet) : Flows.NONE;
        addTo(flow, rows, row, packet);
        return flow;
    }

    /** Takes a routine packet for which an extension has no room in the flow's record. */
    void addToNextRecord(int flow, PacketRows rows, int row, ParsedPacket packet) {
        addTo(endBefore(flow, rows, row), rows, row, packet);
    }

    private void addTo(int flow, PacketRows rows, int row, @Nullable ParsedPacket packet) {
        long[] in = rows.words;
        if (flow == Flows.NONE) {
            ignore(in[row + Row.TRAITS], packet);
        } else if (packet == null) {
            addToRecord(flow, rows, row, null);
        } else if (packet.selected) {
            addToRecord(flow, rows, row, packet);
            extensions.update(flows.show(flow, view), packet);
        } else {
            observe(flow, in, row);
            extensions.updateUnselected(flows.show(flow, view), packet);
        }
    }

    /** The flow, with a record that can take the packet or with none. */
    private int flowOf(PacketRows rows, int row, int passed, @Nullable ParsedPacket packet) {
        int hash = flows.keys.hashOfRow(rows.words, row);
        int flow = flows.find(rows, row, hash, passed);
        if (flow == Flows.NONE) {
            return create(rows, row, hash, passed);
        }
        long[] in = rows.words;
        long[] page = flows.page(flow);
        int base = flows.base(flow);
        boolean ends = (timeouts.silenceLeft(page, base, in, row) | timeouts.ageLeft(page, base, in, row)) < 0
                || reopens(flow, rows, row)
                || (packet != null
                        && packet.selected
                        && hasRecord(page, base)
                        && extensions.areFull(flows.show(flow, view), packet));
        return ends ? endBefore(flow, rows, row) : flow;
    }

    private boolean reopens(int flow, PacketRows rows, int row) {
        long traits = rows.words[row + Row.TRAITS];
        return connections.isReopenedBy(flow, flows.page(flow), flows.base(flow), traits, rows.sequenceNumber(row));
    }

    private static boolean hasRecord(long[] page, int base) {
        return page[base + Entry.ACTIVE_DEADLINE] != Entry.NO_RECORD;
    }

    private int endBefore(int flow, PacketRows rows, int row) {
        long[] in = rows.words;
        long[] page = flows.page(flow);
        int base = flows.base(flow);
        if (hasRecord(page, base) && !outbox.hasRoom()) {
            return Flows.NONE;
        }
        long clock = in[row + Row.CLOCK];
        int reason = expiry.reasonAt(page, base, clock);
        if (reason == Expiry.ACTIVE_TIMEOUT) { // As the wheel would have, had it come sooner.
            expiry.endRecord(page, base, reason, clock, in[row + Row.TIME]);
        } else if (reason == Expiry.END_OF_FLOW && page[base + Entry.IDLE_DEADLINE] <= clock) {
            expiry.pause(page, base, reason, clock, in[row + Row.TIME]); // The same.
        }
        if (reopens(flow, rows, row)) {
            expiry.endFlow(
                    page, base, reason == Expiry.FORCED_END ? Expiry.END_OF_FLOW : reason, clock, in[row + Row.TIME]);
            return begin(Flows.idOf(flow), rows, row);
        } else if (timeouts.silenceLeft(page, base, in, row) < 0) {
            reason = reason == Expiry.FORCED_END ? Expiry.IDLE_TIMEOUT : reason;
            if (expiry.pause(page, base, reason, clock, in[row + Row.TIME])) {
                expiry.hasten(Flows.idOf(flow), clock);
                return flow;
            }
            expiry.endFlow(page, base, reason, clock, in[row + Row.TIME]);
            return begin(Flows.idOf(flow), rows, row);
        }
        reason = timeouts.ageLeft(page, base, in, row) < 0 ? Expiry.ACTIVE_TIMEOUT : Expiry.LACK_OF_RESOURCES;
        expiry.endRecord(page, base, reason, in[row + Row.CLOCK], in[row + Row.TIME]);
        return flow;
    }

    private int create(PacketRows rows, int row, int hash, int passed) {
        long clock = rows.words[row + Row.CLOCK];
        if (!expiry.roomForFlow(clock, rows.words[row + Row.TIME])) {
            return Flows.NONE;
        }
        int id = flows.add(rows, row, hash, passed);
        expiry.watch(id, clock);
        return begin(id, rows, row);
    }

    /** Makes an entry a new flow that has no record yet. */
    private int begin(int id, PacketRows rows, int row) {
        long kind = rows.words[row + Row.KIND];
        long traits = rows.words[row + Row.TRAITS];
        boolean answer = layout.isBiflow() && Connections.isAnswer(kind, traits);
        int flow = Flows.flow(id, answer ? Flows.REVERSE : Flows.FORWARD);
        long[] page = flows.page(flow);
        int base = flows.base(flow);
        flows.keys.store(page, base, rows, row, Flows.sideOf(flow));
        page[base + Entry.ACTIVE_DEADLINE] = Entry.NO_RECORD;
        for (int word = Entry.SIDES; word < layout.words(); word++) {
            page[base + word] = 0;
        }
        if (layout.isBiflow() && Connections.needsGuess(kind, traits)) {
            page[base + Entry.SIDES + Entry.TRAITS] = Entry.GUESSED;
        }
        return flow;
    }

    private void addToRecord(int flow, PacketRows rows, int row, @Nullable ParsedPacket packet) {
        long[] in = rows.words;
        long[] page = flows.page(flow);
        int base = flows.base(flow);
        int side = flows.sideAt(flow, base);
        if (!hasRecord(page, base)) {
            timeouts.start(page, base, in, row);
            if (layout.flowIdWord() >= 0) {
                page[base + layout.flowIdWord()] = rows.number(row);
            }
        }
        if (page[side + Entry.PACKETS] == 0) {
            page[side + Entry.TRAITS] |= in[row + Row.PLACE] << Entry.INTERFACE_SHIFT
                    | (in[row + Row.KIND] & Key.DIRECTION) >>> (Key.DIRECTION_SHIFT - Entry.DIRECTION_SHIFT)
                    | (in[row + Row.TRAITS] & CLASS_OF_SERVICE);
        }
        connections.note(flow, page, base, in[row + Row.TRAITS], rows.sequenceNumber(row));
        timeouts.renew(page, base, in, row);
        addToSide(page, side, in[row + Row.TRAITS]);
        if (packet != null && packet.countedPackets != 0) {
            addCounted(page, base, side, packet);
        }
        if ((page[side + Entry.TRAITS] & (FIN | RST | Entry.CLOSED)) != 0) {
            linger(flow, page, base, in[row + Row.CLOCK]);
        }
    }

    /** Adds the rest of a device's counters, whose row has counted as their first packet. */
    private void addCounted(long[] page, int base, int side, ParsedPacket counted) {
        page[side + Entry.PACKETS] += counted.countedPackets - 1;
        page[side + Entry.OCTETS] += counted.countedOctets;
        page[side + Entry.TRAITS] |= counted.tcpControlBits;
        page[base + Entry.END] = Math.max(page[base + Entry.END], counted.lastNanos);
        // They come late, so the record has less time left than the clock says.
        long left = timeouts.activeNanos() - (page[base + Entry.END] - page[base + Entry.START]);
        page[base + Entry.ACTIVE_DEADLINE] =
                Math.min(page[base + Entry.ACTIVE_DEADLINE], counted.clock + Math.max(1, left));
    }

    /** Shortens the wait of a flow that has seen RST, or FIN in each direction that has packets. */
    private void linger(int flow, long[] page, int base, long clock) {
        int side = flows.sideAt(flow, base);
        int other = layout.isBiflow() ? flows.sideAt(flow ^ Flows.REVERSE, base) : side;
        long traits = page[side + Entry.TRAITS];
        boolean halfOpen = page[other + Entry.PACKETS] != 0 && (page[other + Entry.TRAITS] & FIN) == 0;
        if (halfOpen && (traits & (RST | Entry.CLOSED)) == 0) {
            return;
        }
        page[base + Entry.IDLE_DEADLINE] = clock + Math.min(LINGER_NANOS, timeouts.idleNanos());
        if ((traits & Entry.CLOSED) == 0) {
            page[side + Entry.TRAITS] |= Entry.CLOSED;
            page[other + Entry.TRAITS] |= Entry.CLOSED;
            expiry.hasten(Flows.idOf(flow), clock);
        }
    }

    /** An unselected packet keeps a flow alive only while that has no record. */
    private void observe(int flow, long[] in, int row) {
        long[] page = flows.page(flow);
        int base = flows.base(flow);
        if (!hasRecord(page, base)) {
            page[base + Entry.START] = in[row + Row.TIME];
            page[base + Entry.END] = in[row + Row.TIME];
            page[base + Entry.IDLE_DEADLINE] = in[row + Row.CLOCK] + timeouts.idleNanos();
        }
    }

    private void ignore(long traits, @Nullable ParsedPacket packet) {
        if (packet != null && packet.countedPackets != 0) {
            counts.ignoredPackets += packet.countedPackets;
            counts.ignoredOctets += packet.countedOctets;
        } else if ((traits & Row.UNSELECTED) == 0) {
            counts.ignoredPackets++;
            counts.ignoredOctets += traits >>> Integer.SIZE;
        }
    }
}
