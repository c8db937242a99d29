package io.weir.kafka.internal;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.api.internal.Failures;
import io.weir.api.internal.Quantities;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/**
 * Sends each message as a Kafka record. A session is over after one message, so the exporter makes each decode alone.
 * The producer outlives the sessions, and is replaced only after a failure.
 */
final class KafkaSink implements MessageSink {
    private static final int MESSAGES_IN_FLIGHT = 4096;
    /** Well below the client's own buffer, so that its {@code send} neither blocks nor gives up. */
    private static final int OCTETS_IN_FLIGHT = 8 << 20;

    private final Destination destination;
    private final Map<String, Object> settings;
    private final @Nullable JsonValues json;
    private final PointKey pointKey = new PointKey();
    private final Deque<Delivery> inFlight = new ArrayDeque<>();
    private final Deque<Refused> refused = new ArrayDeque<>();
    private volatile @Nullable Producer<byte[], byte[]> producer;
    private volatile boolean closed;
    private long messages;
    private long octetsInFlight;
    private boolean sessionUsed;

    /** A message that would be too large again, by its place among all that were sent. */
    private record Refused(long number, Delivery delivery) {}

    /** The Kafka records of one message. */
    private static final class Delivery implements Callback {
        private final CountDownLatch open;
        private final long octets;
        private final AtomicInteger tooLarge = new AtomicInteger();
        private volatile String refusal = "";
        private volatile @Nullable Exception failure;

        Delivery(List<byte[]> values) {
            open = new CountDownLatch(values.size());
            octets = values.stream().mapToLong(value -> value.length).sum();
        }

        @Override
        public void onCompletion(RecordMetadata where, @Nullable Exception exception) {
            if (exception instanceof RecordTooLargeException || exception instanceof RecordBatchTooLargeException) {
                refusal = Failures.reason(exception);
                tooLarge.incrementAndGet();
            } else if (exception != null) {
                failure = exception;
            }
            open.countDown();
        }

        boolean isSettled() {
            return open.getCount() == 0 && failure == null;
        }
    }

    KafkaSink(Destination destination) {
        this.destination = destination;
        settings = Clients.producerSettings(destination);
        json = destination.json() ? new JsonValues() : null;
    }

    @Override
    public Destination destination() {
        return destination;
    }

    @Override
    public void beginSession(long clockMillis) throws IOException {
        sessionUsed = false;
        if (producer != null) {
            return;
        }
        inFlight.clear();
        octetsInFlight = 0;
        if (json != null) {
            json.forgetOptions();
        }
        try {
            requireNotClosed();
            Clients.requireBroker(destination);
            producer = new KafkaProducer<>(settings);
            current().partitionsFor(destination.path());
        } catch (KafkaException | IOException e) {
            throw failed(e);
        }
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        sessionUsed = true;
        byte[] octets = new byte[message.remaining()];
        message.get(octets);
        List<byte[]> values = json == null ? List.of(octets) : json.of(octets);
        byte[] key = json == null ? pointKey.of(octets) : null;
        Delivery delivery = new Delivery(values);
        checkOldest();
        while (inFlight.size() >= MESSAGES_IN_FLIGHT || octetsInFlight >= OCTETS_IN_FLIGHT) {
            awaitOldest();
        }
        try {
            for (int i = 0; i < values.size() && delivery.failure == null; i++) {
                var unused = current().send(new ProducerRecord<>(destination.path(), key, values.get(i)), delivery);
            }
        } catch (KafkaException | IllegalStateException e) {
            throw failed(e);
        }
        Exception refusal = delivery.failure;
        if (refusal != null) {
            throw failed(refusal);
        }
        inFlight.add(delivery);
        messages++;
        octetsInFlight += delivery.octets;
    }

    @Override
    public boolean sessionOver(long clockMillis) throws IOException {
        checkOldest();
        return sessionUsed;
    }

    @Override
    public void flush() throws IOException {
        while (unconfirmed() > 0) {
            awaitOldest();
        }
    }

    @Override
    public int unconfirmed() {
        // Without a producer the count is final, whatever answers may still come.
        while (producer != null && !inFlight.isEmpty() && inFlight.element().isSettled()) {
            Delivery delivery = inFlight.remove();
            octetsInFlight -= delivery.octets;
            if (delivery.tooLarge.get() > 0) {
                refused.add(new Refused(messages - inFlight.size(), delivery));
            }
        }
        return inFlight.size();
    }

    @Override
    public Optional<Rejection> nextRejection() {
        Refused next = refused.poll();
        if (next == null) {
            return Optional.empty();
        }
        return Optional.of(new Rejection(
                (int) (messages - next.number),
                json == null ? Rejection.ALL : next.delivery.tooLarge.get(),
                "Kafka refuses a record as too large (" + next.delivery.refusal + "); lower max-message, or raise the"
                        + " topic's max.message.bytes and the client's max.request.size"));
    }

    private void checkOldest() throws IOException {
        current();
        Exception failure = unconfirmed() == 0 ? null : inFlight.element().failure;
        if (failure != null) {
            throw failed(failure);
        }
    }

    /** The client's delivery timeout bounds the wait. */
    private void awaitOldest() throws IOException {
        current();
        CountDownLatch oldest = inFlight.element().open;
        try {
            if (!oldest.await(destination.timeout().toMillis(), TimeUnit.MILLISECONDS)) {
                Clients.warn(
                        destination,
                        "no broker has answered for " + Quantities.format(destination.timeout()) + "; still trying");
                oldest.await();
            }
        } catch (InterruptedException e) {
            IOException failure = failed(new InterruptedIOException("interrupted while waiting for Kafka"));
            Thread.currentThread().interrupt();
            throw failure;
        }
        checkOldest();
    }

    @Override
    public boolean retryable(IOException failure) {
        return Clients.mayPass(failure);
    }

    @Override
    public void close() {
        closed = true;
        dropProducer();
    }

    private IOException failed(Exception cause) {
        unconfirmed();
        dropProducer();
        if (closed) {
            return new IOException("the sink is closed", cause);
        }
        return cause instanceof IOException ours ? ours : Clients.explain(cause);
    }

    private void dropProducer() {
        Producer<byte[], byte[]> open = producer;
        producer = null;
        if (open != null) {
            // An interrupted client would not finish closing.
            boolean interrupted = Thread.interrupted();
            open.close(Duration.ZERO);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private Producer<byte[], byte[]> current() throws IOException {
        Producer<byte[], byte[]> open = producer;
        requireNotClosed();
        if (open == null) {
            throw new IOException("no session has begun");
        }
        return open;
    }

    private void requireNotClosed() throws IOException {
        if (closed) {
            throw new IOException("the sink is closed");
        }
    }
}
