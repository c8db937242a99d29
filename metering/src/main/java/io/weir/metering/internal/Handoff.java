package io.weir.metering.internal;

import com.lmax.disruptor.BatchEventProcessor;
import com.lmax.disruptor.BatchEventProcessorBuilder;
import com.lmax.disruptor.EventHandler;
import com.lmax.disruptor.InsufficientCapacityException;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.TimeoutBlockingWaitStrategy;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A Disruptor ring with a thread behind it. A producer swaps its full batch for the one that the thread has finished
 * with, so nothing is copied, and no slot is ever claimed without being published.
 */
public final class Handoff<T> {
    /** Works on the ring's thread, and does not throw. */
    public interface Worker<T> {
        /** Takes a batch, and leaves it empty. */
        void take(T batch);

        /** Called each second in which nothing came. */
        default void idle() {}

        /** Called after the last batch. */
        default void end() {}
    }

    private static final class Slot<T> {
        @Nullable
        T batch;
    }

    private final RingBuffer<Slot<T>> ring;
    private final BatchEventProcessor<Slot<T>> processor;
    private final Supplier<T> batches;
    private final Thread thread;

    /** Starts the thread. Batches are made only as the ring first goes round, which keeps a short run small. */
    public Handoff(String threadName, int slots, Supplier<T> batches, Worker<T> worker) {
        this.batches = batches;
        // The "lite" strategy can miss a signal, and then sleeps out its timeout while the producer waits for room.
        ring = RingBuffer.createMultiProducer(Slot::new, slots, new TimeoutBlockingWaitStrategy(1, TimeUnit.SECONDS));
        // A slot is free again at once, and not only when all that were ready are done.
        processor =
                new BatchEventProcessorBuilder().setMaxBatchSize(1).build(ring, ring.newBarrier(), new Handler(worker));
        ring.addGatingSequences(processor.getSequence());
        thread = new Thread(processor, threadName);
        thread.setDaemon(true);
        thread.start();
    }

    /** Swaps a full batch for an empty one, or returns null if the ring is full. */
    public @Nullable T offer(T batch) {
        // Made first: if the heap runs out here, the caller must not be left with a batch that the ring has too.
        T fresh = ring.getCursor() + 1 < ring.getBufferSize() ? batches.get() : null;
        long sequence = claim();
        if (sequence < 0) {
            return null;
        }
        T empty = publish(sequence, batch);
        if (empty != null) {
            return empty;
        }
        return fresh == null ? batches.get() : fresh;
    }

    /** Swaps a full batch for an empty one, waiting for room however long it takes. */
    public T put(T batch, Stopping stopping) {
        T empty = offer(batch);
        for (int attempt = 0; empty == null; attempt++) {
            stopping.pause(attempt);
            empty = offer(batch);
        }
        return empty;
    }

    /** Waits until the thread has taken every batch, and has ended. */
    public void end(Stopping stopping) {
        for (int attempt = 0; !offerEnd(); attempt++) {
            stopping.pause(attempt);
        }
        while (!awaitEnd()) {
            stopping.heedInterrupt();
        }
    }

    /** Ends the stream, so that the thread stops after the batches before. Returns false if the ring is full. */
    public boolean offerEnd() {
        long sequence = claim();
        if (sequence >= 0) {
            publish(sequence, null);
        }
        return sequence >= 0;
    }

    private long claim() {
        try {
            return ring.tryNext();
        } catch (InsufficientCapacityException full) {
            return -1;
        }
    }

    private @Nullable T publish(long sequence, @Nullable T batch) {
        Slot<T> slot = ring.get(sequence);
        T former = slot.batch;
        slot.batch = batch;
        ring.publish(sequence);
        return former;
    }

    /** Waits a little for the thread to end, and tells whether it has. */
    public boolean awaitEnd() {
        return Threads.join(thread, 20);
    }

    /** How full the ring is, from 0 to 1. */
    public double fill() {
        return 1 - (double) ring.remainingCapacity() / ring.getBufferSize();
    }

    private final class Handler implements EventHandler<Slot<T>> {
        private final Worker<T> worker;

        Handler(Worker<T> worker) {
            this.worker = worker;
        }

        @Override
        public void onEvent(Slot<T> slot, long sequence, boolean endOfBatch) {
            T batch = slot.batch;
            if (batch != null) {
                worker.take(batch);
            } else {
                worker.end();
                processor.halt();
            }
        }

        @Override
        public void onTimeout(long sequence) {
            worker.idle();
        }
    }
}
