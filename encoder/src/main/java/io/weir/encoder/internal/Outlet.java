package io.weir.encoder.internal;

import io.weir.api.Destination;
import io.weir.api.ExportCounters;
import io.weir.api.MessageSink;
import io.weir.api.internal.MalformedRecordException;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.ExportClock;
import io.weir.encoder.internal.delivery.Log;
import io.weir.encoder.internal.delivery.SendQueue;
import io.weir.encoder.internal.delivery.Sender;
import io.weir.encoder.internal.pack.Encoder;
import io.weir.encoder.internal.pack.Losses;
import io.weir.encoder.internal.profile.Refusal;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.Lock;

/**
 * One destination of an exporter: {@code encoder -> queue -> sender}. Whatever touches the encoder holds the exporter's
 * lock; the sender never waits for that lock, as its holder may be waiting for the sender.
 */
public final class Outlet {
    private static final long REPORT_INTERVAL_MILLIS = 1000;

    private final MessageSink sink;
    private final Destination destination;
    private final SendQueue queue;
    private final ExportClock clock;
    private final Lock lock;
    private final Losses losses;
    private final Encoder encoder;
    private final Sender sender;
    private final Set<String> loggedRefusals = new HashSet<>();

    /** Questions whether records are safe, which wait for the open batches to be queued. */
    private final Queue<CompletableFuture<Boolean>> questions = new ConcurrentLinkedQueue<>();

    private boolean questionsAreLate;

    /** The latest answer, if its questions were late: it also covers records that belong to the next question. */
    private CompletableFuture<Boolean> lateAnswer = CompletableFuture.completedFuture(true);

    private long nextReportMillis = Long.MIN_VALUE;
    private boolean finished;

    /** The exporter's count of flows when this destination came, and when it went. */
    private long firstFlow;

    private long lastFlow = Long.MAX_VALUE;

    public Outlet(MessageSink sink, SendQueue queue, ExportClock clock, Lock lock, boolean flowKeys) {
        this.sink = sink;
        destination = sink.destination();
        this.queue = queue;
        this.clock = clock;
        this.lock = lock;
        losses = new Losses(clock);
        encoder = new Encoder(destination, queue, clock, losses, flowKeys);
        sender = new Sender(sink, queue, clock, new Runnable() {
            @Override
            public void run() {
                onTimer();
            }
        });
    }

    public MessageSink sink() {
        return sink;
    }

    void joinAt(long flows) {
        firstFlow = flows;
    }

    void leaveAt(long flows) {
        lastFlow = flows;
    }

    public Sender sender() {
        return sender;
    }

    public SendQueue queue() {
        return queue;
    }

    public Encoder encoder() {
        return encoder;
    }

    public boolean isDead() {
        return queue.isDead();
    }

    /** Returns false if the record was counted as not sent. */
    public boolean export(RecordView record) {
        try {
            if (!queue.isDead()) {
                encoder.encode(record);
                return true;
            }
        } catch (Refusal e) {
            logOnce(record, String.valueOf(e.getMessage()));
        } catch (MalformedRecordException e) {
            logOnce(record, "one of its lists is damaged");
        }
        losses.add(record);
        return false;
    }

    private void logOnce(RecordView record, String reason) {
        if (loggedRefusals.add(reason)) {
            Log.warn(destination, "a record of template " + record.template() + " was not sent, as " + reason);
        }
    }

    /** Called before the clock moves on to another second, where a rotating file may end. */
    public void onNextSecond() {
        if (destination.rotate().isPresent()) {
            encoder.flush();
        }
    }

    /** Called before the clock steps, so that the records so far keep their time. */
    public void beforeStep() {
        if (!clock.isUnending() || destination.rotate().isPresent()) {
            encoder.flush();
        }
        nextReportMillis = Long.MIN_VALUE;
    }

    /** Needs no lock. Nothing comes of it before {@link #passOnQuestions}, which the timer calls too. */
    public CompletableFuture<Boolean> confirm() {
        CompletableFuture<Boolean> answer = new CompletableFuture<>();
        questions.add(answer);
        return answer;
    }

    /** Queues the open batches without waiting, unless the queue is full: asking often must not make it grow. */
    public void passOnQuestions() {
        if (questions.isEmpty()) {
            return;
        }
        if (queue.isFull() && !finished) {
            questionsAreLate = true;
            return;
        }
        encoder.squeeze(true);
        encoder.flush();
        encoder.squeeze(false);
        // Which of them a loss belongs to cannot be told, so they share an answer.
        CompletableFuture<Boolean> answer = new CompletableFuture<>();
        CompletableFuture<Boolean> shared = answer.thenCombine(lateAnswer, Boolean::logicalAnd);
        lateAnswer = questionsAreLate ? answer : CompletableFuture.completedFuture(true);
        questionsAreLate = false;
        for (var question = questions.poll(); question != null; question = questions.poll()) {
            var unused = shared.thenAccept(question::complete);
        }
        queue.confirm(answer);
    }

    public void flush() {
        passOnQuestions();
        if (clock.millis() >= nextReportMillis) {
            reportLosses();
        }
        if (!clock.isUnending() || queue.isIdle()) {
            encoder.flush();
        }
    }

    private void onTimer() {
        if ((clock.isReplay() && questions.isEmpty()) || queue.isFull() || !lock.tryLock()) {
            return;
        }
        try {
            passOnQuestions();
            if (!finished && !clock.isReplay()) {
                encoder.squeeze(true);
                reportLosses();
                if (queue.isIdle()) {
                    encoder.flush();
                }
                encoder.squeeze(false);
            }
        } finally {
            lock.unlock();
        }
    }

    private void reportLosses() {
        if (losses.hasNews(queue.lostFlows()) && !queue.isDead()) {
            nextReportMillis = clock.millis() + REPORT_INTERVAL_MILLIS;
            losses.report(record -> export(RecordView.of(record)), encoder.domain());
        }
    }

    /** Queues the last batches. A spool that is full is waited for, as what it does not take may be lost. */
    public void finish() {
        finished = true;
        encoder.squeeze(!queue.isDurable());
        encoder.flush();
        reportLosses();
        encoder.flush();
        passOnQuestions();
        queue.finish();
    }

    /** Needs no lock. */
    ExportCounters.PerDestination counters(long flows) {
        return queue.counters(
                Math.min(flows, lastFlow) - firstFlow, losses.flows(), losses.options(), sender.isStuck());
    }
}
