package io.weir.collector.internal.listen;

import io.weir.collector.ReadProblem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * The bounded queue from the threads that receive to the one that decodes. It takes up the bursts for which a UDP
 * socket has no room; when it is full, TCP exporters are slowed down.
 */
public final class Inbox {
    private static final int CAPACITY = 16 << 20;
    private static final int OVERHEAD = 256;
    private static final int SENDER_WEIGHT = 128;

    /** How long exporters that keep sending are listened to after a stop. */
    private static final long GRACE = TimeUnit.SECONDS.toNanos(1);

    private final BlockingQueue<Letter> letters = new LinkedBlockingQueue<>();

    /** Arrays that have been read. New ones of this size would go straight to the old generation. */
    private final BlockingQueue<byte[]> spares = new ArrayBlockingQueue<>(2);

    private final Semaphore room = new Semaphore(CAPACITY);
    private volatile boolean stopping;
    private volatile boolean closed;
    private volatile boolean finished;
    private volatile long stoppedAt;

    private interface Delivery {
        void to(Sessions sessions) throws IOException;
    }

    private record Letter(int weight, Delivery delivery) {}

    void message(Peer peer, byte[] octets) {
        post(octets.length, sessions -> sessions.read(peer, octets, 0, octets.length));
    }

    /** Takes the datagrams that lie back to back before the position, with the sender and the end of each. */
    void datagrams(Peer[] senders, int[] ends, ByteBuffer batch) {
        byte[] spare = spares.poll();
        byte[] octets = spare != null && spare.length >= batch.position() ? spare : new byte[batch.position()];
        batch.get(0, octets, 0, batch.position());
        post(octets.length + senders.length * SENDER_WEIGHT, sessions -> {
            for (int i = 0; i < senders.length; i++) {
                sessions.read(senders[i], octets, i == 0 ? 0 : ends[i - 1], ends[i]);
            }
            spares.offer(octets);
        });
    }

    void ended(Peer peer) {
        post(0, sessions -> sessions.end(peer));
    }

    void problem(Peer peer, ReadProblem.Kind kind, long offset, String detail) {
        post(0, sessions -> sessions.report(peer, kind, offset, detail));
    }

    void fail(IOException failure) {
        post(0, sessions -> {
            throw failure;
        });
    }

    /** Says that no more will be posted. */
    void finish() {
        finished = true;
    }

    private void post(int octets, Delivery delivery) {
        room.acquireUninterruptibly(octets + OVERHEAD);
        if (closed) {
            room.release(octets + OVERHEAD);
        } else {
            letters.add(new Letter(octets + OVERHEAD, delivery));
        }
    }

    /** Delivers for about this long, and returns whether more may come. */
    public boolean deliverFor(long nanos, Sessions sessions) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + nanos;
        for (long left = nanos; left > 0 && !closed; left = deadline - System.nanoTime()) {
            boolean last = finished || (isOverdue() && letters.isEmpty());
            Letter letter = letters.poll(last ? 0 : left, TimeUnit.NANOSECONDS);
            if (letter == null) {
                return !last;
            }
            room.release(letter.weight);
            letter.delivery.to(sessions);
        }
        return !closed;
    }

    public synchronized void stop() {
        if (!stopping) {
            stoppedAt = System.nanoTime();
            stopping = true;
            // What waits in the kernel must find room within the grace, however slow the exporter is.
            room.release(CAPACITY);
        }
    }

    public void close() {
        closed = true;
        stop();
        letters.clear();
    }

    /** Whether a receiver should end as soon as its socket is quiet. */
    boolean isStopping() {
        return stopping;
    }

    /** Whether a receiver should end now. */
    boolean isOverdue() {
        return closed || (stopping && System.nanoTime() - stoppedAt > GRACE);
    }
}
