package io.weir.api;

import io.weir.api.internal.RecordView;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.ColumnReader;
import io.weir.api.internal.query.CommonColumn;
import io.weir.api.internal.query.QueryColumn;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns borrowed records into {@link FlowRecord}s, and joins the parts of a split one. */
final class FlowValues implements Exporter {
    /** Bounds what an endless run of parts can hold. */
    private static final int MAX_PARTS = 1 << 16;

    /** In the order of {@link FlowRecord.Side}. */
    private static final List<QueryColumn> COLUMNS = Stream.of(
                    CommonColumn.START,
                    CommonColumn.END,
                    CommonColumn.PROTOCOL,
                    CommonColumn.SOURCE,
                    CommonColumn.SOURCE_PORT,
                    CommonColumn.DESTINATION,
                    CommonColumn.DESTINATION_PORT,
                    CommonColumn.PACKETS,
                    CommonColumn.OCTETS,
                    CommonColumn.INGRESS,
                    CommonColumn.EGRESS)
            .map(CommonColumn::column)
            .toList();

    private final Consumer<? super FlowRecord> callback;
    private final ColumnReader columns = new ColumnReader(COLUMNS);
    private final Cells cells = new Cells();

    // The flow whose parts are being gathered.
    private final List<DataRecord> parts = new ArrayList<>();
    private FlowRecord.@Nullable Side forward;
    private FlowRecord.@Nullable Side reverse;
    private long flowId;

    FlowValues(Consumer<? super FlowRecord> callback) {
        this.callback = callback;
    }

    @Override
    public synchronized boolean export(DataRecord record) {
        if (!columns.moveTo(record)) {
            return true;
        }
        if (forward != null && continues(record)) {
            forward = withMoreEgress(forward);
            if (reverse != null) {
                columns.turnAroundPart();
                reverse = withMoreEgress(reverse);
            }
        } else {
            handOver();
            flowId = columns.flowId();
            forward = readSide();
            reverse = columns.turnAround() ? readSide() : null;
        }
        parts.add(record.copy());
        if (flowId == 0) {
            handOver();
        }
        return true;
    }

    private boolean continues(DataRecord record) {
        return columns.isLaterPart()
                && columns.flowId() == flowId
                && record.domain() == parts.get(0).domain()
                && parts.size() < MAX_PARTS;
    }

    private FlowRecord.Side readSide() {
        columns.readFirst(COLUMNS.size(), cells);
        return new FlowRecord.Side(
                nextTime(),
                nextTime(),
                (int) nextNumber(),
                nextAddress(),
                (int) nextNumber(),
                nextAddress(),
                (int) nextNumber(),
                nextNumber(),
                nextNumber(),
                (int) cells.nextNumber(0),
                nextInterfaces(List.of()));
    }

    private FlowRecord.Side withMoreEgress(FlowRecord.Side side) {
        columns.read(COLUMNS.size() - 1, cells.clear());
        return new FlowRecord.Side(
                side.start(),
                side.end(),
                side.protocol(),
                side.source(),
                side.sourcePort(),
                side.destination(),
                side.destinationPort(),
                side.packets(),
                side.octets(),
                side.ingress(),
                nextInterfaces(side.egress()));
    }

    private long nextNumber() {
        return cells.nextNumber(FlowRecord.UNKNOWN);
    }

    private @Nullable Instant nextTime() {
        long millis = nextNumber();
        return millis < 0 ? null : Instant.ofEpochMilli(millis);
    }

    private @Nullable InetAddress nextAddress() {
        if (!cells.nextCell() || !cells.nextValue() || !cells.isAddress()) {
            return null;
        }
        return RecordView.addressOf(Arrays.copyOfRange(
                cells.array(), cells.offset(), cells.offset() + cells.type().length()));
    }

    /** Each part repeats a plain egressInterface, which is listed once. */
    private List<Integer> nextInterfaces(List<Integer> before) {
        Set<Integer> all = new LinkedHashSet<>(before);
        cells.nextCell();
        while (cells.nextValue()) {
            all.add((int) cells.bits());
        }
        return List.copyOf(all);
    }

    private synchronized void handOver() {
        if (forward != null) {
            FlowRecord flow = new FlowRecord(forward, reverse, parts);
            forward = null;
            parts.clear();
            callback.accept(flow);
        }
    }

    @Override
    public synchronized void advanceTo(long epochMillis) {
        columns.advanceTo(epochMillis);
    }

    @Override
    public void flush() {
        handOver();
    }

    @Override
    public void close() {
        handOver();
    }
}
