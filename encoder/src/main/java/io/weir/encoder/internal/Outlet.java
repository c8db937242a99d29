package io.weir.encoder.internal;

import io.weir.api.Destination;
import io.weir.api.ExportCounters;
import io.weir.api.MessageSink;
import io.weir.api.internal.MalformedRecordException;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.pack.Encoder;
import io.weir.encoder.internal.pack.Losses;
import io.weir.encoder.internal.profile.Refusal;
import io.weir.encoder.internal.send.ExportClock;
import io.weir.encoder.internal.send.Log;
import io.weir.encoder.internal.send.SendQueue;
import io.weir.encoder.internal.send.Sender;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * One destination of an exporter: {@code encoder -> queue -> sender}. Whatever touches the encoder holds the exporter's
 * lock; the sender never waits for that lock, as its holder may be waiting for the sender.
 */
public final class Outlet {
    private static final Duration LIVE_PATIENCE = Duration.ofSeconds(5);
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final long LONGEST_PATIENCE_DAYS = 10_000;
    private static final long REPORT_INTERVAL_MILLIS = 1000;

    private final Destination destination;
    private final SendQueue queue;
    private final ExportClock clock;
    private final Lock lock;
    private final Losses losses;
    private final Encoder encoder;
    private final Sender sender;
    private final Set<String> loggedRefusals = new HashSet<>();
    private long nextReportMillis = Long.MIN_VALUE;
    private boolean finished;

    public Outlet(MessageSink sink, SendQueue queue, ExportClock clock, Lock lock, boolean flowKeys) {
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

    public Sender sender() {
        return sender;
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

    public void flush() {
        if (clock.millis() >= nextReportMillis) {
            reportLosses();
        }
        if (!clock.isLive() || queue.isIdle()) {
            encoder.flush();
        }
    }

    private void onTimer() {
        if (clock.isReplay() || queue.isFull() || !lock.tryLock()) {
            return;
        }
        try {
            if (!finished) {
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

    /** Needs no lock, so that it can end the wait of a thread that holds it. */
    public void beginClosing(@Nullable Duration timeout) {
        Duration patience = timeout;
        if (patience == null) {
            patience = clock.isLive()
                    ? LIVE_PATIENCE
                    : PATIENCE.plus(destination.retryGiven() ? destination.retry() : Duration.ZERO);
        }
        queue.beginClosing(
                Math.min(TimeUnit.NANOSECONDS.convert(patience), TimeUnit.DAYS.toNanos(LONGEST_PATIENCE_DAYS)));
    }

    /** Queues the last batches. Only a full spool is waited for, as it cannot be stretched. */
    public void finish() {
        finished = true;
        encoder.squeeze(!queue.isDurable());
        encoder.flush();
        reportLosses();
        encoder.flush();
        queue.finish();
    }

    /** Needs no lock. */
    public ExportCounters.PerDestination counters(long flows) {
        return queue.counters(flows, losses.flows(), losses.options());
    }
}
