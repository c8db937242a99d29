package io.weir.encoder.internal.send;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.api.internal.Failures;
import io.weir.encoder.internal.send.SendQueue.Verdict;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The thread of one destination: it begins sessions, sends what is queued, and sits out failures. */
public final class Sender implements Runnable, Closeable {
    private static final long TICK_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** How long a sink may take to let go of a blocked call once it is closed. */
    private static final long ABORT_MILLIS = 2000;

    private final MessageSink sink;
    private final Destination destination;
    private final SendQueue queue;
    private final ExportClock clock;
    private final Runnable timer;
    private final Wire wire;
    private final Session session;
    private final Thread thread;
    private final boolean isFile;

    private boolean inSession;
    private boolean hadSession;
    private boolean ending;
    private long attemptedAt;
    private long nextTick = System.nanoTime() + TICK_NANOS;

    /** The messages that were confirmed when the current outage began, or -1. */
    private long outageMark = -1;

    /** Why the destination is down. */
    private volatile @Nullable Exception failure;

    private volatile boolean endedWell;

    /** The timer is run about once a second, and must not wait for this sender. */
    public Sender(MessageSink sink, SendQueue queue, ExportClock clock, Runnable timer) {
        this.sink = sink;
        this.queue = queue;
        this.clock = clock;
        this.timer = timer;
        destination = sink.destination();
        isFile = destination.scheme() == Destination.Scheme.FILE;
        wire = new Wire(sink, queue);
        session = new Session(wire, destination);
        thread = new Thread(this, "weir-send " + destination);
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    @Override
    public void run() {
        try {
            do {
                try {
                    deliver();
                    return;
                } catch (IOException | RuntimeException e) {
                    fail(e);
                }
            } while (sitOut());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            queue.stop();
        }
    }

    private void deliver() throws IOException, InterruptedException {
        // A rotating file takes its name from the clock of its first batch.
        if (destination.rotate().isEmpty()) {
            beginSession(clock.millis());
        }
        while (!queue.isStopped()) {
            // Read before the queue is found empty, so that no batch can still come with an earlier time.
            long clockMillis = clock.millis();
            Batch batch = queue.take(0);
            boolean ticked = tick();
            if (batch == null) {
                idle(clockMillis, ticked);
                if (queue.isDrained()) {
                    ending = true;
                    sink.flush();
                    endSession();
                    failure = null;
                    endedWell = true;
                    return;
                }
                batch = queue.take(Math.min(nextTick - System.nanoTime(), nanosUntilRefresh()));
            }
            if (batch != null) {
                send(batch);
            }
            noteRecovery();
        }
    }

    private void send(Batch batch) throws IOException {
        if (inSession
                && !session.isEmpty()
                && (sink.sessionOver(batch.clockMillis) || (queue.isDurable() && session.cannotTake(batch)))) {
            endSession();
        }
        if (!inSession && batch.hasContent()) {
            beginSession(batch.clockMillis);
        }
        if (inSession) {
            session.send(batch, clock.isReplay() ? batch.clockMillis : clock.millis());
        }
        wire.endBatch(batch);
    }

    private void idle(long clockMillis, boolean ticked) throws IOException {
        if (inSession) {
            session.idle(clockMillis);
        }
        // Each flush ends a compressed file's member, so in a replay it must not depend on timing.
        if (!(isFile && clock.isReplay()) || queue.needsFlush()) {
            wire.flush();
        }
        if (ticked && inSession && sink.sessionOver(clockMillis)) {
            endSession();
        }
    }

    private long nanosUntilRefresh() {
        return inSession ? session.nanosUntilRefresh() : Long.MAX_VALUE;
    }

    private boolean tick() {
        long now = System.nanoTime();
        if (now - nextTick < 0) {
            return false;
        }
        nextTick = now + TICK_NANOS;
        timer.run();
        return true;
    }

    private void beginSession(long clockMillis) throws IOException {
        attemptedAt = System.nanoTime();
        sink.beginSession(clockMillis);
        session.begin();
        inSession = true;
        hadSession = true;
        failure = null;
        queue.sessionBegan();
    }

    private void endSession() throws IOException {
        if (inSession) {
            sink.endSession();
            inSession = false;
        }
    }

    private void fail(Exception cause) {
        // Once stopped, the sink fails only because it was closed.
        if (!queue.isStopped()) {
            failure = cause;
        }
        if (!inSession) {
            attemptedAt = System.nanoTime();
        }
        inSession = false;
        try {
            wire.settle();
        } catch (IOException | RuntimeException e) {
            cause.addSuppressed(e);
        }
        queue.sessionBroke();
    }

    /** Waits for the next attempt, and returns whether there is to be one. */
    private boolean sitOut() throws InterruptedException {
        Exception cause = failure;
        if (cause == null) {
            return false;
        }
        boolean retryable =
                cause instanceof IOException io && !(io instanceof SpoolEntry.UnusableException) && sink.retryable(io);
        boolean hopeless = !retryable || !(hadSession || destination.retryGiven() || queue.isDurable());
        long due = attemptedAt + destination.retry().toNanos();
        Verdict verdict;
        do {
            // A failure that ends the export is not logged, as close() throws it.
            if (outageMark < 0 && (!hopeless || clock.isLive())) {
                outageMark = wire.confirmedMessages();
                long millis = destination.retry().toMillis();
                String pause = millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
                Log.warn(destination, Failures.reason(cause) + " (trying again every " + pause + ")");
            }
            tick();
            verdict = queue.awaitAttempt(due, hopeless, TICK_NANOS);
        } while (verdict == Verdict.WAIT);
        // A collector that went away earlier, after it had had everything, has done no harm.
        endedWell = retryable && hadSession && !ending && queue.isDrained() && queue.undelivered() == 0;
        return verdict == Verdict.TRY;
    }

    /** An outage ends with a delivery, not with a connection, which a collector may accept only to hang up. */
    private void noteRecovery() {
        if (outageMark >= 0 && wire.confirmedMessages() > outageMark) {
            outageMark = -1;
            Log.info(destination, "sending again");
        }
    }

    /** Waits for the last flush, as long as the queue allows, and closes sink and queue. */
    @Override
    public void close() throws IOException {
        try (sink) {
            for (long left = queue.nanosLeft(); left > 0 && thread.isAlive(); left = queue.nanosLeft()) {
                TimeUnit.NANOSECONDS.timedJoin(thread, left);
            }
            if (thread.isAlive()) {
                queue.stop();
                LockSupport.unpark(thread);
                sink.close();
                thread.join(ABORT_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (IOException e) {
            throw new IOException(destination + ": " + Failures.reason(e), e);
        } finally {
            queue.stop();
            queue.close();
        }
        if (!endedWell) {
            throw failure();
        }
    }

    /** Names the destination, and why it did not get everything. */
    public IOException failure() {
        Exception cause = failure;
        String reason = cause == null ? "it did not take the last records in time" : Failures.reason(cause);
        long waiting = queue.isDurable() ? queue.undelivered() : 0;
        String kept = waiting == 0 ? "" : " (records kept in the spool for the next run: " + waiting + ")";
        return new IOException(destination + ": " + reason + kept, cause);
    }
}
