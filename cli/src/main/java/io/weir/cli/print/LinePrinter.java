package io.weir.cli.print;

import io.weir.api.DataRecord;
import io.weir.api.ExportCounters;
import io.weir.api.internal.query.ColumnReader;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.parts.FlowConsumer;
import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Prints a line for each flow record, and leaves options records out. Any thread may call it. */
abstract class LinePrinter implements FlowConsumer {
    final TextBuffer line = new TextBuffer();
    final ColumnReader flow;

    private final OutputStream out;
    private volatile long records;

    LinePrinter(OutputStream out, List<QueryColumn> columns) {
        this.out = out;
        flow = new ColumnReader(columns);
    }

    /** Adds the line of the record at which {@link #flow} stands. */
    abstract void put(DataRecord record, boolean isFirst);

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only readers go without the lock.
    public synchronized boolean export(DataRecord record) {
        if (flow.moveTo(record)) {
            put(record, records++ == 0);
            try {
                line.drainTo(out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return true;
    }

    @Override
    public synchronized void advanceTo(long epochMillis) {
        flow.advanceTo(epochMillis);
    }

    @Override
    public void flush() {
        try {
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public ExportCounters counters() {
        return new ExportCounters(records, 0, List.of());
    }

    @Override
    public synchronized void close() throws IOException {
        line.drainTo(out);
        out.flush();
    }
}
