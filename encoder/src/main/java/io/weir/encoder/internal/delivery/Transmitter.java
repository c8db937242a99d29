package io.weir.encoder.internal.delivery;

import io.weir.api.MessageSink;
import io.weir.api.MessageSink.Rejection;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.ExportClock;
import io.weir.encoder.internal.format.Wire;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Hands messages to the sink at the destination's rate, and acknowledges each batch once its messages are safe. */
final class Transmitter implements Wire {
    /** Sleeps are coarse, so a late sender may catch up, but not by a burst that would drown the collector. */
    private static final long CATCH_UP_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    private static final int MAX_IN_FLIGHT = 4096;
    private static final long WARNING_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(10);

    private final MessageSink sink;
    private final SendQueue queue;
    private final ExportClock clock;
    private final int rate;
    private final int replayRate;
    private long nextSend = System.nanoTime();

    /** For each batch in flight: how many messages had been sent when it was through, its flows, and the lost ones. */
    private final long[] ends = new long[MAX_IN_FLIGHT];

    private final int[] flows = new int[MAX_IN_FLIGHT];
    private final int[] lost = new int[MAX_IN_FLIGHT];
    private int oldest;
    private int inFlight;
    private long messages;
    private long confirmedMessages;
    private boolean gaveUp;
    private boolean warned;
    private long nextRejectionWarning = System.nanoTime();
    private int rejectedMessages;

    Transmitter(MessageSink sink, SendQueue queue, ExportClock clock) {
        this.sink = sink;
        this.queue = queue;
        this.clock = clock;
        rate = sink.destination().rate();
        replayRate = sink.destination().replayRate();
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        pace();
        sink.send(message);
        messages++;
    }

    @Override
    public void sendData(ByteBuffer message) throws IOException {
        pace();
        if (sink.trySend(message)) {
            messages++;
            return;
        }
        gaveUp = true;
        if (!warned) {
            warned = true;
            Log.warn(sink.destination(), "the collector is too slow, so records are dropped and counted");
        }
    }

    private void pace() throws IOException {
        int perSecond = clock.isReplay() ? replayRate : rate;
        if (perSecond == 0) {
            return;
        }
        long now = System.nanoTime();
        if (now - nextSend > CATCH_UP_NANOS) {
            nextSend = now - CATCH_UP_NANOS;
        }
        for (long pause = nextSend - now; pause > 0; pause = nextSend - System.nanoTime()) {
            if (queue.isStopped()) {
                throw new InterruptedIOException("the exporter was closed");
            }
            LockSupport.parkNanos(pause);
        }
        nextSend += TimeUnit.SECONDS.toNanos(1) / perSecond;
    }

    /** Notes that all messages of a batch have been sent. */
    void endBatch(Batch batch) throws IOException {
        int slot = (oldest + inFlight++) % MAX_IN_FLIGHT;
        ends[slot] = messages;
        flows[slot] = batch.flows();
        lost[slot] = gaveUp ? Rejection.ALL : 0;
        gaveUp = false;
        if (inFlight == MAX_IN_FLIGHT) {
            sink.flush();
        }
        confirm();
    }

    /** Waits until all that was sent is safe. The sender has caught up, so a later loss is news again. */
    void flush() throws IOException {
        warned = false;
        if (messages != confirmedMessages || inFlight > 0) {
            sink.flush();
            confirm();
        }
    }

    private void confirm() {
        long safe = Math.max(confirmedMessages, messages - sink.unconfirmed());
        for (Optional<Rejection> next = sink.nextRejection(); next.isPresent(); next = sink.nextRejection()) {
            reject(next.get());
        }
        int batches = 0;
        long safeFlows = 0;
        while (inFlight > 0 && ends[oldest] <= safe) {
            if (lost[oldest] > 0) {
                int lostFlows = Math.min(lost[oldest], flows[oldest]);
                queue.acknowledge(batches, 0, safeFlows + flows[oldest] - lostFlows);
                queue.abandon(lostFlows);
                batches = 0;
                safeFlows = 0;
            } else {
                batches++;
                safeFlows += flows[oldest];
            }
            oldest = (oldest + 1) % MAX_IN_FLIGHT;
            inFlight--;
        }
        if (batches > 0 || safe > confirmedMessages) {
            queue.acknowledge(batches, safe - confirmedMessages - rejectedMessages, safeFlows);
            confirmedMessages = safe;
            rejectedMessages = 0;
        }
    }

    private void reject(Rejection rejection) {
        rejectedMessages++;
        long message = messages - rejection.laterMessages();
        for (int i = 0; i < inFlight; i++) {
            int slot = (oldest + i) % MAX_IN_FLIGHT;
            if (ends[slot] >= message) {
                lost[slot] = (int) Math.min((long) lost[slot] + rejection.records(), Rejection.ALL);
                break;
            }
        }
        if (System.nanoTime() - nextRejectionWarning >= 0) {
            nextRejectionWarning = System.nanoTime() + WARNING_PAUSE_NANOS;
            Log.warn(
                    sink.destination(), rejection.reason() + " (such messages are dropped, and their records counted)");
        }
    }

    /** After a failure: acknowledges what got through, and forgets the rest, which will be sent again. */
    void settle() {
        try {
            confirm();
        } finally {
            inFlight = 0;
            gaveUp = false;
            rejectedMessages = 0;
            messages = confirmedMessages;
        }
    }

    long confirmedMessages() {
        return confirmedMessages;
    }
}
