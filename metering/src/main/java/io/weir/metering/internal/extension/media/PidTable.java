package io.weir.metering.internal.extension.media;

import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.StateTable;
import io.weir.metering.StateTable.Column;
import io.weir.metering.StateTable.Cursor;
import org.jspecify.annotations.Nullable;

/**
 * The PIDs of a flow. Each transport stream in it has its own continuity counters, so a row's key is the PID and then
 * the stream's key. The list has one item for all rows of a PID.
 */
final class PidTable {
    static final int MOST = 512;

    private static final int STREAM_BITS = 33;
    private static final long STREAM = (1L << STREAM_BITS) - 1;

    private final Template item;
    private final StateTable pids;
    private final Column counter;
    private final Column packets;
    private final Column errors;

    PidTable(ExtensionSetup setup) {
        pids = setup.table("pids", MOST);
        counter = pids.lastingColumn("continuity", Continuity.BITS);
        packets = pids.column("packets", 48);
        errors = pids.column("errors", 48);
        item = Template.builder()
                .name("PID of a transport stream")
                .field(MediaElement.PID.under(setup.enterprise()))
                .field(MediaElement.PID_PACKETS.under(setup.enterprise()))
                .field(MediaElement.CONTINUITY_ERRORS.under(setup.enterprise()))
                .build();
    }

    /** Begins a run of one PID's packets. Returns its row, or null if there is no room. */
    @Nullable
    Cursor open(Flow flow, long stream, int pid, Continuity continuity) {
        int number = pids.findOrAdd(flow, (long) pid << STREAM_BITS | stream);
        Cursor row = number == StateTable.NO_ROW ? null : pids.at(flow, number);
        continuity.load(row == null ? 0 : counter.get(row));
        return row;
    }

    void close(Cursor row, int run, Continuity continuity) {
        counter.set(row, continuity.bits());
        packets.add(row, run);
        if (continuity.errors > 0) {
            errors.add(row, continuity.errors);
        }
    }

    void forget(Flow flow, long stream) {
        for (int row = pids.size(flow) - 1; row >= 0; row--) {
            if ((pids.key(flow, row) & STREAM) == stream) {
                pids.remove(flow, row);
            }
        }
    }

    /** If the table is full, forgets the PIDs that have no packets in this record. */
    void sweep(Flow flow) {
        for (int row = pids.isFull(flow) ? MOST - 1 : -1; row >= 0; row--) {
            if (packets.get(flow, row) == 0) {
                pids.remove(flow, row);
            }
        }
    }

    void write(Flow flow, boolean empty, RecordWriter out) {
        out.beginSubTemplateList(ListSemantic.ALL_OF, item);
        for (int row = 0, rows = empty ? 0 : pids.size(flow); row < rows; ) {
            long pid = pids.key(flow, row) >>> STREAM_BITS;
            long allPackets = 0;
            long allErrors = 0;
            for (; row < rows && pids.key(flow, row) >>> STREAM_BITS == pid; row++) {
                allPackets += packets.get(flow, row);
                allErrors += errors.get(flow, row);
            }
            if (allPackets > 0) {
                out.unsigned(pid).unsigned(allPackets).unsigned(allErrors);
            }
        }
        out.endList();
    }
}
