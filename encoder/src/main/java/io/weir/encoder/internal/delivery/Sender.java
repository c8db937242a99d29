package io.weir.encoder.internal.delivery;

import io.weir.api.Deadline;
import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.api.MessageSink.Capability;
import io.weir.api.internal.Failures;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.ExportClock;
import io.weir.encoder.internal.batch.SpoolEntry;
import io.weir.encoder.internal.delivery.SendQueue.Verdict;
import io.weir.encoder.internal.format.Session;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The thread of one destination: it begins sessions, sends what is queued, and sits out failures. */
public final class Sender implements Runnable {
    private static final long TICK_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** A destination whose sink lets a tick become this late does not count as connected. */
    private static final long STUCK_NANOS = TimeUnit.SECONDS.toNanos(3);

    private enum Phase {
        BEFORE_FIRST_SESSION,
        /** A session is open, but the collector may yet turn it away. */
        ON_TRIAL,
        IN_SESSION,
        BETWEEN_SESSIONS
    }

    private enum Outcome {
        OPEN,
        /** All was sent, but the last session has not ended well. */
        UNCERTAIN,
        DELIVERED
    }

    private final MessageSink sink;
    private final Destination destination;
    private final Set<Capability> capabilities;
    private final SendQueue queue;
    private final ExportClock clock;
    private final Runnable timer;
    private final Transmitter transmitter;
    private final Session session;
    private final Thread thread;

    private Phase phase = Phase.BEFORE_FIRST_SESSION;
    private long attemptedAt;
    private long sessionMillis;
    private int sessionClockSteps;
    private volatile long nextTick = System.nanoTime() + TICK_NANOS;

    /** The messages that were confirmed when the current outage began, or -1. */
    private long outageMark = -1;

    /** Why the destination is down. */
    private volatile @Nullable Exception failure;

    private volatile Outcome outcome = Outcome.OPEN;

    /** The timer is run about once a second, and must not wait for this sender. */
    public Sender(MessageSink sink, SendQueue queue, ExportClock clock, Runnable timer) {
        this.sink = sink;
        this.queue = queue;
        this.clock = clock;
        this.timer = timer;
        destination = sink.destination();
        capabilities = Set.copyOf(sink.capabilities());
        transmitter = new Transmitter(sink, queue, clock);
        session = new Session(transmitter, destination, capabilities);
        thread = new Thread(this, "weir-send " + destination);
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    /** Whether the sink has kept this thread waiting for seconds. Any thread may ask. */
    public boolean isStuck() {
        return System.nanoTime() - nextTick > STUCK_NANOS;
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
            beginSession(clock.millis(), clock.steps());
        }
        while (!queue.isStopped()) {
            // Read before the queue is found empty, so that no batch can still come with an earlier time.
            long clockMillis = clock.millis();
            int clockSteps = clock.steps();
            Batch batch = queue.take(0);
            boolean ticked = tick();
            if (batch == null) {
                idle(clockMillis);
                if (ticked) {
                    checkSession(clockMillis, clockSteps);
                }
                if (queue.isDrained()) {
                    finish();
                    return;
                }
                queue.answerSettled();
                batch = queue.take(Math.min(nextTick - System.nanoTime(), nanosUntilRefresh()));
            }
            if (batch != null) {
                send(batch);
                queue.answerSettled();
            }
            noteRecovery();
        }
    }

    private void send(Batch batch) throws IOException {
        if (inSession() && !session.isEmpty() && needsNewSession(batch)) {
            endSession();
        }
        if (!inSession() && batch.hasContent()) {
            beginSession(batch.clockMillis(), batch.clockSteps());
        }
        if (inSession()) {
            session.send(batch, clock.isReplay() ? batch.clockMillis() : clock.millis());
            passTrial();
        }
        transmitter.endBatch(batch);
    }

    private boolean needsNewSession(Batch batch) throws IOException {
        return isOver(batch.clockMillis(), batch.clockSteps())
                || queue.isSelfContained()
                || (queue.isDurable() && session.cannotTake(batch));
    }

    /** A step of the clock ends a rotating file, whose name holds a time by the old clock. */
    private boolean isOver(long clockMillis, int clockSteps) throws IOException {
        boolean over = sink.sessionOver(clockMillis);
        if (sink.needsDefinitions()) {
            session.expire();
        }
        return over
                || (destination.rotate().isPresent()
                        && (clockSteps != sessionClockSteps || clockMillis < sessionMillis - 1000));
    }

    private void idle(long clockMillis) throws IOException {
        if (inSession()) {
            session.idle(clockMillis);
        }
        // Each flush ends a compressed file's member, so in a replay it must not depend on timing.
        if (!(isFile() && clock.isReplay()) || queue.needsFlush()) {
            transmitter.flush();
        }
    }

    private void checkSession(long clockMillis, int clockSteps) throws IOException {
        if (inSession() && isOver(clockMillis, clockSteps)) {
            endSession();
        }
        if (System.nanoTime() - attemptedAt >= TICK_NANOS) {
            passTrial();
        }
    }

