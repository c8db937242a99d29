package io.weir.encoder;

import io.weir.api.DataRecord;
import io.weir.api.Deadline;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import io.weir.api.MessageSink;
import io.weir.api.Template;
import io.weir.api.internal.EpochTimes;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.Outlet;
import io.weir.encoder.internal.Outlets;
import io.weir.encoder.internal.batch.ExportClock;
import io.weir.encoder.internal.delivery.LastFlush;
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
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Predicate;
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
    private final ReentrantLock removal = new ReentrantLock();
    private final ExportClock clock = new ExportClock();
    private final AtomicBoolean closing = new AtomicBoolean();
    private final Outlets outlets;
    private boolean closed;

    /** Whether {@link #confirm} found the lock taken, and has left its work to the next record. */
    private volatile boolean questionsWait;

    private IpfixExporter(Builder builder) {
        outlets = new Outlets(clock, lock, builder.closeTimeout, builder.flowKeys);
        List<Outlet> opened = new ArrayList<>();
        try {
            for (MessageSink sink : builder.sinks) {
                opened.add(outlets.open(sink));
            }
        } catch (IOException e) {
            closeAll(opened.stream().map(Outlet::queue).toList(), e);
            closeAll(builder.sinks, e);
            throw new UncheckedIOException(e.getMessage(), e);
        }
        lock.lock();
        try {
            opened.forEach(outlets::add);
        } finally {
            lock.unlock();
        }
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
     * Adds a destination, and owns the sink from now on. It gets the {@linkplain Template.Builder#standing standing}
     * records and common properties that hold at this moment, and every record that follows. This waits while an export
     * waits for a full queue.
     *
     * @throws IOException if its spool cannot be opened; the sink is then closed
     * @throws IllegalArgumentException if the sink is a destination of this exporter already
     * @throws IllegalStateException if the exporter is closed
     */
    public void add(MessageSink sink) throws IOException {
        Objects.requireNonNull(sink, "sink");
        lock.lock();
        try {
            requireOpen(sink);
            if (outlets.find(sink) != null) {
                throw new IllegalArgumentException(sink.destination() + " is a destination of this exporter already");
            }
            outlets.add(outlets.open(sink));
        } catch (IOException e) {
            closeAll(List.of(sink), e);
            throw e;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Removes a destination. It is sent what it has been given, within the same time as by {@link #close}, and its sink
     * is closed. The others go on meanwhile. To replace the only destination, add the new one first.
     *
     * @return its final counters; its records that were not sent stay in the exporter's total
     * @throws IOException if it has failed or did not take everything; it is removed all the same
     * @throws IllegalArgumentException if the sink is not a destination of this exporter
     * @throws IllegalStateException if it is the only one, or the exporter is closed
     */
    public ExportCounters.PerDestination remove(MessageSink sink) throws IOException {
        // One at a time, so that two calls cannot remove the last two, and close() can wait for this one.
        removal.lock();
        try {
            requireOpen(sink);
            Outlet outlet = outlets.find(sink);
            if (outlet == null) {
                throw new IllegalArgumentException(sink.destination() + " is not a destination of this exporter");
            }
            if (outlets.current().length == 1) {
                throw new IllegalStateException(
                        sink.destination() + " is the only destination; add another first, or close the exporter");
            }
            // Before the lock, whose holder may be waiting for this very destination.
            outlet.queue().beginClosing();
            lock.lock();
            try {
                outlets.remove(outlet);
            } finally {
                lock.unlock();
            }
            ExportCounters.PerDestination last;
            try {
                LastFlush.of(List.of(outlet.sender()));
            } finally {
                last = outlets.forget(outlet);
            }
            return last;
        } finally {
            removal.unlock();
        }
    }

    private void requireOpen(MessageSink sink) {
        if (closing.get()) {
            throw new IllegalStateException(sink.destination() + ": the exporter is closed");
        }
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
            if (questionsWait) {
                passOnQuestions();
            }
            return outlets.export(view);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void advanceTo(long epochMillis) {
        if (!clock.isBefore(epochMillis) || EpochTimes.refusesMillis(epochMillis)) {
            return;
        }
        lock.lock();
        try {
            if (!closed && clock.isBefore(epochMillis)) {
                if (clock.isSet() && clock.millis() / 1000 != epochMillis / 1000) {
                    for (Outlet outlet : outlets.current()) {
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
        return outlets.maxMessage();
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
        withdraw(template::equals, outlet -> outlet.encoder().withdraw(template));
    }

    /** Withdraws all templates but the options templates, with one record (RFC 7011 section 8.1). */
    public void withdrawAllTemplates() {
        forEachOutlet(outlet -> outlet.encoder().withdrawAll(false));
    }

    /** Withdraws all options templates, with one record. */
    public void withdrawAllOptionsTemplates() {
        withdraw(any -> true, outlet -> outlet.encoder().withdrawAll(true));
    }

    private void withdraw(Predicate<Template> options, Consumer<Outlet> action) {
        lock.lock();
        try {
            outlets.withdrawStanding(options);
            forEachOutlet(action);
        } finally {
            lock.unlock();
        }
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
        CompletableFuture<Boolean> all = outlets.confirm();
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
        for (Outlet outlet : outlets.current()) {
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
        outlets.stopBy(Objects.requireNonNull(deadline, "deadline"));
    }

    private void forEachOutlet(Consumer<Outlet> action) {
        lock.lock();
        try {
            if (!closed) {
                for (Outlet outlet : outlets.current()) {
                    action.accept(outlet);
                }
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public ExportCounters counters() {
        return outlets.counters();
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
        for (Outlet outlet : outlets.current()) {
            outlet.queue().beginClosing();
        }
        List<Sender> senders = new ArrayList<>();
        removal.lock();
        lock.lock();
        try {
            closed = true;
            for (Outlet outlet : outlets.current()) {
                outlet.queue().beginClosing(); // It may have been added just now.
                outlet.finish();
                senders.add(outlet.sender());
            }
        } finally {
            lock.unlock();
            removal.unlock();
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
