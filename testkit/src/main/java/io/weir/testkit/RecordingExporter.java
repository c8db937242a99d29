package io.weir.testkit;

import io.weir.api.DataRecord;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import io.weir.api.FlowRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The end of a chain, which keeps a copy of all that it is given. Any thread may call any method. */
public final class RecordingExporter implements Exporter {
    private final List<DataRecord> records = new ArrayList<>();
    private long flowCount;
    private @Nullable Instant time;
    private boolean closed;

    /** Makes an empty one. */
    public RecordingExporter() {}

    /**
     * Keeps a copy.
     *
     * @throws IllegalStateException if it is closed, as a real exporter does
     */
    @Override
    public synchronized boolean export(DataRecord record) {
        if (closed) {
            throw new IllegalStateException("Template " + record.template() + ": the exporter is closed.");
        }
        flowCount += record.isOptions() ? 0 : 1;
        return records.add(record.copy());
    }

    /** The flows so far as values, in their order. An extension's fields are in {@link FlowRecord#record}. */
    public List<FlowRecord> flows() {
        List<FlowRecord> flows = new ArrayList<>();
        Exporter values = FlowRecord.to(flows::add);
        records().forEach(values::export);
        values.flush();
        return List.copyOf(flows);
    }

    /** All records so far, options records too, in their order. */
    public synchronized List<DataRecord> records() {
        return records.stream().map(DataRecord::copy).toList();
    }

    /** The time that it was last told, or null. It shows whether a stage passes time on. */
    public synchronized @Nullable Instant time() {
        return time;
    }

    /** Whether it has been closed, which shows whether a stage passes that on. */
    public synchronized boolean isClosed() {
        return closed;
    }

    @Override
    public synchronized void advanceTo(long epochMillis) {
        time = Instant.ofEpochMilli(epochMillis);
    }

    @Override
    public synchronized ExportCounters counters() {
        return new ExportCounters(flowCount, 0, List.of());
    }

    @Override
    public synchronized void close() {
        closed = true;
    }
}
