package io.weir.encoder.internal.delivery;

import io.weir.api.Deadline;
import io.weir.api.Destination;
import io.weir.api.ExportCounters;
import io.weir.api.MessageSink;
import io.weir.api.MessageSink.Capability;
import io.weir.api.Spool;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.BatchQueue;
import io.weir.encoder.internal.batch.ExportClock;
import io.weir.encoder.internal.delivery.Confirmations.Question;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Where the packing side and the sender of one destination meet, and where it is decided who waits for whom. */
public final class SendQueue implements BatchQueue, Closeable {
    private static final long SHORT_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** Waking a thread costs as much as packing a hundred records, so a busy sender looks for work by itself. */
    private static final long NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    /** Nobody waits for a live export at the other end of a file, so it is written in fewer, longer turns. */
    private static final long FILE_NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** What the sender does next during an outage. */
    enum Verdict {
        WAIT,
        TRY,
        STOP
    }

    private enum Output {
        CONNECTING,
        UP,
        DOWN,
        /** Time is up. The sender may still say what got through. */
        ABORTED,
        STOPPED
    }

    private enum Input {
        /** Without a record so far, the source may yet turn out to be unending. */
        UNUSED,
        OPEN,
        CLOSING,
        FINISHED
    }

    private enum Pressure {
        NONE,
        /** Whoever cannot wait for long does not wait at all, until the backlog has recovered. */
        SHEDDING,
        /** Another drop is no news, until the backlog has been empty. */
        RECOVERING
    }

    private enum Reader {
        BUSY,
        NAPPING,
        ASLEEP
    }

    private final Destination destination;
    private final boolean selfContained;
    private final boolean isFile;
    private final BatchPool pool;
    private final Backlog backlog;
    private final ExportClock clock;
    private final List<SendQueue> all;
    private final StopLimit limit;
    private final Confirmations confirmations = new Confirmations();

    /** The other destinations read these two without this monitor. */
    private volatile Output output = Output.CONNECTING;

    private volatile boolean full;

    private Input input = Input.UNUSED;
    private Pressure pressure = Pressure.NONE;
    private Reader reader = Reader.ASLEEP;

    /** Whether the end has come nearer since the latest attempt to connect, which earns one out of turn. */
    private boolean attemptOwed;

    private long queuedFlows;
    private long sentMessages;
    private long sentFlows;
    private long abandonedFlows;

    /** Opens the sink's spool, if it has one. The list will hold the queues of all the exporter's destinations. */
    public SendQueue(MessageSink sink, ExportClock clock, @Nullable Duration closeTimeout, List<SendQueue> all)
            throws IOException {
        destination = sink.destination();
        isFile = sink.capabilities().contains(Capability.FILE);
        selfContained = sink.capabilities().contains(Capability.SELF_CONTAINED_MESSAGES);
        Optional<Spool> spool = sink.openSpool();
        pool = new BatchPool(destination.maxMessage());
        MemoryBacklog memory = new MemoryBacklog(pool, clock);
        backlog = spool.isPresent() ? new SpoolBacklog(destination, spool.get(), pool, memory) : memory;
        limit = new StopLimit(destination, clock, closeTimeout);
        this.clock = clock;
        this.all = all;
    }

    @Override
    public boolean isDurable() {
        return backlog.isDurable();
    }

    @Override
    public boolean isSelfContained() {
        return selfContained;
    }

    /** Whether no further record can ever be delivered. */
    public boolean isDead() {
        return isStopped() && !backlog.isDurable();
    }

    public boolean isFull() {
        return full;
    }

    /** Whether a part-filled batch would go anywhere now. If not, it had better fill up than take a place here. */
    public synchronized boolean isIdle() {
        return backlog.inMemory() == 0;
    }

    @Override
    public synchronized Batch borrow() {
        if (input == Input.UNUSED) {
            input = Input.OPEN;
            notifyAll();
        }
        return pool.borrow();
    }

    @Override
    public synchronized void giveBack(Batch batch) {
        pool.giveBack(batch);
    }

