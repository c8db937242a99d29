package io.weir.cli.print;

import io.weir.api.DataRecord;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import io.weir.api.Template;
import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.IdentityHashMap;
import java.util.List;

/** Prints flows for people, one a line. Options records are left out. Any thread may call it. */
public final class FlowTablePrinter implements Exporter {
    private static final int MOST_LAYOUTS = 4096;

    private final OutputStream out;
    private final TextBuffer line = new TextBuffer();
    private final IdentityHashMap<Template, FlowRow> layouts = new IdentityHashMap<>();
    private volatile long records;

    public FlowTablePrinter(OutputStream out) {
        this.out = out;
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only readers go without the lock.
    public synchronized boolean export(DataRecord record) {
        Template template = record.template();
        if (template.scopeCount() > 0) {
            return true;
        }
        FlowRow row = layouts.get(template);
        if (row == null) {
            if (layouts.size() == MOST_LAYOUTS) {
                layouts.clear();
            }
            row = new FlowRow(template, line);
            layouts.put(template, row);
        }
        if (records++ == 0) {
            line.put(FlowRow.HEADING);
        }
        row.put(record);
        try {
            line.drainTo(out);
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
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
    public void close() throws IOException {
        out.flush();
    }
}
