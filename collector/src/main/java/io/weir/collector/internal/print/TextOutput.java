package io.weir.collector.internal.print;

import io.weir.api.Deadline;
import io.weir.api.internal.Failures;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The stream of a printer. A write to a full pipe cannot be interrupted, so a thread of its own makes the writes, and
 * the printer waits for that thread only until its deadline. One thread at a time may write; any may stop it.
 */
public final class TextOutput implements Closeable {
    /** After so long without text the thread ends, so that a printer that is never closed leaves none behind. */
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(60);

    /** What writes may take past the deadline, so that a stream that works still gets the last lines. */
    private static final Duration LAST_WRITES = Duration.ofMillis(500);

    private final OutputStream out;
    private final TextBuffer chunk = new TextBuffer();

    // Guarded by this object's monitor, which is never held during a write.
    private State state = State.NO_THREAD;
    private long chunkRecords;
    private long written;
    private @Nullable Deadline deadline;
    private @Nullable Deadline lastChance;
    private @Nullable IOException failure;

    private enum State {
        NO_THREAD,
        IDLE,
        WRITING
    }

    public TextOutput(OutputStream out) {
        this.out = out;
    }

    /**
     * Empties the text, and starts to write it once the text before it is written.
     *
     * @param records how many records have been printed when this text is written
     */
    public synchronized void write(TextBuffer text, long records) throws IOException {
        try {
            awaitWritten();
            if (text.size() > 0) {
                chunk.swap(text);
                chunkRecords = records;
                if (state == State.NO_THREAD) {
                    Thread thread = new Thread(this::work, "weir-print");
                    thread.setDaemon(true);
                    thread.start();
                }
                state = State.WRITING;
                notifyAll();
            }
        } finally {
            text.truncate(0);
        }
    }

    /** Returns once all text is written. An interrupt is kept for the caller, as it asks for an orderly stop. */
    public synchronized void awaitWritten() throws IOException {
        boolean interrupted = false;
        while (state == State.WRITING && failure == null) {
            try {
                awaitNews();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (failure != null) {
            throw new IOException(failure.getMessage(), failure.getCause());
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    private void awaitNews() throws InterruptedException {
        if (deadline == null) {
            wait();
        } else if (!deadline.hasPassed()) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline.remainingNanos());
        } else if (lastChance == null) {
            lastChance = Deadline.after(LAST_WRITES);
        } else if (!lastChance.hasPassed()) {
            TimeUnit.NANOSECONDS.timedWait(this, lastChance.remainingNanos());
        } else {
            failure = new IOException(
                    "cannot print records: the output took no more before the deadline", new InterruptedIOException());
        }
    }

    public synchronized void stopBy(Deadline end) {
        deadline = end.orEarlier(deadline);
        notifyAll();
    }

    /** Whether it was given up at the deadline, and not for an error. */
    public synchronized boolean isCutOff() {
        return failure != null && failure.getCause() instanceof InterruptedIOException;
    }

    /** How many of so many records will never be written. */
    public synchronized long lostOf(long records) {
        return failure == null ? 0 : records - written;
    }

    /** Closes the stream, unless it is {@link System#out} or a write is stuck in it. */
    @Override
    public void close() throws IOException {
        synchronized (this) {
            if (state == State.WRITING) {
                return;
            }
            state = State.NO_THREAD;
            notifyAll();
        }
        if (!out.equals(System.out)) {
            out.close();
        }
    }

    private void work() {
        while (awaitChunk()) {
            Exception fault = null;
            try {
                chunk.drainTo(out);
                out.flush();
            } catch (IOException | RuntimeException e) {
                fault = e;
            }
            finish(fault);
        }
    }

    private synchronized boolean awaitChunk() {
        long end = System.nanoTime() + IDLE_NANOS;
        while (state == State.IDLE) {
            long left = end - System.nanoTime();
            try {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException e) {
                left = 0;
            }
            if (left <= 0 && state == State.IDLE) {
                state = State.NO_THREAD;
            }
        }
        return state == State.WRITING;
    }

    private synchronized void finish(@Nullable Exception fault) {
        if (fault == null) {
            written = chunkRecords;
        } else if (failure == null) {
            String reason = Failures.reason(fault);
            failure = new IOException(reason.startsWith("cannot ") ? reason : "cannot print records: " + reason, fault);
        }
        state = State.IDLE;
        notifyAll();
    }
}
