package io.weir.collector;

import io.weir.api.DataRecord;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import io.weir.api.internal.Failures;
import io.weir.api.internal.RecordView;
import io.weir.collector.internal.print.Format;
import io.weir.collector.internal.print.JsonFormat;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.print.TreeFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Prints records as UTF-8 text, whether they come from a reader, a meter or a writer. Fixed values show as ordinary
 * fields, and a template without an ID is given one. Text is buffered until {@link #flush} or {@link #close}, and
 * leaves in whole records. Any thread may call it.
 */
public final class RecordPrinter implements Exporter {
    private static final int CHUNK = 1 << 16;

    private final OutputStream out;
    private final TextBuffer text = new TextBuffer();
    private final Format format;
    private @Nullable IOException failure;
    private boolean closed;
    private long records;
    private long written;

    private RecordPrinter(OutputStream out, boolean json) {
        this.out = Objects.requireNonNull(out, "out");
        format = json ? new JsonFormat(text) : new TreeFormat(text);
    }

    /** Prints one JSON object a line, for programs. */
    public static RecordPrinter json(OutputStream out) {
        return new RecordPrinter(out, true);
    }

    /** Prints a field a line, with lists as an indented tree and names for enumerated values, for people. */
    public static RecordPrinter tree(OutputStream out) {
        return new RecordPrinter(out, false);
    }

    @Override
    public synchronized boolean export(DataRecord record) {
        if (closed) {
            throw new IllegalStateException("the printer is closed");
        }
        format.put(RecordView.of(record));
        records += record.template().scopeCount() == 0 ? 1 : 0;
        if (text.size() >= CHUNK || failure != null) {
            flush();
        }
        return true;
    }

    @Override
    public synchronized void flush() {
        try {
            write();
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    @Override
    public synchronized ExportCounters counters() {
        return new ExportCounters(records, failure == null ? 0 : records - written, List.of());
    }

    /** Writes what is left, and closes the stream unless it is {@link System#out}. */
    @Override
    public synchronized void close() throws IOException {
        if (!closed) {
            closed = true;
            try {
                write();
            } finally {
                if (!out.equals(System.out)) {
                    out.close();
                }
            }
        }
    }

    private void write() throws IOException {
        if (failure == null && text.size() > 0) {
            try {
                text.drainTo(out);
                out.flush();
                written = records;
            } catch (IOException e) {
                String reason = Failures.reason(e);
                failure = new IOException(reason.startsWith("cannot ") ? reason : "cannot print records: " + reason, e);
            }
        }
        if (failure != null) {
            text.truncate(0);
            throw new IOException(failure.getMessage(), failure.getCause());
        }
    }
}
