package io.weir.api;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;

/**
 * Takes records: to send them as IPFIX, or as a stage in front of another exporter. Only {@link #export} needs
 * implementing, so a lambda can receive a meter's flows. A lambda is the end of a chain: one that calls another exporter passes on
 * neither time nor {@link #close}, so that a file behind it stays empty. For a stage use {@link #filter}, {@link #tee} or
 * {@link ForwardingExporter}.
 *
 * <p>Weir's exporters may be called from any thread. To produce records on several threads, give each its own
 * {@linkplain #newWriter writer}.
 */
@FunctionalInterface
public interface Exporter extends Closeable {
    /**
     * Takes a record, which is borrowed until this returns.
     *
     * @return false if it was refused or dropped for some destination, and counted as not sent
     * @throws java.io.UncheckedIOException if every destination has failed for good, so that going on is pointless
     */
    boolean export(DataRecord record);

    /**
     * A stage that passes on the records that meet a condition. Options records always pass, as the flows' meaning may
     * hang on them.
     */
    static Exporter filter(Predicate<? super DataRecord> condition, Exporter next) {
        Objects.requireNonNull(condition, "condition");
        return new ForwardingExporter(next) {
            @Override
            public boolean export(DataRecord record) {
                return !(record.isOptions() || condition.test(record)) || super.export(record);
            }
        };
    }

    /**
     * A stage that passes every record and call to each of several exporters, in their order. One that has failed for
     * good does not stop the others, and {@link #close} reports it.
     */
    static Exporter tee(Exporter first, Exporter... others) {
        return new Tee(first, others);
    }

    /** Makes a writer that commits to this exporter. */
    default RecordWriter newWriter() {
        return new RecordWriter(this);
    }

    /**
     * Sets the clock for export times, file rotation and aggregation intervals. An earlier time is ignored; see
     * {@link #stepTo}. Until the first call, an exporter uses the system's clock.
     */
    default void advanceTo(long epochMillis) {}

    /** The same in a form whose unit cannot be mistaken. A stage need not override it. */
    default void advanceTo(Instant time) {
        advanceTo(time.toEpochMilli());
    }

    /**
     * Says that time has stepped for good, back or forward, and goes on from here. The source of the records decides
     * that, and gives the one warning; what was timed by the old clock, such as an interval or a rotating file, ends.
     */
    default void stepTo(long epochMillis) {
        advanceTo(epochMillis);
    }

    /** Says that records come from a live source, so that a slow or dead destination must not hold up the others. */
    default void realTime() {}

    /**
     * Says that records come from a source that runs until it is stopped, but can wait, such as a TCP listener. As after
     * {@link #realTime}, time is the wall clock's and no destination is given up; but a full queue slows the source down,
     * and drops nothing. If both are called, {@code realTime} holds.
     */
    default void unending() {}

    /** The smallest message limit, in octets, of the destinations behind this exporter. */
    default int maxMessage() {
        return 65_535;
    }

    /** Withdraws a template and frees its ID. Using the template again, in a list too, defines it anew. */
    default void withdraw(Template template) {}

    /** Sends part-filled messages on their way, without waiting for them to arrive. */
    default void flush() {}

    /**
     * Asks to be told when the records taken so far are safe: delivered as far as the transport can tell, or spooled.
     * Whoever holds their last copy, such as a Kafka offset, gives it up only then. This flushes, but does not wait for
     * a destination, and ends no aggregation interval early. Every answer has come when {@link #close} returns.
     *
     * @return true once all are safe, or false if one that was taken since the previous call has been lost on its way;
     *     the answer may come on any thread, which must not be kept waiting
     */
    default CompletionStage<Boolean> confirm() {
        flush();
        return CompletableFuture.completedStage(true);
    }

    /**
     * Announces the end. Records are still taken, but no call waits past the deadline, whether it has begun already or
     * not, and {@link #close} neither; what that cuts off is spooled, or counted as not sent. Of several deadlines the
     * earliest holds. Any thread may call this at any time: it never waits, not even for a lock that a blocked call holds.
     */
    default void stopBy(Deadline deadline) {}

    /** The counters so far, which are final after {@link #close}. */
    default ExportCounters counters() {
        return new ExportCounters(0, 0, List.of());
    }

    /**
     * Sends what is left, and closes all that lies behind this exporter. A second call does nothing.
     *
     * @throws IOException if a destination has failed, naming it and the cause
     */
    @Override
    default void close() throws IOException {}
}