    private void finish() throws IOException {
        outcome = Outcome.UNCERTAIN;
        sink.flush();
        endSession();
        failure = null;
        outcome = Outcome.DELIVERED;
    }

    private long nanosUntilRefresh() {
        return inSession() ? session.nanosUntilRefresh() : Long.MAX_VALUE;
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

    private boolean inSession() {
        return phase == Phase.IN_SESSION || phase == Phase.ON_TRIAL;
    }

    private void beginSession(long clockMillis, int clockSteps) throws IOException {
        attemptedAt = System.nanoTime();
        sink.beginSession(clockMillis);
        session.begin();
        sessionMillis = clockMillis;
        sessionClockSteps = clockSteps;
        phase = Phase.ON_TRIAL;
        if (!capabilities.contains(Capability.DEFINITIONS_FIRST)) {
            passTrial();
        }
    }

    private void passTrial() {
        if (phase == Phase.ON_TRIAL) {
            phase = Phase.IN_SESSION;
            failure = null;
            queue.sessionBegan();
        }
    }

    private void endSession() throws IOException {
        if (inSession()) {
            sink.endSession();
            phase = Phase.BETWEEN_SESSIONS;
        }
    }

    private void fail(Exception cause) {
        // Once stopped, the sink fails only because it was closed.
        if (!queue.isStopped()) {
            failure = cause;
        }
        if (phase != Phase.IN_SESSION) {
            attemptedAt = System.nanoTime();
        }
        if (inSession()) {
            phase = Phase.BETWEEN_SESSIONS;
        }
        try {
            transmitter.settle();
        } catch (RuntimeException e) {
            cause.addSuppressed(e);
        }
        queue.sessionBroke();
    }

    /** Waits for the next attempt, and returns whether there is to be one. */
    private boolean sitOut() throws InterruptedException {
        Exception cause = failure;
        if (cause == null || queue.isStopped()) {
            return false;
        }
        boolean hadSession = phase != Phase.BEFORE_FIRST_SESSION;
        boolean retryable =
                cause instanceof IOException io && !(io instanceof SpoolEntry.UnusableException) && sink.retryable(io);
        boolean hopeless = !retryable || !(hadSession || destination.retryGiven() || queue.isDurable());
        long due = attemptedAt + destination.retry().toNanos();
        Verdict verdict;
        do {
            // A failure that ends the export is not logged, as close() throws it.
            if (outageMark < 0 && (!hopeless || clock.isUnending())) {
                outageMark = transmitter.confirmedMessages();
                long millis = destination.retry().toMillis();
                String pause = millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
                Log.warn(destination, Failures.reason(cause) + " (trying again every " + pause + ")");
            }
            tick();
            queue.answerSettled();
            verdict = queue.awaitAttempt(due, hopeless, TICK_NANOS);
        } while (verdict == Verdict.WAIT);
        // A collector that went away earlier, after it had had everything, has done no harm.
        if (retryable && hadSession && outcome == Outcome.OPEN && !queue.isStopped() && queue.isDrained()) {
            outcome = Outcome.DELIVERED;
        }
        return verdict == Verdict.TRY;
    }

    /** An outage ends with a delivery, not with a connection, which a collector may accept only to hang up. */
    private void noteRecovery() {
        if (outageMark >= 0 && transmitter.confirmedMessages() > outageMark) {
            outageMark = -1;
            Log.info(destination, "sending again");
        }
    }

    boolean isFile() {
        return capabilities.contains(Capability.FILE);
    }

    SendQueue queue() {
        return queue;
    }

    boolean isRunning() {
        return thread.isAlive();
    }

    void join(Deadline deadline) throws InterruptedException {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline.remainingNanos());
    }

    /** Closes the sink, which makes a call that is blocked in it fail. */
    void abort() throws IOException {
        queue.abort();
        LockSupport.unpark(thread);
        try {
            sink.close();
        } catch (IOException e) {
            throw named(e);
        }
    }

    /** Counts what is left, closes the spool, and throws unless the destination got everything. */
    void release() throws IOException {
        queue.stop();
        try {
            queue.close();
        } catch (IOException e) {
            throw named(e);
        }
        if (outcome != Outcome.DELIVERED) {
            throw failure();
        }
    }

    private IOException named(IOException cause) {
        return new IOException(destination + ": " + Failures.reason(cause), cause);
    }

    /** Names the destination, and why it did not get everything. */
    public IOException failure() {
        Exception cause = failure;
        String reason = cause == null ? "it did not take the last records in time" : Failures.reason(cause);
        long waiting = queue.isDurable() ? queue.waitingFlows() : 0;
        String kept = waiting == 0 ? "" : " (records kept in the spool for the next run: " + waiting + ")";
        return new IOException(destination + ": " + reason + kept, cause);
    }
}
