package io.weir.encoder;

import io.weir.api.DataRecord;
import io.weir.api.Deadline;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import io.weir.api.MessageSink;
import io.weir.api.Template;
import io.weir.api.internal.Failures;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.Outlet;
import io.weir.encoder.internal.batch.ExportClock;
import io.weir.encoder.internal.delivery.LastFlush;
import io.weir.encoder.internal.delivery.SendQueue;
import io.weir.encoder.internal.delivery.Sender;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends records as IPFIX to one or more destinations. It assigns template IDs, sends templates and type records before
 * they are needed, splits what is too large, and counts all that it cannot deliver.
 *
 * <pre>{@code
 * try (IpfixExporter exporter = IpfixExporter.to(Transports.open("udp://collector"))) {
 *     exporter.newWriter().begin(template).ipv4(source).unsigned(octets).commit();
 * }
 * }</pre>
 *
 * <p>Each destination has its own message limit, profile, session, bounded queue and sending thread. By default a full
 * queue makes the caller wait, and nothing is lost; after {@link #realTime} records are dropped and counted instead.
 * Part-filled messages leave within about a second, unless the clock is a capture's: then the same records always give
 * the same messages.
 *
 * <p>Any thread may call an exporter. Give each thread that produces records its own {@linkplain #newWriter writer}.
 */
public final class IpfixExporter implements Exporter {
    private final ReentrantLock lock = new ReentrantLock();
    private final ExportClock clock = new ExportClock();
    private final AtomicLong records = new AtomicLong();
    private final AtomicBoolean closing = new AtomicBoolean();
    private final Outlet[] outlets;
    private final int maxMessage;
    private boolean closed;

    /** Whether {@link #confirm} found the lock taken, and has left its work to the next record. */
    private volatile boolean questionsWait;

    private IpfixExporter(Builder builder) {
        List<SendQueue> queues = openQueues(builder.sinks, clock, builder.closeTimeout);
        outlets = new Outlet[queues.size()];
        int smallest = Integer.MAX_VALUE;
        for (int i = 0; i < outlets.length; i++) {
            MessageSink sink = builder.sinks.get(i);
            outlets[i] = new Outlet(sink, queues.get(i), clock, lock, builder.flowKeys);
            smallest = Math.min(smallest, sink.destination().maxMessage());
        }
        maxMessage = smallest;
        for (Outlet outlet : outlets) {
            outlet.sender().start();
        }
    }

    private static List<SendQueue> openQueues(
            List<MessageSink> sinks, ExportClock clock, @Nullable Duration closeTimeout) {
        List<SendQueue> queues = new ArrayList<>();
        for (MessageSink sink : sinks) {
            try {
                queues.add(new SendQueue(sink, clock, closeTimeout, queues));
            } catch (IOException e) {
                IOException failure = new IOException(sink.destination() + ": " + Failures.reason(e), e);
                closeAll(queues, failure);
                closeAll(sinks, failure);
                throw new UncheckedIOException(failure.getMessage(), failure);
            }
        }
        return queues;
    }

    /**
     * Opens an exporter with the default settings, which owns the sinks from now on.
     *
     * @throws UncheckedIOException if a destination's spool cannot be opened
     */
    public static IpfixExporter to(MessageSink... sinks) {
        return builder().to(sinks).build();
    }

    /** Starts to describe an exporter. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * {@inheritDoc}
     *
     * <p>A record that was taken may still be dropped later, with its whole message. {@link #counters} has the totals.
     *
     * @throws IllegalStateException if the exporter is closed
     */
    @Override
    public boolean export(DataRecord record) {
        RecordView view = RecordView.of(record);
        lock.lock();
        try {
            if (closed) {
                throw new IllegalStateException("Template " + view.template() + ": the exporter is closed.");
            }
            if (view.template().scopeCount() == 0) {
                records.setRelease(records.getPlain() + 1);
            }
            if (questionsWait) {
                passOnQuestions();
            }
            boolean taken = true;
            for (Outlet outlet : outlets) {
                taken &= outlet.export(view);
            }
            if (!taken) {
                failIfAllAreDead();
            }
            return taken;
        } finally {
            lock.unlock();
        }
    }

    private void failIfAllAreDead() {
        for (Outlet outlet : outlets) {
            if (!outlet.isDead()) {
                return;
            }
        }
        IOException failure = outlets[0].sender().failure();
        throw new UncheckedIOException(failure.getMessage(), failure);
    }

    @Override
    public void advanceTo(long epochMillis) {
        if (!clock.isBefore(epochMillis)) {
            return;
        }
        lock.lock();
        try {
            if (!closed && clock.isBefore(epochMillis)) {
                if (clock.isSet() && clock.millis() / 1000 != epochMillis / 1000) {
                    for (Outlet outlet : outlets) {
                        outlet.onNextSecond();
                    }
                }
                clock.set(epochMillis);
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void stepTo(long epochMillis) {
        lock.lock();
        try {
            forEachOutlet(Outlet::beforeStep);
            clock.stepTo(epochMillis);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void realTime() {
        clock.goLive();
    }

    @Override
    public void unending() {
        clock.goUnending();
    }

    @Override
    public int maxMessage() {
        return maxMessage;
    }

    /**
     * {@inheritDoc}
     *
     * <p>Its common properties and standing records end with it. A template stays, however, while a list in the fixed
     * values of another, or in a standing record, names it.
     */
    @Override
    public void withdraw(Template template) {
        Objects.requireNonNull(template, "template");
        forEachOutlet(outlet -> outlet.encoder().withdraw(template));
    }

    /** Withdraws all templates but the options templates, with one record (RFC 7011 section 8.1). */
    public void withdrawAllTemplates() {
        forEachOutlet(outlet -> outlet.encoder().withdrawAll(false));
    }

    /** Withdraws all options templates, with one record. */
    public void withdrawAllOptionsTemplates() {
        forEachOutlet(outlet -> outlet.encoder().withdrawAll(true));
    }

    @Override
    public void flush() {
        forEachOutlet(Outlet::flush);
    }

    /**
     * {@inheritDoc}
     *
     * <p>Records are safe when they are so for every destination. One that {@link #export} refused was not taken, but a
     * destination that has failed for good makes every answer false.
     */
    @Override
    public CompletionStage<Boolean> confirm() {
        CompletableFuture<Boolean> all = CompletableFuture.completedFuture(true);
        for (Outlet outlet : outlets) {
            all = all.thenCombine(outlet.confirm(), Boolean::logicalAnd);
        }
        // Whoever has the lock may be waiting for a destination. While closing, that wait is bounded.
        if (closing.get()) {
            lock.lock();
        } else if (!lock.tryLock()) {
            questionsWait = true;
            return all;
        }
        try {
            passOnQuestions();
        } finally {
            lock.unlock();
        }
        return all;
    }

    private void passOnQuestions() {
        questionsWait = false;
        for (Outlet outlet : outlets) {
            outlet.passOnQuestions();
        }
    }

    /**
     * {@inheritDoc}
     *
     * <p>If no time is left, {@link #close} still takes up to half a second to complete its files, and as long again for
     * a sink that does not let go when it is closed.
     */
    @Override
    public void stopBy(Deadline deadline) {
        Objects.requireNonNull(deadline, "deadline");
        for (Outlet outlet : outlets) {
            outlet.queue().stopBy(deadline);
        }
    }

    private void forEachOutlet(Consumer<Outlet> action) {
        lock.lock();
        try {
            for (int i = 0; i < outlets.length && !closed; i++) {
                action.accept(outlets[i]);
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public ExportCounters counters() {
        long flows = records.get();
        long notSent = 0;
        List<ExportCounters.PerDestination> destinations = new ArrayList<>();
        for (Outlet outlet : outlets) {
            ExportCounters.PerDestination counters = outlet.counters(flows);
            notSent += counters.notSentRecords();
            destinations.add(counters);
        }
        return new ExportCounters(flows, notSent, destinations);
    }

    /**
     * Sends what is left, within the {@linkplain Builder#closeTimeout time limit}, and closes the sinks. The rest is
     * counted as not sent, or stays in its spool. An interrupt cuts the time without any delivery to 5 seconds, and
     * stays set. A second call does nothing.
     *
     * @throws IOException if a destination has failed or did not take everything; further ones are suppressed in it
     */
    @Override
    public void close() throws IOException {
        if (closing.getAndSet(true)) {
            return;
        }
        List<Sender> senders = new ArrayList<>();
        for (Outlet outlet : outlets) {
            outlet.queue().beginClosing();
            senders.add(outlet.sender());
        }
        lock.lock();
        try {
            closed = true;
            for (Outlet outlet : outlets) {
                outlet.finish();
            }
        } finally {
            lock.unlock();
        }
        LastFlush.of(senders);
    }

    private static void closeAll(List<? extends Closeable> all, IOException failure) {
        for (Closeable closeable : all) {
            try {
                closeable.close();
            } catch (IOException e) {
                failure.addSuppressed(e);
            }
        }
    }

    /** Collects the settings of an exporter, on one thread. What differs by destination is part of its string. */
    public static final class Builder {
        private final List<MessageSink> sinks = new ArrayList<>();
        private @Nullable Duration closeTimeout;
        private boolean flowKeys;

        private Builder() {}

        /** Adds destinations. Each gets every record. */
        public Builder to(MessageSink... more) {
            for (MessageSink sink : more) {
                sinks.add(Objects.requireNonNull(sink, "sink"));
            }
            return this;
        }

        /**
         * Sets how long {@link IpfixExporter#close} waits for the last records to go. After {@link
         * IpfixExporter#realTime} or {@link IpfixExporter#unending} that is the whole time, by default 5 seconds. Otherwise it is the time without any
         * delivery, by default 30 seconds plus the destination's {@code retry} setting. A
         * {@linkplain IpfixExporter#stopBy deadline} takes the place of these defaults.
         */
        public Builder closeTimeout(Duration timeout) {
            if (timeout.isNegative()) {
                throw new IllegalArgumentException("closeTimeout must not be negative, but was " + timeout);
            }
            closeTimeout = timeout;
            return this;
        }

        /**
         * Sets whether each template with {@linkplain Template.Builder#key keys} is followed by an options record that
         * names them (RFC 7011 section 4.4). By default it is not.
         */
        public Builder flowKeys(boolean announce) {
            flowKeys = announce;
            return this;
        }

        /**
         * Opens the exporter, which starts to connect, and owns the sinks from now on.
         *
         * @throws UncheckedIOException if a destination's spool cannot be opened
         */
        public IpfixExporter build() {
            if (sinks.isEmpty()) {
                throw new IllegalStateException("an exporter needs a destination. Call to() first");
            }
            return new IpfixExporter(this);
        }
    }
}
