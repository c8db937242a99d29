package io.weir.encoder.internal.send;

import io.weir.api.Destination;
import io.weir.api.ExportCounters;
import io.weir.api.MessageSink;
import io.weir.api.Spool;
import io.weir.api.internal.Failures;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Where the packing side and the sender of one destination meet, and where it is decided who waits for whom. */
public final class SendQueue implements Closeable {
    private static final long LIVE_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** Waking a thread costs as much as packing a hundred records, so a busy sender looks for work by itself. */
    private static final long NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    /** What the sender does next during an outage. */
    enum Verdict {
        WAIT,
        TRY,
        STOP
    }

    private final Destination destination;
    private final BatchPool pool;
    private final Backlog backlog;
    private final ExportClock clock;
    private final List<SendQueue> all;

    /** The other destinations read these two without this monitor. */
    private volatile boolean down;

    private volatile boolean full;
    private volatile boolean stopped;

    private boolean connected;
    private boolean used;
    private boolean busy;
    private boolean napping;
    private boolean lagging;
    private boolean dropping;
    private boolean closing;
    private boolean finished;
    private boolean triedSinceClosing;
    private long patienceNanos;
    private long deadline;
    private long queuedFlows;
    private long sentMessages;
    private long sentFlows;
    private long abandonedFlows;

    /** Opens the sink's spool, if it has one. The list will hold the queues of all the exporter's destinations. */
    public SendQueue(MessageSink sink, ExportClock clock, List<SendQueue> all) throws IOException {
        destination = sink.destination();
        Optional<Spool> spool = sink.openSpool();
        pool = new BatchPool(destination.maxMessage());
        backlog = spool.isPresent() ? new SpoolBacklog(spool.get(), pool) : new MemoryBacklog(pool, clock);
        this.clock = clock;
        this.all = all;
    }

    public boolean isDurable() {
        return backlog.isDurable();
    }

    /** Whether no further record can ever be delivered. */
    public boolean isDead() {
        return stopped && !backlog.isDurable();
    }

    public boolean isFull() {
        return full;
    }

    /** Whether a part-filled batch would go anywhere now. If not, it had better fill up than take a place here. */
    public synchronized boolean isIdle() {
        return backlog.isDurable() || backlog.isEmpty();
    }

    public synchronized Batch borrow() {
        if (!used) {
            used = true;
            notifyAll();
        }
        return pool.borrow();
    }

    public synchronized void giveBack(Batch batch) {
        pool.giveBack(batch);
    }

