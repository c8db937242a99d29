package io.weir.api.internal;

import io.weir.api.Exporter;
import io.weir.api.FlowRecord;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Turns a source that pushes records into a stream of flows. The source runs on a thread of its own, a little ahead. */
public final class FlowStream extends Spliterators.AbstractSpliterator<FlowRecord> {
    private static final int AHEAD = 1024;

    /** Sends all of its records to the {@link #exporter}, and closes that. */
    @FunctionalInterface
    public interface Producer {
        void run() throws IOException;
    }

    private final ArrayDeque<FlowRecord> waiting = new ArrayDeque<>();

    private @Nullable Throwable failure;
    private boolean ended;
    private boolean closed;

    public FlowStream() {
        super(Long.MAX_VALUE, ORDERED | NONNULL | IMMUTABLE);
    }

    public Exporter exporter() {
        return FlowRecord.to(this::put);
    }

    /** Starts the producer. Closing the stream interrupts it, and waits for its end. */
    public Stream<FlowRecord> start(Producer producer) {
        Thread thread = new Thread(() -> produce(producer), "weir-flows");
        thread.setDaemon(true);
        thread.start();
        return StreamSupport.stream(this, false).onClose(() -> close(thread));
    }

    private void produce(Producer producer) {
        Throwable thrown = null;
        try {
            producer.run();
        } catch (IOException | RuntimeException | Error e) {
            thrown = e;
        }
        end(thrown);
    }

    private synchronized void end(@Nullable Throwable thrown) {
        failure = thrown;
        ended = true;
        notifyAll();
    }

    private synchronized void put(FlowRecord flow) {
        while (waiting.size() == AHEAD && !closed) {
            await();
        }
        if (closed) {
            throw new UncheckedIOException(new IOException("the stream is closed"));
        }
        waiting.add(flow);
        notifyAll();
    }

    private synchronized @Nullable FlowRecord take() {
        while (waiting.isEmpty() && !ended) {
            await();
        }
        if (waiting.size() == AHEAD) {
            notifyAll();
        }
        if (!waiting.isEmpty() || failure == null) {
            return waiting.poll();
        } else if (failure instanceof IOException io) {
            throw new UncheckedIOException(io.getMessage(), io);
        } else if (failure instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) failure;
    }

    @SuppressWarnings("WaitNotInLoop") // The callers loop.
    private synchronized void await() {
        try {
            wait();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UncheckedIOException(new InterruptedIOException("interrupted while waiting for a flow"));
        }
    }

    @Override
    public boolean tryAdvance(Consumer<? super FlowRecord> action) {
        FlowRecord flow = take();
        if (flow != null) {
            action.accept(flow);
        }
        return flow != null;
    }

    private synchronized void close(Thread thread) {
        closed = true;
        notifyAll();
        thread.interrupt();
        while (!ended) {
            await();
        }
    }
}