    @Override
    public synchronized boolean put(Batch batch, boolean squeeze) {
        int flows = batch.flows();
        batch.setClockSteps(clock.steps());
        while (!isDead()) {
            boolean added = backlog.add(batch, squeeze);
            full = backlog.isFull();
            if (added) {
                queuedFlows += flows;
                confirmations.queued();
                if (reader != Reader.NAPPING || backlog.isHalfFull()) {
                    notifyAll();
                }
                return true;
            }
            if (!awaitRoom()) {
                if (pressure == Pressure.NONE && !isDead()) {
                    String which = backlog.isDurable() ? "spool" : "queue";
                    Log.warn(destination, "the " + which + " is full, so new records are dropped and counted");
                }
                pressure = Pressure.SHEDDING;
                break;
            }
        }
        confirmations.dropped();
        return false;
    }

    /** An interrupt does not end the wait, as a file that is merely busy would lose records. It bounds it. */
    private boolean awaitRoom() {
        long start = System.nanoTime();
        boolean interrupted = Thread.interrupted();
        try {
            do {
                if (!mayWait(System.nanoTime() - start, interrupted)) {
                    return false;
                }
                try {
                    TimeUnit.NANOSECONDS.timedWait(this, POLL_NANOS);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            } while (clock.isLive() ? !backlog.hasRecovered() : backlog.isFull());
            return true;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private boolean mayWait(long waitedNanos, boolean interrupted) {
        if (isStopped() || limit.nanosLeft() == 0) {
            return false;
        }
        boolean shedding = pressure == Pressure.SHEDDING;
        boolean lagging = shedding || output == Output.DOWN || waitedNanos >= SHORT_WAIT_NANOS;
        if (clock.isLive()) {
            return !lagging && !anotherHasRoom();
        }
        if (interrupted
                && (shedding || waitedNanos >= limit.interruptedPatience().toNanos())) {
            return false;
        }
        // One destination must not use up the time that the others need to finish.
        return !(limit.hasDeadline() && lagging && anotherHasRoom());
    }

    private boolean anotherHasRoom() {
        for (int i = 0; i < all.size(); i++) {
            SendQueue other = all.get(i);
            if (!other.full && (other.isDurable() || (other.output != Output.DOWN && !other.isStopped()))) {
                return true;
            }
        }
        return false;
    }

    /** Has the answer given once all batches so far are delivered, spooled or lost. */
    public void confirm(CompletableFuture<Boolean> answer) {
        synchronized (this) {
            if (isDead() && input != Input.FINISHED) {
                confirmations.dropped();
            }
            confirmations.ask(answer);
            notifyAll();
        }
        answerSettled();
    }

    void answerSettled() {
        for (Question settled = pollSettled(); settled != null; settled = pollSettled()) {
            settled.answer();
        }
    }

    private synchronized @Nullable Question pollSettled() {
        return confirmations.pollSettled(backlog.inMemory());
    }

    public synchronized void stopBy(Deadline deadline) {
        attemptOwed |= !limit.hasDeadline();
        limit.stopBy(deadline);
        backlog.stretch();
        full = backlog.isFull();
        notifyAll();
    }

    /** Starts the time that the last flush may take. */
    public synchronized void beginClosing() {
        if (input == Input.CLOSING || input == Input.FINISHED) {
            return;
        }
        input = Input.CLOSING;
        attemptOwed = true;
        limit.beginClosing();
        notifyAll();
    }

    /** Says that no more batches will come. */
    public synchronized void finish() {
        input = Input.FINISHED;
        notifyAll();
    }

    /** Says that the closing thread was interrupted. */
    synchronized void hurry() {
        limit.onInterrupt();
        notifyAll();
    }

    synchronized long nanosLeft() {
        return limit.nanosLeft();
    }

    /** The next batch, or null if none came in time. */
    synchronized @Nullable Batch take(long nanos) throws IOException, InterruptedException {
        Batch batch = isStopped() ? null : backlog.read();
        if (batch != null) {
            reader = Reader.BUSY;
        } else if (nanos > 0 && !isStopped() && !needsFlush()) {
            reader = reader == Reader.BUSY ? Reader.NAPPING : Reader.ASLEEP;
            long nap = isFile && clock.isLive() ? FILE_NAP_NANOS : NAP_NANOS;
            TimeUnit.NANOSECONDS.timedWait(this, reader == Reader.NAPPING ? Math.min(nanos, nap) : nanos);
            reader = Reader.ASLEEP;
        }
        full = backlog.isFull();
        return batch;
    }

    /** Whether all has been read, and somebody waits for it to be acknowledged. */
    synchronized boolean needsFlush() {
        return (input == Input.FINISHED || backlog.isFull() || !confirmations.isEmpty()) && backlog.isAllRead();
    }

    synchronized boolean isDrained() {
        return input == Input.FINISHED && backlog.isEmpty();
    }

    /** Removes the oldest batches, which were delivered. */
    synchronized void acknowledge(int batches, long messages, long flows) {
        if (output != Output.STOPPED) {
            sentMessages += messages;
            sentFlows += flows;
            remove(batches);
        }
    }

    /** Removes the oldest batch, which the transport has given up for good. */
    synchronized void abandon(int flows) {
        if (output != Output.STOPPED) {
            abandonedFlows += flows;
            int inMemory = backlog.inMemory();
            remove(1);
            confirmations.lost(inMemory, backlog.inMemory());
        }
    }

    private void remove(int batches) {
        limit.onDelivery();
        backlog.acknowledge(batches);
        full = backlog.isFull();
        if (backlog.isEmpty()) {
            pressure = Pressure.NONE;
        } else if (pressure == Pressure.SHEDDING && backlog.hasRecovered()) {
            pressure = Pressure.RECOVERING;
        }
        notifyAll();
    }

    synchronized void sessionBegan() {
        if (!isStopped()) {
            output = Output.UP;
        }
    }

    /** Makes all that was not acknowledged due again. */
    synchronized void sessionBroke() {
        if (!isStopped()) {
            output = Output.DOWN;
            backlog.rewind();
            full = backlog.isFull();
        }
        notifyAll();
    }

    /**
     * Waits a while for the next attempt to become due.
     *
     * @param hopeless whether a source with an end should give up
     */
    synchronized Verdict awaitAttempt(long due, boolean hopeless, long nanos) throws InterruptedException {
        if (isStopped() || isDrained() || (hopeless && !clock.isUnending() && input != Input.UNUSED)) {
            return Verdict.STOP;
        }
        long pause = due - System.nanoTime();
        if (pause <= 0 || (attemptOwed && !backlog.isEmpty())) {
            attemptOwed = false;
            return Verdict.TRY;
        }
        if (input == Input.FINISHED && pause > limit.nanosLeft()) {
            return Verdict.STOP;
        }
        TimeUnit.NANOSECONDS.timedWait(this, Math.min(pause, nanos));
        return Verdict.WAIT;
    }

    /** Says that the sender is to give up. */
    synchronized void abort() {
        if (output != Output.STOPPED) {
            output = Output.ABORTED;
            notifyAll();
        }
    }

    /** Says that nothing more will be sent. What is in memory is lost, while a spool goes on taking batches. */
    void stop() {
        synchronized (this) {
            output = Output.STOPPED;
            backlog.rewind();
            confirmations.lost(backlog.inMemory(), 0);
            backlog.dropMemory();
            full = backlog.isFull();
            notifyAll();
        }
        answerSettled();
    }

    boolean isStopped() {
        return output == Output.ABORTED || output == Output.STOPPED;
    }

    /** The flows that wait, in memory or in the spool. */
    synchronized long waitingFlows() {
        return backlog.flows();
    }

    /** The flows that were queued, and will never be sent. */
    public synchronized long lostFlows() {
        return backlog.lostFlows() + abandonedFlows;
    }

    /**
     * Takes a snapshot.
     *
     * @param offered the flows that the packing side was given
     * @param dropped those of them that it dropped
     * @param refusedOptions the options records that it refused
     * @param stuck whether the sink has kept the sender waiting for long
     */
    public synchronized ExportCounters.PerDestination counters(
            long offered, long dropped, long refusedOptions, boolean stuck) {
        long inOpenBatches = Math.max(0, offered - dropped - queuedFlows);
        return new ExportCounters.PerDestination(
                destination.toString(),
                output == Output.UP && !stuck,
                sentMessages,
                sentFlows,
                backlog.flows() + inOpenBatches,
                lostFlows() + dropped + refusedOptions);
    }

    @Override
    public synchronized void close() throws IOException {
        backlog.close();
    }
}
