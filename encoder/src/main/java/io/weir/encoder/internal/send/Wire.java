package io.weir.encoder.internal.send;

import io.weir.api.MessageSink;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Hands messages to the sink at the destination's rate, and acknowledges each batch once its messages are safe. */
final class Wire {
    /** Sleeps are coarse, so a late sender may catch up, but not by a burst that would drown the collector. */
    private static final long CATCH_UP_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    private static final int MAX_IN_FLIGHT = 4096;

    private final MessageSink sink;
    private final SendQueue queue;
    private final long intervalNanos;
    private long nextSend = System.nanoTime();

    /** For each batch in flight: how many messages had been sent when it was through, its flows, and their fate. */
    private final long[] ends = new long[MAX_IN_FLIGHT];

    private final int[] flows = new int[MAX_IN_FLIGHT];
    private final boolean[] lost = new boolean[MAX_IN_FLIGHT];
    private int oldest;
    private int inFlight;
    private long messages;
    private long confirmedMessages;
    private boolean gaveUp;
    private boolean warned;

    Wire(MessageSink sink, SendQueue queue) {
        this.sink = sink;
        this.queue = queue;
        int rate = sink.destination().rate();
        intervalNanos = rate == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / rate;
    }

    /** Sends a message that later ones depend on. */
    void send(ByteBuffer message) throws IOException {
        pace();
        sink.send(message);
        messages++;
    }

    /** Sends the data of the current batch, which the transport may give up on. */
    void sendData(ByteBuffer message) throws IOException {
        pace();
        gaveUp = !sink.trySend(message);
        if (!gaveUp) {
            messages++;
        } else if (!warned) {
            warned = true;
            Log.warn(sink.destination(), "the collector is too slow, so records are dropped and counted");
        }
    }

    private void pace() throws IOException {
        if (intervalNanos == 0) {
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
        nextSend += intervalNanos;
    }

    /** Notes that all messages of a batch have been sent. */
    void endBatch(Batch batch) throws IOException {
        int slot = (oldest + inFlight++) % MAX_IN_FLIGHT;
        ends[slot] = messages;
        flows[slot] = batch.flows;
        lost[slot] = gaveUp;
        gaveUp = false;
        if (inFlight == MAX_IN_FLIGHT) {
            sink.flush();
        }
        confirm();
    }

    /** Waits until all that was sent is safe. The sender has caught up, so a later loss is news again. */
    void flush() throws IOException {
        warned = false;
        if (messages != confirmedMessages) {
            sink.flush();
            confirm();
        }
    }

    private void confirm() throws IOException {
        long safe = Math.max(confirmedMessages, messages - sink.unconfirmed());
        int batches = 0;
        long safeFlows = 0;
        long lostFlows = 0;
        while (inFlight > 0 && ends[oldest] <= safe) {
            if (lost[oldest]) {
                lostFlows += flows[oldest];
            } else {
                safeFlows += flows[oldest];
            }
            oldest = (oldest + 1) % MAX_IN_FLIGHT;
            inFlight--;
            batches++;
        }
        long safeMessages = safe - confirmedMessages;
        confirmedMessages = safe;
        if (batches > 0 || safeMessages > 0) {
            queue.acknowledge(batches, safeMessages, safeFlows, lostFlows);
        }
    }

    /** After a failure: acknowledges what got through, and forgets the rest, which will be sent again. */
    void settle() throws IOException {
        try {
            confirm();
        } finally {
            inFlight = 0;
            messages = confirmedMessages;
        }
    }

    long confirmedMessages() {
        return confirmedMessages;
    }
}
