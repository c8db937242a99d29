package io.weir.collector;

import io.weir.api.DataRecord;
import io.weir.api.Deadline;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import io.weir.api.internal.RecordView;
import io.weir.collector.internal.print.JsonFormat;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.print.TextFormat;
import io.weir.collector.internal.print.TextOutput;
import io.weir.collector.internal.print.TreeFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Prints records as UTF-8 text, whether they come from a reader, a meter or a writer. Fixed values show as ordinary
 * fields, and a template without an ID is given one. Text is buffered until {@link #flush} or {@link #close}, and
 * leaves in whole records. Any thread may call it; a thread of its own writes to the stream.
 */
public final class RecordPrinter implements Exporter {
    private static final int CHUNK = 1 << 17;

    private final TextOutput output;
    private final TextBuffer text = new TextBuffer();
    private final TextFormat format;
    private final AtomicLong records = new AtomicLong();
    private boolean failed;
    private boolean closed;

    private RecordPrinter(OutputStream out, boolean json) {
        output = new TextOutput(Objects.requireNonNull(out, "out"));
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
        records.setRelease(records.getPlain() + (record.template().scopeCount() == 0 ? 1 : 0));
        return (text.size() < CHUNK && !failed) || write(false);
    }

    @Override
    public synchronized void flush() {
        write(true);
    }

    /** Writes the text, which waits for the stream. The answer is whether every record so far has been written. */
    @Override
    public synchronized CompletionStage<Boolean> confirm() {
        try {
            return CompletableFuture.completedStage(write(true));
        } catch (UncheckedIOException e) {
            return CompletableFuture.completedStage(false);
        }
    }

    @Override
    public void stopBy(Deadline deadline) {
        output.stopBy(deadline);
    }

    @Override
    public ExportCounters counters() {
        long taken = records.get();
        return new ExportCounters(taken, Math.max(0, output.lostOf(taken)), List.of());
    }

    /** Writes what is left, and closes the stream unless it is {@link System#out}. */
    @Override
    public synchronized void close() throws IOException {
        if (!closed) {
            closed = true;
            try (output) {
                output.write(text, records.get());
                output.awaitWritten();
            }
        }
    }

    /** Returns false past the deadline, where the chain goes on so that the rest of its records are counted. */
    private boolean write(boolean wait) {
        try {
            output.write(text, records.get());
            if (wait) {
                output.awaitWritten();
            }
            return true;
        } catch (IOException e) {
            failed = true;
            if (output.isCutOff()) {
                return false;
            }
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }
}