    /**
     * Queues a batch, and waits for room as far as the source can.
     *
     * @param squeeze never to wait, but to go past the bound on memory
     * @return false if the batch was dropped, and is still the caller's
     */
    public synchronized boolean put(Batch batch, boolean squeeze) {
        String problem = backlog.isDurable() ? "the spool is full" : "the queue is full";
        try {
            while (!isDead()) {
                boolean added = backlog.add(batch, squeeze);
                full = backlog.isFull();
                if (added) {
                    queuedFlows += batch.flows;
                    if (!napping || backlog.isHalfFull()) {
                        notifyAll();
                    }
                    return true;
                }
                if (squeeze || backlog.isEmpty() || !awaitRoom()) {
                    break;
                }
            }
        } catch (IOException e) {
            problem = "the spool cannot be written (" + Failures.reason(e) + ")";
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (!dropping && !isDead()) {
            dropping = true;
            Log.warn(destination, problem + ", so new records are dropped and counted");
        }
        return false;
    }

    private boolean awaitRoom() throws InterruptedException {
        long start = System.nanoTime();
        do {
            long now = System.nanoTime();
            if (stopped || (closing && now - deadline >= 0) || (down && backlog.isDurable())) {
                return false;
            }
            if (clock.isLive()) {
                lagging |= now - start >= LIVE_WAIT_NANOS;
                if (down || lagging || anotherHasRoom()) {
                    return false;
                }
            }
            TimeUnit.NANOSECONDS.timedWait(this, POLL_NANOS);
        } while (clock.isLive() ? !backlog.hasRecovered() : backlog.isFull());
        return true;
    }

    private boolean anotherHasRoom() {
        for (int i = 0; i < all.size(); i++) {
            SendQueue other = all.get(i);
            if (!other.full && (!other.down || other.isDurable())) {
                return true;
            }
        }
        return false;
    }

    /** Starts the time that the last flush may take. Unless the source is live, each delivery starts it anew. */
    public synchronized void beginClosing(long nanos) {
        closing = true;
        patienceNanos = nanos;
        deadline = System.nanoTime() + nanos;
        notifyAll();
    }

    /** Says that no more batches will come. */
    public synchronized void finish() {
        finished = true;
        notifyAll();
    }

    synchronized long nanosLeft() {
        return deadline - System.nanoTime();
    }

    /** The next batch, or null if none came in time. */
    synchronized @Nullable Batch take(long nanos) throws IOException, InterruptedException {
        Batch batch = stopped ? null : backlog.read();
        if (batch != null) {
            busy = true;
        } else if (nanos > 0 && !finished && !stopped && !backlog.isFull()) {
            napping = busy;
            busy = false;
            TimeUnit.NANOSECONDS.timedWait(this, napping ? Math.min(nanos, NAP_NANOS) : nanos);
            napping = false;
        }
        return batch;
    }

    /** Whether all has been read, and nothing more will come until it is acknowledged. */
    synchronized boolean needsFlush() {
        return (finished || backlog.isFull()) && backlog.isAllRead();
    }

    synchronized boolean isDrained() {
        return finished && backlog.isEmpty();
    }

    synchronized void acknowledge(int batches, long messages, long flows, long lost) throws IOException {
        if (stopped) {
            return;
        }
        sentMessages += messages;
        sentFlows += flows;
        abandonedFlows += lost;
        if (closing && !clock.isLive()) {
            deadline = System.nanoTime() + patienceNanos;
        }
        backlog.acknowledge(batches);
        full = backlog.isFull();
        lagging &= !backlog.hasRecovered();
        dropping &= !backlog.isEmpty();
        notifyAll();
    }

    synchronized void sessionBegan() {
        connected = !stopped;
        down = stopped;
    }

    /** Makes all that was not acknowledged due again. */
    synchronized void sessionBroke() {
        connected = false;
        down = true;
        if (!stopped) {
            backlog.rewind();
        }
        notifyAll();
    }

    /**
     * Waits a while for the next attempt to become due.
     *
     * @param hopeless whether a source that is not live should give up; until its first record, it may yet turn out live
     */
    synchronized Verdict awaitAttempt(long due, boolean hopeless, long nanos) throws InterruptedException {
        if (stopped || isDrained() || (hopeless && !clock.isLive() && (used || closing))) {
            return Verdict.STOP;
        }
        long pause = due - System.nanoTime();
        boolean lastChance = closing && !triedSinceClosing && !backlog.isEmpty();
        if (pause <= 0 || lastChance) {
            triedSinceClosing = closing;
            return Verdict.TRY;
        }
        if (triedSinceClosing && due - deadline > 0) {
            return Verdict.STOP;
        }
        TimeUnit.NANOSECONDS.timedWait(this, Math.min(pause, nanos));
        return Verdict.WAIT;
    }

    /** Says that nothing more will be sent. What is in memory is lost, while a spool goes on taking batches. */
    synchronized void stop() {
        stopped = true;
        connected = false;
        down = true;
        if (backlog instanceof MemoryBacklog memory) {
            memory.close();
        }
        notifyAll();
    }

    boolean isStopped() {
        return stopped;
    }

    /** The flows that were queued and never delivered, or that still wait. */
    synchronized long undelivered() {
        return backlog.isDurable() ? backlog.flows() : backlog.flows() + backlog.lostFlows();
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
     */
    public synchronized ExportCounters.PerDestination counters(long offered, long dropped, long refusedOptions) {
        long inOpenBatches = Math.max(0, offered - dropped - queuedFlows);
        return new ExportCounters.PerDestination(
                destination.toString(),
                connected,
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
